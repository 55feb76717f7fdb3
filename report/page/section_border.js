// The section on border waits shows one lane of a crossing at a time, as a heat map of the week.

const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

fillSection("border", () => [
  chooser({ label: "Crossing", items: data.border_lanes, nameOf: (lane) => lane.label, draw: borderLaneDetails }),
]);

function borderLaneDetails(lane) {
  return [
    note(`Estimated from the readings before ${lane.plan_date}. An hour with few readings takes a broader mean.`),
    waitHeatMap(lane),
  ];
}

/** Returns a chart with a cell for each hour of each weekday, darker where the expected wait is longer. */
function waitHeatMap(lane) {
  const cells = lane.minutes_by_hour.map((wait, hourOfWeek) => ({
    day: WEEKDAYS[Math.floor(hourOfWeek / HOURS_IN_A_DAY)],
    hour: hourOfWeek % HOURS_IN_A_DAY,
    wait,
    basis: lane.basis_by_hour[hourOfWeek],
  }));
  const legend = { title: "Expected wait (minutes)", titleFontWeight: 400, gradientLength: 200 };
  return chart({
    data: { values: cells },
    height: 170,
    mark: { type: "rect", stroke: "white", strokeWidth: 1 },
    encoding: {
      x: periodField("hour", "Local hour"),
      y: nameField("day", null, { sort: WEEKDAYS }),
      color: numberField("wait", "Minutes", { scale: { scheme: "oranges", zero: true }, legend }),
      tooltip: [
        nameField("day", "Day"),
        nameField("hour", "Hour"),
        numberField("wait", "Minutes"),
        nameField("basis", "From readings of the"),
      ],
    },
  });
}
