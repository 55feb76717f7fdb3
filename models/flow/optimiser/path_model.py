"""The CVXPY model over a given list of paths. The package's own docstring has its formulation."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Generic

import cvxpy as cp
import numpy as np

from ... import frontier
from ..network import Network, Path, SupplyPoint
from ..shelf_life import spoilage_cost
from .fixed_prices import FixedPriceModel
from .outcome import Flows
from .sums import Key, positive_values, summing_matrix


class Objective(IntEnum):
    """The position of each objective in the model. The frontier is between the first two."""

    COST = 0
    UNIT_MINUTES = 1
    UNMET = 2
    UNDER_MINIMUM = 3


@dataclass(frozen=True)
class ConstraintFamily(Generic[Key]):
    """A constraint with a row for each key, such as each service that has a capacity. With no keys there is none."""

    keys: list[Key]
    constraint: cp.Constraint | None

    def dual_prices(self) -> dict[Key, float]:
        """Returns the dual value of each key's row, after a solve of a linear model."""
        if self.constraint is None:
            return {}
        values = np.ravel(np.asarray(self.constraint.dual_value)).tolist()
        return dict(zip(self.keys, values, strict=True))


class PathModel:
    """Chooses the units on each path. A `relaxed` model is linear: it may divide both units and vehicles."""

    def __init__(self, network: Network, paths: Sequence[Path], relaxed: bool) -> None:
        self.network = network
        self.paths = list(paths)
        self.whole_units = network.whole_units and not relaxed

        self.path_units = cp.Variable(len(paths), nonneg=True, integer=self.whole_units)
        self.unmet = cp.Variable(len(network.commodities), nonneg=True)
        self.under_minimum = cp.Variable(max(len(network.minimum), 1), nonneg=True)  # A variable cannot be empty.

        self.demand = self._meet_demand()
        self.supply = self._keep_within_supplies()
        self.capacity = self._keep_within_capacities()
        self.minimum = self._reach_minimums()
        self.fixed_prices = None if relaxed else self._pay_fixed_prices()

        objectives = [self._cost(), self._unit_minutes(), cp.sum(self.unmet), cp.sum(self.under_minimum)]
        self.model = frontier.Model(objectives, self._all_constraints())

    def flows_at(self, point: frontier.Point) -> Flows:
        """Returns the values of the variables at a point of this model, by their path, load or service."""
        load_units = {}
        if self.fixed_prices:
            load_units = positive_values(self.fixed_prices.loads, point.solution[self.fixed_prices.load_units])
        return Flows(
            path_units=positive_values(self.paths, point.solution[self.path_units]),
            load_units=load_units,
            missed_minimums=positive_values(self.minimum.keys, point.solution[self.under_minimum]),
        )

    def _meet_demand(self) -> ConstraintFamily[int]:
        """Returns the rule that each commodity's units are either sent on one of its paths or counted as unmet."""
        commodities = list(range(len(self.network.commodities)))
        sent = self._units_on(commodities, [[path.commodity] for path in self.paths])
        return ConstraintFamily(commodities, sent + self.unmet == self.network.demand)

    def _keep_within_supplies(self) -> ConstraintFamily[SupplyPoint]:
        """Returns the rule that no more of a product starts at a location than the location supplies."""
        return self._at_most(self.network.supply, [[self.network.supply_point_of(path)] for path in self.paths])

    def _keep_within_capacities(self) -> ConstraintFamily[int]:
        """Returns the rule that all products together fit within a service's capacity."""
        return self._at_most(self.network.capacity, [path.services for path in self.paths])

    def _reach_minimums(self) -> ConstraintFamily[int]:
        """Returns the rule that a service carries its minimum, or else counts the rest in `under_minimum`.

        Counting the rest keeps the model feasible while it has too few paths, and shows which minimum is out of reach.
        """
        services = list(self.network.minimum)
        if not services:
            return ConstraintFamily([], None)
        carried = self._units_on(services, [path.services for path in self.paths])
        min_units = np.array(list(self.network.minimum.values()))
        return ConstraintFamily(services, carried + self.under_minimum >= min_units)

    def _pay_fixed_prices(self) -> FixedPriceModel | None:
        """Returns the part of the model that pays for whole vehicles and shipments, or None if no path needs it."""
        if all(self.network.fixed_price_services.isdisjoint(path.services) for path in self.paths):
            return None
        return FixedPriceModel(self.network, self.paths, self.path_units, self.whole_units)

    def _all_constraints(self) -> list[cp.Constraint]:
        constraints = list(self.fixed_prices.constraints) if self.fixed_prices else []
        for family in (self.demand, self.supply, self.capacity, self.minimum):
            if family.constraint is not None:
                constraints.append(family.constraint)
        return constraints

    def _cost(self) -> cp.Expression:
        """Returns the cost of freight and spoilage. Without a part for fixed prices, all services go by the unit."""
        if self.fixed_prices is None:
            return self._linear_cost(priced_elsewhere=set())
        return self._linear_cost(priced_elsewhere=self.network.fixed_price_services) + self.fixed_prices.cost

    def _linear_cost(self, priced_elsewhere: set[int]) -> cp.Expression:
        """Returns the cost that grows with each unit: its spoilage, and its price on all but the services given."""
        cost_per_unit = []
        for path in self.paths:
            product = self.network.product_on(path)
            prices = self.network.unit_prices[product]
            freight = sum(prices[service] for service in path.services if service not in priced_elsewhere)
            cost_per_unit.append(freight + spoilage_cost(product, path.minutes))
        return np.array(cost_per_unit) @ self.path_units

    def _unit_minutes(self) -> cp.Expression:
        return np.array([path.minutes for path in self.paths], float) @ self.path_units

    def _at_most(self, limits: Mapping[Key, float], keys_by_path: Sequence[Sequence[Key]]) -> ConstraintFamily[Key]:
        """Returns the rule that the paths which use a key carry at most its limit. A key on no path needs no row."""
        in_use = {key for path_keys in keys_by_path for key in path_keys}
        keys = [key for key in limits if key in in_use]
        if not keys:
            return ConstraintFamily([], None)
        most_units = np.array([limits[key] for key in keys])
        return ConstraintFamily(keys, self._units_on(keys, keys_by_path) <= most_units)

    def _units_on(self, keys: Sequence[Hashable], keys_by_path: Sequence[Iterable[Hashable]]) -> cp.Expression:
        """Returns, for each key, the total units on the paths that use it."""
        return summing_matrix(keys, keys_by_path) @ self.path_units
