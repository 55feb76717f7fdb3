// The colours of the charts and maps. Those of the page itself are in style.css.

const COLOUR = {
  blue: "#1f62a8",
  orange: "#e08214",
  green: "#1a7a4c",
  purple: "#8856a7",
  red: "#c0392b",
  teal: "#17a2b8",
  brown: "#8c6d31",
  pink: "#d665a5",
  grey: "#7f8c8d",
};

/** Categories with no colour of their own, such as carriers, take these in turn. */
const PALETTE = Object.values(COLOUR);

const INK_COLOUR = "#1c2733";
const AXIS_TEXT_COLOUR = "#5a6878";
const FAINT_LINE_COLOUR = "#b8c6d6";

const MODE_COLOURS = new Map([
  ["truck", COLOUR.blue],
  ["ship", COLOUR.orange],
  ["train", COLOUR.green],
  ["air", COLOUR.purple],
  ["barge", COLOUR.red],
  ["parcel", COLOUR.teal],
]);

/** Returns the colour that a mode has in every chart and map. The modes that users make up share one. */
function modeColour(mode) {
  return MODE_COLOURS.get(mode) ?? COLOUR.brown;
}
