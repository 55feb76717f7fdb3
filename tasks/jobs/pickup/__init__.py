"""The pickup job: one problem for each plant."""

from ..job import Job, JobInput
from ..result_tables import Tables, failed_check


def _solve(job_input: JobInput) -> Tables:
    tables = job_input.tables
    settings = job_input.settings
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


JOB = Job(name="pickup", handling="pickup", reads=("vehicles", "pickup_places", "distances"), solve=_solve)
