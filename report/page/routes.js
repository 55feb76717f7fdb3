// Route frontiers, with each chain on a timeline.

function timeline(legs, longest, [unit, hours]) {
  const values = [];
  let now = 0;
  for (const leg of legs) {
    const parts = [["waiting", leg.wait_hours], ["at the border", leg.border_hours], [leg.mode, leg.hours - leg.border_hours]];
    for (const [kind, length] of parts.filter(([kind, length]) => length > 0 || kind === leg.mode)) {
      values.push({ leg: `${leg.leg}. to ${leg.destination}`, kind, start: now / hours, end: (now += length) / hours, length });
    }
  }
  const domain = [...new Set(values.map((value) => value.kind))];
  const range = domain.map((kind) => ({ waiting: "#cfd7e0", "at the border": "#c0392b" })[kind] ?? modeColour(kind));
  return chart({
    data: { values },
    height: 30 * legs.length,
    mark: { type: "bar", height: 18 },
    encoding: {
      y: named("leg", null, { sort: null, axis: { labelLimit: 130 } }),
      x: amount("start", `${unit} from ready`, { scale: { domain: [0, longest / hours] } }),
      x2: { field: "end" },
      color: named("kind", null, { scale: { domain, range } }),
      tooltip: [named("kind", "Part"), amount("length", "Hours", { format: ",.1f" })],
    },
  });
}

function routeFrontier(order) {
  const points = data.route_points.filter((point) => point.order_id === order.order_id);
  const legs = data.shown_legs.filter((leg) => leg.order_id === order.order_id);
  const [cost, days] = [(point) => point.cost, (point) => point.hours / 24];
  const scale = points[0].hours > 96 ? ["Days", 24] : ["Hours", 1];
  const time = (point) => point.hours / scale[1];
  const columns = {
    "#Cost": (point) => money(point.cost),
    [`#${scale[0]}`]: (point) => figure(time(point)),
    "#Price of each further day saved": stepPrice(points, cost, days),
    Arrives: (point) => clock(point.arrives_local) + (point.on_time === false ? " (late)" : ""),
    Path: (point) => arrows(point.path),
    Modes: (point) => point.modes.replaceAll(" > ", ", "),
  };
  const details = (point) => {
    const own = legs.filter((leg) => leg.point === point.point);
    const saved = days(points[0]) - days(point);
    const trade = saved > 0 && `It arrives ${figure(time(points[0]) - time(point))} ${scale[0].toLowerCase()} before the cheapest, for ${money((point.cost - points[0].cost) / saved)} for each day saved.`;
    return [
      map(byMode(own)),
      titled(`Legs of point ${point.point}: ${money(point.cost)} ${currency}`, note(trade || "It is the cheapest."), timeline(own, points[0].hours, scale)),
      table(own, {
        Leg: (leg) => `${leg.origin} → ${leg.destination}`,
        Carrier: (leg) => `${leg.carrier}, ${leg.mode}`,
        "Departs (local)": (leg) => clock(leg.departs_local),
        "Arrives (local)": (leg) => clock(leg.arrives_local),
        "#Cost": (leg) => money(leg.cost),
      }),
    ];
  };
  const proof = order.frontier_complete ? "The frontier is proven complete." : "The frontier is incomplete: a better chain may be missing.";
  const axes = [[time, `${scale[0]} from ready to arrival`], [cost, `Cost (${currency})`]];
  return [note(`Planned on ${order.plan_date}${order.due_date ? `, due on ${order.due_date}` : ""}. ${proof}`), explorer(points, axes, columns, details)];
}

function shownOf(handling, count, which, name) {
  const { orders, unplanned } = data.totals.find((total) => total.handling === handling);
  return count < orders - unplanned && note(`Showing ${count} of ${figure(orders - unplanned)} orders: ${which}. ${name} has them all.`);
}

section("routes", () => [
  shownOf("route", data.route_orders.length, "the late ones, then the dearest", "route_frontier"),
  chooser("Order", data.route_orders, (order) => `${order.order_id}: ${order.origin} → ${order.destination}`, routeFrontier),
]);
