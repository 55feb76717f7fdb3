// Draws a map of lanes between places, on a grid of latitudes and longitudes. It needs no tiles, so it works offline.
// A lane has an origin, a destination, a colour, the `legend` that explains that colour, and perhaps a quantity.
// A place has a location, a latitude and a longitude. A marker is a place with a colour. Sizes are in pixels.

const MAP_BORDER = 1;
const MAP_HEIGHT = { usual: 250, crowded: 340 };
const MOST_PLACES_ON_USUAL_MAP = 10;
const MOST_LEGEND_ENTRIES = 12;
const LANE_WIDTH = { withoutQuantity: 2, least: 1.2, extraForBusiest: 4 };
const DOT_RADIUS = { place: 3.5, marker: 6, keptClear: 4 };

/** Returns a titled map of the lanes whose two ends are among the places, or null if there is no such lane. */
function laneMap(lanes, places, markers = []) {
  const drawnLanes = locateLanes(lanes, places);
  if (drawnLanes.length === 0) {
    return null;
  }
  // Names are given room in this order, so markers come first, and a destination comes before its origin.
  const laneEnds = new Set(drawnLanes.flatMap((lane) => [lane.end, lane.start]));
  const drawnPlaces = [...markers, ...laneEnds];
  const height = drawnPlaces.length > MOST_PLACES_ON_USUAL_MAP ? MAP_HEIGHT.crowded : MAP_HEIGHT.usual;
  const caption = note("");
  const mapBox = responsiveBox("map", (box, boxWidth) => {
    const size = { width: boxWidth - 2 * MAP_BORDER, height };
    const { picture, hidesNames } = drawMap(drawnLanes, drawnPlaces, size);
    box.replaceChildren(picture);
    caption.textContent = [
      largestQuantity(drawnLanes) ? "Wider lines carry more." : "",
      hidesNames ? "Point at a crowded place for its name." : "",
      drawnLanes.length < lanes.length ? "Places with no coordinates are left out." : "",
    ].join(" ");
  });
  return titled("Map", mapBox, mapLegend(drawnLanes), caption);
}

/** Returns the lanes with the colour and legend of their modes. */
function colouredByMode(lanes) {
  return lanes.map((lane) => ({ ...lane, legend: lane.mode, colour: modeColour(lane.mode) }));
}

/** Returns the lanes that can be drawn, each with the places at its `start` and `end`. */
function locateLanes(lanes, places) {
  const placesByName = new Map(places.map((place) => [place.location, place]));
  return lanes
    .map((lane) => ({ ...lane, start: placesByName.get(lane.origin), end: placesByName.get(lane.destination) }))
    .filter((lane) => lane.start && lane.end);
}

/** Returns the SVG picture at one size, and whether some place found no room for its name. */
function drawMap(lanes, places, size) {
  const projection = fitProjection(places, size);
  const takenBoxes = places.map((place) => boxAroundDot(projection.positionOf(place)));
  const grid = mapGrid(projection, size, takenBoxes);
  const busiest = largestQuantity(lanes);
  const lines = lanes.map((lane) => laneLine(lane, projection, busiest));
  const dots = places.map((place) => placeDot(place, projection));
  const names = places.map((place) => placeName(place.location, projection.positionOf(place), takenBoxes, size));
  const picture = svgElement("svg", { ...size, role: "img", "aria-label": "Map" }, grid, lines, dots, names);
  return { picture, hidesNames: names.includes(null) };
}

/** Returns the quantity on the busiest lane, or 0 if the lanes give none. */
function largestQuantity(lanes) {
  return Math.max(...lanes.map((lane) => lane.quantity ?? 0));
}

/** Returns the box around a dot that no name may cover. */
function boxAroundDot({ x, y }) {
  const radius = DOT_RADIUS.keptClear;
  return { left: x - radius, top: y - radius, right: x + radius, bottom: y + radius };
}

/** Returns a lane's line, whose width grows with its share of the busiest lane's quantity. */
function laneLine(lane, projection, busiestQuantity) {
  const start = projection.positionOf(lane.start);
  const end = projection.positionOf(lane.end);
  const width = busiestQuantity
    ? LANE_WIDTH.least + (LANE_WIDTH.extraForBusiest * lane.quantity) / busiestQuantity
    : LANE_WIDTH.withoutQuantity;
  const ends = { x1: start.x, y1: start.y, x2: end.x, y2: end.y };
  const style = { stroke: lane.colour, "stroke-width": width, opacity: 0.8 };
  return svgElement("line", { ...ends, ...style }, svgElement("title", {}, formatLane(lane)));
}

/** Returns a place's dot, which shows its name on pointing. A marker's dot is larger, and has its own colour. */
function placeDot(place, projection) {
  const { x, y } = projection.positionOf(place);
  const radius = place.colour ? DOT_RADIUS.marker : DOT_RADIUS.place;
  const style = { r: radius, fill: place.colour ?? INK_COLOUR, stroke: "white" };
  return svgElement("circle", { cx: x, cy: y, ...style }, svgElement("title", {}, place.location));
}

/** Returns a line of swatches that says what each colour of lane stands for. */
function mapLegend(lanes) {
  const coloursByLegend = new Map(lanes.map((lane) => [lane.legend, lane.colour]));
  const entries = [...coloursByLegend].slice(0, MOST_LEGEND_ENTRIES).map(([legend, colour]) => {
    const swatch = htmlElement("i", { style: `background: ${colour}` });
    return htmlElement("span", {}, swatch, legend);
  });
  return htmlElement("p", { class: "note key" }, entries);
}
