// A map of lines between places, on a grid of latitudes and longitudes. It needs no tiles.

const PLACES = new Map(data.used_places.map((place) => [place.location, place]));

// Longitudes run on across the date line where that makes the map narrower.
function projection(places, width, height) {
  const sorted = places.map((place) => place.longitude).sort((a, b) => a - b);
  const gaps = sorted.map((value, n) => value - (n ? sorted[n - 1] : sorted.at(-1) - 360));
  const west = sorted[gaps.indexOf(Math.max(...gaps))];
  const east = (place) => (place.longitude < west ? place.longitude + 360 : place.longitude);
  const span = (values) => [(Math.min(...values) + Math.max(...values)) / 2, Math.max(...values) - Math.min(...values)];
  const [[x0, across], [y0, up]] = [span(places.map(east)), span(places.map((place) => place.latitude))];
  const squeeze = Math.max(Math.cos((y0 * Math.PI) / 180), 0.2);
  const scale = Math.min((width - 110) / Math.max(across * squeeze, 0.05), (height - 70) / Math.max(up, 0.05));
  const [x, y] = [(lon) => width / 2 + (lon - x0) * squeeze * scale, (lat) => height / 2 - 6 - (lat - y0) * scale];
  return { at: (place) => [x(east(place)), y(place.latitude)], x, y, x0, y0, scale, squeeze };
}

function grid(view, width, height, taken) {
  const step = [0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60].find((s) => s * view.scale * view.squeeze > 70) ?? 60;
  const near = (centre) => Array.from({ length: 41 }, (_, n) => (Math.round(centre / step) + n - 20) * step);
  const degrees = (value, sides) => `${+Math.abs(value).toFixed(2)}°${value ? sides[+(value < 0)] : ""}`;
  const line = (x1, y1, x2, y2) => svg("line", { x1, y1, x2, y2, stroke: "#e1e8f0" });
  const label = (x, y, text) => {
    taken.push([x, y - 10, x + 7 * text.length, y + 2]);
    return svg("text", { x, y, fill: "#7a8897" }, text);
  };
  return [
    ...near(view.x0).filter((lon) => view.x(lon) > 4 && view.x(lon) < width - 52).flatMap((lon) => [
      line(view.x(lon), 0, view.x(lon), height),
      label(view.x(lon) + 3, height - 5, degrees(((lon + 540) % 360) - 180, "EW")),
    ]),
    ...near(view.y0).filter((lat) => Math.abs(lat) <= 90 && view.y(lat) > 16 && view.y(lat) < height - 22).flatMap((lat) => [
      line(0, view.y(lat), width, view.y(lat)),
      label(3, view.y(lat) - 3, degrees(lat, "NS")),
    ]),
  ];
}

// A name takes the first free spot around its place. With none, it shows on pointing.
function nameFor(name, [x, y], taken, width, height) {
  const text = name.length > 24 ? `${name.slice(0, 23)}…` : name;
  const pen = Object.assign(document.createElement("canvas").getContext("2d"), { font: "11px system-ui, sans-serif" });
  const size = pen.measureText(text).width;
  for (const reach of [0, 13, 26]) {
    for (const [left, top] of [[7, -6], [-7 - size, -6], [-size / 2, -19], [-size / 2, 7], [6, -18], [6, 6], [-6 - size, -18], [-6 - size, 6], [width - x - size - 6, -19], [width - x - size - 6, 7]].filter(([left]) => left <= 7)) {
      const [x1, y1] = [x + left, y + top + (top === -6 ? 0 : Math.sign(top) * reach)];
      const box = [x1 - 2, y1, x1 + size + 2, y1 + 13];
      const inside = box[0] > 2 && box[1] > 2 && box[2] < width - 2 && box[3] < height - 2;
      if (inside && !taken.some((b) => b[0] < box[2] && box[0] < b[2] && b[1] < box[3] && box[1] < b[3])) {
        taken.push([box[0] - 6, box[1], box[2] + 6, box[3]]);
        const end = { x2: Math.min(Math.max(x, box[0]), box[2]), y2: top < 0 ? box[3] : box[1] };
        const leader = reach > 0 && svg("line", { x1: x, y1: y, ...end, stroke: "#9aa7b5" });
        return svg("g", {}, leader, svg("text", { x: x1, y: y1 + 10, fill: "#1c2733" }, text));
      }
    }
  }
  return null;
}

// A line has an origin, a destination, a colour, the key that explains it, and perhaps a quantity.
function map(lines, marks = []) {
  const drawn = lines.filter((line) => PLACES.has(line.origin) && PLACES.has(line.destination));
  if (!drawn.length) return null;
  const places = [...marks, ...new Set(drawn.flatMap((line) => [PLACES.get(line.destination), PLACES.get(line.origin)]))];
  const most = Math.max(...drawn.map((line) => line.quantity ?? 0));
  const keys = [...new Map(drawn.map((line) => [line.key, line.colour]))].slice(0, 12);
  const remark = note("");
  const picture = sized("map", (box, outer) => {
    const [width, height] = [outer - 2, places.length > 10 ? 340 : 250];
    const view = projection(places, width, height);
    const taken = places.map(view.at).map(([x, y]) => [x - 4, y - 4, x + 4, y + 4]);
    const background = grid(view, width, height, taken);
    const strokes = drawn.map((line) => {
      const [[x1, y1], [x2, y2]] = [line.origin, line.destination].map((name) => view.at(PLACES.get(name)));
      const look = { stroke: line.colour, "stroke-width": most ? 1.2 + (4 * line.quantity) / most : 2, opacity: 0.8 };
      return svg("line", { x1, y1, x2, y2, ...look }, svg("title", {}, `${line.origin} → ${line.destination}`));
    });
    const dots = places.map((place) => {
      const [cx, cy] = view.at(place);
      const look = { r: place.colour ? 6 : 3.5, fill: place.colour ?? "#1c2733", stroke: "white" };
      return svg("circle", { cx, cy, ...look }, svg("title", {}, place.location));
    });
    const names = places.map((place) => nameFor(place.location, view.at(place), taken, width, height));
    box.replaceChildren(svg("svg", { width, height, role: "img", "aria-label": "Map" }, background, strokes, dots, names));
    remark.textContent = [
      most ? "Wider lines carry more." : "",
      names.includes(null) ? "Point at a crowded place for its name." : "",
      drawn.length < lines.length ? "Places with no coordinates are left out." : "",
    ].join(" ");
  });
  const key = keys.map(([name, colour]) => el("span", {}, el("i", { style: `background: ${colour}` }), name));
  return titled("Map", picture, el("p", { class: "note key" }, key), remark);
}

const byMode = (legs) => legs.map((leg) => ({ ...leg, key: leg.mode, colour: modeColour(leg.mode) }));
