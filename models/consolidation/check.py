"""Balances every product at every place and period again, and prices the plan. It shares no code with the solver."""

import math
from collections import defaultdict
from collections.abc import Iterator

from ..checker.volume_prices import booking_cost
from .problem import Plan, Problem, Result, Settings

_SLACK = 1e-3


def check(problem: Problem, settings: Settings, result: Result) -> list[str]:
    """What is wrong with the plan."""
    if result.plan is None:
        return []
    plan, costs = result.plan, defaultdict(float)
    faults = [*_moving(problem, settings, plan, costs), *_balances(problem, result, plan, costs)]
    for key in {*costs, *plan.costs}:
        if not abs(costs[key] - float(plan.costs.get(key, 0))) <= 0.0051 + 1e-7 * float(plan.cost):
            faults.append(f"{key[1]} in period {key[0] + 1} costs {costs[key]:.2f}, not {plan.costs.get(key)}")
    return faults


def _moving(problem: Problem, settings: Settings, plan: Plan, costs: dict[tuple[int, str], float]) -> Iterator[str]:
    products, offered = {item.product.name: item.product for item in problem.items}, set(problem.services)
    leaving, outlets, drawn = defaultdict(float), defaultdict(set), defaultdict(float)
    for booking in plan.bookings:
        s, units = (
            booking.service,
            {products[p]: n * float(products[p].units_per_pallet) for p, n in booking.pallets.items()},
        )
        cost = booking_cost(s.tariffs if s in offered else (), booking.tariff, units, booking.vehicles)
        costs[s.period, "transport"] += cost
        leaving[s.origin, s.period] += sum(booking.pallets.values())
        outlets[s.origin, s.period].add(s.destination)
        if min(booking.pallets.values()) < 0 or not math.isclose(cost, booking.cost, abs_tol=_SLACK):
            yield f"a booking from {s.origin} to {s.destination} is not on offer at its price"
    for (supplier, product, _), pallets in plan.sourced.items():
        drawn[supplier, product] += pallets
    totals = {(supply.location, supply.product): supply.pallets_total for supply in problem.supplies}
    if any(pallets > totals.get(key, 0) + _SLACK for key, pallets in drawn.items()):
        yield "a supply is exceeded"
    if settings.single_outlet and any(len(outlets[s, t]) > 1 for s, _, t in plan.sourced):
        yield "a supplier ships to two locations in one period"
    for facility in problem.facilities:
        used = [leaving[facility.location, period] for period in range(len(problem.periods))]
        if max(used) > facility.pallets_per_period + _SLACK or sum(used) > facility.pallets_total + _SLACK:
            yield f"{facility.location} is over its limit"
        for period, pallets in enumerate(used):
            costs[period, "facilities"] += facility.fixed_cost * (pallets > 0)


def _balances(problem: Problem, result: Result, plan: Plan, costs: dict[tuple[int, str], float]) -> Iterator[str]:
    items, there = {item.product.name: item for item in problem.items}, defaultdict(float, plan.sourced)
    for sign, rows in ((1, problem.stock), (-1, result.stranded)):
        for stock in rows:
            there[stock.location, stock.product, stock.period] += sign * stock.pallets
    for booking in plan.bookings:
        for product, pallets in booking.pallets.items():
            s = booking.service
            there[s.origin, product, s.period] -= pallets
            there[s.destination, product, s.period + s.lead] += pallets
    plants = {forecast.location for forecast in problem.forecasts}
    if any(pallets < -_SLACK or (pallets > _SLACK and key[0] not in plants) for key, pallets in there.items()):
        yield "pallets wait on the way, or come from nowhere"
    for outlook, probability in problem.futures.items():
        demand, levels = (
            defaultdict(float),
            {(x.location, x.product, x.period): x for x in plan.levels if x.outlook == outlook},
        )
        for f in (forecast for forecast in problem.forecasts if forecast.outlook in (None, outlook)):
            demand[f.location, f.product, f.period] += f.pallets
        if (demand.keys() | {key for key, pallets in there.items() if pallets > _SLACK}) - levels.keys():
            yield "a plant's stock is missing"
        for (plant, product, period), level in levels.items():
            before, key = levels.get((plant, product, period - 1)), (plant, product, period)
            change = there[key] + level.expedited + level.unmet - demand[key]
            if (
                abs((before.closing if before else 0) + change - level.closing) > _SLACK
                or min(level.closing, level.expedited) < 0
            ):
                yield f"the stock of {product} at {plant} does not add up"
            price = items[product].expedite_cost
            costs[period, "holding"] += probability * level.closing * items[product].holding_cost
            costs[period, "expediting"] += level.expedited and probability * level.expedited * (
                math.inf if price is None else price
            )
    if sum(level.unmet for level in plan.levels) > sum(forecast.pallets for forecast, _ in result.unmet) + _SLACK:
        yield "demand is unmet with no reason"
