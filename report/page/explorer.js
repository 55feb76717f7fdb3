// Shows a frontier as a chart and a table. Choosing a point in either shows that point's details.
// An axis has a title, and a function `coordinateOf` that gives a point's value along it.

const ROLE_COLOURS = { chosen: COLOUR.orange, recommended: COLOUR.green, "other points": COLOUR.blue };

/**
 * Returns the chart, the details of the chosen point, and the table of all points. The recommended one starts chosen.
 * `detailsOf(point)` returns the part that stands `besideChart`, and the list of parts that go `below` it.
 */
function frontierExplorer({ points, xAxis, yAxis, columns, detailsOf }) {
  const chartPanel = htmlElement("div", {});
  const detailsPanel = htmlElement("div", { class: "details", "aria-live": "polite" });
  const pointsTable = table(points, [textColumn("Point", pointLabel), ...columns]);
  const tableRows = [...pointsTable.tBodies[0].rows];

  function choose(point) {
    const { besideChart, below } = detailsOf(point);
    const frontier = frontierChart({ points, chosenPoint: point, xAxis, yAxis, onChoose: choose });
    chartPanel.style.minHeight = `${chartPanel.offsetHeight}px`; // The page must not jump while the chart is drawn.
    chartPanel.replaceChildren(sideBySide(titled("Choose a point", frontier), besideChart));
    detailsPanel.replaceChildren(...withoutAbsent(below));
    tableRows.forEach((row, index) => row.setAttribute("aria-selected", points[index] === point));
  }

  tableRows.forEach((row, index) => {
    onClickOrEnter(row, () => {
      choose(points[index]);
      detailsPanel.scrollIntoView({ block: "nearest" });
    });
  });
  choose(points.find((point) => point.recommended) ?? points[0]);
  return htmlElement("div", {}, chartPanel, detailsPanel, titled("All points", pointsTable, noteOnPoints(points)));
}

function pointLabel(point) {
  return point.recommended ? `${point.point} ★` : `${point.point}`;
}

/** Makes an element act like a button, for the keyboard as well as the mouse. */
function onClickOrEnter(element, action) {
  element.tabIndex = 0;
  element.addEventListener("click", action);
  element.addEventListener("keydown", (event) => {
    if (event.key === "Enter") {
      action();
    }
  });
}

/** Returns a note that explains the star, and says so if the query thinned a long frontier. */
function noteOnPoints(points) {
  const pointsInAll = points[0].points_in_all;
  if (pointsInAll > points.length) {
    return note(`★ is recommended. Showing ${points.length} of ${formatNumber(pointsInAll)} points.`);
  }
  return note("★ is recommended.");
}

/** Returns the points as dots on a dashed line. A click on a dot calls `onChoose` with its point. */
function frontierChart({ points, chosenPoint, xAxis, yAxis, onChoose }) {
  const chosenLast = [...points.filter((point) => point !== chosenPoint), chosenPoint]; // So it is drawn on top.
  const dots = chosenLast.map((point) => ({
    point: point.point,
    x: xAxis.coordinateOf(point),
    y: yAxis.coordinateOf(point),
    role: roleOf(point, chosenPoint),
  }));
  const scale = { zero: false, padding: 16, nice: false };
  const specification = {
    data: { values: dots },
    encoding: { x: numberField("x", xAxis.title, { scale }), y: numberField("y", yAxis.title, { scale }) },
    layer: [{ mark: { type: "line", color: FAINT_LINE_COLOUR, strokeDash: [3, 3] } }, dotLayer(dots, xAxis, yAxis)],
  };
  return chart(specification, (clicked) => {
    const clickedPoint = points.find((point) => point.point === clicked.point);
    onChoose(clickedPoint ?? chosenPoint); // A click on an axis or the legend has no point.
  });
}

/** Returns the legend entry that a point belongs to. Being chosen comes before being recommended. */
function roleOf(point, chosenPoint) {
  if (point === chosenPoint) {
    return "chosen";
  }
  return point.recommended ? "recommended" : "other points";
}

/** Returns the chart layer of the dots, coloured by role. Its legend lists only the roles that some dot has. */
function dotLayer(dots, xAxis, yAxis) {
  const roles = Object.keys(ROLE_COLOURS).filter((role) => dots.some((dot) => dot.role === role));
  const colourScale = { domain: roles, range: roles.map((role) => ROLE_COLOURS[role]) };
  return {
    mark: { type: "circle", size: 150, opacity: 1, stroke: "white", cursor: "pointer" },
    encoding: {
      color: nameField("role", null, { scale: colourScale }),
      tooltip: [
        nameField("point", "Point"),
        numberField("x", xAxis.title, { format: ",.2f" }),
        numberField("y", yAxis.title, { format: ",.2f" }),
      ],
    },
  };
}

/**
 * Declares a column with what each point pays, over the point before it, for each unit of time that it saves.
 * Points come cheapest first, so each is dearer and faster than the one before, and the first has no such price.
 */
function marginalPriceColumn(header, points, timeOf) {
  return numberColumn(header, (point, index) => {
    if (index === 0) {
      return "";
    }
    const previous = points[index - 1];
    const extraCost = point.cost - previous.cost;
    const timeSaved = timeOf(previous) - timeOf(point);
    return formatMoney(extraCost / timeSaved);
  });
}

/** Returns the axis of a frontier's cost. */
function costAxis() {
  return { title: `Cost (${currency})`, coordinateOf: (point) => point.cost };
}
