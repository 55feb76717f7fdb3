// The section on imports shows the last import plan: its costs, vehicles and stock by period, and what to book next.

const IMPORT_PERIOD = { field: "period_start", title: "Period from" };
const TENTHS_OF_A_PERCENT = 1000;

fillSection("imports", () => [
  noteOnImportPlan(),
  sideBySide(
    importCostChart(),
    importVehicleChart(),
    importPalletChart(),
    laneMap(colouredByMode(data.import_lanes), data.import_map_places),
  ),
  ...nextImportBookings(),
  importSavings(),
]);

/** Returns a note with the plan's cost and its proof. A gap is rounded up, so that the claim stays true. */
function noteOnImportPlan() {
  const plan = data.import_costs[0];
  const cost = formatPrice(sumOf(data.import_costs, "cost"));
  const gap = Math.ceil(plan.gap * TENTHS_OF_A_PERCENT) / TENTHS_OF_A_PERCENT;
  const proof =
    plan.status === "optimal" ? "It is proven cheapest." : `No plan is more than ${formatPercent(gap)} cheaper.`;
  return note(`The plan of ${plan.plan_date} costs ${cost}. ${proof}`);
}

function importCostChart() {
  const value = { field: "cost", title: `Cost (${currency})` };
  const bars = periodBars(data.import_costs, { period: IMPORT_PERIOD, value, kindField: "component", stacked: true });
  return titled("Cost", bars);
}

/** Returns the chart of the vehicles to book in each period, or null if the plan books none. */
function importVehicleChart() {
  if (data.import_vehicles.length === 0) {
    return null;
  }
  const value = { field: "vehicles", title: "Vehicles" };
  const bars = periodBars(data.import_vehicles, { period: IMPORT_PERIOD, value, kindField: "kind", stacked: true });
  return titled("Containers and trucks to book", bars);
}

/** Returns the chart of pallets in stock and expedited. Unmet demand has bars only if there is some. */
function importPalletChart() {
  const hasUnmetDemand = data.import_pallets.some((row) => row.kind === "unmet" && row.pallets);
  const rows = data.import_pallets.filter((row) => hasUnmetDemand || row.kind !== "unmet");
  const value = { field: "pallets", title: "Pallets" };
  const bars = periodBars(rows, { period: IMPORT_PERIOD, value, kindField: "kind", stacked: false });
  return titled("Stock and expediting", bars);
}

/** Returns the parts that list the bookings of the earliest period with any. A plan that books nothing gives none. */
function nextImportBookings() {
  const bookings = data.import_bookings;
  if (bookings.length === 0) {
    return [];
  }
  const { period_start: periodStart, rows_in_all: bookingsInAll } = bookings[0];
  const bookingsTable = table(bookings, [
    textColumn("Lane", formatLane),
    textColumn("Carrier", (booking) => [booking.carrier, booking.service ?? booking.mode].join(", ")),
    numberColumn("Vehicles", (booking) => formatNumber(booking.vehicles)),
    numberColumn("Pallets", (booking) => formatNumber(booking.pallets)),
    numberColumn("Cost", (booking) => formatMoney(booking.cost)),
  ]);
  return [
    titled(`To book for the period from ${periodStart}`, bookingsTable),
    bookingsInAll > bookings.length ? note(`Showing the ${bookings.length} dearest of ${bookingsInAll}.`) : null,
    note("consolidation_trips has every period, and consolidation_flows the products."),
  ];
}

/** Returns the table of the plan's costs beside those of its baselines, or null if it has no baseline. */
function importSavings() {
  if (data.import_savings.length === 0) {
    return null;
  }
  const savingsTable = table(data.import_savings, [
    textColumn("Compared with", (row) => row.compared_with),
    textColumn("Cost", (row) => row.component),
    numberColumn("Baseline", (row) => formatMoney(row.baseline_cost)),
    numberColumn("The plan", (row) => formatMoney(row.planned_cost)),
    numberColumn("Saving", (row) => formatMoney(row.saving)),
  ]);
  return titled("What it saves", savingsTable);
}
