"""The milp method: the cheapest chain, then the cheapest that is a minute faster, until there is none."""

import time
from collections.abc import Iterator, Sequence

import cvxpy as cp

from .. import frontier
from ..frontier.session import Answer, with_bound
from ..solving.milp import minimise
from ..solving.process import report
from .clock import Ints
from .model import ChainModel, connections
from .network import Network
from .travel import DEADLINE, READY, ride


class _Chains:
    """Cents and minutes. The model is built for each limit on minutes, as a tighter one rules out many connections.

    Cents are given no step, so the sweep minimises them alone: a weighted sum would strain the solver's tolerances.
    """

    signs, steps, is_linear = (1, 1), (None, 1.0), False

    def __init__(self, net: Network, prices: Ints, query: Ints) -> None:
        self.net, self.prices, self.query = net, prices, query

    def minimise(self, weights: Sequence[float], limits: Sequence[float], solver: str, seconds: float) -> Answer:
        """Each solution is priced and timed again in integers. If the solver's tolerances let through a chain that is
        too slow, or dearer than its bound, that chain is cut off and the model solved again."""
        net, query, stop_at = self.net, self.query.copy(), time.monotonic() + seconds
        query[DEADLINE] = int(min(query[DEADLINE], query[READY] + limits[1]) // 1)
        links = connections(net, self.prices, query)
        if not links.final.any():
            return "infeasible"
        model = ChainModel(net, links, query)
        constraints, best = [*model.constraints, model.minutes <= query[DEADLINE] - query[READY]], None
        while True:
            outcome = minimise(cp.Problem(cp.Minimize(model.cents), constraints), solver, stop_at - time.monotonic())
            if outcome.has_solution:
                chain, arrives = model.chosen(), int(query[READY])
                for link in chain:
                    arrives = ride(net, links.service[link], arrives + links.delay[link])[2]
                values = (int(links.cents[chain].sum()), int(arrives - query[READY]))
                if arrives <= query[DEADLINE] and (best is None or values < best.values):
                    best = frontier.Point(values, links.service[chain].tolist())
                    report(best.solution)
                constraints.append(cp.sum(model.used[chain]) <= len(chain) - 1)
            if outcome.status in ("feasible", "stopped"):
                return with_bound(best, weights, None) if best else "stopped"
            if outcome.status == "infeasible" or (best and (outcome.bound or 0) > best.values[0] - 0.5):
                return best or "infeasible"


def sweep(net: Network, prices: Ints, query: Ints, solver: str, seconds: float) -> Iterator[None]:
    """Reports chains of services as it finds them, and gives None if it is proven that none is missing."""
    settings = frontier.Settings(solver=solver, time_limit_seconds=seconds)
    if frontier.epsilon_constraint(_Chains(net, prices, query), settings).complete:
        yield None
