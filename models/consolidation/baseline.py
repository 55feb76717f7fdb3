"""The baseline that shows what consolidation saves: each supplier plans and ships alone, and shares no trips."""

import time
from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from ..money import nearest_cent
from .demand import Need
from .problem import COMPONENTS, Forecast, Level, Plan, Problem, Result, Settings
from .search.attempt import Attempt, best_of
from .search.in_parts import solve_in_parts
from .search.runner import Runner
from .search.whole_model import solve_whole

_WHOLE_MODEL_SHARE = 1 / 4
"""One supplier's problem is small, and is mostly proven within this share of its time."""
_SHORTEST_SEARCH_SECONDS = 0.5
"""A search in parts needs about this long to give a first plan."""
_STEPS_PER_PALLET = 1000
"""Suppliers are ranked in thousandths of a pallet, so that the solver's noise cannot break a tie."""
_NO_DEMAND = 1e-9
"""Demand below this is what subtracting floats leaves behind."""
_ONE_CENT = 0.01


class _Delivery(NamedTuple):
    supplier: str
    pallets: float


def with_baseline(runner: Runner, problem: Problem, plan: Plan, result: Result) -> Result:
    """Returns the result with the baseline's costs and gap, or unchanged if some supplier has no plan in time."""
    supplier_problems = problems_by_supplier(problem, plan)
    if len(supplier_problems) == 1:
        # A single supplier already ships alone, so the plan is its own baseline.
        attempts = [Attempt(plan, bound=float(result.bound or 0), proven=result.status == "optimal")]
    else:
        attempts = _solve_in_two_processes(runner, supplier_problems)

    plans = [attempt.plan for attempt in attempts if attempt.plan]
    if len(plans) < len(attempts):
        return result
    return replace(result, baseline=_combined_costs(problem, plans), baseline_gap=_combined_gap(plans, attempts))


def problems_by_supplier(problem: Problem, plan: Plan) -> list[Problem]:
    """Returns a problem for each supplier, with only its own supplies and the demand that it meets in the plan.

    A product's main supplier also gets that product's stock, and the demand that stock or expediting meets.
    """
    main_supplier_of = _main_suppliers(problem, plan)
    return [
        replace(
            problem,
            forecasts=tuple(forecasts),
            supplies=tuple(supply for supply in problem.supplies if supply.location == supplier),
            stock=tuple(stock for stock in problem.stock if main_supplier_of.get(stock.product) == supplier),
        )
        for supplier, forecasts in _forecasts_by_supplier(plan, main_supplier_of).items()
    ]


def _main_suppliers(problem: Problem, plan: Plan) -> dict[str, str]:
    """Returns, for each product, the supplier that delivers most of it. Of equals, it takes the last one listed."""
    delivered = Counter[tuple[str | None, str]]()
    for (supplier, product, _, _), pallets in plan.delivered.items():
        delivered[supplier, product] += round(pallets * _STEPS_PER_PALLET)
    largest_last = sorted(problem.supplies, key=lambda supply: delivered[supply.location, supply.product])
    return {supply.product: supply.location for supply in largest_last}


def _forecasts_by_supplier(plan: Plan, main_supplier_of: dict[str, str]) -> dict[str | None, list[Forecast]]:
    """Returns the demand that the plan meets, split among the suppliers. A product with no supplier is under None.

    The deliveries of a product's minor suppliers meet its demand first in, first out. Its main supplier has the rest.
    """
    minor_deliveries: dict[Need, list[_Delivery]] = defaultdict(list)
    for (supplier, product, plant, period), pallets in plan.delivered.items():
        if supplier and supplier != main_supplier_of[product]:
            minor_deliveries[Need(plant, product, period)].append(_Delivery(supplier, pallets))

    forecasts: dict[str | None, list[Forecast]] = defaultdict(list)
    unused_deliveries: dict[tuple[str | None, str, str], deque[_Delivery]] = defaultdict(deque)
    for level in plan.levels:
        queue = unused_deliveries[level.outlook, level.location, level.product]
        queue.extend(minor_deliveries[Need(level.location, level.product, level.period)])
        for supplier, pallets in _split_demand(level, queue, main_supplier_of.get(level.product)):
            forecasts[supplier].append(_forecast_at(level, pallets))
    return forecasts


