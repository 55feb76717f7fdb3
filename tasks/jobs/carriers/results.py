"""Turns the ranking of carriers into the published tables."""

import polars as pl

from ....models import carriers
from ..result_tables import Rows, Tables, Warnings, table_of, warnings_table

_MAX_CONSISTENCY_RATIO = 0.1
"""Saaty's limit. Above it, judgements disagree too much to be trusted."""


def result_tables(result: carriers.Result) -> Tables:
    """Returns the job's tables. If the carriers could not be ranked, only `warnings` has rows."""
    return {
        "carrier_scores": table_of(_score_rows(result)),
        "carrier_criteria": table_of(_share_rows(result), consistency_ratio=pl.Float64),
        "criterion_weights": table_of(
            _weight_rows(result),
            switch_weight=pl.Float64,
            switch_change=pl.Float64,
            switch_carrier=pl.String,
            worst_judgement=pl.String,
        ),
        "warnings": warnings_table("carriers", _warnings(result)),
    }


def _score_rows(result: carriers.Result) -> Rows:
    """Yields a row for each carrier, best first."""
    for carrier, score in result.scores.items():
        yield {"carrier": carrier, "score": score, "rank": result.rank(carrier)}


def _share_rows(result: carriers.Result) -> Rows:
    """Yields a row for each carrier on each criterion, so that a reader can see where a score comes from."""
    for criterion, comparison in result.on.items():
        for carrier, share in comparison.shares.items():
            yield {
                "criterion": criterion,
                "carrier": carrier,
                "share": share,
                "consistency_ratio": comparison.consistency_ratio,
            }


def _weight_rows(result: carriers.Result) -> Rows:
    """Yields a row for each criterion, with its weight and, if there is one, the weight at which the winner changes."""
    if result.criteria is None:
        return
    for criterion, weight in result.criteria.shares.items():
        switch = result.switches.get(criterion)
        yield {
            "criterion": criterion,
            "weight": weight,
            "consistency_ratio": result.criteria.consistency_ratio,
            "worst_judgement": result.criteria.worst,
            "switch_weight": switch.weight if switch else None,
            "switch_change": switch.weight - weight if switch else None,
            "switch_carrier": switch.carrier if switch else None,
        }


def _warnings(result: carriers.Result) -> Warnings:
    """Yields why there is no ranking, or else the inconsistent and the missing judgements that weaken the ranking."""
    if result.criteria is None:
        yield "carriers", f"they are not ranked, so a box goes with the cheapest: {result.reason}"
        return
    comparisons = {"the criteria": result.criteria, **result.on}
    for subject, comparison in comparisons.items():
        ratio = comparison.consistency_ratio or 0
        if ratio > _MAX_CONSISTENCY_RATIO:
            too_high = f"the consistency ratio is {ratio:.3f}, above {_MAX_CONSISTENCY_RATIO}"
            yield subject, f"{too_high}. The worst fit: {comparison.worst}"
        for left, right in comparison.inferred:
            yield subject, f"no judge compares {left} with {right}, so the other comparisons imply it"
