"""Finds the demand and the cargo that no plan can serve, and takes them out. It runs in the solver's process."""

import time
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import cvxpy as cp
import numpy as np

from ..solving.milp import minimise
from .demand import Need, Outlook
from .formulation.constraints import all_constraints
from .formulation.keys import StockKey
from .formulation.model import Model, tight_model
from .formulation.objective import total_cost
from .network import Network
from .problem import Forecast, Problem, Settings, Stock
from .shortage_reasons import reason_unmet

_NO_SHORTAGE = 1e-6
"""A shortage of fewer pallets than this is the solver's noise."""
_CHEAPEST_SHORTAGE_SHARE = 0.5
"""Choosing among equal shortages may take this share of the time left, since the plan itself is still to be found."""


class Shortage(NamedTuple):
    feasible_problem: Problem
    """The problem without the unmet demand and the stranded cargo."""
    unmet: tuple[tuple[Forecast, str], ...] = ()
    """The demand that is not met, each with its reason."""
    stranded: tuple[Stock, ...] = ()
    bound: float | None = None
    """A bound on the plans of all equal shortages. It is None if this shortage is proven to leave the cheapest plan."""


def find_shortage(problem: Problem, settings: Settings, seconds: float) -> Iterator[Shortage]:
    """Yields a shortage of the fewest pallets, and then, if one is found in time, the one with the cheapest plan.

    It yields nothing unless the fewest pallets are proven, so demand is never called impossible without proof.
    """
    model = tight_model(Network(problem, settings.exact_rates), settings.single_outlet, elastic=True)
    constraints = all_constraints(model)
    deadline = time.monotonic() + seconds
    pallets_short = model.unmet.total() + model.stranded.total()
    outcome = minimise(cp.Problem(cp.Minimize(pallets_short), constraints), settings.solver, seconds)
    if outcome.status != "optimal":
        return
    fewest_pallets = float(np.asarray(pallets_short.value))
    if fewest_pallets < _NO_SHORTAGE:
        yield Shortage(problem)
        return
    yield _solved_shortage(model, bound=0.0)

    cheapest = cp.Problem(cp.Minimize(total_cost(model)), [*constraints, pallets_short <= fewest_pallets])
    outcome = minimise(cheapest, settings.solver, (deadline - time.monotonic()) * _CHEAPEST_SHORTAGE_SHARE)
    if outcome.status == "optimal":
        yield _solved_shortage(model, bound=None)
    elif outcome.has_solution:
        yield _solved_shortage(model, bound=outcome.bound or 0.0)


def _solved_shortage(model: Model, bound: float | None) -> Shortage:
    """Returns the shortage in the elastic model's last solution, with a reason for each unmet forecast."""
    network = model.network
    unmet_pallets = model.unmet.positive_values()
    stranded_pallets = model.stranded.positive_values()
    feasible_problem = replace(
        network.problem,
        forecasts=_forecasts_that_are_met(network, unmet_pallets),
        stock=_stock_that_is_not_stranded(network, stranded_pallets),
    )
    unmet = tuple(
        (_forecast(outlook, need, pallets), reason_unmet(model, need))
        for (outlook, need), pallets in unmet_pallets.items()
    )
    stranded = tuple(replace(network.cargo[number], pallets=pallets) for number, pallets in stranded_pallets.items())
    return Shortage(feasible_problem, unmet, stranded, bound)


def _forecasts_that_are_met(network: Network, unmet_pallets: dict[StockKey, float]) -> tuple[Forecast, ...]:
    """Returns each outlook's forecasts, less the pallets that are unmet."""
    forecasts = []
    for (outlook, need), pallets in network.demand.forecasts.items():
        met_pallets = max(0.0, pallets - unmet_pallets.get(StockKey(outlook, need), 0))
        forecasts.append(_forecast(outlook, need, met_pallets))
    return tuple(forecasts)


def _stock_that_is_not_stranded(network: Network, stranded_pallets: dict[int, float]) -> tuple[Stock, ...]:
    """Returns all the stock at plants, and the part of each cargo in transit that travels on."""
    kept = [stock for stock in network.problem.stock if stock.location in network.plants]
    for cargo_number, cargo in enumerate(network.cargo):
        moved_pallets = max(0.0, cargo.pallets - stranded_pallets.get(cargo_number, 0))
        kept.append(replace(cargo, pallets=moved_pallets))
    return tuple(kept)


def _forecast(outlook: Outlook, need: Need, pallets: float) -> Forecast:
    return Forecast(outlook=outlook, location=need.plant, product=need.product, period=need.period, pallets=pallets)
