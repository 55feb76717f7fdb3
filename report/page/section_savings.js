// The section on savings shows, month by month, what was paid beside what the plans would have cost.

fillSection("savings", () => {
  const savingsCurrency = data.monthly_savings[0].currency;
  const planned = `${formatMoney(sumOf(data.monthly_savings, "planned"))} ${savingsCurrency}`;
  const paid = formatMoney(sumOf(data.monthly_savings, "paid"));
  return [
    note(`Over all plan dates, the plans cost ${planned}, against ${paid} paid.`),
    paidAndPlannedChart(savingsCurrency),
  ];
});

function paidAndPlannedChart(savingsCurrency) {
  const bars = data.monthly_savings.flatMap((row) => {
    const month = row.month.slice(0, "YYYY-MM".length);
    return [
      { month, kind: "paid", cost: row.paid },
      { month, kind: "planned", cost: row.planned },
    ];
  });
  return periodBars(bars, {
    period: { field: "month", title: "Month of the order" },
    value: { field: "cost", title: `Cost (${savingsCurrency})` },
    kindField: "kind",
    stacked: false,
  });
}
