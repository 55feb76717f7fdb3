// Draws a chain of legs against time, with a row for each leg.

const TIMELINE_ROW_HEIGHT = 30;
const WAITING = "waiting";
const AT_THE_BORDER = "at the border";
const DELAY_COLOURS = new Map([
  [WAITING, "#cfd7e0"],
  [AT_THE_BORDER, COLOUR.red],
]);

/**
 * Returns the timeline of a chain's legs, in a time unit that has a `name` and a length in `hours`.
 * The axis runs to the hours of the order's slowest chain, so that all its chains are drawn to one scale.
 */
function timeline(legs, slowestHours, timeUnit) {
  const bars = timelineBars(legs, timeUnit);
  const kinds = distinctValues(bars, "kind");
  const colours = kinds.map((kind) => DELAY_COLOURS.get(kind) ?? modeColour(kind));
  return chart({
    data: { values: bars },
    height: TIMELINE_ROW_HEIGHT * legs.length,
    mark: { type: "bar", height: 18 },
    encoding: {
      y: nameField("leg", null, { sort: null, axis: { labelLimit: 130 } }),
      x: numberField("start", `${timeUnit.name} from ready`, { scale: { domain: [0, slowestHours / timeUnit.hours] } }),
      x2: { field: "end" },
      color: nameField("kind", null, { scale: { domain: kinds, range: colours } }),
      tooltip: [nameField("kind", "Part"), numberField("hours", "Hours", { format: ",.1f" })],
    },
  });
}

/** Returns a bar for each stage of each leg, laid end to end from the moment when the order is ready. */
function timelineBars(legs, timeUnit) {
  const bars = [];
  let elapsedHours = 0;
  for (const leg of legs) {
    for (const { kind, hours } of stagesOf(leg)) {
      const start = elapsedHours / timeUnit.hours;
      elapsedHours += hours;
      const end = elapsedHours / timeUnit.hours;
      bars.push({ leg: `${leg.leg}. to ${leg.destination}`, kind, start, end, hours });
    }
  }
  return bars;
}

/** Returns a leg's delays, where it has any, and then its travel. The travel always shows, so the leg has a row. */
function stagesOf(leg) {
  const delays = [
    { kind: WAITING, hours: leg.wait_hours },
    { kind: AT_THE_BORDER, hours: leg.border_hours },
  ];
  const travel = { kind: leg.mode, hours: leg.hours - leg.border_hours };
  return [...delays.filter((delay) => delay.hours > 0), travel];
}
