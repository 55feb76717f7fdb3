// The section on scenarios sets each what-if beside base.

fillSection("scenarios", () => [
  note(`Costs (${data.scenarios[0].currency}) and hours cover the orders planned both in base and in the scenario.`),
  ...data.scenarios.filter((scenario) => scenario.uncompared).map(uncomparedNote),
  table(data.scenarios, [
    textColumn("Scenario", (scenario) => scenario.scenario_name),
    numberColumn("Orders", (scenario) => formatNumber(scenario.orders)),
    numberColumn("Cost in base", (scenario) => formatMoney(scenario.base_cost)),
    numberColumn("Cost in the scenario", (scenario) => formatMoney(scenario.planned_cost)),
    numberColumn("Extra cost", (scenario) => formatMoney(scenario.extra_cost)),
    numberColumn("Mean extra hours", (scenario) => formatNumber(scenario.extra_hours)),
    numberColumn("Unplanned in base", (scenario) => formatNumber(scenario.base_unplanned)),
    numberColumn("Unplanned in the scenario", (scenario) => formatNumber(scenario.unplanned)),
  ]),
]);

function uncomparedNote({ scenario_name, uncompared, why_uncompared }) {
  const orders = uncompared === 1 ? "1 order is" : `${formatNumber(uncompared)} orders are`;
  return note(`In ${scenario_name}, ${orders} not compared (${why_uncompared}).`);
}
