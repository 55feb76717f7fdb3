"""Random route problems, and their frontiers by trying every chain with plain datetimes and fractions."""

import math
import random
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal as D
from fractions import Fraction as F
from zoneinfo import ZoneInfo

from freightplan.models.routing import Arrival, Crossing, Order, Problem, Service, ShelfLife, Tariff, Transfer

ZONES = [UTC, *map(ZoneInfo, ["Europe/Paris", "America/Chicago", "Asia/Kolkata", "Australia/Lord_Howe"])]
CLOCK_CHANGES = [date(2026, 3, 6), date(2026, 3, 27), date(2026, 10, 23), date(2026, 10, 30), date(2026, 4, 3)]
MODES = ["truck", "train", "ship"]
MINUTE = timedelta(minutes=1)


def random_tariff(r):
    basis = r.choice(["shipment", "unit", "pallet", "trip", "kg"])
    low = r.choice([None, None, None, D(50), D(100)])
    return Tariff(
        rate=D(r.randrange(0, 4000)) / (1000 if basis == "kg" else 40),
        basis=basis,
        minimum_charge=D(r.choice([0, 0, 30])),
        min_kg=low,
        max_kg=r.choice([None, None, None, D(100), D(500)]),
        volumetric_divisor=r.choice([None, D(6000), D(3000)]),
        pallets_per_trip=D(r.randint(1, 3)),
        exchange_rate=r.choice([D(1), D(1), D("1.085"), D("0.058333")]),
    )


def random_problem(seed, places=5, services=16):
    r = random.Random(seed)
    day, names = r.choice(CLOCK_CHANGES), [f"L{i}" for i in range(places)]
    zones = {name: r.choice(ZONES) for name in names}

    def clock():
        return time(r.choice([0, 1, 2, 2, 9, 17, 23]), r.choice([0, 30]))

    def weekdays():
        return frozenset(r.sample(range(7), r.choice([2, 5, 7, 7])))

    crossing = Crossing(
        name="X",
        hourly_minutes=tuple(r.choice([10, 45, 120, 200]) for _ in range(168)),
        overall_minutes=70,
        timezone=r.choice(ZONES),
        weekdays=weekdays(),
        opens=clock(),
        closes=clock(),
    )
    offered = []
    for _ in range(services):
        first = r.randrange(places - 1)
        ends = (
            (first, r.randint(first + 1, min(first + 2, places - 1)))
            if r.random() < 0.7
            else r.choices(range(places), k=2)
        )
        origin, destination = (names[end] for end in ends)
        leaves = clock() if r.random() < 0.6 else None
        timed = leaves is not None and r.random() < 0.2
        offered.append(
            Service(
                carrier=r.choice("AB"),
                mode=r.choice(MODES),
                origin=origin,
                destination=destination,
                transit_minutes=r.choice([0, 60, r.randrange(2000), r.randrange(2000)]),
                tariffs=tuple(random_tariff(r) for _ in range(r.choice([0, 1, 1, 1, 2, 2, 3]))),
                timezone=zones[origin],
                weekdays=weekdays(),
                departure_time=leaves,
                arrival=Arrival(day_offset=2, clock=clock(), timezone=zones[destination]) if timed else None,
                valid_from=day + timedelta(r.choice([-9, -9, -9, -9, 2])),
                valid_to=day + timedelta(r.choice([3, 90, 90, 90])),
                holidays=frozenset(day + timedelta(r.randrange(6)) for _ in range(r.choice([0, 0, 2]))),
                cutoff_minutes=r.choice([0, 0, 90, 600]),
                capacity_units=r.choice([None, None, None, D(3)]),
                crossing=crossing if r.random() < 0.15 else None,
                voyage=r.choice([None, "V1", "V1", "V2"]),
                loading=r.random() < 0.93,
                unloading=r.random() < 0.93,
            )
        )
    keys = dict.fromkeys((r.choice(names), r.choice([None, *MODES]), r.choice([None, *MODES])) for _ in range(10))
    transfers = [
        Transfer(
            location=at, from_mode=a, to_mode=b, cost=D(r.choice([0, 5, 400])), handling_minutes=r.choice([0, 300])
        )
        for at, a, b in keys
    ]
    orders = []
    for number in range(3):
        ready = datetime.combine(day + timedelta(r.choice([0, 0, 1])), clock(), zones[names[0]]).astimezone(UTC)
        life = ShelfLife(minutes=r.randrange(1000, 9000), cost_per_hour=r.choice([None, D("0.7")]))
        orders.append(
            Order(
                order_id=f"O{number}",
                origin=names[0],
                destination=r.choice(names[-2:]),
                ready_at=ready,
                units=D(r.randint(1, 4)),
                pallets=r.randint(1, 4),
                weight_kg=r.choice([None, D(50), D(100), D("72.5"), D(r.randrange(6000)) / 10]),
                volume_cm3=D(r.choice([0, 250_000, 601_000])),
                late_at=r.choice([None, ready + timedelta(3)]),
                shelf_lives=(life,) if r.random() < 0.3 else (),
            )
        )
    return Problem(plan_date=day, services=tuple(offered), transfers=tuple(transfers), orders=tuple(orders))


