"""Made-up workspaces."""

import math
import random
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import polars as pl

FIRST_DAY = date(2025, 1, 1)
_ZONES = ("America/Los_Angeles", "America/Mexico_City", "America/New_York", "Europe/Paris")
_MODES = {"truck": (55, 1.0), "train": (30, 0.6), "ship": (18, 0.35), "air": (400, 3.0)}  # km/h, relative price
_BASES = {"shipment": 1, "unit": 0.03, "pallet": 0.3, "trip": 0.7, "kg": 0.0012}
_PRODUCTS = 20


def write_network(inputs: Path, locations: int, services: int) -> None:
    """Places on a plane, joined to their near neighbours by daily and weekly services of every mode and basis."""
    r = random.Random(1)
    places = {f"L{n:03}": (r.uniform(0, 4000), r.uniform(0, 2000)) for n in range(locations)}
    near = {a: sorted(places, key=lambda b: math.dist(places[a], places[b]))[1 : locations * 3 // 4] for a in places}
    timetables, tariffs = [], []
    for number in range(services):
        origin, mode, basis = f"L{number % locations:03}", r.choice(list(_MODES)), r.choice(list(_BASES))
        destination = r.choice(near[origin])
        km, (speed, price) = math.dist(places[origin], places[destination]), _MODES[mode]
        leg = {
            "carrier": f"C{number % 37}",
            "mode": mode,
            "service": f"S{number}",
            "origin": origin,
            "destination": destination,
        }
        weekdays = r.choice(("mon", "tue", "wed", "thu", "fri")) if r.random() < 0.4 else None
        clock = None if mode == "truck" else f"{r.randrange(24):02}:00"
        timetables.append(
            leg
            | {
                "transit_hours": round(km / speed + 2, 1),
                "weekdays": weekdays,
                "departure_time": clock,
                "cutoff_hours": 2,
            }
        )
        rate = (100 + km * price) * _BASES[basis] * r.uniform(0.8, 1.2)
        tariffs.append(leg | {"basis": basis, "rate": round(rate, 4), "minimum_charge": 50, "pallets_per_trip": 2})
    tables = {
        "locations": [{"location": name, "timezone": _ZONES[int(x // 1000)]} for name, (x, _) in places.items()],
        "products": [{"product": f"P{n}", "weight_kg": 5 + n, "units_per_pallet": 10} for n in range(_PRODUCTS)],
        "transfers": [{"location": name, "cost": 40, "handling_hours": 3} for name in places],
        "timetables": timetables,
        "tariffs": tariffs,
    }
    inputs.mkdir(parents=True, exist_ok=True)
    for name, rows in tables.items():
        pl.DataFrame(rows, infer_schema_length=None).write_csv(inputs / f"{name}.csv")


def orders(first: int, count: int, a_day: int, locations: int, pairs: int) -> pl.DataFrame:
    """Orders `first` onwards, each with a weight and an actual cost of its own."""
    lanes = np.array(
        random.Random(2).sample([(a, b) for a in range(locations) for b in range(locations) if a != b], pairs)
    )
    r, numbers = np.random.default_rng(first), pl.int_range(first, first + count, eager=True)
    ends = lanes[r.integers(pairs, size=count)]
    return pl.select(
        order_id="O" + numbers.cast(pl.String),
        order_date=pl.lit(FIRST_DAY) + timedelta(1) * pl.lit(numbers // a_day),
        product="P" + pl.Series(r.integers(_PRODUCTS, size=count)).cast(pl.String),
        quantity=pl.Series(r.integers(1, 60, size=count)),
        origin="L" + pl.Series(ends[:, 0]).cast(pl.String).str.zfill(3),
        destination="L" + pl.Series(ends[:, 1]).cast(pl.String).str.zfill(3),
        weight_kg=pl.Series(r.uniform(10, 2000, size=count).round(3)),
        actual_cost=pl.Series(r.uniform(500, 9000, size=count).round(2)),
    )


def write_parcels(inputs: Path, count: int, rated: bool) -> None:
    """Orders of one or two of four products, 1 to 130 units each, and three boxes for each product."""
    sizes = {"A": (20, 20, 35, 1.0), "B": (20, 20, 50, 1.5), "C": (12, 9, 14, 0.4), "D": (15, 10, 6, 0.25)}
    r, lane, boxes = np.random.default_rng(3), {"origin": "Plant", "destination": "Lab"}, []
    for product, (length, width, height, kg) in sizes.items():
        for a, b, c in ((2, 1, 1), (3, 2, 1), (4, 3, 1) if kg >= 1 else (4, 4, 3)):
            size = {"length_cm": a * length + 2, "width_cm": b * width + 2, "height_cm": c * height + 2}
            limits = {"min_units": 1, "max_units": a * b * c, "tare_kg": 0.3 * a, "max_gross_kg": 30}
            price = None if rated else round(9 + 2.1 * (a * b * c * kg) ** 0.9, 2)
            boxes.append(
                {
                    "box": f"{product}{a}",
                    "product": product,
                    "box_cost": 0.4 * a,
                    "shipping_cost": price,
                    **size,
                    **limits,
                }
            )
    bands = ((0, 5, 4.0), (5, 15, 3.1), (15, 70, 2.6))
    card = {
        "carrier": "Express",
        "mode": "parcel",
        **lane,
        "basis": "kg",
        "minimum_charge": 11,
        "volumetric_divisor": 5000,
    }
    numbers, first = np.arange(count), r.integers(4, size=count)
    second = r.random(count) < 0.2
    lines = pl.DataFrame(
        {
            "order_id": np.char.add("O", np.r_[numbers, numbers[second]].astype(str)),
            "product": np.array(list(sizes))[np.r_[first, (first[second] + 1) % 4]],
            "quantity": np.ceil(130 * r.random(count + second.sum()) ** 2).astype(int),
        }
    )
    tables = {
        "products": pl.DataFrame(
            [(name, *own) for name, own in sizes.items()],
            ["product", "length_cm", "width_cm", "height_cm", "weight_kg"],
            orient="row",
        ),
        "boxes": pl.DataFrame(boxes),
        "tariffs": pl.DataFrame([card | {"min_kg": low, "max_kg": high, "rate": rate} for low, high, rate in bands]),
        "orders": lines.with_columns(order_date=pl.lit(FIRST_DAY), **{end: pl.lit(name) for end, name in lane.items()}),
    }
    inputs.mkdir(parents=True)
    for name, table in tables.items():
        table.write_csv(inputs / f"{name}.csv", float_precision=2)
