// Builds tables. A column has a header, and a function that gives its text from a row and that row's index.

function textColumn(header, textOf) {
  return { header, textOf, className: "" };
}

/** Declares a column that is aligned on the right, so that its digits line up. */
function numberColumn(header, textOf) {
  return { header, textOf, className: "number" };
}

/** Returns a table of the rows. A column that would be blank in every row is left out. */
function table(rows, columns) {
  const shownColumns = columns.filter((column) => hasAnyText(column, rows));
  const headers = shownColumns.map((column) => tableCell("th", column, column.header));
  const bodyRows = rows.map((row, index) => {
    const cells = shownColumns.map((column) => tableCell("td", column, column.textOf(row, index)));
    return htmlElement("tr", {}, cells);
  });
  const head = htmlElement("thead", {}, htmlElement("tr", {}, headers));
  return htmlElement("table", {}, head, htmlElement("tbody", {}, bodyRows));
}

function hasAnyText(column, rows) {
  return rows.some((row, index) => (column.textOf(row, index) ?? "") !== "");
}

/** Returns a cell that carries its column's header as a label, which narrow screens show in place of the head. */
function tableCell(tag, column, text) {
  return htmlElement(tag, { class: column.className, "data-label": column.header }, text);
}
