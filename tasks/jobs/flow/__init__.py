"""The flow job."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import polars as pl

from ....workspace.settings import Settings
from ..job import NETWORK, Job, Tables, failed_check


def _solve(tables: Mapping[str, pl.DataFrame], plan_date: date, settings: Settings) -> Tables:
    from ....models import flow
    from .problem import build_problem
    from .results import result_tables

    problem = build_problem(tables, plan_date, settings)
    chosen = flow.Settings(solver=settings.solver, **settings.flow.model_dump())
    result = flow.solve(problem, chosen)
    if faults := flow.check(problem, chosen, result):
        result = replace(result, status="failed", plans=(), complete=False, bound=None, reason=failed_check(faults[0]))
    return result_tables(tables, problem, result)


JOB = Job("flow", "flow", (*NETWORK, "supplies"), _solve)
