"""The consolidation job."""

from collections.abc import Mapping
from datetime import date

import polars as pl

from ....workspace.errors import FreightplanError
from ....workspace.settings import Settings
from ..job import Job, Tables, failed_check, solves_table, warnings_table


def _solve(tables: Mapping[str, pl.DataFrame], _: date, settings: Settings) -> Tables:
    if tables["forecasts"].is_empty():
        past = [("forecasts", "they are all for periods that have passed, so no imports are planned")]
        return {"warnings": warnings_table("consolidation", past if tables["forecast_span"].item() else [])}
    from ....models import consolidation
    from .problem import build_problem
    from .results import result_tables

    try:
        problem = build_problem(tables, settings.consolidation.period)
    except FreightplanError as error:
        return {"solves": solves_table([{"subject": "imports", "status": "failed", "reason": str(error)}])}
    chosen = consolidation.Settings(solver=settings.solver, **settings.consolidation.model_dump(exclude={"period"}))
    result = consolidation.solve(problem, chosen)
    if faults := consolidation.check(problem, chosen, result):
        result = consolidation.Result(status="failed", reason=failed_check(faults[0]))
    return result_tables(tables, problem, result)


_READS = (
    "periods",
    "forecast_span",
    "forecasts",
    "import_products",
    "import_supplies",
    "import_stock",
    "facilities",
    "import_offers",
)
JOB = Job("consolidation", None, _READS, _solve, needs=("forecasts",), depends_on=("consolidation", "solver"))
