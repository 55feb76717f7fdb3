"""Small random route problems that use every feature, on days when the clocks are about to change."""

import random
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

from freightplan.models.routing import Arrival, Crossing, Order, Problem, Service, ShelfLife, Tariff, Transfer

ZONES = [UTC, *map(ZoneInfo, ["Europe/Paris", "America/Chicago", "Asia/Kolkata", "Australia/Lord_Howe"])]
DAYS_BEFORE_CLOCK_CHANGES = [
    date(2026, 3, 6),
    date(2026, 3, 27),
    date(2026, 10, 23),
    date(2026, 10, 30),
    date(2026, 4, 3),
]
MODES = ["truck", "train", "ship"]


def random_problem(seed, locations=5, services=16):
    """Three orders from the first location to one of the last two, on services that mostly lead that way."""
    rng = random.Random(seed)
    plan_date = rng.choice(DAYS_BEFORE_CLOCK_CHANGES)
    zones = {f"L{number}": rng.choice(ZONES) for number in range(locations)}
    crossing = random_crossing(rng)
    return Problem(
        plan_date=plan_date,
        services=tuple(random_service(rng, plan_date, zones, crossing) for _ in range(services)),
        transfers=random_transfers(rng, list(zones)),
        orders=tuple(random_order(rng, f"O{number}", plan_date, zones) for number in range(3)),
    )


def random_clock(rng):
    """A time on the half hour, often in the small hours, when clocks change."""
    return time(rng.choice([0, 1, 2, 2, 9, 17, 23]), rng.choice([0, 30]))


def random_weekdays(rng):
    return frozenset(rng.sample(range(7), rng.choice([2, 5, 7, 7])))


def random_crossing(rng):
    return Crossing(
        name="X",
        hourly_minutes=tuple(rng.choice([10, 45, 120, 200]) for _ in range(168)),
        overall_minutes=70,
        timezone=rng.choice(ZONES),
        weekdays=random_weekdays(rng),
        opens=random_clock(rng),
        closes=random_clock(rng),
    )


def random_lane(rng, locations):
    """An origin and a destination. Most lanes lead one or two locations onward, and the rest lead anywhere."""
    origin = rng.randrange(len(locations) - 1)
    if rng.random() < 0.7:
        destination = rng.randint(origin + 1, min(origin + 2, len(locations) - 1))
        return locations[origin], locations[destination]
    return rng.choices(locations, k=2)


def random_service(rng, plan_date, zones, crossing):
    origin, destination = random_lane(rng, list(zones))
    departure_time = random_clock(rng) if rng.random() < 0.6 else None
    has_arrival = departure_time is not None and rng.random() < 0.2
    return Service(
        carrier=rng.choice("AB"),
        mode=rng.choice(MODES),
        origin=origin,
        destination=destination,
        transit_minutes=rng.choice([0, 60, rng.randrange(2000), rng.randrange(2000)]),
        tariffs=tuple(random_tariff(rng) for _ in range(rng.choice([0, 1, 1, 1, 2, 2, 3]))),
        timezone=zones[origin],
        weekdays=random_weekdays(rng),
        departure_time=departure_time,
        arrival=Arrival(day_offset=2, clock=random_clock(rng), timezone=zones[destination]) if has_arrival else None,
        valid_from=plan_date + timedelta(rng.choice([-9, -9, -9, -9, 2])),
        valid_to=plan_date + timedelta(rng.choice([3, 90, 90, 90])),
        holidays=frozenset(plan_date + timedelta(rng.randrange(6)) for _ in range(rng.choice([0, 0, 2]))),
        cutoff_minutes=rng.choice([0, 0, 90, 600]),
        capacity_units=rng.choice([None, None, None, Decimal(3)]),
        crossing=crossing if rng.random() < 0.15 else None,
        voyage=rng.choice([None, "V1", "V1", "V2"]),
        loading=rng.random() < 0.93,
        unloading=rng.random() < 0.93,
    )


def random_tariff(rng):
    basis = rng.choice(["shipment", "unit", "pallet", "trip", "kg"])
    min_kg = rng.choice([None, None, None, Decimal(50), Decimal(100)])
    return Tariff(
        rate=Decimal(rng.randrange(0, 4000)) / (1000 if basis == "kg" else 40),
        basis=basis,
        minimum_charge=Decimal(rng.choice([0, 0, 30])),
        min_kg=min_kg,
        max_kg=rng.choice([None, None, None, Decimal(100), Decimal(500)]),
        volumetric_divisor=rng.choice([None, Decimal(6000), Decimal(3000)]),
        pallets_per_trip=Decimal(rng.randint(1, 3)),
        exchange_rate=rng.choice([Decimal(1), Decimal(1), Decimal("1.085"), Decimal("0.058333")]),
    )


def random_transfers(rng, locations):
    """Up to ten transfers, no two of which have the same location and modes."""
    any_mode = [None, *MODES]
    keys = dict.fromkeys((rng.choice(locations), rng.choice(any_mode), rng.choice(any_mode)) for _ in range(10))
    return tuple(
        Transfer(
            location=location,
            from_mode=from_mode,
            to_mode=to_mode,
            cost=Decimal(rng.choice([0, 5, 400])),
            handling_minutes=rng.choice([0, 300]),
        )
        for location, from_mode, to_mode in keys
    )


def random_order(rng, order_id, plan_date, zones):
    locations = list(zones)
    ready_day = plan_date + timedelta(rng.choice([0, 0, 1]))
    ready_at = datetime.combine(ready_day, random_clock(rng), zones[locations[0]]).astimezone(UTC)
    shelf_life = ShelfLife(minutes=rng.randrange(1000, 9000), cost_per_hour=rng.choice([None, Decimal("0.7")]))
    return Order(
        order_id=order_id,
        origin=locations[0],
        destination=rng.choice(locations[-2:]),
        ready_at=ready_at,
        units=Decimal(rng.randint(1, 4)),
        pallets=rng.randint(1, 4),
        weight_kg=rng.choice([None, Decimal(50), Decimal(100), Decimal("72.5"), Decimal(rng.randrange(6000)) / 10]),
        volume_cm3=Decimal(rng.choice([0, 250_000, 601_000])),
        late_at=rng.choice([None, ready_at + timedelta(3)]),
        shelf_lives=(shelf_life,) if rng.random() < 0.3 else (),
    )
