"""Turns the day's tables into the route solver's problem."""

import math
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal, localcontext

import polars as pl

from ....models import routing
from ....workspace.settings import Settings
from ..network import services_of, transfers_of
from ..order_lines import OrderLine, line_weight, lines_by_order
from ..order_times import order_times

_EXACT_DIGITS = 60
"""With this precision, no product of the inputs' decimals is rounded."""
_WEIGHT_PLACES = 10
_VOLUME_PLACES = 6
"""The decimal places that the model takes for a weight and for a volume."""


def build_settings(settings: Settings) -> routing.Settings:
    """The model's settings, which have the same names as the workspace's. `ready_time` goes into the orders instead."""
    return routing.Settings(solver=settings.solver, **settings.route.model_dump(exclude={"ready_time"}))


def build_problem(tables: Mapping[str, pl.DataFrame], plan_date: date, settings: Settings) -> routing.Problem:
    """The day's orders, each made of all its lines, with the services and transfers that they may use."""
    lines_of_orders = lines_by_order(tables["lines"].drop("ready_at", "due_date"))
    times = order_times(tables["lines"], pl.lit(plan_date), settings.route.ready_time)
    with localcontext(prec=_EXACT_DIGITS):
        orders = tuple(
            _order(lines_of_orders[order_id], ready_at, late_at)
            for order_id, ready_at, late_at in times.select("order_id", "ready_at", "late_at").iter_rows()
        )
    return routing.Problem(
        plan_date=plan_date,
        services=tuple(services_of(tables, settings.border.wait)),
        transfers=transfers_of(tables),
        orders=orders,
    )


def _order(lines: Sequence[OrderLine], ready_at: datetime, late_at: datetime | None) -> routing.Order:
    """The one shipment that an order's lines make. Lines do not share pallets, so each rounds its own up."""
    first_line = lines[0]
    return routing.Order(
        order_id=first_line["order_id"],
        origin=first_line["origin"],
        destination=first_line["destination"],
        ready_at=ready_at,
        late_at=late_at,
        units=sum((line["quantity"] for line in lines), Decimal(0)),
        pallets=sum(math.ceil(line["quantity"] / line["units_per_pallet"]) for line in lines),
        weight_kg=_weight_kg(lines),
        volume_cm3=_volume_cm3(lines),
        shelf_lives=tuple(_shelf_life(line) for line in lines if line["shelf_minutes"] is not None),
    )


def _weight_kg(lines: Sequence[OrderLine]) -> Decimal | None:
    """The order's weight, or None if that of any line is unknown: a part of the weight would be priced too low."""
    total = Decimal(0)
    for line in lines:
        weight = line_weight(line)
        if weight is None:
            return None
        total += weight
    return round(total, _WEIGHT_PLACES)


def _volume_cm3(lines: Sequence[OrderLine]) -> Decimal:
    """The order's volume. A product whose dimensions are not all known adds nothing."""
    total = Decimal(0)
    for line in lines:
        if line["length_cm"] and line["width_cm"] and line["height_cm"]:
            total += line["length_cm"] * line["width_cm"] * line["height_cm"] * line["quantity"]
    return round(total, _VOLUME_PLACES)


def _shelf_life(line: OrderLine) -> routing.ShelfLife:
    """The line's shelf life. Its product's spoilage cost is for one unit, and the model wants it for the whole line."""
    unit_cost_per_hour = line["spoilage_cost_per_hour"]
    cost_per_hour = None if unit_cost_per_hour is None else unit_cost_per_hour * line["quantity"]
    return routing.ShelfLife(minutes=line["shelf_minutes"], cost_per_hour=cost_per_hour)
