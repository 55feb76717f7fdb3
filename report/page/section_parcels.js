// The section on packing shows one order's slip at a time, what holding parcels would save, and the boxes to stock.

fillSection("parcels", () => {
  const orderIds = distinctValues(data.packing_slips, "order_id");
  return [
    noteOnHiddenOrders({
      handling: "parcel",
      shownCount: orderIds.length,
      whichAreShown: "the dearest",
      fullTable: "packing_plans",
    }),
    chooser({ label: "Slip for order", items: orderIds, draw: packingSlip }),
    holdOrShipAdvice(),
    titled("Box use over all dates, and stock", boxStockTable()),
  ];
});

/** Returns the parts of an order's packing slip, which has a line to tick for each run of boxes packed alike. */
function packingSlip(orderId) {
  const slipLines = data.packing_slips.filter((line) => line.order_id === orderId);
  const slipTable = table(slipLines, [
    textColumn("Box no.", (line) => `☐ ${formatBoxNumbers(line)}`),
    textColumn("Take", formatBoxesToTake),
    textColumn("Put in each", (line) => `${line.units} × ${line.product}`),
    numberColumn("kg each", (line) => formatNumber(line.gross_kg)),
    textColumn("Carrier", (line) => line.carrier),
    numberColumn("Cost", (line) => formatMoney(line.cost)),
  ]);
  return [noteOnParcelOrder(slipLines[0]), slipTable, parcelCharges(orderId)];
}

/** Returns the lines of what the carrier charges for an order's boxes, or null if no tariff prices them. */
function parcelCharges(orderId) {
  const charges = data.parcel_charges.filter((line) => line.order_id === orderId);
  if (charges.length === 0) {
    return null;
  }
  return titled(
    "Charges for each box",
    chargesTable(charges, textColumn("Box no.", formatBoxNumbers), "Amount each"),
    note("The slip's costs also include the price of the boxes themselves."),
  );
}

/** Returns a note with an order's dates, destination and cost. Every line of its slip repeats these. */
function noteOnParcelOrder(order) {
  const destination = order.destination ? `, to ${order.destination}` : "";
  const due = order.due_date ? `, due on ${order.due_date}` : "";
  const paid = order.actual_cost == null ? "" : `, against ${formatMoney(order.actual_cost)} paid`;
  const cost = formatPrice(order.planned_cost);
  return note(`Planned on ${order.plan_date}${destination}${due}. It costs ${cost}${paid}.`);
}

/** Returns the numbers of the line's boxes, such as "1–3". */
function formatBoxNumbers(line) {
  return line.last_box > line.first_box ? `${line.first_box}–${line.last_box}` : `${line.first_box}`;
}

/** Returns how many empty boxes of which type the packer takes for a line, with their size if it is known. */
function formatBoxesToTake(line) {
  const boxCount = line.last_box - line.first_box + 1;
  const size = line.size_cm ? ` (${line.size_cm} cm)` : "";
  return `${boxCount} × ${line.box}${size}`;
}

/** Returns what holding parcels for the next order would have saved, or null if none would have been held. */
function holdOrShipAdvice() {
  const holds = data.parcel_hold_savings[0];
  if (!holds) {
    return null;
  }
  const sentences = [
    `Waiting for the next order on the lane would have saved ${formatPrice(holds.saving)}.`,
    `Orders held: ${formatNumber(holds.orders)}.`,
    `Mean delay in working days: ${formatNumber(holds.mean_delay_days)}.`,
  ];
  return titled("Hold or ship", note(sentences.join(" ")));
}

function boxStockTable() {
  return table(data.packing_box_stock, [
    textColumn("Box", (boxType) => boxType.box),
    numberColumn("Used", (boxType) => formatNumber(boxType.boxes_used)),
    numberColumn("Share", (boxType) => formatPercent(boxType.share)),
    numberColumn("Most in a day", (boxType) => formatNumber(boxType.peak_day_boxes)),
    numberColumn("Suggested stock", (boxType) => formatNumber(boxType.suggested_stock)),
  ]);
}
