"""Ranks the carriers from the tables of judgements and metrics."""

from collections.abc import Mapping

import polars as pl

from ....models import carriers
from ....workspace.settings import Settings

READS = ("carrier_judgements", "carrier_metrics")


def rank_carriers(tables: Mapping[str, pl.DataFrame], settings: Settings) -> carriers.Result:
    """Returns the carriers' ranking. It takes so little time that packing calls this too, and waits for no job."""
    problem = carriers.Problem(
        judgements=tuple(carriers.Judgement(**row) for row in tables["carrier_judgements"].iter_rows(named=True)),
        metrics=tuple(carriers.Metric(**row) for row in tables["carrier_metrics"].iter_rows(named=True)),
    )
    return carriers.solve(problem, carriers.Settings(method=settings.carriers.method))
