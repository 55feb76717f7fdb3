// Writes numbers, times and paths for people. A missing number becomes an empty text.

const TWO_DECIMALS = new Intl.NumberFormat("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const UP_TO_ONE_DECIMAL = new Intl.NumberFormat("en", { minimumFractionDigits: 0, maximumFractionDigits: 1 });

function formatMoney(amount) {
  return amount == null ? "" : TWO_DECIMALS.format(amount);
}

function formatNumber(number) {
  return number == null ? "" : UP_TO_ONE_DECIMAL.format(number);
}

function formatPercent(share) {
  return share == null ? "" : `${formatNumber(100 * share)}%`;
}

function formatYesOrNo(isTrue) {
  return isTrue ? "yes" : "no";
}

/** Returns an amount with the workspace's currency, for use in a sentence or a title. */
function formatPrice(amount) {
  return `${formatMoney(amount)} ${currency}`;
}

/** Cuts an ISO time to its date, hour and minute. It is never parsed, or the browser would apply its own zone. */
function formatLocalTime(isoTime) {
  return isoTime.slice(0, "YYYY-MM-DDTHH:MM".length).replace("T", " ");
}

/** Returns a published path such as "Metz > Toluca" with real arrows. */
function formatPath(path) {
  return path.replaceAll(" > ", " → ");
}

function formatLane({ origin, destination }) {
  return `${origin} → ${destination}`;
}
