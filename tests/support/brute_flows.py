"""Small flow problems, and their frontiers by brute force."""

import itertools
import math
import random
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from freightplan.models import flow, routing

MONDAY = date(2026, 1, 5)
EVERY_KIND_OF_BASIS = ("unit", "unit", "pallet", "trip", "shipment")
MOST_VEHICLES = 40


def leg(origin, destination, rate, hours, basis="unit", pallets_per_trip=None, mode="truck", **service_fields):
    """Returns a service with one tariff."""
    tariff = routing.Tariff(rate=Decimal(rate), basis=basis, pallets_per_trip=pallets_per_trip)
    return routing.Service(
        carrier="C",
        mode=mode,
        origin=origin,
        destination=destination,
        transit_minutes=hours * 60,
        tariffs=(tariff,),
        **service_fields,
    )


def product(name="P", shelf_hours=None, spoilage_per_hour=None, **product_fields):
    shelf_life = None
    if shelf_hours:
        shelf_life = routing.ShelfLife(minutes=shelf_hours * 60, cost_per_hour=spoilage_per_hour)
    return flow.Product(name=name, shelf_life=shelf_life, **product_fields)


def flow_problem(services, *orders, **problem_fields):
    """Returns Monday's problem. Each order is a product, a quantity, an origin and a destination."""
    demands = tuple(
        flow.Demand(
            order_id=str(number), product=goods, quantity=Decimal(quantity), origin=origin, destination=destination
        )
        for number, (goods, quantity, origin, destination) in enumerate(orders)
    )
    return flow.Problem(plan_date=MONDAY, services=tuple(services), demands=demands, **problem_fields)


def random_problem(seed, locations="ABCDE", service_count=11, bases=EVERY_KIND_OF_BASIS, most_units=2):
    """Returns a problem with a perishable order from A, and an order that either A or B may supply."""
    chance = random.Random(seed)
    services = [_random_service(chance, locations, bases, most_units) for _ in range(service_count)]
    fresh = product("fresh", shelf_hours=chance.randint(4, 9), spoilage_per_hour=chance.choice([None, Decimal(2)]))
    durable = product(units_per_pallet=Decimal(2))
    return flow_problem(
        services,
        (fresh, chance.randint(1, most_units), "A", locations[-1]),
        (durable, chance.randint(1, most_units), None, chance.choice(locations[-2:])),
        supplies=(flow.Supply(location="A", product="P", units=Decimal(1)), flow.Supply(location="B", product="P")),
        transfers=tuple(
            routing.Transfer(location=location, from_mode="truck", to_mode="train", handling_minutes=180)
            for location in "CD"
        ),
    )


def _random_service(chance, locations, bases, most_units):
    """Returns a service. Three in ten have a capacity, one in ten a minimum, and two in ten a second tariff."""
    capacity = {"capacity_units": Decimal(chance.randint(1, most_units))}
    limits = chance.choice([{}, {}, capacity] * 3 + [{"min_units": Decimal(1)}])
    mode = chance.choice(["truck", "train"])
    pallets_per_trip = Decimal(chance.randint(1, 2))
    origin, destination = chance.sample(locations, 2)
    rate = chance.randint(0, 9)
    hours = chance.randint(0, 5)
    service = leg(origin, destination, rate, hours, chance.choice(bases), pallets_per_trip, mode, **limits)
    if chance.random() < 0.2:
        return replace(service, tariffs=(*service.tariffs, routing.Tariff(rate=Decimal(6), basis="unit")))
    return service


class Journey(NamedTuple):
    """The way that one unit travels."""

    product: flow.Product
    origin: str
    services: tuple[int, ...]
    hours: float
    spoilage: float


class Plan(NamedTuple):
    units_sent: int
    cost: float
    unit_hours: float


def brute_force_frontier(problem):
    """Returns the cost and unit-hours of each efficient plan, by sending every unit every way, or not at all."""
    choices_by_unit = []
    usable_services = set()
    for demand in problem.demands:
        journeys = list(_journeys(problem, demand))
        usable_services.update(service for journey in journeys for service in journey.services)
        choices_by_unit += [[None, *journeys]] * int(demand.quantity)

    plans = []
    for choices in itertools.product(*choices_by_unit):
        plan = _plan_of(problem, [journey for journey in choices if journey], usable_services)
        if plan:
            plans.append(plan)

    most_sent = max((plan.units_sent for plan in plans), default=0)
    frontier = []
    least_unit_hours = math.inf
    for plan in sorted(plans):
        if plan.units_sent == most_sent and plan.unit_hours < least_unit_hours:
            frontier.append((plan.cost, plan.unit_hours))
            least_unit_hours = plan.unit_hours
    return frontier


