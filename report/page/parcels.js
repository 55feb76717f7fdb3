// Packing slips, box stock and the carrier ranking.

function slip(orderId) {
  const runs = data.slips.filter((run) => run.order_id === orderId);
  const [{ plan_date, planned_cost, actual_cost, destination, due_date }] = runs;
  const paid = actual_cost == null ? "" : `, against ${money(actual_cost)} paid`;
  return [
    note(`Planned on ${plan_date}${destination ? `, to ${destination}` : ""}${due_date ? `, due on ${due_date}` : ""}. It costs ${money(planned_cost)} ${currency}${paid}.`),
    table(runs, {
      "Box no.": (run) => `☐ ${run.first}${run.last > run.first ? `–${run.last}` : ""}`,
      Take: (run) => `${run.last - run.first + 1} × ${run.box}${run.size_cm ? ` (${run.size_cm} cm)` : ""}`,
      "Put in each": (run) => `${run.units} × ${run.product}`,
      "#kg each": (run) => figure(run.gross_kg),
      Carrier: (run) => run.carrier,
      "#Cost": (run) => money(run.cost),
    }),
  ];
}

section("parcels", () => {
  const [orders, [holds]] = [[...new Set(data.slips.map((run) => run.order_id))], data.holds];
  const stock = table(data.stock_of_boxes, {
    Box: (row) => row.box,
    "#Used": (row) => figure(row.boxes_used),
    "#Share": (row) => percent(row.share),
    "#Most in a day": (row) => figure(row.peak_day_boxes),
    "#Suggested stock": (row) => figure(row.suggested_stock),
  });
  const held = holds && `Waiting for the next order on the lane would have saved ${money(holds.saving)} ${currency}. Orders held: ${figure(holds.orders)}. Mean delay in working days: ${figure(holds.days)}.`;
  return [
    shownOf("parcel", orders.length, "the dearest", "packing_plans"),
    chooser("Slip for order", orders, (orderId) => orderId, slip),
    held && titled("Hold or ship", note(held)),
    titled("Box use over all dates, and stock", stock),
  ];
});

section("carriers", () => {
  const [{ consistency_ratio, worst_judgement }] = data.weights;
  const switches = table(data.weights, {
    Criterion: (row) => row.criterion,
    "#Weight": (row) => row.weight.toFixed(3),
    "The winner changes": (row) => (row.switch_carrier ? `to ${row.switch_carrier}, at a weight of ${row.switch_weight.toFixed(3)}` : "never"),
  });
  const verdict = consistency_ratio > 0.1 ? `above 0.1. The worst fit: ${worst_judgement}` : "within 0.1";
  return [
    pair(titled("Score", rankedBars(data.ranking, "carrier", ["score", "Score, from 0 to 1"])), titled("Criteria", switches)),
    note(`The consistency ratio of the criteria's judgements is ${consistency_ratio.toFixed(3)}, ${verdict}.`),
  ];
});
