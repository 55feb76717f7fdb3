// Turns latitudes and longitudes into pixels, so that a set of places fills a map.

const FULL_CIRCLE_DEGREES = 360;
const MAP_MARGIN = { horizontal: 110, vertical: 70 }; // These pixels stay free for the names of the outermost places.
const MAP_LIFT = 6; // The places sit so many pixels above the middle, clear of the longitudes along the bottom.
const LEAST_SPAN_DEGREES = 0.05; // This is about 5 km. It stops places that coincide from being zoomed in on for ever.
const LEAST_LONGITUDE_SHRINK = 0.2; // Near a pole, the true figure would squeeze the map into a line.

/**
 * Returns an equirectangular projection that fits the places into the map's size, centred on them.
 * A degree of longitude shrinks with the cosine of the latitude, so distances look alike in all directions.
 */
function fitProjection(places, { width, height }) {
  const longitudeOf = unwrappedLongitudes(places);
  const longitudes = extentOf(places.map(longitudeOf));
  const latitudes = extentOf(places.map((place) => place.latitude));
  const shrink = Math.max(Math.cos((latitudes.centre * Math.PI) / 180), LEAST_LONGITUDE_SHRINK);
  const pixelsPerDegree = Math.min(
    (width - MAP_MARGIN.horizontal) / Math.max(longitudes.span * shrink, LEAST_SPAN_DEGREES),
    (height - MAP_MARGIN.vertical) / Math.max(latitudes.span, LEAST_SPAN_DEGREES),
  );
  const xOf = (longitude) => width / 2 + (longitude - longitudes.centre) * shrink * pixelsPerDegree;
  const yOf = (latitude) => height / 2 - MAP_LIFT - (latitude - latitudes.centre) * pixelsPerDegree;
  return {
    xOf,
    yOf,
    positionOf: (place) => ({ x: xOf(longitudeOf(place)), y: yOf(place.latitude) }),
    centre: { longitude: longitudes.centre, latitude: latitudes.centre },
    pixelsPerDegreeOfLongitude: pixelsPerDegree * shrink,
  };
}

/**
 * Returns a function that gives a place's longitude, running on past 180° where that makes the map narrower.
 * The globe is cut at the widest gap between the places, so a lane from Asia to America crosses the Pacific.
 */
function unwrappedLongitudes(places) {
  const westToEast = places.map((place) => place.longitude).sort((first, second) => first - second);
  const gapsToTheWest = westToEast.map((longitude, index) => {
    const neighbour = index > 0 ? westToEast[index - 1] : westToEast.at(-1) - FULL_CIRCLE_DEGREES;
    return longitude - neighbour;
  });
  const westernEdge = westToEast[gapsToTheWest.indexOf(Math.max(...gapsToTheWest))];
  return (place) => (place.longitude < westernEdge ? place.longitude + FULL_CIRCLE_DEGREES : place.longitude);
}

/** Returns the middle of the range of some numbers, and its width. */
function extentOf(values) {
  const least = Math.min(...values);
  const greatest = Math.max(...values);
  return { centre: (least + greatest) / 2, span: greatest - least };
}