def _journeys(problem, demand):
    """Yields every journey that a unit of the demand may make, leaving out those over a hard shelf life."""
    suppliers = [supply.location for supply in problem.supplies if supply.product == demand.product.name]
    origins = [demand.origin] if demand.origin else suppliers
    shelf_life = demand.product.shelf_life
    for origin in origins:
        for services in _simple_paths(problem, [origin], demand.destination):
            hours = _hours(problem, services)
            hours_over = max(0, hours - shelf_life.minutes / 60) if shelf_life else 0
            if not hours_over:
                yield Journey(demand.product, origin, services, hours, spoilage=0)
            elif shelf_life.cost_per_hour:
                yield Journey(demand.product, origin, services, hours, float(shelf_life.cost_per_hour) * hours_over)


def _simple_paths(problem, visited, destination):
    """Yields each chain of services from the last location visited to the destination that repeats no location."""
    if visited[-1] == destination:
        yield ()
        return
    for number, service in enumerate(problem.services):
        if service.origin == visited[-1] and service.destination not in visited:
            for rest in _simple_paths(problem, [*visited, service.destination], destination):
                yield (number, *rest)


def _hours(problem, services):
    """Returns the hours of a chain of services, with those of the transfers between them."""
    legs = [problem.services[number] for number in services]
    minutes = sum(service.transit_minutes for service in legs)
    for arriving, leaving in itertools.pairwise(legs):
        for transfer in problem.transfers:
            if (transfer.location, transfer.from_mode, transfer.to_mode) == (
                leaving.origin,
                arriving.mode,
                leaving.mode,
            ):
                minutes += transfer.handling_minutes
    return minutes / 60


def _plan_of(problem, journeys, usable_services):
    """Returns the plan in which one unit makes each of the journeys, or None if that breaks a limit."""
    for supply in problem.supplies:
        units = sum((journey.origin, journey.product.name) == (supply.location, supply.product) for journey in journeys)
        if supply.units is not None and units > supply.units:
            return None

    cost = sum(journey.spoilage for journey in journeys)
    for number in usable_services:
        service = problem.services[number]
        on_board = [journey.product for journey in journeys if number in journey.services]
        if not (service.min_units or 0) <= len(on_board) <= (service.capacity_units or math.inf):
            return None
        cost += least_charge(service.tariffs, on_board)
    if cost == math.inf:
        return None
    return Plan(len(journeys), round(cost, 6), sum(journey.hours for journey in journeys))


def least_charge(tariffs, units):
    """Returns the cheapest of all the ways to share the units, each given by its product, among the tariffs."""
    charges = []
    for tariff_numbers in itertools.product(range(len(tariffs)), repeat=len(units)):
        units_by_tariff = [[] for _ in tariffs]
        for unit, tariff_number in zip(units, tariff_numbers, strict=True):
            units_by_tariff[tariff_number].append(unit)
        bases_booked = [tariff.basis for tariff, load in zip(tariffs, units_by_tariff, strict=True) if load]
        banded_bases = {tariff.basis for tariff in tariffs if tariff.min_kg or tariff.max_kg} - {"trip"}
        if all(bases_booked.count(basis) <= 1 for basis in banded_bases):
            charges.append(sum(map(_charge, tariffs, units_by_tariff)))
    return min(charges)


def _charge(tariff, units):
    """Returns what the units pay together under one tariff, or infinity if it does not take them."""
    if not units:
        return 0
    if (tariff.basis == "kg" or tariff.min_kg or tariff.max_kg) and any(unit.weight_kg is None for unit in units):
        return math.inf
    kg = sum(unit.weight_kg or 0 for unit in units)
    if tariff.volumetric_divisor:
        kg = max(kg, sum(unit.volume_cm3 for unit in units) / tariff.volumetric_divisor)
    min_kg = tariff.min_kg or 0
    max_kg = tariff.max_kg or math.inf
    pallets = sum(1 / unit.units_per_pallet for unit in units)

    if tariff.basis == "trip":
        for vehicles in range(math.ceil(pallets / tariff.pallets_per_trip), MOST_VEHICLES):
            if min_kg <= kg <= max_kg or min_kg <= kg / vehicles <= max_kg:
                return float(vehicles * max(tariff.rate, tariff.minimum_charge))
        return math.inf
    if kg > max_kg or (kg < min_kg and tariff.basis != "kg"):
        return math.inf
    counts = {"unit": len(units), "pallet": pallets, "shipment": 1, "kg": max(kg, min_kg)}
    return float(max(tariff.rate * counts[tariff.basis], tariff.minimum_charge))


def random_tariff(chance):
    """Returns a tariff of any basis, which mostly has a band, a minimum charge or a divisor that a few kg can reach."""
    min_kg = chance.choice([None, None, Decimal(chance.randint(2, 8))])
    return routing.Tariff(
        rate=Decimal(chance.randint(1, 9)),
        basis=chance.choice(["unit", "pallet", "kg", "trip", "shipment"]),
        pallets_per_trip=Decimal(chance.randint(1, 2)),
        minimum_charge=Decimal(chance.choice([0, chance.randint(5, 20)])),
        min_kg=min_kg,
        max_kg=chance.choice([None, (min_kg or 0) + Decimal(chance.randint(1, 7))]),
        volumetric_divisor=chance.choice([None, Decimal(1000)]),
    )
