"""The independent checker. It balances every product at every place and period again, and prices the plan.

It shares no code with the solver, so a fault in one does not hide in the other.
"""

import math
from collections import defaultdict
from collections.abc import Iterator

from ..checker.volume_prices import Booked, VolumePricer
from .problem import Booking, Level, Plan, Problem, Result, Service, Settings

Faults = Iterator[str]
_Position = tuple[str, str, int]
"""A location, a product and a period."""

_TOLERANCE = 1e-3
"""Pallets and a booking's price may be off by this much, which is well above a solver's noise."""
_ROUNDING_TO_CENTS = 0.0051
"""A published cost is rounded to the cent, so it may be off by half a cent and a little noise."""
_RELATIVE_NOISE = 1e-7
"""A solver's noise grows with the amounts, so a cost may also be off by this share of the plan's whole cost."""


def check(problem: Problem, settings: Settings, result: Result) -> list[str]:
    """Returns a sentence for each fault of the result's plan. A sound plan has none, and nor has a missing one."""
    plan = result.plan
    if plan is None:
        return []
    prices = _booking_prices(problem, settings, plan)
    leaving = _pallets_leaving(plan)
    staying = _pallets_staying(problem, result, plan)
    return [
        *_price_faults(prices),
        *_rate_card_faults(problem, settings, plan),
        *_collection_faults(problem, plan),
        *_delivery_faults(plan, staying),
        *_supply_faults(problem, plan),
        *_outlet_faults(settings, plan),
        *_facility_faults(problem, leaving),
        *_waiting_faults(problem, staying),
        *_stock_faults(problem, plan, staying),
        *_unmet_demand_faults(result, plan),
        *_cost_faults(plan, _costs(problem, plan, prices, leaving)),
    ]


def _booking_prices(problem: Problem, settings: Settings, plan: Plan) -> list[tuple[Booking, float]]:
    """Returns each booking with its right price, which is infinite if it is not on offer or breaks a limit."""
    services = set(problem.services)
    prices = []
    for service, bookings in _bookings_by_service(plan).items():
        pricer = VolumePricer(service.tariffs if service in services else (), service.km, settings.exact_rates)
        prices += zip(bookings, pricer.costs(_in_units(problem, bookings)), strict=True)
    return prices


def _bookings_by_service(plan: Plan) -> dict[Service, list[Booking]]:
    bookings = defaultdict(list)
    for booking in plan.bookings:
        bookings[booking.service].append(booking)
    return bookings


def _in_units(problem: Problem, bookings: list[Booking]) -> list[Booked]:
    products = {item.product.name: item.product for item in problem.items}
    booked = []
    for booking in bookings:
        units = {
            products[name]: pallets * float(products[name].units_per_pallet)
            for name, pallets in booking.pallets.items()
        }
        booked.append(Booked(booking.tariff, units, booking.vehicles))
    return booked


def _pallets_leaving(plan: Plan) -> dict[tuple[str, int], float]:
    """Returns the pallets that are booked to leave each location in each period."""
    leaving: dict[tuple[str, int], float] = defaultdict(float)
    for booking in plan.bookings:
        leaving[booking.service.origin, booking.service.period] += sum(booking.pallets.values())
    return leaving


def _pallets_staying(problem: Problem, result: Result, plan: Plan) -> dict[_Position, float]:
    """Returns, by location, product and period, the pallets that start or arrive there less those that leave."""
    staying: dict[_Position, float] = defaultdict(float, plan.sourced)
    for stock in problem.stock:
        staying[stock.location, stock.product, stock.period] += stock.pallets
    for stock in result.stranded:
        staying[stock.location, stock.product, stock.period] -= stock.pallets
    for booking in plan.bookings:
        service = booking.service
        for product, pallets in booking.pallets.items():
            staying[service.origin, product, service.period] -= pallets
            staying[service.destination, product, service.period + service.lead] += pallets
    return dict(staying)


