"""Turns the carriers' measured values on one criterion into shares that add up to 1."""

from collections.abc import Sequence

from .problem import Comparison, Metric, UnclearError


def compare_by_metrics(carriers: Sequence[str], metrics: Sequence[Metric]) -> Comparison:
    """Returns shares in proportion to the carriers' values, or to their inverses where lower is better.

    All the metrics are of one criterion. If every value is zero, the carriers get equal shares.
    """
    _require_complete(carriers, metrics)
    merits = {metric.carrier: metric.value for metric in metrics}
    if metrics[0].better == "lower":
        merits = _inverted(merits)
    total = sum(merits.values())
    if not total:
        return Comparison(shares={carrier: 1 / len(carriers) for carrier in carriers})
    return Comparison(shares={carrier: merits[carrier] / total for carrier in carriers})


def _require_complete(carriers: Sequence[str], metrics: Sequence[Metric]) -> None:
    """Raises UnclearError unless every carrier has a value, and all the values agree on which way is better."""
    criterion = metrics[0].criterion
    measured_carriers = {metric.carrier for metric in metrics}
    for carrier in carriers:
        if carrier not in measured_carriers:
            raise UnclearError(f"{carrier} has no value for {criterion}: add it to carrier_metrics")
    if len({metric.better for metric in metrics}) > 1:
        raise UnclearError(f"carrier_metrics says both lower and higher is better for {criterion}: keep one")


def _inverted(values: dict[str, float]) -> dict[str, float]:
    """Returns 1 / value for each carrier. A zero is infinitely better than any other value, so zeros take all."""
    if 0 in values.values():
        return {carrier: 1.0 if value == 0 else 0.0 for carrier, value in values.items()}
    return {carrier: 1 / value for carrier, value in values.items()}
