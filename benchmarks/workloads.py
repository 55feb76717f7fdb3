"""Writes a made-up network and route orders. The seeds are fixed, so every run measures the same work."""

import itertools
import math
import random
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

FIRST_DAY = date(2025, 1, 1)

Row = dict[str, object]


class Position(NamedTuple):
    east_km: float
    north_km: float


class Mode(NamedTuple):
    speed_kmh: float
    price_per_km: float


_NETWORK_SEED = 1
_LANE_SEED = 2

_PLANE_WIDTH_KM = 4000
_PLANE_HEIGHT_KM = 2000
_ZONES_WEST_TO_EAST = ("America/Los_Angeles", "America/Mexico_City", "America/New_York", "Europe/Paris")
_ZONE_WIDTH_KM = _PLANE_WIDTH_KM // len(_ZONES_WEST_TO_EAST)

_MODES = {"truck": Mode(55, 1.0), "train": Mode(30, 0.6), "ship": Mode(18, 0.35), "air": Mode(400, 3.0)}
_TERMINAL_HOURS = 2
_FIXED_PRICE = 100
# A rate is this share of a shipment's price, so that a typical order costs about the same on any basis.
_RATE_SHARE_BY_BASIS = {"shipment": 1, "unit": 0.03, "pallet": 0.3, "trip": 0.7, "kg": 0.0012}
_SHARE_OF_WEEKLY_SERVICES = 0.4
_CARRIER_COUNT = 37  # A prime, so that each origin's services are spread over the carriers.
_PRODUCT_COUNT = 20


def write_network(inputs: Path, locations: int, services: int) -> None:
    """Writes places on a plane, joined by daily and weekly services of every mode and basis, and the products."""
    generator = random.Random(_NETWORK_SEED)
    positions = {
        f"L{number:03}": Position(generator.uniform(0, _PLANE_WIDTH_KM), generator.uniform(0, _PLANE_HEIGHT_KM))
        for number in range(locations)
    }
    timetables, tariffs = _random_services(generator, positions, services)
    tables = {
        "locations": [{"location": name, "timezone": _zone_at(position)} for name, position in positions.items()],
        "products": [
            {"product": f"P{number}", "weight_kg": 5 + number, "units_per_pallet": 10}
            for number in range(_PRODUCT_COUNT)
        ],
        "transfers": [{"location": name, "cost": 40, "handling_hours": 3} for name in positions],
        "timetables": timetables,
        "tariffs": tariffs,
    }
    inputs.mkdir(parents=True, exist_ok=True)
    for name, rows in tables.items():
        pl.DataFrame(rows, infer_schema_length=None).write_csv(inputs / f"{name}.csv")


def _zone_at(position: Position) -> str:
    return _ZONES_WEST_TO_EAST[int(position.east_km // _ZONE_WIDTH_KM)]


def _random_services(
    generator: random.Random, positions: dict[str, Position], count: int
) -> tuple[list[Row], list[Row]]:
    """Returns the timetable rows and the tariffs of so many services. The places take turns at being the origin."""
    names = list(positions)
    neighbours = {name: _nearer_places(name, positions) for name in names}
    timetables = []
    tariffs = []
    for number in range(count):
        origin = names[number % len(names)]
        mode = generator.choice(list(_MODES))
        basis = generator.choice(list(_RATE_SHARE_BY_BASIS))
        destination = generator.choice(neighbours[origin])
        km = math.dist(positions[origin], positions[destination])
        service = {
            "carrier": f"C{number % _CARRIER_COUNT}",
            "mode": mode,
            "service": f"S{number}",
            "origin": origin,
            "destination": destination,
        }
        timetables.append(service | _random_schedule(generator, mode, km))
        tariffs.append(service | _random_price(generator, mode, basis, km))
    return timetables, tariffs


def _nearer_places(origin: str, positions: dict[str, Position]) -> list[str]:
    """Returns the nearest three quarters of the places, but for the origin itself. The rest need a transfer."""
    nearest_first = sorted(positions, key=lambda name: math.dist(positions[origin], positions[name]))
    return nearest_first[1 : len(positions) * 3 // 4]


def _random_schedule(generator: random.Random, mode: str, km: float) -> Row:
    """Returns the timetable's columns for a daily or weekly service. Trucks leave on demand, the rest on the hour."""
    is_weekly = generator.random() < _SHARE_OF_WEEKLY_SERVICES
    weekday = generator.choice(("mon", "tue", "wed", "thu", "fri")) if is_weekly else None
    departure_time = None if mode == "truck" else f"{generator.randrange(24):02}:00"
    return {
        "transit_hours": round(km / _MODES[mode].speed_kmh + _TERMINAL_HOURS, 1),
        "weekdays": weekday,
        "departure_time": departure_time,
        "cutoff_hours": 2,
    }


def _random_price(generator: random.Random, mode: str, basis: str, km: float) -> Row:
    """Returns the tariff's columns for a service, with a rate within a fifth of the usual one for its distance."""
    shipment_price = _FIXED_PRICE + km * _MODES[mode].price_per_km
    rate = shipment_price * _RATE_SHARE_BY_BASIS[basis] * generator.uniform(0.8, 1.2)
    return {"basis": basis, "rate": round(rate, 4), "minimum_charge": 50, "pallets_per_trip": 2}


def orders(first: int, count: int, a_day: int, locations: int, pairs: int) -> pl.DataFrame:
    """Returns `count` orders numbered from `first`, at `a_day` orders a day, on `pairs` lanes between the locations.

    Every call uses the same lanes. Each order has a weight of its own, so that no two can share one search.
    """
    all_lanes = list(itertools.permutations(range(locations), 2))
    used_lanes = np.array(random.Random(_LANE_SEED).sample(all_lanes, pairs))
    generator = np.random.default_rng(first)
    origins, destinations = used_lanes[generator.integers(pairs, size=count)].T
    numbers = pl.int_range(first, first + count, eager=True)
    return pl.select(
        order_id="O" + numbers.cast(pl.String),
        order_date=pl.lit(FIRST_DAY) + timedelta(days=1) * pl.lit(numbers // a_day),
        product="P" + pl.Series(generator.integers(_PRODUCT_COUNT, size=count)).cast(pl.String),
        quantity=pl.Series(generator.integers(1, 60, size=count)),
        origin=_location_names(origins),
        destination=_location_names(destinations),
        weight_kg=pl.Series(generator.uniform(10, 2000, size=count).round(3)),
        actual_cost=pl.Series(generator.uniform(500, 9000, size=count).round(2)),
    )


def _location_names(numbers: np.ndarray) -> pl.Series:
    """Returns the names that `write_network` gives to the locations with these numbers, such as L007."""
    return "L" + pl.Series(numbers).cast(pl.String).str.zfill(3)
