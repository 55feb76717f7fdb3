// The rows that the page shows. Each query of sql/report and sql/jobs/<job>/report is one list, under its file's name.

const data = JSON.parse(document.getElementById("data").textContent);
const currency = data.plan_dates.at(-1)?.currency;

const HOURS_IN_A_DAY = 24;

function sumOf(rows, column) {
  return rows.reduce((total, row) => total + row[column], 0);
}

/** Returns each value of a column once, in the order of the rows. */
function distinctValues(rows, column) {
  return [...new Set(rows.map((row) => row[column]))];
}
