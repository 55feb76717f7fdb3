// The section on carriers shows the last ranking, and how firmly it rests on the weights of its criteria.

const ACCEPTABLE_CONSISTENCY_RATIO = 0.1; // Above Saaty's usual limit, judgements contradict each other too much.
const WEIGHT_DECIMALS = 3;

fillSection("carriers", () => {
  const criteria = data.carrier_ranking_criteria;
  const scores = scoreBars(data.carrier_ranking, {
    labelField: "carrier",
    score: { field: "score", title: "Score, from 0 to 1" },
  });
  const criteriaTable = table(criteria, [
    textColumn("Criterion", (criterion) => criterion.criterion),
    numberColumn("Weight", (criterion) => criterion.weight.toFixed(WEIGHT_DECIMALS)),
    textColumn("The winner changes", formatChangeOfWinner),
  ]);
  return [sideBySide(titled("Score", scores), titled("Criteria", criteriaTable)), noteOnConsistency(criteria[0])];
});

/** Returns which other carrier would win if this criterion's weight changed, and at what weight. */
function formatChangeOfWinner(criterion) {
  if (!criterion.switch_carrier) {
    return "never";
  }
  return `to ${criterion.switch_carrier}, at a weight of ${criterion.switch_weight.toFixed(WEIGHT_DECIMALS)}`;
}

/** Returns a note on whether the judgements between criteria agree. Every criterion's row repeats that ratio. */
function noteOnConsistency(criterion) {
  const ratio = criterion.consistency_ratio;
  const verdict =
    ratio > ACCEPTABLE_CONSISTENCY_RATIO
      ? `above ${ACCEPTABLE_CONSISTENCY_RATIO}. The worst fit: ${criterion.worst_judgement}`
      : `within ${ACCEPTABLE_CONSISTENCY_RATIO}`;
  return note(`The consistency ratio of the criteria's judgements is ${ratio.toFixed(WEIGHT_DECIMALS)}, ${verdict}.`);
}
