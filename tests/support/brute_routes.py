"""The frontier of a route order, found by trying every chain with plain datetimes and fractions."""

import math
from datetime import UTC, datetime, time, timedelta
from fractions import Fraction
from typing import NamedTuple

MINUTE = timedelta(minutes=1)
DAY = timedelta(days=1)


class Point(NamedTuple):
    cents: int
    minutes: int


class Boarding(NamedTuple):
    cents: int
    handling_minutes: int
    cutoff_minutes: int


def brute_frontier(problem, order, timing, max_days):
    """The nondominated pairs of cents and minutes over every chain that uses no service twice, cheapest first."""
    points = set(every_chain(problem, order, timing, order.ready_at + timedelta(max_days)))
    for shelf_life in order.shelf_lives:
        points = with_shelf_life(points, shelf_life)
    return sorted(point for point in points if not any(dominates(other, point) for other in points))


def dominates(point, other):
    return point != other and point.cents <= other.cents and point.minutes <= other.minutes


def with_shelf_life(points, shelf_life):
    """The points within a hard shelf life, or else all the points with the cost of running over it."""
    if shelf_life.cost_per_hour is None:
        return {point for point in points if point.minutes <= shelf_life.minutes}
    spoiled = set()
    for point in points:
        hours_over = Fraction(max(0, point.minutes - shelf_life.minutes), 60)
        spoiled.add(Point(point.cents + cents(Fraction(shelf_life.cost_per_hour) * hours_over), point.minutes))
    return spoiled


