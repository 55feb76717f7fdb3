"""The flow job."""

from dataclasses import replace

from ..job import NETWORK_TABLES, Job, JobInput
from ..result_tables import Tables, failed_check


def _solve(job_input: JobInput) -> Tables:
    tables = job_input.tables
    plan_date = job_input.plan_date
    settings = job_input.settings
    from ....models import flow
    from .problem import build_problem
    from .results import result_tables

    problem = build_problem(tables, plan_date, settings)
    chosen = flow.Settings(solver=settings.solver, **settings.flow.model_dump())
    result = flow.solve(problem, chosen)
    if faults := flow.check(problem, chosen, result):
        result = replace(result, status="failed", plans=(), complete=False, bound=None, reason=failed_check(faults[0]))
    return result_tables(tables, problem, result)


JOB = Job(name="flow", handling="flow", reads=(*NETWORK_TABLES, "supplies"), solve=_solve)
