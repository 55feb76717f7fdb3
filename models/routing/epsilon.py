"""The exact ε-constraint method: the cheapest chain, then the cheapest that is a minute faster, until there is none."""

import time
from collections.abc import Iterator

import cvxpy as cp

from ..milp import minimise
from .clock import Ints
from .model import ChainModel, connections
from .network import Network
from .travel import DEADLINE, READY, ride


def sweep(net: Network, prices: Ints, query: Ints, solver: str, seconds: float) -> Iterator[list[int] | None]:
    """Ever faster chains of services, then None once it is proven that no faster one exists.

    Each solution is priced and timed again in integers. If the solver's tolerances let through a chain that is too
    slow, or dearer than its bound, that chain is cut off and the model solved again.
    """
    query, stop_at = query.copy(), None
    while (links := connections(net, prices, query)).final.any():
        stop_at = stop_at or time.monotonic() + seconds
        model = ChainModel(net, links, query)
        constraints = [*model.constraints, model.minutes <= query[DEADLINE] - query[READY]]
        best = None
        while True:
            outcome = minimise(cp.Problem(cp.Minimize(model.cents), constraints), solver, stop_at - time.monotonic())
            if outcome.status == "infeasible":
                break
            if outcome.status == "stopped":
                return
            chain, arrives = model.chosen(), int(query[READY])
            for link in chain:
                arrives = ride(net, links.service[link], arrives + links.delay[link])[2]
            found = (int(links.cents[chain].sum()), arrives, links.service[chain].tolist())
            if arrives <= query[DEADLINE]:
                best = min(best or found, found)
            if outcome.status == "feasible":
                yield from [best[2]] if best else []
                return
            if best and outcome.bound is not None and outcome.bound > best[0] - 0.5:
                break
            constraints.append(cp.sum(model.used[chain]) <= len(chain) - 1)
        if best is None:
            break
        yield best[2]
        query[DEADLINE] = best[1] - 1
    yield None