def every_chain(problem, order, timing, deadline):
    """The point of each chain that delivers the order by the deadline, found depth first."""

    def completions(location, now, cents_so_far, chain):
        previous = problem.services[chain[-1]] if chain else None
        if location == order.destination and previous.unloading:
            yield Point(cents_so_far, (now - order.ready_at) // MINUTE)
            return
        for number, service in enumerate(problem.services):
            if service.origin != location or service.destination == location or number in chain:
                continue
            freight = cheapest_charge(service, order)
            boarding = board(problem, previous, service)
            if freight is None or boarding is None:
                continue
            if timing == "timetable":
                arrives = arrival_by_timetable(service, now, boarding, deadline)
            else:
                arrives = arrival_by_day(service, now, boarding, problem.plan_date)
            if arrives is not None and arrives <= deadline:
                total = cents_so_far + boarding.cents + freight
                yield from completions(service.destination, arrives, total, [*chain, number])

    return completions(order.origin, order.ready_at, 0, [])


def board(problem, previous, service):
    """What it takes to board a service after the previous one, or None if cargo cannot."""
    rules = previous.interchange.changes if previous and previous.interchange and service.interchange else ()
    for rule in rules:
        if rule.to in service.interchange.labels:
            return board_by_rule(problem, previous, service, rule)
    if previous and previous.voyage and (previous.voyage, previous.carrier) == (service.voyage, service.carrier):
        return Boarding(0, 0, 0)
    return board_from_the_shore(problem, previous, service)


def board_by_rule(problem, previous, service, rule):
    """What it takes to board where the carrier has a rule for that change, or None if cargo cannot."""
    if rule.kind == "aboard":
        return Boarding(0, 0, 0)
    usual = board_from_the_shore(problem, previous, service)
    if rule.kind == "barred" or usual is None:
        return None
    transfer_cents, handling, cutoff = usual
    if rule.kind == "transhipment":
        return Boarding(transfer_cents, handling, min(cutoff, rule.minutes))
    least_handling = max(handling, rule.minutes)
    return Boarding(transfer_cents, least_handling, max(0, handling + cutoff - least_handling))


def board_from_the_shore(problem, previous, service):
    if not service.loading or (previous and not previous.unloading):
        return None
    transfer = transfer_between(problem, previous, service) if previous else None
    if transfer is None:
        return Boarding(0, 0, service.cutoff_minutes)
    return Boarding(cents(transfer.cost), transfer.handling_minutes, service.cutoff_minutes)


def transfer_between(problem, previous, service):
    """The transfer that fits and names the most modes, then the dearest, then the slowest. None if none fits."""

    def fits(transfer):
        modes_fit = transfer.from_mode in (None, previous.mode) and transfer.to_mode in (None, service.mode)
        return transfer.location == service.origin and modes_fit

    def precedence(transfer):
        return bool(transfer.from_mode) + bool(transfer.to_mode), cents(transfer.cost), transfer.handling_minutes

    return max(filter(fits, problem.transfers), key=precedence, default=None)


def cents(amount):
    """The amount in whole cents, rounded half up."""
    return math.floor(Fraction(amount) * 100 + Fraction(1, 2))


def cheapest_charge(service, order):
    """The cents of the service's cheapest tariff for the order, or None if it has no room or no tariff applies."""
    if service.capacity_units is not None and order.units > service.capacity_units:
        return None
    charges = [charge(tariff, order) for tariff in service.tariffs]
    return min((amount for amount in charges if amount is not None), default=None)


def charge(tariff, order):
    """The cents that the tariff charges for the order, or None if it does not apply."""
    kilograms = chargeable_kilograms(tariff, order)
    if not takes_weight(tariff, kilograms):
        return None
    freight = Fraction(tariff.rate) * charged_quantity(tariff, order, kilograms)
    return cents(max(freight, Fraction(tariff.minimum_charge)) * Fraction(tariff.exchange_rate))


def chargeable_kilograms(tariff, order):
    """The greater of the real and the volumetric weight, or None if the order has no weight."""
    if order.weight_kg is None:
        return None
    if not tariff.volumetric_divisor:
        return Fraction(order.weight_kg)
    return max(Fraction(order.weight_kg), Fraction(order.volume_cm3) / Fraction(tariff.volumetric_divisor))


def takes_weight(tariff, kilograms):
    """Whether the tariff applies at this weight. A rate per kilogram also takes a load that is below its band."""
    if kilograms is None:
        return tariff.basis != "kg" and not tariff.min_kg and tariff.max_kg is None
    if tariff.max_kg is not None and kilograms > tariff.max_kg:
        return False
    return tariff.basis == "kg" or kilograms >= (tariff.min_kg or 0)


def charged_quantity(tariff, order, kilograms):
    match tariff.basis:
        case "shipment":
            return 1
        case "unit":
            return Fraction(order.units)
        case "pallet":
            return order.pallets
        case "trip":
            return math.ceil(order.pallets / Fraction(tariff.pallets_per_trip))
        case "kg":
            return max(kilograms, Fraction(tariff.min_kg or 0))


def arrival_by_day(service, now, boarding, plan_date):
    """The arrival with day timing, which has no waiting and no cut-off, or None if the service does not run."""
    if not runs(service, plan_date):
        return None
    border_minutes = service.crossing.overall_minutes if service.crossing else 0
    return now + (boarding.handling_minutes + border_minutes) * MINUTE + transit(service, plan_date)


def arrival_by_timetable(service, now, boarding, deadline):
    """The arrival of the first departure that the cargo can catch, or None if none leaves by the deadline."""
    earliest = now + (boarding.handling_minutes + boarding.cutoff_minutes) * MINUTE
    day = earliest.astimezone(service.timezone).date()
    while moment(day, time(0), service.timezone) <= deadline:
        if service.departure_time is None:
            departs = max(moment(day, time(0), service.timezone), earliest)
        else:
            departs = moment(day, service.departure_time, service.timezone)
        if runs(service, day) and departs >= earliest:
            under_way = soonest_across(service.crossing, departs, deadline) if service.crossing else departs
            return under_way + transit(service, day)
        day += DAY
    return None


def soonest_across(crossing, at_border, deadline):
    """When a truck can first be across, or a moment past the deadline if it cannot be in time.

    The truck tries joining the queue at once and at each later half hour, as every change of wait falls on one.
    """
    soonest = deadline + MINUTE
    joins = at_border
    while joins < soonest:
        local = joins.astimezone(crossing.timezone).replace(tzinfo=None)
        if is_open(crossing, local):
            soonest = min(soonest, joins + crossing.hourly_minutes[local.weekday() * 24 + local.hour] * MINUTE)
        joins += (30 - joins.minute % 30) * MINUTE
    return soonest


def is_open(crossing, local):
    """Whether this local time lies in the opening hours that began today, or in those that began yesterday."""
    for day in (local.date(), local.date() - DAY):
        opens = datetime.combine(day, crossing.opens)
        closes = datetime.combine(day, crossing.closes)
        if closes <= opens:
            closes += DAY
        if day.weekday() in crossing.weekdays and opens <= local < closes:
            return True
    return False


def runs(service, day):
    is_valid = service.valid_from <= day <= service.valid_to
    return is_valid and day.weekday() in service.weekdays and day not in service.holidays


def transit(service, day):
    """The time in transit when leaving on this local day."""
    arrival = service.arrival
    if arrival is None:
        return service.transit_minutes * MINUTE
    arrives = moment(day + timedelta(arrival.day_offset), arrival.clock, arrival.timezone)
    return arrives - moment(day, service.departure_time, service.timezone)


def moment(day, clock, zone):
    return datetime.combine(day, clock, zone).astimezone(UTC)
