"""The job that ranks carriers."""

from collections.abc import Mapping

import polars as pl

from ....models import carriers
from ....workspace.settings import Settings
from ..job import Job, JobInput
from ..result_tables import Rows, Tables, Warnings, table_of, warnings_table

READS = ("carrier_judgements", "carrier_metrics")
_TOLERATED = 0.1


def ranking(tables: Mapping[str, pl.DataFrame], settings: Settings) -> carriers.Result:
    problem = carriers.Problem(
        judgements=tuple(carriers.Judgement(**row) for row in tables["carrier_judgements"].iter_rows(named=True)),
        metrics=tuple(carriers.Metric(**row) for row in tables["carrier_metrics"].iter_rows(named=True)),
    )
    return carriers.solve(problem, carriers.Settings(method=settings.carriers.method))


def _solve(job_input: JobInput) -> Tables:
    tables = job_input.tables
    settings = job_input.settings
    result = ranking(tables, settings)
    scores = ({"carrier": name, "score": score, "rank": result.rank(name)} for name, score in result.scores.items())
    shares = (
        {"criterion": criterion, "carrier": carrier, "share": share, "consistency_ratio": on.consistency_ratio}
        for criterion, on in result.on.items()
        for carrier, share in on.shares.items()
    )
    numbers, texts = ("switch_weight", "switch_change"), ("switch_carrier", "worst_judgement")
    return {
        "carrier_scores": table_of(scores),
        "carrier_criteria": table_of(shares, consistency_ratio=pl.Float64),
        "criterion_weights": table_of(
            _weights(result), **dict.fromkeys(numbers, pl.Float64), **dict.fromkeys(texts, pl.String)
        ),
        "warnings": warnings_table("carriers", _warnings(result)),
    }


def _weights(result: carriers.Result) -> Rows:
    if criteria := result.criteria:
        for criterion, weight in criteria.shares.items():
            switch = result.switches.get(criterion)
            yield {
                "criterion": criterion,
                "weight": weight,
                "consistency_ratio": criteria.consistency_ratio,
                "worst_judgement": criteria.worst,
                "switch_weight": switch and switch.weight,
                "switch_change": switch and switch.weight - weight,
                "switch_carrier": switch and switch.carrier,
            }


def _warnings(result: carriers.Result) -> Warnings:
    if result.criteria is None:
        yield "carriers", f"they are not ranked, so a box goes with the cheapest: {result.reason}"
        return
    for subject, comparison in {"the criteria": result.criteria, **result.on}.items():
        if (ratio := comparison.consistency_ratio or 0) > _TOLERATED:
            yield subject, f"the consistency ratio is {ratio:.3f}, above 0.1. The worst fit: {comparison.worst}"
        for left, right in comparison.inferred:
            yield subject, f"no judge compares {left} with {right}, so the other comparisons imply it"


JOB = Job(name="carriers", reads=READS, solve=_solve, runs_with_inputs=READS)
