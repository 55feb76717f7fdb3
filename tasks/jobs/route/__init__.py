"""The route job."""

from collections.abc import Mapping
from datetime import date

import polars as pl

from ....workspace.settings import Settings
from ..job import NETWORK, Job, Tables, warnings_table


def _solve(tables: Mapping[str, pl.DataFrame], plan_date: date, settings: Settings) -> Tables:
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


JOB = Job("route", "route", NETWORK, _solve)
