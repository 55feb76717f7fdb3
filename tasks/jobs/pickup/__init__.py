"""The pickup job, which solves one problem for each plant.

The model is imported only when the job runs, so that the quick commands do not load it.
"""

from typing import TYPE_CHECKING

from ..job import Job, JobInput
from ..result_tables import Tables

if TYPE_CHECKING:
    from .solved_plants import SolvedPickups


def solve(job_input: JobInput) -> "SolvedPickups":
    """The problem and the result of each plant that has pickup orders. Each plant gets the whole time limit."""
    from ....models import pickup
    from .problem import build_problems
    from .solved_plants import SolvedPickups, SolvedPlant

    settings = job_input.settings
    pickup_settings = pickup.Settings(solver=settings.solver, **settings.pickup.model_dump())
    problems = build_problems(job_input.tables, settings.detour_factor)
    plants = tuple(SolvedPlant(problem, pickup.solve(problem, pickup_settings)) for problem in problems)
    return SolvedPickups(pickup_settings, plants)


def check(job_input: JobInput, solved: "SolvedPickups") -> Tables:
    """The result tables, without the plans of any plant in which the independent checker finds a fault."""
    from .results import result_tables
    from .solved_plants import withheld_if_faulty

    plants = [withheld_if_faulty(plant) for plant in solved.plants]
    return result_tables(plants, solved.settings.method)


JOB = Job(
    name="pickup",
    handling="pickup",
    reads=("vehicles", "pickup_places", "distances"),
    solve=solve,
    check=check,
    cores=2,  # The solver searches in two processes at once.
)
