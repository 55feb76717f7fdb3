"""From the day's tables to the flow solver's problem."""

import math
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

import polars as pl

from ....models.flow import Demand, Problem, Product, Supply
from ....models.routing import ShelfLife
from ....workspace.settings import Settings
from ..network import services_of, transfers_of


def build_problem(tables: Mapping[str, pl.DataFrame], plan_date: date, settings: Settings) -> Problem:
    return Problem(
        plan_date=plan_date,
        services=tuple(services_of(tables, settings.border.wait)),
        transfers=transfers_of(tables),
        demands=tuple(map(_demand, tables["lines"].iter_rows(named=True))),
        supplies=tuple(
            Supply(location=at, product=of, units=units) for at, of, units in tables["supplies"].iter_rows()
        ),
    )


def _demand(line: dict[str, Any]) -> Demand:
    life = line["shelf_minutes"]
    product = Product(
        name=line["product"],
        weight_kg=line["unit_kg"] if line["weight_kg"] is None else line["weight_kg"] / line["quantity"],
        volume_cm3=Decimal(math.prod(line[side] or 0 for side in ("length_cm", "width_cm", "height_cm"))),
        units_per_pallet=line["units_per_pallet"],
        shelf_life=None if life is None else ShelfLife(minutes=life, cost_per_hour=line["spoilage_cost_per_hour"]),
    )
    return Demand(product=product, **{name: line[name] for name in ("order_id", "quantity", "origin", "destination")})
