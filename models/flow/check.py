"""Follows every path of every plan again, and prices the plan again. It shares no code with the solver."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta

from ..checker.volume_prices import Booked, VolumePricer
from ..rating.volumes import Product
from ..routing import problem as routing
from ..routing.checker.legs import LegChecker, day_minutes
from .problem import Demand, Plan, Problem, Result, Settings, Shipment

QUANTITY_TOLERANCE = 1e-4
RELATIVE_QUANTITY_TOLERANCE = 1e-8
"""A solver's quantities are not exact, and their errors add up over a plan's paths."""
COST_TOLERANCE = 0.0051
RELATIVE_COST_TOLERANCE = 1e-9
"""A plan's cost is rounded to cents, so it may be half a cent from the exact cost, and a little more through noise."""
LAST_MINUTE = time(23, 59)
"""A service with no departure time leaves on demand until this time."""
ONE_DAY = timedelta(days=1)


def check(problem: Problem, settings: Settings, result: Result) -> list[str]:
    """Returns a sentence for each fault in the result's plans. An empty list means that they are sound."""
    checker = PlanChecker(problem, settings, result)
    faults = []
    for point, plan in enumerate(result.plans, start=1):
        faults += [f"point {point}: {fault}" for fault in checker.faults(plan)]
    if not all(_is_dearer_and_faster(later, earlier) for earlier, later in itertools.pairwise(result.plans)):
        faults.append("a point is dominated")
    return faults


def _is_dearer_and_faster(plan: Plan, other: Plan) -> bool:
    return plan.cost > other.cost and plan.unit_hours < other.unit_hours


def _differ(quantity: float, other: float) -> bool:
    """Returns whether two quantities are further apart than a solver's noise could explain."""
    return not math.isclose(quantity, other, rel_tol=RELATIVE_QUANTITY_TOLERANCE, abs_tol=QUANTITY_TOLERANCE)


def _bookings_by_service(plan: Plan) -> dict[int, list[Booked]]:
    bookings = defaultdict(list)
    for booking in plan.bookings:
        bookings[booking.service].append(Booked(booking.tariff, booking.units, booking.vehicles))
    return bookings


