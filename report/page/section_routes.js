// The section on routes shows one order's frontier at a time, and the legs of the chosen point.

const IN_DAYS = { name: "Days", hours: HOURS_IN_A_DAY };
const IN_HOURS = { name: "Hours", hours: 1 };
const LONGEST_CHAIN_SHOWN_IN_HOURS = 4 * HOURS_IN_A_DAY; // Beyond this, people think in days.

fillSection("routes", () => [
  noteOnHiddenOrders({
    handling: "route",
    shownCount: data.route_orders.length,
    whichAreShown: "the late ones, then the dearest",
    fullTable: "route_frontier",
  }),
  chooser({
    label: "Order",
    items: data.route_orders,
    nameOf: (order) => `${order.order_id}: ${formatLane(order)}`,
    draw: routeFrontier,
  }),
]);

/** Returns the parts that show one order's frontier. Its first point is the cheapest, and so also the slowest. */
function routeFrontier(order) {
  const points = data.route_points.filter((point) => point.order_id === order.order_id);
  const cheapest = points[0];
  const timeUnit = cheapest.hours > LONGEST_CHAIN_SHOWN_IN_HOURS ? IN_DAYS : IN_HOURS;
  const explorer = frontierExplorer({
    points,
    xAxis: { title: `${timeUnit.name} from ready to arrival`, coordinateOf: (point) => durationOf(point, timeUnit) },
    yAxis: costAxis(),
    columns: routePointColumns(points, timeUnit),
    detailsOf: (point) => routePointDetails(point, cheapest, timeUnit),
  });
  return [noteOnRouteOrder(order), explorer];
}

/** Returns a point's time from ready to arrival, in days or hours. */
function durationOf(point, timeUnit) {
  return point.hours / timeUnit.hours;
}

/** Returns a note with the order's dates, and whether its frontier is proven to miss no chain. */
function noteOnRouteOrder(order) {
  const due = order.due_date ? `, due on ${order.due_date}` : "";
  const proof = order.frontier_complete
    ? "The frontier is proven complete."
    : "The frontier is incomplete: a better chain may be missing.";
  return note(`Planned on ${order.plan_date}${due}. ${proof}`);
}

function routePointColumns(points, timeUnit) {
  return [
    numberColumn("Cost", (point) => formatMoney(point.cost)),
    numberColumn(timeUnit.name, (point) => formatNumber(durationOf(point, timeUnit))),
    marginalPriceColumn("Price of each further day saved", points, (point) => durationOf(point, IN_DAYS)),
    textColumn("Arrives", formatArrival),
    textColumn("Path", (point) => formatPath(point.path)),
    textColumn("Modes", (point) => point.modes.replaceAll(" > ", ", ")),
  ];
}

/** Returns a point's local arrival, marked if it is late. With no due date, on_time is null and nothing is late. */
function formatArrival(point) {
  const arrival = formatLocalTime(point.arrives_local);
  return point.on_time === false ? `${arrival} (late)` : arrival;
}

/** Returns the map, the timeline and the table of one point's legs. */
function routePointDetails(point, cheapest, timeUnit) {
  const legs = data.route_point_legs.filter((leg) => leg.order_id === point.order_id && leg.point === point.point);
  const title = `Legs of point ${point.point}: ${formatPrice(point.cost)}`;
  const legsTable = table(legs, [
    textColumn("Leg", formatLane),
    textColumn("Carrier", (leg) => `${leg.carrier}, ${leg.mode}`),
    textColumn("Departs (local)", (leg) => formatLocalTime(leg.departs_local)),
    textColumn("Arrives (local)", (leg) => formatLocalTime(leg.arrives_local)),
    numberColumn("Cost", (leg) => formatMoney(leg.cost)),
  ]);
  return {
    besideChart: laneMap(colouredByMode(legs), data.route_map_places),
    below: [
      titled(title, noteOnTradeOff(point, cheapest, timeUnit), timeline(legs, cheapest.hours, timeUnit)),
      legsTable,
      routeCharges(point, legs),
    ],
  };
}

/** Returns the lines of a point's price, or a note on why it has none. */
function routeCharges(point, legs) {
  if (!point.recommended) {
    return note("Only the recommended point ★ is itemised. freightplan quote itemises any leg.");
  }
  const charges = data.route_charges.filter((line) => line.order_id === point.order_id);
  if (charges.length === 0) {
    return note("This plan was stored without its charges. Plan its date again to see them.");
  }
  const legColumn = textColumn("Leg", (line) => formatLane(legs.find((leg) => leg.leg === line.leg)));
  const title = `Charges of point ${point.point}`;
  return titled(title, chargesTable(charges, legColumn, "Amount"), noteOnOtherCosts(point, legs));
}

/** Returns a note on what a point costs besides its carriers' charges, or null if that is nothing. */
function noteOnOtherCosts(point, legs) {
  const costs = { transfers: sumOf(legs, "transfer_cost"), spoilage: point.spoilage_cost };
  const parts = Object.entries(costs)
    .filter(([, cost]) => cost > 0)
    .map(([name, cost]) => `${formatPrice(cost)} for ${name}`);
  return parts.length ? note(`Besides these, the point costs ${parts.join(" and ")}.`) : null;
}

/** Returns a note on how much sooner a point arrives than the cheapest, and what each day saved costs. */
function noteOnTradeOff(point, cheapest, timeUnit) {
  const daysSaved = durationOf(cheapest, IN_DAYS) - durationOf(point, IN_DAYS);
  if (daysSaved <= 0) {
    return note("It is the cheapest.");
  }
  const timeSaved = durationOf(cheapest, timeUnit) - durationOf(point, timeUnit);
  const sooner = `${formatNumber(timeSaved)} ${timeUnit.name.toLowerCase()}`;
  const pricePerDay = formatMoney((point.cost - cheapest.cost) / daysSaved);
  return note(`It arrives ${sooner} before the cheapest, for ${pricePerDay} for each day saved.`);
}
