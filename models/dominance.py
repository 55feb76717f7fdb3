"""The one filter that keeps the efficient points of a frontier with two objectives."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import TypeVar

Plan = TypeVar("Plan")
Objectives = tuple[Decimal | float, Decimal | float]


def efficient(plans: Iterable[Plan], objectives: Callable[[Plan], Objectives], tolerance: float = 0) -> list[Plan]:
    """The plans that no other plan beats on both objectives, from the best first objective to the worst.

    Both objectives are minimised. In that order, a plan is efficient only if its second objective is lower than every
    earlier plan's by more than `tolerance`. Of plans that tie on both, the one given first is kept.
    """
    kept: list[Plan] = []
    lowest_second = float("inf")
    for plan in sorted(plans, key=objectives):
        second = float(objectives(plan)[1])
        if second < lowest_second - tolerance:
            kept.append(plan)
            lowest_second = second
    return kept
