"""The flow model as the frontier methods see it. Where paths are too many to list, it adds those that are worth it."""

import math
import time
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ...frontier import Point
from ...frontier.session import FREE, Answer, with_bound
from ...rating.volumes import Product
from ..network import Network, Path, SupplyPoint
from ..paths.cheapest import PathCosts, cheapest_paths
from .path_model import Objective, PathModel

LEAST_SAVING = 1e-7
LEAST_RELATIVE_SAVING = 1e-9
"""A new path must save more than these two together, as a smaller saving may be only noise in the dual prices."""


class FlowOracle:
    """Minimises weighted sums of cost and unit-minutes. The `solution` of each point that it returns is a `Flows`."""

    signs = (1, 1)

    def __init__(self, network: Network, paths: Iterable[Path], generates_paths: bool) -> None:
        """Generating paths needs dual prices, so an oracle that does it solves the relaxed, linear model."""
        self.network = network
        self.paths = dict.fromkeys(paths)
        """The paths known so far, as a set that keeps their order."""
        self.generates_paths = generates_paths
        self.path_model = PathModel(network, list(self.paths), relaxed=generates_paths)
        self.most_unmet = FREE
        self.most_under_minimum = FREE

    @property
    def steps(self) -> tuple[float | None, ...]:
        """The steps of cost and unit-minutes. With whole units, the second is the common divisor of paths' minutes."""
        cost_step = self.path_model.model.steps[Objective.COST]
        if not self.path_model.whole_units:
            return cost_step, None
        return cost_step, math.gcd(*(path.minutes for path in self.paths)) or 1

    @property
    def is_linear(self) -> bool:
        return self.path_model.model.is_linear

    def minimise(self, weights: Sequence[float], limits: Sequence[float], solver: str, seconds: float) -> Answer:
        """Returns the best point for weights and limits on cost and unit-minutes, with just those two values."""
        answer = self._minimise_all([*weights, 0, 0], limits, solver, seconds)
        if isinstance(answer, Point):
            return replace(answer, values=(answer.values[Objective.COST], answer.values[Objective.UNIT_MINUTES]))
        return answer

    def minimise_one(self, objective: Objective, solver: str, seconds: float) -> Answer:
        """Returns the best point for one objective, at any cost and unit-minutes, with the values of all four."""
        weights = [0.0] * len(Objective)
        weights[objective] = 1.0
        return self._minimise_all(weights, [FREE, FREE], solver, seconds)

    def _minimise_all(
        self, weights: Sequence[float], frontier_limits: Sequence[float], solver: str, seconds: float
    ) -> Answer:
        """Returns the best point for a weight on each of the four objectives, adding paths until none would help.

        If the time runs out first, the last point found is returned with no bound, as an unseen path may be better.
        """
        stop_at = time.monotonic() + seconds
        limits = [*frontier_limits, self.most_unmet, self.most_under_minimum]
        best = None
        while True:
            answer = self.path_model.model.minimise(weights, limits, solver, stop_at - time.monotonic())
            if not isinstance(answer, Point):
                return with_bound(best, weights, None) if best else answer
            best = replace(answer, solution=self.path_model.flows_at(answer))
            if not self.generates_paths:
                return best

            new_paths = self._improving_paths(weights, limits, stop_at)
            if new_paths is None:
                return with_bound(best, weights, None)
            if not new_paths:
                return best
            self.paths |= dict.fromkeys(new_paths)
            self.path_model = PathModel(self.network, list(self.paths), relaxed=True)

    def _improving_paths(self, weights: Sequence[float], limits: Sequence[float], stop_at: float) -> list[Path] | None:
        """Returns new paths whose reduced cost in the last solve is negative, or None if the time runs out.

        A path is charged its weighted cost and minutes, and the dual price of each limit that it would use up. It
        improves the model if that is less than what serving a unit of its commodity is worth. An empty list proves
        that the last solve is optimal over all paths.
        """
        limit_prices = self.path_model.model.limit_prices(limits)
        cost_weight = weights[Objective.COST] + limit_prices[Objective.COST]
        minutes_weight = weights[Objective.UNIT_MINUTES] + limit_prices[Objective.UNIT_MINUTES]
        service_costs = self._service_costs(cost_weight)
        supply_prices = self.path_model.supply.dual_prices()
        demand_prices = self.path_model.demand.dual_prices()

        new_paths = []
        for group in self.network.groups:
            name = group.product.name
            costs = PathCosts(
                of_service=group.without_missed(service_costs[group.product]),
                of_source={source: supply_prices.get(SupplyPoint(source, name), 0.0) for source in group.sources},
                per_minute=max(minutes_weight, 0),
                spoilage_weight=max(cost_weight, 0),
                rewards={
                    destination: _reward(demand_prices[commodity])
                    for destination, commodity in group.commodity_at.items()
                },
            )
            paths = cheapest_paths(self.network, group, costs, stop_at)
            if paths is None:
                return None
            new_paths += [path for path in paths if path not in self.paths]
        return new_paths

    def _service_costs(self, cost_weight: float) -> dict[Product, list[float]]:
        """Returns what a unit of each product is charged on each service, at the dual prices of the last solve.

        A full service costs more than its weighted price, and one that struggles to reach its minimum costs less.
        """
        capacity_prices = self.path_model.capacity.dual_prices()
        minimum_prices = self.path_model.minimum.dual_prices()
        service_costs = {}
        for product, prices in self.network.unit_prices.items():
            costs = [price * cost_weight if price < math.inf else math.inf for price in prices]
            for service, dual_price in capacity_prices.items():
                costs[service] += dual_price
            for service, dual_price in minimum_prices.items():
                costs[service] -= dual_price
            service_costs[product] = costs
        return service_costs


def _reward(demand_price: float) -> float:
    """Returns the cost that a new path must beat: just under what serving a unit is worth, which is minus its dual."""
    return -demand_price - LEAST_SAVING - LEAST_RELATIVE_SAVING * abs(demand_price)
