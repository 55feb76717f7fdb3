"""Finds what no plan can do, names the limit, and takes it out of the problem. It runs in the solver's process."""

import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import cvxpy as cp

from ..money import figure
from ..solving.milp import minimise
from .model import Model
from .network import Network
from .problem import Forecast, Problem, Settings, Stock

Shortage = tuple[Problem, list[tuple[Forecast, str]], list[Stock], float | None]
"""The problem that is left, the demand that is unmet, the cargo that is stranded, and unless this shortage is proven
to leave the cheapest plan, a bound on all that do."""


def shortage(problem: Problem, settings: Settings, seconds: float) -> Iterator[Shortage]:
    net = Network(problem, merged=True)
    model, stop_at = Model(net, settings.single_outlet, tight=True, elastic=True), time.monotonic() + seconds
    lack = model.unmet.total() + model.stranded.total()
    least = minimise(cp.Problem(cp.Minimize(lack), model.constraints), settings.solver, seconds)
    if least.status != "optimal":
        return
    if (lacking := float(lack.value)) < 1e-6:
        yield problem, [], [], None
        return
    # Of equal shortages, the one that leaves the cheapest plan. The first stands if none is found in time.
    yield _without(model, 0.0)
    cheapest = cp.Problem(cp.Minimize(model.cost()), [*model.constraints, lack <= lacking])
    if (outcome := minimise(cheapest, settings.solver, (stop_at - time.monotonic()) / 2)).has_solution:
        yield _without(model, None if outcome.status == "optimal" else outcome.bound or 0.0)


def _without(model: Model, bound: float | None) -> Shortage:
    net, problem, short, left = model.net, model.net.problem, model.unmet.values(), model.stranded.values()
    unmet = [
        (
            Forecast(outlook=outlook, location=plant, product=product, period=period, pallets=pallets),
            _limit(model, plant, product, period),
        )
        for (outlook, plant, product, period), pallets in short.items()
    ]
    forecasts = (
        Forecast(
            outlook=key[0],
            location=key[1],
            product=key[2],
            period=key[3],
            pallets=max(0.0, pallets - short.get(key, 0)),
        )
        for key, pallets in net.demand.items()
    )
    stock = [stock for stock in problem.stock if stock.location in net.plants]
    stock += [replace(cargo, pallets=max(0.0, cargo.pallets - left.get(n, 0))) for n, cargo in enumerate(net.cargo)]
    stranded = [replace(net.cargo[number], pallets=pallets) for number, pallets in left.items()]
    return replace(problem, forecasts=tuple(forecasts), stock=tuple(stock)), unmet, stranded, bound


def _limit(model: Model, plant: str, product: str, period: int) -> str:
    net, sent, leaving = model.net, defaultdict(float), defaultdict(float)
    supplies = [supply for supply in net.supplies if supply.product == product]
    if not supplies:
        stuck = any(net.cargo[number].product == product for number in model.stranded.values())
        return (
            "no location supplies it, or none that is open (supplies)"
            + ", and its cargo in transit cannot pass" * stuck
        )
    first = {
        s: min((t for t in net.periods if (plant, t) in net.from_supplier[s.location]), default=None) for s in supplies
    }
    in_time = [supply for supply, soonest in first.items() if soonest is not None and soonest <= period]
    if not in_time:
        if later := [soonest for soonest in first.values() if soonest is not None]:
            return f"the lead time lets nothing arrive before the period from {net.problem.periods[min(later)]}"
        return f"no service with a rate leads from {supplies[0].location} to {plant} in time"
    for (_, supply), pallets in model.sent.values().items():
        sent[supply] += pallets
    if all(sent[supply] > supply.pallets_total - 1e-5 for supply in in_time):
        return " and ".join(f"{s.location} supplies only {figure(s.pallets_total)} (pallets_total)" for s in in_time)
    for (_, arc), pallets in model.flow.values().items():
        leaving[arc.tail] += pallets
        leaving[arc.tail[0]] += pallets
    full = {}
    for node in sorted(net.reach(((plant, t) for t in range(period + 1)), backward=True)):
        if (facility := net.facilities.get(node[0])) and product in net.present[node]:
            for name, used in (("pallets_per_period", leaving[node]), ("pallets_total", leaving[node[0]])):
                if used > getattr(facility, name) - 1e-5:
                    full[f"{node[0]} passes only {figure(getattr(facility, name))} ({name})"] = None
    if full:
        return " and ".join(list(full)[:4])
    if net.items[product].product.weight_kg is None and any(
        t.basis == "kg" for own in net.offers.values() for _, t in own
    ):
        return "its rates are by the kg, and it has no weight_kg"
    return "a supplier ships to only one location in a period (consolidation.single_outlet)"
