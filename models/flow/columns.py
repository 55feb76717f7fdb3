"""The flow model as the frontier methods see it. Where paths are too many to list, it adds them as they pay."""

import math
import time
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..frontier import Point
from ..frontier.session import FREE, Answer, with_bound
from .model import COST, MINUTES, PathModel
from .network import Network, Path
from .paths import Costs, cheapest_paths


class Columns:
    signs = (1, 1)

    def __init__(self, net: Network, paths: Iterable[Path], generating: bool) -> None:
        """While it is `generating`, units and vehicles may be divided."""
        self.net, self.paths, self.generating = net, dict.fromkeys(paths), generating
        self.master = PathModel(net, list(self.paths), relaxed=generating)
        self.allowed = [FREE, FREE]
        """The limits on unmet demand and on missed minimums."""

    @property
    def steps(self) -> tuple[float | None, ...]:
        minutes = math.gcd(*(path.minutes for path in self.paths)) or 1
        return self.master.model.steps[COST], minutes if self.master.whole else None

    @property
    def is_linear(self) -> bool:
        return self.master.model.is_linear

    def minimise(self, weights: Sequence[float], limits: Sequence[float], solver: str, seconds: float) -> Answer:
        answer = self.minimise_any([*weights, 0, 0], limits, solver, seconds)
        return replace(answer, values=answer.values[:2]) if isinstance(answer, Point) else answer

    def minimise_any(self, weights: Sequence[float], limits: Sequence[float], solver: str, seconds: float) -> Answer:
        """With a weight for each of the model's four objectives."""
        stop_at, limits, best = time.monotonic() + seconds, [*limits, *self.allowed], None
        while True:
            answer = self.master.model.minimise(weights, limits, solver, stop_at - time.monotonic())
            if not isinstance(answer, Point):
                return with_bound(best, weights, None) if best else answer
            best = replace(answer, solution=self.master.flows(answer))
            if not self.generating:
                return best
            prices = [w + price for w, price in zip(weights, self.master.model.limit_prices(limits), strict=True)]
            better = self._better_paths(prices, stop_at)
            if not better:
                return best if better is not None else with_bound(best, weights, None)
            self.paths |= dict.fromkeys(better)
            self.master = PathModel(self.net, list(self.paths), relaxed=True)

    def _better_paths(self, weights: Sequence[float], stop_at: float) -> list[Path] | None:
        net, better = self.net, []
        demand, supply, capacity, minimum = map(self.master.duals, ("demand", "supply", "capacity", "minimum"))
        weighted = {}
        for product, prices in net.prices.items():
            weighted[product] = [price * weights[COST] if price < math.inf else price for price in prices]
            for service, dual in (*capacity.items(), *((s, -dual) for s, dual in minimum.items())):
                weighted[product][service] += dual
        for group in net.groups:
            sources = {source: supply.get((source, group.product.name), 0.0) for source in group.sources}
            rewards = {at: -demand[row] - 1e-7 - 1e-9 * abs(demand[row]) for at, row in group.rows.items()}
            costs = Costs(weighted[group.product], sources, max(weights[MINUTES], 0), max(weights[COST], 0), rewards)
            if (paths := cheapest_paths(net, group, costs, stop_at)) is None:
                return None
            better += [path for path in paths if path not in self.paths]
        return better
