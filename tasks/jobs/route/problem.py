"""From the day's tables to the route solver's problem."""

import math
from collections.abc import Mapping
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal, localcontext
from functools import lru_cache
from typing import Any

import polars as pl

from ....models.routing import Order, Problem, ShelfLife
from ....workspace.settings import Settings
from ....workspace.zones import zone
from ..network import services_of, transfers_of
from ..order_lines import line_weight, lines_by_order

_FAR_FUTURE = date(9000, 1, 1)


def build_problem(tables: Mapping[str, pl.DataFrame], plan_date: date, settings: Settings) -> Problem:
    with localcontext(prec=60):
        lines = lines_by_order(tables["lines"]).values()
        orders = tuple(_order(order, plan_date, settings.route.ready_time) for order in lines)
    return Problem(
        plan_date=plan_date,
        services=tuple(services_of(tables, settings.border.wait)),
        transfers=transfers_of(tables),
        orders=orders,
    )


@lru_cache(maxsize=4096)
def _instant(day: date, clock: time, zone_name: str) -> datetime:
    return datetime.combine(day, clock, zone(zone_name)).astimezone(UTC)


def _order(lines: list[dict[str, Any]], plan_date: date, ready_time: time) -> Order:
    first, weights = lines[0], [weight for line in lines if (weight := line_weight(line)) is not None]
    due = min([_FAR_FUTURE, *(line["due_date"] for line in lines if line["due_date"])])
    volumes = (
        math.prod(line[side] or 0 for side in ("length_cm", "width_cm", "height_cm", "quantity")) for line in lines
    )
    has_due_date = any(line["due_date"] for line in lines)
    return Order(
        order_id=first["order_id"],
        origin=first["origin"],
        destination=first["destination"],
        ready_at=max(
            [_instant(plan_date, ready_time, first["origin_zone"]), *(x["ready_at"] for x in lines if x["ready_at"])]
        ),
        late_at=_instant(due + timedelta(1), time(0), first["destination_zone"]) if has_due_date else None,
        units=sum((line["quantity"] for line in lines), Decimal(0)),
        pallets=sum(math.ceil(line["quantity"] / line["units_per_pallet"]) for line in lines),
        weight_kg=round(sum(weights, Decimal(0)), 10) if len(weights) == len(lines) else None,
        volume_cm3=round(Decimal(sum(volumes)), 6),
        shelf_lives=tuple(_shelf_life(line) for line in lines if line["shelf_minutes"] is not None),
    )


def _shelf_life(line: dict[str, Any]) -> ShelfLife:
    rate = line["spoilage_cost_per_hour"]
    return ShelfLife(minutes=line["shelf_minutes"], cost_per_hour=None if rate is None else rate * line["quantity"])