class PlanChecker:
    """Tests the plans of one result against the problem as it was given."""

    def __init__(self, problem: Problem, settings: Settings, result: Result) -> None:
        self.problem = problem
        self.whole_units = settings.whole_units
        self.pricers = [VolumePricer(service.tariffs, service.km, settings.exact_rates) for service in problem.services]
        self.supplies = {(supply.location, supply.product): supply.units for supply in problem.supplies}
        self.compulsory_services = [
            number
            for number, service in enumerate(problem.services)
            if self._has_minimum_in_force(service) and number not in result.unreachable
        ]
        transfers = routing.Problem(plan_date=problem.plan_date, services=(), orders=(), transfers=problem.transfers)
        self.leg_checker = LegChecker(transfers, routing.Settings(timing="day"))

    def faults(self, plan: Plan) -> Iterator[str]:
        """Yields each fault of the plan: first those of single shipments, and then those of its totals."""
        for shipment in plan.shipments:
            demand = self.problem.demands[shipment.demand]
            yield from self._path_faults(shipment, demand)
            yield from self._quantity_faults(shipment, demand)
            yield from self._timing_faults(shipment, demand)
            yield from self._departure_faults(shipment, demand)
        yield from self._demand_faults(plan)
        yield from self._supply_faults(plan)
        yield from self._booking_faults(plan)
        yield from self._service_limit_faults(plan)
        yield from self._objective_faults(plan)

    def _has_minimum_in_force(self, service: routing.Service) -> bool:
        """Returns whether the service has a min_units, and can be booked: it has a tariff and runs on the plan date."""
        if not service.min_units or not service.tariffs:
            return False
        return day_minutes(service, self.problem.plan_date) is not None

    def _legs_of(self, shipment: Shipment) -> list[routing.Service]:
        return [self.problem.services[number] for number in shipment.services]

    def _path_faults(self, shipment: Shipment, demand: Demand) -> Iterator[str]:
        """Yields a fault unless the legs join up from an allowed origin to the destination, with no location twice."""
        legs = self._legs_of(shipment)
        locations = [shipment.origin, *(leg.destination for leg in legs)]
        legs_join = [leg.origin for leg in legs] == locations[:-1]
        repeats_a_location = len(set(locations)) < len(locations)
        if not legs_join or locations[-1] != demand.destination or repeats_a_location:
            yield f"a path of {demand.order_id} is broken"

        collects_on_the_way = any(leg.own_origin_only for leg in legs[1:])
        if collects_on_the_way or any(leg.own_destination_only for leg in legs[:-1]):
            yield f"a path of {demand.order_id} goes by way of another customer"

        if demand.origin:
            origin_is_allowed = shipment.origin == demand.origin
        else:
            origin_is_allowed = (shipment.origin, demand.product.name) in self.supplies
        if not origin_is_allowed:
            yield f"{demand.order_id} starts at the wrong place"

    def _quantity_faults(self, shipment: Shipment, demand: Demand) -> Iterator[str]:
        """Yields a fault unless the quantity is positive, and whole where the settings ask for that."""
        breaks_whole_units = self.whole_units and _differ(shipment.quantity, round(shipment.quantity))
        if shipment.quantity <= 0 or breaks_whole_units:
            yield f"a quantity of {demand.order_id} is not allowed"

    def _timing_faults(self, shipment: Shipment, demand: Demand) -> Iterator[str]:
        """Yields a fault unless the journey can be made, takes the minutes stated, and keeps a hard shelf life."""
        minutes = self._journey_minutes(self._legs_of(shipment))
        if minutes is None:
            yield f"{demand.order_id} takes a service that it cannot"
        elif minutes != shipment.minutes:
            yield f"the hours of {demand.order_id} are wrong"

        shelf_life = demand.product.shelf_life
        if shelf_life and shelf_life.cost_per_hour is None and shipment.minutes > shelf_life.minutes:
            yield f"{demand.order_id} is over its shelf life"

    def _departure_faults(self, shipment: Shipment, demand: Demand) -> Iterator[str]:
        """Yields a fault if the goods are ready too late for one of the legs."""
        ready_at = demand.ready_at
        if ready_at and not all(self._can_be_booked(leg, ready_at) for leg in self._legs_of(shipment)):
            yield f"{demand.order_id} takes a departure that it is too late for"

    def _can_be_booked(self, leg: routing.Service, ready_at: datetime) -> bool:
        """Returns whether goods make the cut-off on the plan date, or that of a departure at most a day's wait away."""
        ready_minute = math.ceil(ready_at.timestamp() / 60)
        boards_at = datetime.fromtimestamp(ready_minute * 60, UTC)
        if leg.loading:
            boards_at += timedelta(minutes=leg.cutoff_minutes)

        def leaves_at(day: date, if_on_demand: time) -> datetime:
            return datetime.combine(day, leg.departure_time or if_on_demand, leg.timezone).astimezone(UTC)

        if boards_at <= leaves_at(self.problem.plan_date, LAST_MINUTE):
            return True
        first_day = boards_at.astimezone(leg.timezone).date()
        for day in (first_day, first_day + ONE_DAY, first_day + 2 * ONE_DAY):
            is_in_time = boards_at <= leaves_at(day, LAST_MINUTE) and leaves_at(day, time(0)) <= boards_at + ONE_DAY
            if is_in_time and day_minutes(leg, day) is not None:
                return True
        return False

    def _journey_minutes(self, legs: list[routing.Service]) -> int | None:
        """Returns the minutes of the legs and their transfers, or None if cargo cannot make this journey.

        It cannot if a leg does not run on the plan date or may not be boarded, or if the last may not be unloaded.
        """
        if legs and not legs[-1].unloading:
            return None
        minutes = 0
        previous_leg = None
        for leg in legs:
            leg_minutes = day_minutes(leg, self.problem.plan_date)
            boarding = self.leg_checker.handling(previous_leg, leg)
            if leg_minutes is None or boarding is None:
                return None
            _, transfer_minutes = boarding
            minutes += transfer_minutes + leg_minutes
            previous_leg = leg
        return minutes

    def _demand_faults(self, plan: Plan) -> Iterator[str]:
        """Yields a fault unless each demand's shipments and shortfall add up to its quantity, so that none vanishes."""
        accounted_for: dict[int, float] = defaultdict(float)
        for part in (*plan.shipments, *plan.shortfalls):
            accounted_for[part.demand] += part.quantity
        demands = enumerate(self.problem.demands)
        if any(_differ(accounted_for[number], float(demand.quantity)) for number, demand in demands):
            yield "a demand is neither served nor listed as short"

    def _supply_faults(self, plan: Plan) -> Iterator[str]:
        """Yields one fault if more of a product starts at any location than that location supplies."""
        units_started: dict[tuple[str, str], float] = defaultdict(float)
        for shipment in plan.shipments:
            product = self.problem.demands[shipment.demand].product
            units_started[shipment.origin, product.name] += shipment.quantity
        for supply_point, units in units_started.items():
            supply = self.supplies.get(supply_point)
            if supply is not None and units > float(supply) + QUANTITY_TOLERANCE:
                yield "a supply is exceeded"
                return

    def _booking_faults(self, plan: Plan) -> Iterator[str]:
        """Yields a fault unless each service is booked for just the units of each product that the shipments put on."""
        carried: dict[tuple[int, Product], float] = defaultdict(float)
        for shipment in plan.shipments:
            product = self.problem.demands[shipment.demand].product
            for service in shipment.services:
                carried[service, product] += shipment.quantity
        booked: dict[tuple[int, Product], float] = defaultdict(float)
        for booking in plan.bookings:
            for product, units in booking.units.items():
                booked[booking.service, product] += units
        if any(_differ(carried[key], booked[key]) for key in {*carried, *booked}):
            yield "what is booked is not what travels"
        by_service = _bookings_by_service(plan).items()
        if any(self.pricers[service].splits_a_rate_card(bookings) for service, bookings in by_service):
            yield "a shipment is split among the weight bands of one rate card"

    def _service_limit_faults(self, plan: Plan) -> Iterator[str]:
        """Yields a fault for each service, in use or compulsory, that is booked under its minimum or over capacity."""
        booked: dict[int, float] = defaultdict(float)
        for booking in plan.bookings:
            for units in booking.units.values():
                booked[booking.service] += units
        for number in {*booked, *self.compulsory_services}:
            service = self.problem.services[number]
            least = float(service.min_units or 0)
            most = math.inf if service.capacity_units is None else float(service.capacity_units)
            if not least - QUANTITY_TOLERANCE <= booked[number] <= most + QUANTITY_TOLERANCE:
                yield f"the limits from {service.origin} to {service.destination} are broken"

    def _objective_faults(self, plan: Plan) -> Iterator[str]:
        """Yields a fault unless the plan's cost and unit-hours are what its bookings and shipments come to."""
        cost = self._spoilage_cost(plan) + self._freight_cost(plan)
        if cost == math.inf:
            yield "a booking is outside its tariff's limits"
        is_mispriced = abs(cost - float(plan.cost)) > COST_TOLERANCE + RELATIVE_COST_TOLERANCE * cost
        shares_add_up = sum(shipment.cost for shipment in plan.shipments) == plan.cost
        if is_mispriced or not shares_add_up:
            yield f"it costs {cost:.2f}, not {plan.cost}"

        unit_minutes = sum(shipment.quantity * shipment.minutes for shipment in plan.shipments)
        if _differ(unit_minutes / 60, plan.unit_hours):
            yield "its unit-hours are wrong"

    def _spoilage_cost(self, plan: Plan) -> float:
        """Returns what the plan's units lose for the hours that they travel beyond their shelf life."""
        cost = 0.0
        for shipment in plan.shipments:
            shelf_life = self.problem.demands[shipment.demand].product.shelf_life
            if shelf_life and shipment.minutes > shelf_life.minutes:
                hours_over = (shipment.minutes - shelf_life.minutes) / 60
                cost += float(shelf_life.cost_per_hour or 0) * shipment.quantity * hours_over
        return cost

    def _freight_cost(self, plan: Plan) -> float:
        """Returns what the plan's bookings cost by the checkers' own prices, whatever the bookings themselves say."""
        by_service = _bookings_by_service(plan).items()
        return sum(sum(self.pricers[service].costs(bookings)) for service, bookings in by_service)
