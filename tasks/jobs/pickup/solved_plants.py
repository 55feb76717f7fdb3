"""What the job's `solve` step hands to its `check` step."""

from dataclasses import dataclass

from ....models import pickup
from ..result_tables import failed_check


@dataclass(frozen=True)
class SolvedPlant:
    problem: pickup.Problem
    result: pickup.Result


@dataclass(frozen=True)
class SolvedPickups:
    settings: pickup.Settings
    plants: tuple[SolvedPlant, ...]


def withheld_if_faulty(plant: SolvedPlant) -> SolvedPlant:
    """The plant as it is if the checker passes it. Otherwise it has failed, and each order gives the first fault.

    The orders share their vehicles, so no part of a faulty result can be trusted.
    """
    faults = pickup.check(plant.problem, plant.result)
    if not faults:
        return plant
    reasons = {load.order_id: failed_check(faults[0]) for load in plant.problem.loads}
    return SolvedPlant(plant.problem, pickup.Result(status="failed", reasons=reasons))
