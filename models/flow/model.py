"""The CVXPY model: units on whole paths, so that a shelf life holds for each unit's own path."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from .. import frontier
from ..rating.volumes import FIXED, Product, fixed_price, unit_price
from .network import Network, Path, spoilage
from .plans import Flows

COST, MINUTES, UNMET, UNDER_MINIMUM = range(4)


def _summing(rows: Sequence[Hashable], members: Iterable[Iterable[Hashable]], columns: int) -> sparse.csr_array:
    """For each row, adds up the columns that are members of it."""
    number = {row: n for n, row in enumerate(rows)}
    pairs = [(number[row], column) for column, own in enumerate(members) for row in own if row in number]
    return sparse.csr_array((np.ones(len(pairs)), np.array(pairs, int).reshape(-1, 2).T), (len(rows), columns))


class PathModel:
    """With `relaxed`, units and vehicles may be divided. Unmet demand and missed minimums are objectives too."""

    def __init__(self, net: Network, paths: Sequence[Path], relaxed: bool) -> None:
        self.net, self.paths = net, list(paths)
        self.whole = net.whole_units and not relaxed
        self.units = cp.Variable(len(paths), nonneg=True, integer=self.whole)
        self.products = [net.rows[path.row].product for path in paths]
        self.limits: dict[str, tuple[list[Any], cp.Constraint]] = {}
        self.constraints: list[Any] = []
        self.loads: list[tuple[int, int, Product]] = []
        unmet = self._meet_demand()
        self._limit("supply", net.supply, [[(p.origin, of.name)] for p, of in zip(paths, self.products, strict=True)])
        self._limit("capacity", net.capacity, [path.services for path in paths])
        under = self._reach_minimums()
        cost = self._pay_by_the_unit(set() if relaxed else net.fixed) + (0 if relaxed else self._buy_vehicles())
        minutes = np.array([path.minutes for path in paths], float) @ self.units
        self.model = frontier.Model(
            [cost, minutes, unmet, under], [*self.constraints, *(limit for _, limit in self.limits.values())]
        )

    def _total(self, rows: Sequence[Hashable], members: Iterable[Iterable[Hashable]]) -> cp.Expression:
        return _summing(rows, members, len(self.paths)) @ self.units

    def _meet_demand(self) -> Any:
        rows = list(range(len(self.net.rows)))
        unmet = cp.Variable(len(rows), nonneg=True)
        self.limits["demand"] = rows, self._total(rows, ([p.row] for p in self.paths)) + unmet == self.net.demand
        return cp.sum(unmet)

    def _limit(self, name: str, most: dict[Any, float], members: Sequence[Sequence[Hashable]]) -> None:
        used = {row for own in members for row in own}
        if rows := [row for row in most if row in used]:
            self.limits[name] = rows, self._total(rows, members) <= np.array([most[row] for row in rows])

    def _reach_minimums(self) -> Any:
        rows = list(self.net.minimum)
        self.under = cp.Variable(max(len(rows), 1), nonneg=True)
        if rows:
            carried = self._total(rows, (path.services for path in self.paths))
            self.limits["minimum"] = rows, carried + self.under >= np.array(list(self.net.minimum.values()))
        return cp.sum(self.under)

    def _pay_by_the_unit(self, other_than: set[int]) -> cp.Expression:
        costs = []
        for path, product in zip(self.paths, self.products, strict=True):
            prices = self.net.prices[product]
            costs.append(sum(prices[s] for s in path.services if s not in other_than) + spoilage(product, path.minutes))
        return np.array(costs) @ self.units

    def _buy_vehicles(self) -> Any:
        """What a service carries is shared among its tariffs: whole vehicles, one payment, or by the unit."""
        net, rows_on = self.net, defaultdict(set)
        members = [
            [(s, of) for s in p.services if s in net.fixed] for p, of in zip(self.paths, self.products, strict=True)
        ]
        for path, own in zip(self.paths, members, strict=True):
            for carried in own:
                rows_on[carried].add(path.row)
        if not rows_on:
            return 0
        prices, bought, most = [], defaultdict(list), []
        for (service, product), rows in rows_on.items():
            for number, tariff in enumerate(net.tariffs[service]):
                if (price := 0.0 if tariff.basis in FIXED else unit_price(tariff, product)) is not None:
                    if tariff.basis in FIXED:
                        bought[service, number].append(len(self.loads))
                    self.loads.append((service, number, product))
                    prices.append(price)
                    most.append(min(sum(net.demand[row] for row in rows), net.capacity.get(service, np.inf)))
        self.load = cp.Variable(len(self.loads), nonneg=True, integer=self.whole)
        count, tariffs = cp.Variable(len(bought), nonneg=True, integer=True), [net.tariffs[s][n] for s, n in bought]
        shared = _summing(list(rows_on), ([(s, product)] for s, _, product in self.loads), len(self.loads))
        self.constraints.append(shared @ self.load == self._total(list(rows_on), members))
        under = _summing(list(bought), ([(s, n)] for s, n, _ in self.loads), len(self.loads))
        fixed = np.flatnonzero(under.sum(axis=0))
        self.constraints.append(self.load[fixed] <= cp.multiply(np.array(most)[fixed], under.T.tocsr()[fixed] @ count))
        pallets = under @ sparse.diags_array([1 / float(product.units_per_pallet) for _, _, product in self.loads])
        room = pallets @ np.array(most)
        sizes = np.minimum([float(t.pallets_per_trip or 0) if t.basis == "trip" else np.inf for t in tariffs], room)
        enough = np.ceil(room / np.maximum(sizes, 1e-9) - 1e-9)
        self.constraints += [pallets @ self.load <= cp.multiply(sizes, count), count <= enough]
        return np.array(prices) @ self.load + np.array([fixed_price(tariff) for tariff in tariffs]) @ count

    def flows(self, point: frontier.Point) -> Flows:
        def used(keys: Sequence[Any], variable: cp.Variable) -> dict[Any, float]:
            values = point.solution[variable]
            return {keys[n]: float(values[n]) for n in np.flatnonzero(values[: len(keys)] > 1e-7).tolist()}

        loads = used(self.loads, self.load) if self.loads else {}
        return Flows(used(self.paths, self.units), loads, used(list(self.net.minimum), self.under))

    def duals(self, name: str) -> dict[Any, float]:
        """After a solve of the relaxed model."""
        if name not in self.limits:
            return {}
        rows, constraint = self.limits[name]
        return dict(zip(rows, np.ravel(np.asarray(constraint.dual_value)).tolist(), strict=True))
