// Writes the names of places on a map, so that none covers a dot or another label. Sizes are in pixels.
// A box has a left, top, right and bottom. `takenBoxes` lists those of all that is drawn so far.

const LONGEST_PLACE_NAME = 24; // A name with more characters is cut short.
const NAME_FONT = "11px system-ui, sans-serif"; // This must agree with `.map text` in style.css.
const NAME_HEIGHT = 13;
const NAME_BASELINE = 10;
const NAME_PADDING = 2; // A name keeps this far from the edge of the map, and from the sides of its own box.
const GAP_BETWEEN_NAMES = 6; // Names any closer would read as one.
const GAP_FROM_DOT = 7;
const LINES_AWAY_FROM_DOT = [0, 1, 2]; // A name that finds no room by its dot moves up or down by whole lines.

/** Returns a place's name at the first free spot around its dot, and takes that spot. With none free, returns null. */
function placeName(name, dot, takenBoxes, mapSize) {
  const text = name.length > LONGEST_PLACE_NAME ? `${name.slice(0, LONGEST_PLACE_NAME - 1)}…` : name;
  const textWidth = measureName(text);
  for (const spot of candidateSpots(dot, textWidth, mapSize)) {
    const box = nameBox(spot, textWidth);
    if (isInsideMap(box, mapSize) && !takenBoxes.some((taken) => boxesOverlap(box, taken))) {
      takenBoxes.push({ ...box, left: box.left - GAP_BETWEEN_NAMES, right: box.right + GAP_BETWEEN_NAMES });
      const leader = spot.isAwayFromDot ? leaderLine(dot, box) : null;
      const label = svgElement("text", { x: spot.x, y: spot.y + NAME_BASELINE, fill: INK_COLOUR }, text);
      return svgElement("g", {}, leader, label);
    }
  }
  return null;
}

/** Returns the width of a name. A canvas can measure text that is not yet on the page, which SVG cannot. */
function measureName(text) {
  const canvas = document.createElement("canvas").getContext("2d");
  canvas.font = NAME_FONT;
  return canvas.measureText(text).width;
}

/** Yields the top left corners at which a name might stand, best first: next to its dot, and then further away. */
function* candidateSpots(dot, textWidth, mapSize) {
  const offsets = offsetsAroundDot(textWidth, mapSize.width - dot.x);
  for (const lines of LINES_AWAY_FROM_DOT) {
    for (const { right, down, outwards } of offsets) {
      const shift = outwards * lines * NAME_HEIGHT;
      yield { x: dot.x + right, y: dot.y + down + shift, isAwayFromDot: lines > 0 };
    }
  }
}

/**
 * Returns the offsets from a dot to the top left corner of its name, best first.
 * `outwards` is the direction in which that name may move further away: -1 is up, 1 is down, and 0 is neither.
 */
function offsetsAroundDot(textWidth, roomToTheRight) {
  const level = { down: -6, outwards: 0 };
  const above = { down: -19, outwards: -1 };
  const below = { down: 7, outwards: 1 };
  const cornerAbove = { down: -18, outwards: -1 };
  const cornerBelow = { down: 6, outwards: 1 };
  const cornerGap = GAP_FROM_DOT - 1;
  const againstRightEdge = roomToTheRight - textWidth - GAP_BETWEEN_NAMES;
  const offsets = [
    { right: GAP_FROM_DOT, ...level },
    { right: -GAP_FROM_DOT - textWidth, ...level },
    { right: -textWidth / 2, ...above },
    { right: -textWidth / 2, ...below },
    { right: cornerGap, ...cornerAbove },
    { right: cornerGap, ...cornerBelow },
    { right: -cornerGap - textWidth, ...cornerAbove },
    { right: -cornerGap - textWidth, ...cornerBelow },
    { right: againstRightEdge, ...above },
    { right: againstRightEdge, ...below },
  ];
  // A name is pushed against the right edge only if its dot is near that edge.
  return offsets.filter((offset) => offset.right <= GAP_FROM_DOT);
}

function nameBox({ x, y }, textWidth) {
  return { left: x - NAME_PADDING, top: y, right: x + textWidth + NAME_PADDING, bottom: y + NAME_HEIGHT };
}

function isInsideMap(box, { width, height }) {
  const fitsAcross = box.left > NAME_PADDING && box.right < width - NAME_PADDING;
  const fitsDown = box.top > NAME_PADDING && box.bottom < height - NAME_PADDING;
  return fitsAcross && fitsDown;
}

function boxesOverlap(first, second) {
  const overlapAcross = first.left < second.right && second.left < first.right;
  const overlapDown = first.top < second.bottom && second.top < first.bottom;
  return overlapAcross && overlapDown;
}

/** Returns a line from a dot to the nearest point of its name's box, to show which dot a distant name belongs to. */
function leaderLine(dot, box) {
  const x2 = Math.min(Math.max(dot.x, box.left), box.right);
  const y2 = box.top < dot.y ? box.bottom : box.top;
  return svgElement("line", { x1: dot.x, y1: dot.y, x2, y2, stroke: "#9aa7b5" });
}
