"""Follows every path of every plan again, and prices it again. It shares no code with the solver."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator

from ..checker.volume_prices import booking_cost
from ..routing import problem as routing
from ..routing.check_legs import LegChecker, day_minutes
from .problem import Plan, Problem, Result, Settings, Shipment

_SLACK = 1e-4


def check(problem: Problem, settings: Settings, result: Result) -> list[str]:
    """What is wrong with the plans."""
    checker = _Checker(problem, settings, result)
    faults = [f"point {n}: {fault}" for n, plan in enumerate(result.plans, 1) for fault in checker.faults(plan)]
    if any(a.cost >= b.cost or a.unit_hours <= b.unit_hours for a, b in itertools.pairwise(result.plans)):
        faults.append("a point is dominated")
    return faults


def _differ(a: float, b: float) -> bool:
    return not math.isclose(a, b, rel_tol=1e-8, abs_tol=_SLACK)


class _Checker:
    def __init__(self, problem: Problem, settings: Settings, result: Result) -> None:
        self.problem, self.whole = problem, settings.whole_units
        network = routing.Problem(plan_date=problem.plan_date, services=(), orders=(), transfers=problem.transfers)
        self.handling = LegChecker(network, routing.Settings(timing="day")).handling
        self.supplies = {(supply.location, supply.product): supply.units for supply in problem.supplies}
        self.required = [
            number
            for number, leg in enumerate(problem.services)
            if leg.min_units and leg.tariffs and leg.origin != leg.destination and number not in result.unreachable
            if day_minutes(leg, problem.plan_date) is not None
        ]

    def faults(self, plan: Plan) -> Iterator[str]:
        problem, cost = self.problem, 0.0
        served, started, carried, booked = (defaultdict(float) for _ in range(4))
        for shipment in plan.shipments:
            yield from self._path_faults(shipment)
            product = problem.demands[shipment.demand].product
            served[shipment.demand] += shipment.quantity
            started[shipment.origin, product.name] += shipment.quantity
            for service in shipment.services:
                carried[service, product] += shipment.quantity
            if (life := product.shelf_life) and shipment.minutes > life.minutes:
                cost += float(life.cost_per_hour or 0) * shipment.quantity * (shipment.minutes - life.minutes) / 60
        for shortfall in plan.shortfalls:
            served[shortfall.demand] += shortfall.quantity
        if any(_differ(served[n], float(demand.quantity)) for n, demand in enumerate(problem.demands)):
            yield "a demand is neither served nor listed as short"
        if any((most := self.supplies.get(key)) is not None and n > float(most) + _SLACK for key, n in started.items()):
            yield "a supply is exceeded"
        totals = defaultdict(float)
        for booking in plan.bookings:
            offered = problem.services[booking.service].tariffs
            cost += booking_cost(offered, booking.tariff, booking.units, booking.vehicles)
            for product, units in booking.units.items():
                booked[booking.service, product] += units
                totals[booking.service] += units
        if any(_differ(carried[key], booked[key]) for key in {*carried, *booked}):
            yield "what is booked is not what travels"
        for number in {*totals, *self.required}:
            leg = problem.services[number]
            most = math.inf if leg.capacity_units is None else float(leg.capacity_units)
            if not float(leg.min_units or 0) - _SLACK <= totals[number] <= most + _SLACK:
                yield f"the limits from {leg.origin} to {leg.destination} are broken"
        if abs(cost - float(plan.cost)) > 0.0051 + 1e-9 * cost or sum(s.cost for s in plan.shipments) != plan.cost:
            yield f"it costs {cost:.2f}, not {plan.cost}"
        if _differ(sum(s.quantity * s.minutes for s in plan.shipments) / 60, plan.unit_hours):
            yield "its unit-hours are wrong"

    def _path_faults(self, shipment: Shipment) -> Iterator[str]:
        demand, legs = self.problem.demands[shipment.demand], [self.problem.services[s] for s in shipment.services]
        places = [shipment.origin, *(leg.destination for leg in legs)]
        if (
            [leg.origin for leg in legs] != places[:-1]
            or places[-1] != demand.destination
            or len(set(places)) < len(places)
        ):
            yield f"a path of {demand.order_id} is broken"
        if shipment.origin != demand.origin and (
            demand.origin or (shipment.origin, demand.product.name) not in self.supplies
        ):
            yield f"{demand.order_id} starts at the wrong place"
        if shipment.quantity <= 0 or (self.whole and _differ(shipment.quantity, round(shipment.quantity))):
            yield f"a quantity of {demand.order_id} is not allowed"
        parts = [day_minutes(leg, self.problem.plan_date) for leg in legs]
        parts += [boarding and boarding[1] for boarding in map(self.handling, [None, *legs], legs)]
        if None in parts or (legs and not legs[-1].unloading):
            yield f"{demand.order_id} takes a service that it cannot"
        elif sum(filter(None, parts)) != shipment.minutes:
            yield f"the hours of {demand.order_id} are wrong"
        if (life := demand.product.shelf_life) and life.cost_per_hour is None and shipment.minutes > life.minutes:
            yield f"{demand.order_id} is over its shelf life"
