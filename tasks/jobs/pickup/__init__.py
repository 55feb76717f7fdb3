"""The pickup job: one problem for each plant."""

from collections.abc import Mapping
from datetime import date

import polars as pl

from ....workspace.settings import Settings
from ..job import Job, Tables, failed_check


def _solve(tables: Mapping[str, pl.DataFrame], _: date, settings: Settings) -> Tables:
    from ....models import pickup
    from .problem import build_problems
    from .results import result_tables

    chosen, solved = pickup.Settings(solver=settings.solver, **settings.pickup.model_dump()), []
    for problem in build_problems(tables, settings.detour_factor):
        result = pickup.solve(problem, chosen)
        if faults := pickup.check(problem, result):
            result = pickup.Result(
                status="failed", reasons={x.order_id: failed_check(faults[0]) for x in problem.loads}
            )
        solved.append((problem, result))
    return result_tables(solved, chosen.method)


JOB = Job("pickup", "pickup", ("vehicles", "pickup_places", "distances"), _solve)
