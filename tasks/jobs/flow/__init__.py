"""The flow job, which plans the orders that may be split among paths.

Its steps import the model only when they run, so that the commands which solve nothing start quickly.
"""

from typing import TYPE_CHECKING

from ..capacity_use import flow_capacity_use
from ..job import NETWORK_TABLES, Job, JobInput
from ..result_tables import Tables

if TYPE_CHECKING:
    from .solved import SolvedFlows


def solve(job_input: JobInput) -> "SolvedFlows":
    """Builds the day's flow problem, and returns it with its frontier."""
    from ....models import flow
    from .problem import build_problem
    from .solved import SolvedFlows

    problem, services = build_problem(job_input)
    settings = flow.Settings(solver=job_input.settings.solver, **job_input.settings.flow.model_dump())
    return SolvedFlows(problem, settings, flow.solve(problem, settings), services)


def check(job_input: JobInput, solved: "SolvedFlows") -> Tables:
    """Returns the result tables, with the whole frontier withheld if the independent checker finds any fault."""
    from ....models import flow
    from .results import result_tables, withheld

    result = solved.result
    faults = flow.check(solved.problem, solved.settings, result)
    if faults:
        result = withheld(result, faults[0])
    day_tables = {**job_input.tables, "services": solved.services}
    tables = result_tables(day_tables, solved.problem, solved.settings, result)
    return {**tables, "capacity_use": flow_capacity_use(job_input, result)}


JOB = Job(name="flow", handling="flow", reads=(*NETWORK_TABLES, "supplies"), solve=solve, check=check, cores=1)
