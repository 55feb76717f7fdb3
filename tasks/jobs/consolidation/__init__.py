"""The consolidation job."""

from ....workspace.errors import FreightplanError
from ..job import Job, JobInput
from ..result_tables import Tables, failed_check, solves_table, warnings_table


def _solve(job_input: JobInput) -> Tables:
    tables = job_input.tables
    settings = job_input.settings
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
JOB = Job(
    name="consolidation",
    reads=_READS,
    solve=_solve,
    runs_with_inputs=("forecasts",),
    cached_by_settings=("consolidation", "solver"),
)
