"""Turns the methods' solutions into plans in money, and claims of them only what is proven."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from ..dominance import efficient
from ..money import from_cents, nearest_cent
from .instance import Instance
from .problem import Plan, Problem, Result, Trip, pallets_left
from .progress import Progress
from .solutions import Route, Solution

_PROOF_TOLERANCE = 1e-5
"""A bound that is this close to a cost proves it. That allows for a solver's noise, and is far below a cent."""


def frontier_result(problem: Problem, instance: Instance, progress: Progress, sub_fleet_plans: list[Plan]) -> Result:
    """The frontier, with its status and its bound on the total cost.

    The proofs and bounds are about plans that make the instance's stops and collect its target. They say nothing of
    solutions that collect less, nor where suppliers could be split into other stops. Unless the frontier is proven,
    the sub-fleets' plans compete too: the whole fleet can drive them, and the search may have missed them.
    """
    solutions = progress.exact_solutions if progress.proof_finished else progress.known
    bounds_hold = solutions[0].pallets >= instance.target_pallets and not instance.could_be_split_otherwise
    if bounds_hold:
        plans = [_bounded_plan(problem, instance, solution, progress) for solution in solutions]
    else:
        plans = [_plan(problem, instance, solution) for solution in solutions]
    if not (progress.proof_finished and bounds_hold):
        allowed = [plan for plan in sub_fleet_plans if _splits_only(plan, instance.split_suppliers)]
        plans += [replace(plan, proven=False) for plan in allowed]
    frontier = _efficient_plans(plans)
    if not bounds_hold:
        return Result(status="feasible", plans=frontier)

    least_total = min(plan.total_cost for plan in frontier)
    if _proves_least_total(progress, solutions):
        return Result(status="optimal", plans=frontier, complete=progress.frontier_complete, bound=least_total)
    bound = min(least_total, _rounded_down(min(progress.total_bound, float(least_total))))
    return Result(status="feasible", plans=frontier, complete=progress.frontier_complete, bound=bound)


def cheapest_plan(problem: Problem, instance: Instance, progress: Progress) -> Plan:
    """The known plan of least total cost. It is proven if the bound meets it and no other split could beat it."""
    cheapest = min(progress.known, key=lambda solution: solution.total)
    proven = _proves_least_total(progress, [cheapest]) and not instance.could_be_split_otherwise
    return replace(_plan(problem, instance, cheapest), proven=proven)


def _proves_least_total(progress: Progress, solutions: Sequence[Solution]) -> bool:
    """Whether the bound on the total cost has reached the cheapest of these solutions."""
    least_total = min(solution.total for solution in solutions)
    return progress.total_bound >= least_total - _PROOF_TOLERANCE


def _plan(problem: Problem, instance: Instance, solution: Solution) -> Plan:
    """The solution as trips of real vehicles, with each cost rounded to cents once. Nothing is claimed of it yet."""
    trips = tuple(_trip(instance, route) for route in solution.routes)
    waiting = Counter({load.order_id: load.pallets for load in problem.loads})
    for trip in trips:
        for stop in trip.stops:
            waiting.subtract(stop.pallets)
    return Plan(
        trips=trips,
        transport_cost=nearest_cent(solution.transport),
        hiring_cost=nearest_cent(solution.hiring),
        left={order_id: pallets for order_id, pallets in waiting.items() if pallets > 0},
    )


def _trip(instance: Instance, route: Route) -> Trip:
    """The route, driven by the vehicle of its kind whose depot is nearest to its first stop."""
    first_stop = route.stops[0]
    return Trip(
        vehicle=instance.kinds[route.kind].nearest_vehicle[first_stop],
        stops=tuple(instance.stops[stop] for stop in route.stops),
        km=instance.route_km(route),
    )


def _bounded_plan(problem: Problem, instance: Instance, solution: Solution, progress: Progress) -> Plan:
    """The solution's plan, with the best bound that is known on the transport cost of plans that hire for as little.

    A proven point is its own bound. For any other, a bound that was found under a looser limit on hiring holds too.
    """
    plan = _plan(problem, instance, solution)
    if solution.objectives in progress.proven_points:
        return replace(plan, proven=True, transport_bound=plan.transport_cost)
    bounds = [bound for hiring_limit, bound in progress.transport_bounds.items() if hiring_limit >= solution.hiring]
    best_bound = min(max(bounds, default=0), solution.transport)
    return replace(plan, transport_bound=min(plan.transport_cost, _rounded_down(best_bound)))


def _rounded_down(bound: float) -> Decimal:
    """A lower bound in whole cents. Rounding it up could claim more than is proven."""
    return from_cents(math.floor(bound * 100))


def _splits_only(plan: Plan, split_suppliers: set[str]) -> bool:
    """Whether the plan visits every supplier at most once, apart from those that the whole fleet must split too.

    A sub-fleet of small vehicles may split a supplier that a larger vehicle holds, which the whole fleet may not do.
    """
    visits = Counter(stop.location for trip in plan.trips for stop in trip.stops)
    return all(count == 1 or location in split_suppliers for location, count in visits.items())


def _efficient_plans(plans: Sequence[Plan]) -> tuple[Plan, ...]:
    """Among the plans that leave the fewest pallets, those that no other beats in cents. A proven plan wins a tie."""
    fewest_left = min(pallets_left(plan) for plan in plans)
    fullest = [plan for plan in plans if pallets_left(plan) == fewest_left]
    proven_first = sorted(fullest, key=lambda plan: not plan.proven)
    return tuple(efficient(proven_first, objectives=lambda plan: (plan.hiring_cost, plan.transport_cost)))