def _price_faults(prices: list[tuple[Booking, float]]) -> Faults:
    """Yields a fault for each booking that carries a negative amount, or does not cost its right price."""
    for booking, price in prices:
        if min(booking.pallets.values()) < 0 or not math.isclose(price, booking.cost, abs_tol=_TOLERANCE):
            service = booking.service
            yield f"a booking from {service.origin} to {service.destination} is not on offer at its price"


def _rate_card_faults(problem: Problem, settings: Settings, plan: Plan) -> Faults:
    for service, bookings in _bookings_by_service(plan).items():
        pricer = VolumePricer(service.tariffs, service.km, settings.exact_rates)
        if len(bookings) > 1 and pricer.splits_a_rate_card(_in_units(problem, bookings)):
            yield "a shipment is split among the weight bands of one rate card"


def _collection_faults(problem: Problem, plan: Plan) -> Faults:
    """Yields a fault if the services that only collect take more from a location than sets out from it."""
    uncollected: dict[tuple[str, int], float] = defaultdict(float)
    for (supplier, _, period), pallets in plan.sourced.items():
        uncollected[supplier, period] += pallets
    for stock in problem.stock:
        uncollected[stock.location, stock.period] += stock.pallets
    for booking in plan.bookings:
        if booking.service.own_origin_only:
            uncollected[booking.service.origin, booking.service.period] -= sum(booking.pallets.values())
    if min(uncollected.values(), default=0) < -_TOLERANCE:
        yield "pallets go by way of another supplier"


def _delivery_faults(plan: Plan, staying: dict[_Position, float]) -> Faults:
    """Yields a fault if the services that only deliver bring more to a location than stays there."""
    undelivered: dict[tuple[str, int], float] = defaultdict(float)
    for (location, _, period), pallets in staying.items():
        undelivered[location, period] += max(pallets, 0)
    for booking in plan.bookings:
        service = booking.service
        if service.own_destination_only:
            undelivered[service.destination, service.period + service.lead] -= sum(booking.pallets.values())
    if min(undelivered.values(), default=0) < -_TOLERANCE:
        yield "pallets go by way of another plant"


def _supply_faults(problem: Problem, plan: Plan) -> Faults:
    """Yields a fault if more of a product is sourced from a location than it supplies over all periods."""
    available = {(supply.location, supply.product): supply.pallets_total for supply in problem.supplies}
    sourced: dict[tuple[str, str], float] = defaultdict(float)
    for (supplier, product, _), pallets in plan.sourced.items():
        sourced[supplier, product] += pallets
    if any(pallets > available.get(supply, 0) + _TOLERANCE for supply, pallets in sourced.items()):
        yield "a supply is exceeded"


def _outlet_faults(settings: Settings, plan: Plan) -> Faults:
    """Yields a fault if a supplier must keep to one outlet in a period, and ships to more."""
    if not settings.single_outlet:
        return
    destinations: dict[tuple[str, int], set[str]] = defaultdict(set)
    for booking in plan.bookings:
        destinations[booking.service.origin, booking.service.period].add(booking.service.destination)
    if any(len(destinations[supplier, period]) > 1 for supplier, _, period in plan.sourced):
        yield "a supplier ships to two locations in one period"


def _facility_faults(problem: Problem, leaving: dict[tuple[str, int], float]) -> Faults:
    """Yields a fault for each facility that more leaves than it allows, in one period or in all."""
    for facility in problem.facilities:
        by_period = [leaving.get((facility.location, period), 0.0) for period in range(len(problem.periods))]
        is_over_in_a_period = max(by_period) > facility.pallets_per_period + _TOLERANCE
        is_over_in_total = sum(by_period) > facility.pallets_total + _TOLERANCE
        if is_over_in_a_period or is_over_in_total:
            yield f"{facility.location} is over its limit"


def _waiting_faults(problem: Problem, staying: dict[_Position, float]) -> Faults:
    """Yields one fault if more leaves a location than is there, or if pallets stay anywhere but at a plant."""
    plants = {forecast.location for forecast in problem.forecasts}
    for (location, _, _), pallets in staying.items():
        comes_from_nowhere = pallets < -_TOLERANCE
        waits_on_the_way = pallets > _TOLERANCE and location not in plants
        if comes_from_nowhere or waits_on_the_way:
            yield "pallets wait on the way, or come from nowhere"
            return