def _split_demand(
    level: Level, deliveries: deque[_Delivery], main_supplier: str | None
) -> Iterator[tuple[str | None, float]]:
    """Yields suppliers with their pallets of one period's met demand, and takes what it uses out of the queue.

    The oldest deliveries come first. The main supplier comes last, with what is left, even if that is nothing.
    """
    demand_left = level.demand - level.unmet
    while deliveries and demand_left > _NO_DEMAND:
        supplier, pallets = deliveries.popleft()
        yield supplier, min(demand_left, pallets)
        if pallets > demand_left:
            deliveries.appendleft(_Delivery(supplier, pallets - demand_left))
        demand_left = max(0.0, demand_left - pallets)
    yield main_supplier, demand_left


def _forecast_at(level: Level, pallets: float) -> Forecast:
    """Returns a forecast of these pallets for the level's outlook, plant, product and period."""
    return Forecast(
        outlook=level.outlook, location=level.location, product=level.product, period=level.period, pallets=pallets
    )


def _solve_in_two_processes(runner: Runner, problems: list[Problem]) -> list[Attempt]:
    """Returns the best attempt at each problem, in no set order. Each process takes every other problem."""
    halves = (problems[::2], problems[1::2])
    with ThreadPoolExecutor(len(halves)) as threads:
        attempts_by_half = threads.map(partial(_solve_one_by_one, runner), halves)
        return [attempt for attempts in attempts_by_half for attempt in attempts]


def _solve_one_by_one(runner: Runner, problems: list[Problem]) -> list[Attempt]:
    """Returns the best attempt at each problem. Each gets an even share of the time that the earlier ones left."""
    attempts = []
    for solved_count, problem in enumerate(problems):
        seconds = runner.share_of_time_left(1 / (len(problems) - solved_count))
        attempts.append(best_of(runner.run(solve_one_supplier, problem, seconds)))
    return attempts


def solve_one_supplier(problem: Problem, settings: Settings, seconds: float) -> Iterator[Attempt]:
    """Yields a short solve of the whole model and, unless that is proven, the plans of a search in parts.

    It runs in the solver's process.
    """
    deadline = time.monotonic() + seconds
    first_attempt = next(solve_whole(problem, settings, seconds * _WHOLE_MODEL_SHARE))
    yield first_attempt
    if not first_attempt.proven:
        seconds_left = max(deadline - time.monotonic(), _SHORTEST_SEARCH_SECONDS)
        yield from solve_in_parts(problem, settings, seconds_left)


def _combined_costs(problem: Problem, plans: list[Plan]) -> dict[str, Decimal]:
    """Returns the cost of all the suppliers' plans, by component.

    A facility is paid once in a period, however many suppliers use it. Paying it for each would overstate the saving.
    """
    costs = dict.fromkeys(COMPONENTS, Decimal(0))
    for plan in plans:
        for (_, component), cost in plan.costs.items():
            costs[component] += cost

    sites_in_use = {site for plan in plans for site in plan.sites}
    fixed_cost_of = {facility.location: facility.fixed_cost for facility in problem.facilities}
    fixed_cost_by_period: dict[int, float] = defaultdict(float)
    for location, period in sites_in_use:
        fixed_cost_by_period[period] += fixed_cost_of[location]
    # Each period is rounded by itself, as it is in the plan that this is compared with.
    costs["facilities"] = sum(map(nearest_cent, fixed_cost_by_period.values()), Decimal(0))
    return costs


def _combined_gap(plans: list[Plan], attempts: list[Attempt]) -> float:
    """Returns the share of the plans' total cost that their bounds leave unproven. Each plan is its attempt's."""
    unproven_cost = 0.0
    for plan, attempt in zip(plans, attempts, strict=True):
        if not attempt.proven:
            unproven_cost += float(plan.cost) - attempt.bound
    total_cost = float(sum(plan.cost for plan in plans))
    return max(0.0, unproven_cost) / max(total_cost, _ONE_CENT)
