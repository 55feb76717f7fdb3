// Border waits, savings over time, and scenarios.

function waits({ minutes, bases, plan_date }) {
  const days = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
  const values = minutes.map((wait, n) => ({ day: days[Math.floor(n / 24)], hour: n % 24, wait, basis: bases[n] }));
  const legend = { title: "Expected wait (minutes)", titleFontWeight: 400, gradientLength: 200 };
  const heat = chart({
    data: { values },
    height: 170,
    mark: { type: "rect", stroke: "white", strokeWidth: 1 },
    encoding: {
      x: { field: "hour", title: "Local hour", type: "ordinal", axis: { labelAngle: 0, labelOverlap: true } },
      y: named("day", null, { sort: days }),
      color: amount("wait", "Minutes", { scale: { scheme: "oranges", zero: true }, legend }),
      tooltip: [named("day", "Day"), named("hour", "Hour"), amount("wait", "Minutes"), named("basis", "From readings of the")],
    },
  });
  return [note(`Estimated from the readings before ${plan_date}. An hour with few readings takes a broader mean.`), heat];
}

section("border", () => [chooser("Crossing", data.border, (row) => row.lane, waits)]);

section("savings", () => {
  const values = data.monthly.flatMap((row) => ["paid", "planned"].map((kind) => ({ month: row.month.slice(0, 7), kind, cost: row[kind] })));
  return [
    note(`Over all plan dates, the plans cost ${money(sum(data.monthly, "planned"))} ${currency}, against ${money(sum(data.monthly, "paid"))} paid.`),
    periodBars(values, ["month", "Month of the order"], ["cost", `Cost (${currency})`], "kind", true),
  ];
});

section("scenarios", () => [
  note("Costs and hours cover the orders that are planned both in base and in the scenario."),
  table(data.scenarios, {
    Scenario: (row) => row.scenario,
    "#Orders": (row) => figure(row.orders),
    "#Cost in base": (row) => money(row.base_cost),
    "#Cost in the scenario": (row) => money(row.planned_cost),
    "#Extra cost": (row) => money(row.extra_cost),
    "#Mean extra hours": (row) => figure(row.extra_hours),
    "#Unplanned in base": (row) => figure(row.base_unplanned),
    "#Unplanned in the scenario": (row) => figure(row.unplanned),
  }),
]);
