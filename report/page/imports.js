// The import plan, and suggested sites.

section("imports", () => {
  const [{ plan_date, status, gap }] = data.import_costs;
  const period = ["period_start", "Period from"];
  const proof = status === "optimal" ? "It is proven cheapest." : `No plan is more than ${percent(Math.ceil(gap * 1000) / 1000)} cheaper.`;
  const stock = data.import_stock.filter((row) => row.kind !== "unmet" || data.import_stock.some((r) => r.kind === "unmet" && r.pallets));
  const [first] = data.import_bookings;
  const bookings = table(data.import_bookings, {
    Lane: (row) => `${row.origin} → ${row.destination}`,
    Carrier: (row) => [row.carrier, row.service ?? row.mode].join(", "),
    "#Vehicles": (row) => figure(row.vehicles),
    "#Pallets": (row) => figure(row.pallets),
    "#Cost": (row) => money(row.cost),
  });
  const savings = table(data.import_savings, {
    "Compared with": (row) => row.compared_with,
    Cost: (row) => row.component,
    "#Baseline": (row) => money(row.baseline_cost),
    "#The plan": (row) => money(row.planned_cost),
    "#Saving": (row) => money(row.saving),
  });
  return [
    note(`The plan of ${plan_date} costs ${money(sum(data.import_costs, "cost"))} ${currency}. ${proof}`),
    pair(
      titled("Cost", periodBars(data.import_costs, period, ["cost", `Cost (${currency})`], "component")),
      data.import_trips.length > 0 && titled("Containers and trucks to book", periodBars(data.import_trips, period, ["vehicles", "Vehicles"], "kind")),
      titled("Stock and expediting", periodBars(stock, period, ["pallets", "Pallets"], "kind", true)),
      map(byMode(data.import_lanes)),
    ),
    first && titled(`To book for the period from ${first.period_start}`, bookings),
    first?.total > data.import_bookings.length && note(`Showing the ${data.import_bookings.length} dearest of ${first.total}.`),
    first && note("consolidation_trips has every period, and consolidation_flows the products."),
    data.import_savings.length > 0 && titled("What it saves", savings),
  ];
});

function siteDetails(destination) {
  const sites = data.sites.filter((site) => site.destination === destination);
  const origins = data.site_origins.filter((row) => row.destination === destination);
  const marks = sites.map((site, n) => ({ ...site, location: site.method, colour: COLOURS[1 + n] }));
  const list = table(sites, {
    Site: (site) => (site.method === "weber" ? "weber (least distance)" : site.method),
    "#Mean km": (site) => figure(site.mean_km),
    Nearest: (site) => `${site.nearest_location}, ${figure(site.nearest_km)} km away`,
  });
  const lines = origins.map((row) => ({ ...row, key: "orders", colour: "#b8c6d6" }));
  return [pair(titled(`From the orders before ${sites[0].plan_date}, by ${sites[0].weighted_by}`, list), map(lines, marks))];
}

section("sites", () => [
  note("Where a consolidation centre could stand, for the destinations with the most origins."),
  chooser("Destination", [...new Set(data.sites.map((site) => site.destination))], (name) => name, siteDetails),
]);
