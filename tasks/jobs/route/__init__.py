"""The route job."""

from ..job import NETWORK_TABLES, Job, JobInput
from ..result_tables import Tables, warnings_table


def _solve(job_input: JobInput) -> Tables:
    tables = job_input.tables
    plan_date = job_input.plan_date
    settings = job_input.settings
    # Imported here, so that a day of parcels does not wait for Numba.
    from ....models import routing
    from .problem import build_problem
    from .results import result_tables, withholding
    from .warnings import route_warnings

    problem = build_problem(tables, plan_date, settings)
    chosen = routing.Settings(solver=settings.solver, **settings.route.model_dump(exclude={"ready_time"}))
    result = routing.solve(problem, chosen)
    result = withholding(result, routing.check(problem, chosen, result))
    warnings = warnings_table("route", route_warnings(tables, problem, chosen, result))
    return {**result_tables(result, tables["services"], chosen.method), "warnings": warnings}


JOB = Job(name="route", handling="route", reads=NETWORK_TABLES, solve=_solve)
