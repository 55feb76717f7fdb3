"""The problems that a plan is compared with: each supplier alone, and the mean of the outlooks."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal

from ..money import nearest_cent
from .problem import COMPONENTS, Forecast, Plan, Problem


def mean_of(problem: Problem) -> Problem:
    forecasts = (
        replace(f, outlook=None, pallets=f.pallets * problem.futures.get(f.outlook, 1)) for f in problem.forecasts
    )
    return replace(problem, forecasts=tuple(forecasts), outlooks={})


def each_supplier_alone(problem: Problem, plan: Plan) -> list[Problem]:
    """Each supplier has the demand that it meets in the plan. A product's main one also has its stock and the rest."""
    shipped, arriving = Counter[tuple[str, str]](), defaultdict(list)
    for (supplier, product, plant, period), pallets in plan.delivered.items():
        if supplier:
            shipped[supplier, product] += round(pallets * 1000)
            arriving[plant, product, period].append((supplier, pallets))
    main = {s.product: s.location for s in sorted(problem.supplies, key=lambda s: shipped[s.location, s.product])}
    forecasts, waiting = defaultdict(list), defaultdict(deque)
    for level in plan.levels:
        others = waiting[level.outlook, level.location, level.product]
        others += [x for x in arriving[level.location, level.product, level.period] if x[0] != main[level.product]]
        demand = Forecast(
            outlook=level.outlook,
            location=level.location,
            product=level.product,
            period=level.period,
            pallets=level.demand - level.unmet,
        )
        left = demand.pallets
        while others and left > 1e-9:
            supplier, pallets = others.popleft()
            forecasts[supplier].append(replace(demand, pallets=min(left, pallets)))
            others.extendleft([(supplier, pallets - left)] * (pallets > left))
            left = max(0.0, left - pallets)
        forecasts[main.get(level.product)].append(replace(demand, pallets=left))
    return [
        replace(
            problem,
            forecasts=tuple(own),
            supplies=tuple(supply for supply in problem.supplies if supply.location == supplier),
            stock=tuple(stock for stock in problem.stock if main.get(stock.product) == supplier),
        )
        for supplier, own in forecasts.items()
    ]


def together(problem: Problem, plans: Iterable[Plan]) -> dict[str, Decimal]:
    """By component. A facility is paid once in a period, however many suppliers use it."""
    costs, sites = dict.fromkeys(COMPONENTS, Decimal(0)), set[tuple[str, int]]()
    for plan in plans:
        sites |= plan.sites.keys()
        for (_, component), cost in plan.costs.items():
            costs[component] += cost
    fixed = {facility.location: facility.fixed_cost for facility in problem.facilities}
    return costs | {"facilities": nearest_cent(sum(fixed[location] for location, _ in sites))}
