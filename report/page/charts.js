// Vega-Lite charts.

const COLOURS = ["#1f62a8", "#e08214", "#1a7a4c", "#8856a7", "#c0392b", "#17a2b8", "#8c6d31", "#d665a5", "#7f8c8d"];
const MODES = ["truck", "ship", "train", "air", "barge", "parcel"];
const modeColour = (mode) => COLOURS[MODES.includes(mode) ? MODES.indexOf(mode) : 6];

function chart(spec, onClick) {
  return sized("chart", async (box, width) => {
    const config = {
      font: "system-ui, sans-serif",
      view: { stroke: null },
      range: { category: COLOURS },
      axis: { gridColor: "#edf0f4", labelColor: "#5a6878", titleColor: "#5a6878", titleFontWeight: 400, labelSeparation: 6 },
      legend: { orient: "bottom", title: null, columns: Math.max(1, Math.floor(width / 150)), labelLimit: 130 },
    };
    const whole = { width, height: 220, padding: { left: 2, top: 4, right: 16, bottom: 2 }, autosize: { type: "fit-x", contains: "padding" }, config, ...spec };
    const { view } = await vegaEmbed(box, whole, { actions: false, renderer: "svg", defaultStyle: false });
    if (onClick) view.addEventListener("click", (_, item) => item?.datum && onClick(item.datum));
  });
}

const amount = (field, title, more = {}) => ({ field, title, type: "quantitative", ...more });
const named = (field, title, more = {}) => ({ field, title, type: "nominal", ...more });

// Bars over periods, stacked or side by side.
function periodBars(values, [period, periodTitle], [value, title], kind, beside = false) {
  const encoding = {
    x: { field: period, title: periodTitle, type: "ordinal", axis: { labelAngle: 0, labelOverlap: true } },
    y: amount(value, title, { axis: { tickMinStep: 1 } }),
    color: named(kind, null),
    tooltip: [named(period, periodTitle), named(kind, "Kind"), amount(value, title, { format: ",.2f" })],
  };
  return chart({ data: { values }, mark: "bar", encoding: beside ? { ...encoding, xOffset: { field: kind } } : encoding });
}

function rankedBars(values, name, [value, title]) {
  return chart({
    data: { values },
    height: 28 * values.length,
    encoding: { y: named(name, null, { sort: null, axis: { labelLimit: 120 } }), x: amount(value, title, { scale: { domain: [0, 1.15], nice: false }, axis: { values: [0, 0.25, 0.5, 0.75, 1], format: ".2f" } }) },
    layer: [
      { mark: { type: "bar", color: COLOURS[0] } },
      { mark: { type: "text", align: "left", dx: 4 }, encoding: { text: amount(value, title, { format: ".3f" }) } },
    ],
  });
}
