"""Routes and solutions, which the methods pass to each other. Stops and kinds of vehicle are numbers in an Instance."""

from collections.abc import Iterable
from typing import NamedTuple

from ..dominance import efficient

COST_DECIMALS = 6
"""Users' numbers are read to six decimal places, so a sum of hiring costs is exact once it is rounded to as many."""

_TRANSPORT_DECIMALS = 7
TRANSPORT_NOISE = 1e-7
"""The same legs, added up in another order, may differ by this much. A smaller saving is no saving."""


class Route(NamedTuple):
    """A kind of vehicle, and the stops that it makes in order between its depot and the plant."""

    kind: int
    stops: tuple[int, ...]


class Solution(NamedTuple):
    """Routes that keep to the capacities and to the fleet, with what they cost and collect."""

    transport: float
    hiring: float
    pallets: int
    routes: tuple[Route, ...]

    @property
    def objectives(self) -> tuple[float, float]:
        """The two costs, in the order in which the frontier methods know them."""
        return self.transport, self.hiring

    @property
    def total(self) -> float:
        return self.transport + self.hiring

    def weighted_cost(self, hiring_weight: float) -> float:
        return self.transport + hiring_weight * self.hiring


def efficient_solutions(solutions: Iterable[Solution]) -> list[Solution]:
    """The solutions that no other beats on both costs, least hiring cost first.

    Collecting comes before saving, so only the solutions with the most pallets compete. A tie is settled by the routes,
    so that the answer does not depend on the order in which the solutions were found.
    """
    by_routes = sorted(solutions, key=lambda solution: solution.routes)
    most_pallets = max((solution.pallets for solution in by_routes), default=0)
    fullest = [solution for solution in by_routes if solution.pallets == most_pallets]
    return efficient(
        fullest,
        objectives=lambda solution: (solution.hiring, round(solution.transport, _TRANSPORT_DECIMALS)),
        tolerance=TRANSPORT_NOISE,
    )
