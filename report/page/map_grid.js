// Draws the meridians and parallels behind a map, each with its degrees. Sizes are in pixels.

const GRID_STEPS_DEGREES = [0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60];
const LEAST_GRID_SPACING = 70; // Closer meridians would have no room for their labels.
const GRID_LINES_EACH_SIDE = 20; // At that spacing, so many lines reach past the edge of the widest map.
const GRID_INSET = { left: 4, right: 52, top: 16, bottom: 22 }; // A line nearer the edge would have its label cut off.
const GRID_LABEL = { characterWidth: 7, ascent: 10, descent: 2 };

/** Returns the lines and labels of the grid. Each label's box is added to `takenBoxes`, so that no name covers it. */
function mapGrid(projection, size, takenBoxes) {
  const isWideEnough = (step) => step * projection.pixelsPerDegreeOfLongitude > LEAST_GRID_SPACING;
  const step = GRID_STEPS_DEGREES.find(isWideEnough) ?? GRID_STEPS_DEGREES.at(-1);
  return [...meridians(projection, size, step, takenBoxes), ...parallels(projection, size, step, takenBoxes)];
}

/** Returns the vertical lines of the grid that lie well inside the map, labelled along the bottom. */
function meridians(projection, { width, height }, step, takenBoxes) {
  const elements = [];
  for (const longitude of multiplesAround(projection.centre.longitude, step)) {
    const x = projection.xOf(longitude);
    if (x > GRID_INSET.left && x < width - GRID_INSET.right) {
      const text = formatDegrees(wrapLongitude(longitude), "E", "W");
      elements.push(gridLine({ x1: x, y1: 0, x2: x, y2: height }));
      elements.push(gridLabel({ x: x + 3, y: height - 5 }, text, takenBoxes));
    }
  }
  return elements;
}

/** Returns the horizontal lines of the grid that lie well inside the map, labelled along the left. */
function parallels(projection, { width, height }, step, takenBoxes) {
  const elements = [];
  for (const latitude of multiplesAround(projection.centre.latitude, step)) {
    const y = projection.yOf(latitude);
    const isOnTheGlobe = Math.abs(latitude) <= 90;
    if (isOnTheGlobe && y > GRID_INSET.top && y < height - GRID_INSET.bottom) {
      const text = formatDegrees(latitude, "N", "S");
      elements.push(gridLine({ x1: 0, y1: y, x2: width, y2: y }));
      elements.push(gridLabel({ x: 3, y: y - 3 }, text, takenBoxes));
    }
  }
  return elements;
}

/** Returns the multiples of the step on both sides of the centre, which are the round degrees a grid may show. */
function multiplesAround(centre, step) {
  const firstMultiple = Math.round(centre / step) - GRID_LINES_EACH_SIDE;
  return Array.from({ length: 2 * GRID_LINES_EACH_SIDE + 1 }, (_, index) => (firstMultiple + index) * step);
}

/** Brings a longitude that ran on across the date line back between -180° and 180°. */
function wrapLongitude(longitude) {
  const halfCircle = FULL_CIRCLE_DEGREES / 2;
  const eastOfDateLine = (longitude + (FULL_CIRCLE_DEGREES + halfCircle)) % FULL_CIRCLE_DEGREES;
  return eastOfDateLine - halfCircle;
}

/** Returns an angle such as 99.5°W. The equator and the prime meridian are on neither side, so they get no letter. */
function formatDegrees(degrees, positiveSide, negativeSide) {
  if (degrees === 0) {
    return "0°";
  }
  const rounded = Number(Math.abs(degrees).toFixed(2));
  return `${rounded}°${degrees < 0 ? negativeSide : positiveSide}`;
}

function gridLine(ends) {
  return svgElement("line", { ...ends, stroke: "#e1e8f0" });
}

/** Returns a label that starts at a position, and adds the box that it roughly covers to `takenBoxes`. */
function gridLabel({ x, y }, text, takenBoxes) {
  const right = x + GRID_LABEL.characterWidth * text.length;
  takenBoxes.push({ left: x, top: y - GRID_LABEL.ascent, right, bottom: y + GRID_LABEL.descent });
  return svgElement("text", { x, y, fill: "#7a8897" }, text);
}
