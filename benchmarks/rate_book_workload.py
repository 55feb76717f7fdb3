"""Writes a made-up rate book with zones and surcharges, and orders straight to postcodes. The seeds are fixed."""

import random
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl

from .workloads import FIRST_DAY, Row

POSTCODES = 20_000

_SEED = 3
_CARRIERS = [f"Carrier {number}" for number in range(5)]
_DEPOTS = {f"Depot {number}": f"{number}5000" for number in range(10)}
"""Each depot's postcode."""
_CROSS_DOCKS = ("Depot 2", "Depot 7")
"""Freight may change carriers at these, so every order has chains of two legs to weigh as well."""
_ZONE_COUNT = 100
_PREFIXES_IN_A_ZONE = 10
_WEIGHT_BREAKS_KG = (0, 25, 45, 100, 200, 300, 500, 750, 1000, 1500)
_WEIGHT_RULES = {"volumetric_divisor": 5000, "round_kg": 0.5}
_PRODUCT_COUNT = 20


def write_rate_book(inputs: Path, order_count: int) -> None:
    """Writes 50,000 rows of freight on 5,000 lanes from a depot to a zone, 5 surcharges a lane, and the orders."""
    generator = random.Random(_SEED)
    lanes = [
        {"carrier": carrier, "origin": depot, "destination": f"Zone {zone}"}
        for carrier in _CARRIERS
        for depot in _DEPOTS
        for zone in range(_ZONE_COUNT)
    ]
    tables = {
        "locations": [{"location": depot, "postcode": postcode} for depot, postcode in _DEPOTS.items()],
        "transfers": [{"location": depot, "cost": 15, "handling_hours": 6} for depot in _CROSS_DOCKS],
        "products": [_product(number) for number in range(_PRODUCT_COUNT)],
        "zones": [row for carrier in _CARRIERS for row in _zone_chart(generator, carrier)],
        "tariffs": [lane | row for lane in lanes for row in _freight(generator)],
        "surcharges": [lane | row for lane in lanes for row in _surcharges(generator)],
    }
    inputs.mkdir(parents=True, exist_ok=True)
    for name, rows in tables.items():
        pl.DataFrame(rows, infer_schema_length=None).write_csv(inputs / f"{name}.csv")
    _orders(order_count).write_csv(inputs / "orders.csv")


def _product(number: int) -> Row:
    return {"product": f"P{number}", "units_per_pallet": 10, "length_cm": 30 + number, "width_cm": 40, "height_cm": 30}


def _zone_chart(generator: random.Random, carrier: str) -> Iterator[Row]:
    """Deals all prefixes of three digits out among the zones, differently for each carrier."""
    prefixes = list(range(_ZONE_COUNT * _PREFIXES_IN_A_ZONE))
    generator.shuffle(prefixes)
    for place, prefix in enumerate(prefixes):
        yield {"carrier": carrier, "zone": f"Zone {place % _ZONE_COUNT}", "postcode": f"{prefix:03}"}


def _freight(generator: random.Random) -> Iterator[Row]:
    """One lane's weight breaks, each 7% cheaper than the last."""
    rate = generator.uniform(0.6, 2.4)
    terms = {"mode": "truck", "basis": "kg", "minimum_charge": 40, "transit_hours": 24 * generator.randint(1, 5)}
    for step, min_kg in enumerate(_WEIGHT_BREAKS_KG):
        yield terms | _WEIGHT_RULES | {"min_kg": min_kg, "rate": round(rate * 0.93**step, 4)}


def _surcharges(generator: random.Random) -> Iterator[Row]:
    yield {"charge": "fuel", "basis": "percent", "rate": round(generator.uniform(8, 22), 1)}
    yield {"charge": "security", "basis": "kg", "rate": round(generator.uniform(0.02, 0.1), 2)} | _WEIGHT_RULES
    yield {"charge": "handling", "basis": "pallet", "rate": generator.randint(3, 9)}
    yield {"charge": "documents", "basis": "shipment", "rate": generator.randint(5, 25)}
    yield {"charge": "heavy", "basis": "shipment", "rate": generator.randint(20, 60), "min_kg": 1000} | _WEIGHT_RULES


def _orders(count: int) -> pl.DataFrame:
    """Orders from any depot to the postcodes in turn. Each has a weight of its own, so no two can share one search."""
    generator = np.random.default_rng(_SEED)
    postcodes = generator.choice(100_000, POSTCODES, replace=False)
    numbers = pl.int_range(count, eager=True)
    return pl.select(
        order_id="O" + numbers.cast(pl.String),
        order_date=pl.lit(FIRST_DAY),
        product="P" + pl.Series(generator.integers(_PRODUCT_COUNT, size=count)).cast(pl.String),
        quantity=pl.Series(generator.integers(1, 60, size=count)),
        origin=pl.Series(generator.choice(list(_DEPOTS), size=count)),
        destination=pl.Series(np.resize(postcodes, count)).cast(pl.String).str.zfill(5),
        weight_kg=pl.Series(generator.uniform(10, 2000, size=count).round(3)),
    )
