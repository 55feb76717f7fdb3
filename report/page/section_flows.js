// The section on flows shows the last flow frontier, and the shipments of the chosen point.

fillSection("flows", () => {
  const points = data.flow_points;
  const explorer = frontierExplorer({
    points,
    xAxis: { title: "Mean hours for a unit", coordinateOf: meanHoursOf },
    yAxis: costAxis(),
    columns: [
      numberColumn("Cost", (point) => formatMoney(point.cost)),
      numberColumn("Unit-hours", (point) => formatNumber(point.unit_hours)),
      numberColumn("Mean hours", (point) => formatNumber(meanHoursOf(point))),
      marginalPriceColumn("Price of each further hour saved", points, meanHoursOf),
      textColumn("Proven", (point) => formatYesOrNo(point.proven)),
    ],
    detailsOf: flowPointDetails,
  });
  return [noteOnFlowFrontier(points[0]), explorer];
});

/** Returns the mean time that a unit travels, which is easier to picture than the unit-hours that the job minimises. */
function meanHoursOf(point) {
  return point.unit_hours / point.units;
}

/** Returns a note on the units that are sent and those that cannot be. These are the same at every point. */
function noteOnFlowFrontier(point) {
  const unmet = point.unmet_units ? `, and ${formatNumber(point.unmet_units)} cannot be` : "";
  const sample = point.is_sample ? " The points are a sample of the frontier." : "";
  return note(`On ${point.plan_date}, ${formatNumber(point.units)} units are sent${unmet}.${sample}`);
}

/** Returns the map of one point's lanes, and the table of its largest shipments. */
function flowPointDetails(point) {
  const lanes = data.flow_lanes.filter((lane) => lane.point === point.point);
  const shipments = data.flow_largest_shipments.filter((shipment) => shipment.point === point.point);
  const shipmentsTable = table(shipments, [
    textColumn("Order", (shipment) => `${shipment.order_id}, ${shipment.product}`),
    textColumn("Path", (shipment) => formatPath(shipment.path)),
    textColumn("Crossing", (shipment) => shipment.crossings),
    numberColumn("Units", (shipment) => formatNumber(shipment.quantity)),
    numberColumn("Hours", (shipment) => formatNumber(shipment.hours)),
    numberColumn("Cost", (shipment) => formatMoney(shipment.cost)),
  ]);
  return {
    besideChart: laneMap(colouredByMode(lanes), data.flow_map_places),
    below: [
      titled(`Shipments of point ${point.point}: ${formatPrice(point.cost)}`, shipmentsTable),
      noteOnHiddenShipments(shipments),
    ],
  };
}

/** Returns a note that only the largest shipments are listed, or null if all are. */
function noteOnHiddenShipments(shipments) {
  const shipmentsInAll = shipments[0]?.rows_in_all ?? 0;
  if (shipmentsInAll <= shipments.length) {
    return null;
  }
  const shown = `the ${shipments.length} largest of ${formatNumber(shipmentsInAll)}`;
  return note(`Showing ${shown}. flow_shipments has them all.`);
}
