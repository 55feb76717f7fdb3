// The section on savings shows, month by month, what was paid beside what the plans would have cost.

fillSection("savings", () => {
  const planned = formatPrice(sumOf(data.monthly_savings, "planned"));
  const paid = formatMoney(sumOf(data.monthly_savings, "paid"));
  return [note(`Over all plan dates, the plans cost ${planned}, against ${paid} paid.`), paidAndPlannedChart()];
});

function paidAndPlannedChart() {
  const bars = data.monthly_savings.flatMap((row) => {
    const month = row.month.slice(0, "YYYY-MM".length);
    return [
      { month, kind: "paid", cost: row.paid },
      { month, kind: "planned", cost: row.planned },
    ];
  });
  return periodBars(bars, {
    period: { field: "month", title: "Month of the order" },
    value: { field: "cost", title: `Cost (${currency})` },
    kindField: "kind",
    stacked: false,
  });
}
