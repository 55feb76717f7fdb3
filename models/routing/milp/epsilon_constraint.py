"""Sweeps one query's frontier: the cheapest chain, then the cheapest that is a minute faster, until there is none."""

import math
import time
from collections.abc import Iterator, Sequence

import cvxpy as cp

from ... import frontier
from ...frontier.session import Answer, with_bound
from ...solving.milp import Outcome, minimise
from ...solving.process import report
from ..kernels import Ints
from ..network import Network
from ..queries import DEADLINE, READY
from ..travel import ride
from .connections import usable_connections
from .model import ChainModel
from .solver_process import Chain

_HALF_A_CENT = 0.5
"""Costs are whole cents, so a bound that is nearer than this to a chain's cost proves that chain the cheapest."""


def sweep(network: Network, prices: Ints, query: Ints, solver: str, seconds: float) -> Iterator[None]:
    """Reports each chain to the parent process as it is found. Yields None at the end if no chain is missing."""
    settings = frontier.Settings(solver=solver, time_limit_seconds=seconds)
    if frontier.epsilon_constraint(_CheapestChainOracle(network, prices, query), settings).complete:
        yield None


class _CheapestChainOracle:
    """Answers the ε-constraint method's questions about one query. The objectives are cents, then minutes."""

    signs = (1, 1)
    is_linear = False
    steps = (None, 1.0)
    """Cents are given no step, so the sweep minimises them alone. A weighted sum would strain the solver."""

    def __init__(self, network: Network, prices: Ints, query: Ints) -> None:
        self.network = network
        self.prices = prices
        self.query = query

    def minimise(self, weights: Sequence[float], limits: Sequence[float], solver: str, seconds: float) -> Answer:
        """The cheapest chain within the limit on minutes.

        The model is built afresh for each limit, because a tighter deadline rules out many connections.
        """
        stop_at = time.monotonic() + seconds
        _, most_minutes = limits
        query = self.query.copy()
        query[DEADLINE] = math.floor(min(query[DEADLINE], query[READY] + most_minutes))
        connections = usable_connections(self.network, self.prices, query)
        if not connections.final.any():
            return "infeasible"

        cheapest, is_proven = _cheapest_chain(ChainModel(self.network, connections, query), solver, stop_at)
        if cheapest is None:
            return "infeasible" if is_proven else "stopped"
        point = frontier.Point((cheapest.cents, cheapest.minutes), cheapest.services)
        return point if is_proven else with_bound(point, weights, None)


def _cheapest_chain(model: ChainModel, solver: str, stop_at: float) -> tuple[Chain | None, bool]:
    """The cheapest chain found that meets the deadline, if any, and whether it is proven that none is cheaper.

    Each solution is priced and timed again in integers. If the solver's tolerances let through a chain that is too
    slow, or dearer than the solver's bound, that chain is cut off and the model is solved again.
    """
    most_minutes = model.deadline - model.ready
    constraints = [*model.constraints, model.minutes <= most_minutes]
    best = None
    while True:
        outcome = minimise(cp.Problem(cp.Minimize(model.cents), constraints), solver, stop_at - time.monotonic())
        if outcome.has_solution:
            used = model.used_connections()
            chain = _travelled(model, used)
            is_better = best is None or (chain.cents, chain.minutes) < (best.cents, best.minutes)
            if chain.minutes <= most_minutes and is_better:
                best = chain
                report(chain)
            constraints.append(cp.sum(model.used[used]) <= len(used) - 1)
        if outcome.status in ("feasible", "stopped"):
            return best, False
        if _rules_out_cheaper_chains(outcome, best):
            return best, True


def _rules_out_cheaper_chains(outcome: Outcome, best: Chain | None) -> bool:
    """Whether a finished solve shows that no chain is left, or that none of those left is cheaper than the best."""
    if outcome.status == "infeasible":
        return True
    return best is not None and (outcome.bound or 0) > best.cents - _HALF_A_CENT


def _travelled(model: ChainModel, used: Ints) -> Chain:
    """The chain that these connections make, with its exact totals when each leg takes its first departure."""
    connections = model.connections
    now = model.ready
    for connection in used:
        now = ride(model.network, connections.service[connection], now + connections.delay[connection]).arrives
    return Chain(
        cents=int(connections.cents[used].sum()),
        minutes=int(now - model.ready),
        services=connections.service[used].tolist(),
    )