def cents(amount):
    return math.floor(F(amount) * 100 + F(1, 2))


def charge(tariff, order):
    kg = None if order.weight_kg is None else F(order.weight_kg)
    if kg is not None and tariff.volumetric_divisor:
        kg = max(kg, F(order.volume_cm3) / F(tariff.volumetric_divisor))
    if kg is None:
        if tariff.basis == "kg" or tariff.min_kg or tariff.max_kg is not None:
            return None
    elif (tariff.max_kg is not None and kg > tariff.max_kg) or (kg < (tariff.min_kg or 0) and tariff.basis != "kg"):
        return None
    count = {
        "shipment": lambda: 1,
        "unit": lambda: F(order.units),
        "pallet": lambda: order.pallets,
        "trip": lambda: math.ceil(order.pallets / F(tariff.pallets_per_trip)),
        "kg": lambda: max(kg, F(tariff.min_kg or 0)),
    }[tariff.basis]()
    return cents(max(F(tariff.rate) * count, F(tariff.minimum_charge)) * F(tariff.exchange_rate))


def runs(service, day):
    valid = service.valid_from <= day <= service.valid_to
    return valid and day.weekday() in service.weekdays and day not in service.holidays


def at(day, clock, zone):
    return datetime.combine(day, clock, zone).astimezone(UTC)


def transit(service, day):
    if not service.arrival:
        return service.transit_minutes * MINUTE
    lands = at(day + timedelta(service.arrival.day_offset), service.arrival.clock, service.arrival.timezone)
    return lands - at(day, service.departure_time, service.timezone)


def across(crossing, moment, deadline):
    best = deadline + MINUTE
    while moment < best:
        local = moment.astimezone(crossing.timezone).replace(tzinfo=None)
        for day in (local.date(), local.date() - timedelta(1)):
            closes = datetime.combine(day + timedelta(int(crossing.closes <= crossing.opens)), crossing.closes)
            if day.weekday() in crossing.weekdays and datetime.combine(day, crossing.opens) <= local < closes:
                best = min(best, moment + crossing.hourly_minutes[local.weekday() * 24 + local.hour] * MINUTE)
        moment += (30 - moment.minute % 30) * MINUTE  # Every change falls on a half hour.
    return best


def arrival(service, earliest, deadline):
    day = earliest.astimezone(service.timezone).date()
    while at(day, time(0), service.timezone) <= deadline:
        leaves = at(day, service.departure_time or time(0), service.timezone)
        leaves = max(leaves, earliest) if service.departure_time is None else leaves
        if runs(service, day) and leaves >= earliest:
            return (across(service.crossing, leaves, deadline) if service.crossing else leaves) + transit(service, day)
        day += timedelta(1)
    return deadline + MINUTE


def brute_frontier(problem, order, timing, max_days):
    """The nondominated (cents, minutes) over every chain that uses no service twice."""
    ready, found = order.ready_at, set()
    deadline = ready + timedelta(max_days)

    def extend(place, now, cost, chain):
        last = problem.services[chain[-1]] if chain else None
        if place == order.destination and last.unloading:
            found.add((cost, (now - ready) // MINUTE))
            return
        for number, service in enumerate(problem.services):
            if service.origin != place or service.destination == place or number in chain:
                continue
            prices = [price for tariff in service.tariffs if (price := charge(tariff, order)) is not None]
            if not prices or order.units > (service.capacity_units or order.units):
                continue
            fee = handling = cutoff = 0
            if not (last and last.voyage and (last.voyage, last.carrier) == (service.voyage, service.carrier)):
                if not service.loading or (last and not last.unloading):
                    continue
                cutoff = service.cutoff_minutes
                rows = [
                    (bool(t.from_mode) + bool(t.to_mode), cents(t.cost), t.handling_minutes)
                    for t in problem.transfers
                    if last
                    and t.location == place
                    and t.from_mode in (None, last.mode)
                    and t.to_mode in (None, service.mode)
                ]
                _, fee, handling = max(rows, default=(0, 0, 0))
            if timing == "timetable":
                then = arrival(service, now + (handling + cutoff) * MINUTE, deadline)
            elif runs(service, problem.plan_date):
                border = service.crossing.overall_minutes if service.crossing else 0
                then = now + (handling + border) * MINUTE + transit(service, problem.plan_date)
            else:
                continue
            if then <= deadline:
                extend(service.destination, then, cost + fee + min(prices), [*chain, number])

    extend(order.origin, ready, 0, [])
    for life in order.shelf_lives:
        if life.cost_per_hour is None:
            found = {(cost, minutes) for cost, minutes in found if minutes <= life.minutes}
        else:
            found = {(c + cents(F(life.cost_per_hour) * max(0, m - life.minutes) / 60), m) for c, m in found}
    return sorted(a for a in found if not any(b != a and b[0] <= a[0] and b[1] <= a[1] for b in found))
