// Shows the lines of a price, each with the file and line of its tariff.

const UP_TO_SIX_DECIMALS = new Intl.NumberFormat("en", { maximumFractionDigits: 6 });
const BASES_WITH_A_PLURAL = ["shipment", "unit", "pallet", "trip", "tonne", "mile"];

/** Returns a table of charges. `firstColumn` says which leg or box each one is for. */
function chargesTable(charges, firstColumn, amountHeader) {
  return table(charges, [
    firstColumn,
    textColumn("Charge", (line) => (line.equipment ? `${line.charge}, ${line.equipment}` : line.charge)),
    textColumn("Charged on", formatCount),
    textColumn("Tariff", (line) => `${line.file}, line ${line.line}`),
    numberColumn(amountHeader, (line) => formatMoney(line.amount)),
  ]);
}

/** Returns a count with its unit. A percent counts hundredths of the freight, which reads better as the freight. */
function formatCount({ count, basis }) {
  if (basis === "percent") {
    return `freight of ${formatMoney(100 * count)}`;
  }
  const isPlural = BASES_WITH_A_PLURAL.includes(basis) && count !== 1;
  return `${UP_TO_SIX_DECIMALS.format(count)} ${basis}${isPlural ? "s" : ""}`;
}
