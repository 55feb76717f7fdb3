// A frontier as a chart and a table. Choosing a point in either shows its details.

function frontierChart(points, chosen, [x, xTitle], [y, yTitle], choose) {
  const role = (point) => (point === chosen ? "chosen" : point.recommended ? "recommended" : "other points");
  const values = points.map((point) => ({ point: point.point, x: x(point), y: y(point), role: role(point) }));
  const scale = { zero: false, padding: 16, nice: false };
  const colours = { chosen: COLOURS[1], recommended: COLOURS[2], "other points": COLOURS[0] };
  const domain = Object.keys(colours).filter((name) => values.some((value) => value.role === name));
  const roles = { domain, range: domain.map((name) => colours[name]) };
  const tooltip = [named("point", "Point"), amount("x", xTitle, { format: ",.2f" }), amount("y", yTitle, { format: ",.2f" })];
  const dots = { type: "circle", size: 150, opacity: 1, stroke: "white", cursor: "pointer" };
  const spec = {
    data: { values: values.sort((a, b) => (a.role === "chosen") - (b.role === "chosen")) },
    encoding: { x: amount("x", xTitle, { scale }), y: amount("y", yTitle, { scale }) },
    layer: [
      { mark: { type: "line", color: "#b8c6d6", strokeDash: [3, 3] } },
      { mark: dots, encoding: { color: named("role", null, { scale: roles }), tooltip } },
    ],
  };
  return chart(spec, (datum) => choose(points.find((point) => point.point === datum.point) ?? chosen));
}

// `details` gives what stands beside the chart, and what stands below it.
function explorer(points, axes, columns, details) {
  const [top, shown] = [el("div", {}), el("div", { class: "details", "aria-live": "polite" })];
  const label = (point) => `${point.point}${point.recommended ? " ★" : ""}`;
  const list = table(points, { Point: label, ...columns });
  const rows = [...list.tBodies[0].rows];
  const choose = (point) => {
    const [beside, ...below] = details(point);
    top.style.minHeight = `${top.offsetHeight}px`; // The page must not jump while the charts are drawn.
    top.replaceChildren(pair(titled("Choose a point", frontierChart(points, point, ...axes, choose)), beside));
    shown.replaceChildren(...below.filter(Boolean));
    rows.forEach((row, n) => row.setAttribute("aria-selected", points[n] === point));
  };
  rows.forEach((row, n) => {
    const act = () => {
      choose(points[n]);
      shown.scrollIntoView({ block: "nearest" });
    };
    row.tabIndex = 0;
    row.addEventListener("click", act);
    row.addEventListener("keydown", (event) => event.key === "Enter" && act());
  });
  choose(points.find((point) => point.recommended) ?? points[0]);
  const thinned = points[0].points > points.length ? ` Showing ${points.length} of ${figure(points[0].points)} points.` : "";
  return el("div", {}, top, shown, titled("All points", list, note(`★ is recommended.${thinned}`)));
}

// What the step from the point before costs for each unit that it saves.
const stepPrice = (points, cost, measure) => (point, n) =>
  n ? money((cost(point) - cost(points[n - 1])) / (measure(points[n - 1]) - measure(point))) : "";
