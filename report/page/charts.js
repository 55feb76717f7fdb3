// Draws Vega-Lite charts in one style. Sizes are in pixels.

const CHART_HEIGHT = 220;
const LEGEND_COLUMN_WIDTH = 150;
const SCORE_BAR_HEIGHT = 28;

/** Returns a box that draws a Vega-Lite specification at its own width. `onClick` gets the clicked mark's datum. */
function chart(specification, onClick) {
  return responsiveBox("chart", async (box, width) => {
    const styled = { ...chartDefaults(width), ...specification };
    const { view } = await vegaEmbed(box, styled, { actions: false, renderer: "svg", defaultStyle: false });
    view.addEventListener("click", (event, mark) => {
      if (onClick && mark?.datum) {
        onClick(mark.datum);
      }
    });
  });
}

/** Returns the size and style that all charts share. A legend gets as many columns as fit the width. */
function chartDefaults(width) {
  const legendColumns = Math.max(1, Math.floor(width / LEGEND_COLUMN_WIDTH));
  return {
    width,
    height: CHART_HEIGHT,
    padding: { left: 2, top: 4, right: 16, bottom: 2 },
    autosize: { type: "fit-x", contains: "padding" },
    config: {
      font: "system-ui, sans-serif",
      view: { stroke: null },
      range: { category: PALETTE },
      axis: {
        gridColor: "#edf0f4",
        labelColor: AXIS_TEXT_COLOUR,
        titleColor: AXIS_TEXT_COLOUR,
        titleFontWeight: 400,
        labelSeparation: 6,
      },
      legend: { orient: "bottom", title: null, columns: legendColumns, labelLimit: 130 },
    },
  };
}

/** Returns the Vega-Lite encoding of a field that holds numbers. */
function numberField(field, title, options = {}) {
  return { field, title, type: "quantitative", ...options };
}

/** Returns the Vega-Lite encoding of a field that holds names. */
function nameField(field, title, options = {}) {
  return { field, title, type: "nominal", ...options };
}

/** Returns the encoding of an axis of periods, whose labels stay level and are skipped where they would overlap. */
function periodField(field, title) {
  return { field, title, type: "ordinal", axis: { labelAngle: 0, labelOverlap: true } };
}

/**
 * Returns a chart with bars for each period, coloured by kind, and either stacked or side by side.
 * `period` and `value` each give a field of the rows and the title of its axis.
 */
function periodBars(rows, { period, value, kindField, stacked }) {
  const encoding = {
    x: periodField(period.field, period.title),
    y: numberField(value.field, value.title, { axis: { tickMinStep: 1 } }),
    color: nameField(kindField, null),
    tooltip: [
      nameField(period.field, period.title),
      nameField(kindField, "Kind"),
      numberField(value.field, value.title, { format: ",.2f" }),
    ],
  };
  if (!stacked) {
    encoding.xOffset = { field: kindField };
  }
  return chart({ data: { values: rows }, mark: "bar", encoding });
}

/** Returns a horizontal bar for each row's score from 0 to 1, in the order of the rows, with the score at its end. */
function scoreBars(rows, { labelField, score }) {
  const scale = { domain: [0, 1.15], nice: false }; // It runs past 1 to leave room for the text after a full bar.
  const axis = { values: [0, 0.25, 0.5, 0.75, 1], format: ".2f" };
  return chart({
    data: { values: rows },
    height: SCORE_BAR_HEIGHT * rows.length,
    encoding: {
      y: nameField(labelField, null, { sort: null, axis: { labelLimit: 120 } }),
      x: numberField(score.field, score.title, { scale, axis }),
    },
    layer: [
      { mark: { type: "bar", color: COLOUR.blue } },
      {
        mark: { type: "text", align: "left", dx: 4 },
        encoding: { text: numberField(score.field, score.title, { format: ".3f" }) },
      },
    ],
  });
}
