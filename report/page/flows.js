// The flow frontier.

section("flows", () => {
  const points = data.flow_points;
  const [cost, hours] = [(point) => point.cost, (point) => point.unit_hours / point.units];
  const columns = {
    "#Cost": (point) => money(point.cost),
    "#Unit-hours": (point) => figure(point.unit_hours),
    "#Mean hours": (point) => figure(hours(point)),
    "#Price of each further hour saved": stepPrice(points, cost, hours),
    Proven: (point) => (point.proven ? "yes" : "no"),
  };
  const details = (point) => {
    const paths = data.flow_paths.filter((path) => path.point === point.point);
    const list = table(paths, {
      Order: (path) => `${path.order_id}, ${path.product}`,
      Path: (path) => arrows(path.path),
      Crossing: (path) => path.crossings,
      "#Units": (path) => figure(path.quantity),
      "#Hours": (path) => figure(path.hours),
      "#Cost": (path) => money(path.cost),
    });
    return [
      map(byMode(data.flow_legs.filter((leg) => leg.point === point.point))),
      titled(`Shipments of point ${point.point}: ${money(point.cost)} ${currency}`, list),
      paths[0]?.total > paths.length && note(`Showing the ${paths.length} largest of ${figure(paths[0].total)}. flow_shipments has them all.`),
    ];
  };
  const [{ plan_date, units, unmet_units, is_sample }] = points;
  const unmet = unmet_units ? `, and ${figure(unmet_units)} cannot be` : "";
  return [
    note(`On ${plan_date}, ${figure(units)} units are sent${unmet}.${is_sample ? " The points are a sample of the frontier." : ""}`),
    explorer(points, [[hours, "Mean hours for a unit"], [cost, `Cost (${currency})`]], columns, details),
  ];
});