def _stock_faults(problem: Problem, plan: Plan, staying: dict[_Position, float]) -> Faults:
    """Yields, outlook by outlook, a fault if a stock level is missing, and one for each that does not add up."""
    with_arrivals = {position for position, pallets in staying.items() if pallets > _TOLERANCE}
    for outlook in problem.probability_by_outlook:
        demand = _demand_in(problem, outlook)
        levels = _levels_in(plan, outlook)
        if (demand.keys() | with_arrivals) - levels.keys():
            yield "a plant's stock is missing"
        for position, level in levels.items():
            previous = levels.get((level.location, level.product, level.period - 1))
            opening = previous.closing if previous else 0
            change = staying.get(position, 0.0) + level.expedited + level.unmet - demand.get(position, 0.0)
            is_negative = min(level.closing, level.expedited) < 0
            if is_negative or abs(opening + change - level.closing) > _TOLERANCE:
                yield f"the stock of {level.product} at {level.location} does not add up"


def _demand_in(problem: Problem, outlook: str | None) -> dict[_Position, float]:
    """Returns the demand of one outlook, which includes the forecasts that name no outlook."""
    demand: dict[_Position, float] = defaultdict(float)
    for forecast in problem.forecasts:
        if forecast.outlook in (None, outlook):
            demand[forecast.location, forecast.product, forecast.period] += forecast.pallets
    return demand


def _levels_in(plan: Plan, outlook: str | None) -> dict[_Position, Level]:
    return {(level.location, level.product, level.period): level for level in plan.levels if level.outlook == outlook}


def _unmet_demand_faults(result: Result, plan: Plan) -> Faults:
    """Yields a fault if the plan leaves more demand unmet than the result lists with a reason."""
    unmet_pallets = sum(level.unmet for level in plan.levels)
    listed_pallets = sum(forecast.pallets for forecast, _ in result.unmet)
    if unmet_pallets > listed_pallets + _TOLERANCE:
        yield "demand is unmet with no reason"


def _costs(
    problem: Problem, plan: Plan, prices: list[tuple[Booking, float]], leaving: dict[tuple[str, int], float]
) -> dict[tuple[int, str], float]:
    """Returns what the plan really costs, by period and component. Expediting what cannot be expedited is infinite."""
    costs: dict[tuple[int, str], float] = defaultdict(float)
    for booking, price in prices:
        costs[booking.service.period, "transport"] += price
    for facility in problem.facilities:
        for period in range(len(problem.periods)):
            if leaving.get((facility.location, period), 0.0) > 0:
                costs[period, "facilities"] += facility.fixed_cost

    items = {item.product.name: item for item in problem.items}
    for outlook, probability in problem.probability_by_outlook.items():
        for level in _levels_in(plan, outlook).values():
            item = items[level.product]
            costs[level.period, "holding"] += probability * level.closing * item.holding_cost
            if level.expedited:
                expedite_cost = math.inf if item.expedite_cost is None else item.expedite_cost
                costs[level.period, "expediting"] += probability * level.expedited * expedite_cost
    return costs


def _cost_faults(plan: Plan, real_costs: dict[tuple[int, str], float]) -> Faults:
    """Yields a fault for each period and component whose cost in the plan is not its real cost."""
    tolerance = _ROUNDING_TO_CENTS + _RELATIVE_NOISE * float(plan.cost)
    for period, component in sorted({*real_costs, *plan.costs}):
        real_cost = real_costs.get((period, component), 0.0)
        stated_cost = plan.costs.get((period, component))
        agrees = abs(real_cost - float(stated_cost or 0)) <= tolerance  # A cost that is not a number never agrees.
        if not agrees:
            yield f"{component} in period {period + 1} costs {real_cost:.2f}, not {stated_cost}"
