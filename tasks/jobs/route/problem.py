"""Turns the day's tables into the route solver's problem."""

import math
from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal, localcontext
from functools import lru_cache

import polars as pl

from ....models import routing
from ....workspace.settings import Settings
from ....workspace.zones import zone
from ..network import services_of, transfers_of
from ..order_lines import OrderLine, line_weight, lines_by_order

_LAST_DUE_DATE = date(9000, 1, 1)
"""A later due date counts as this one. Some systems write 9999-12-31 for none, and the day after that overflows."""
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
    with localcontext(prec=_EXACT_DIGITS):
        lines_of_orders = lines_by_order(tables["lines"]).values()
        orders = tuple(_order(lines, plan_date, settings.route.ready_time) for lines in lines_of_orders)
    return routing.Problem(
        plan_date=plan_date,
        services=tuple(services_of(tables, settings.border.wait)),
        transfers=transfers_of(tables),
        orders=orders,
    )


def _order(lines: Sequence[OrderLine], plan_date: date, ready_time: time) -> routing.Order:
    """The one shipment that an order's lines make. Lines do not share pallets, so each rounds its own up."""
    first_line = lines[0]
    return routing.Order(
        order_id=first_line["order_id"],
        origin=first_line["origin"],
        destination=first_line["destination"],
        ready_at=_ready_at(lines, plan_date, ready_time),
        late_at=_late_at(lines),
        units=sum((line["quantity"] for line in lines), Decimal(0)),
        pallets=sum(math.ceil(line["quantity"] / line["units_per_pallet"]) for line in lines),
        weight_kg=_weight_kg(lines),
        volume_cm3=_volume_cm3(lines),
        shelf_lives=tuple(_shelf_life(line) for line in lines if line["shelf_minutes"] is not None),
    )


def _ready_at(lines: Sequence[OrderLine], plan_date: date, ready_time: time) -> datetime:
    """When the whole order is ready: at its origin's `ready_time` on the plan date, or when its last line is."""
    usual_moment = _moment(plan_date, ready_time, lines[0]["origin_zone"])
    stated_moments = [line["ready_at"] for line in lines if line["ready_at"]]
    return max([usual_moment, *stated_moments])


def _late_at(lines: Sequence[OrderLine]) -> datetime | None:
    """The midnight that ends the order's earliest due date at its destination, or None if it has no due date."""
    due_dates = [line["due_date"] for line in lines if line["due_date"]]
    if not due_dates:
        return None
    due_date = min(*due_dates, _LAST_DUE_DATE)
    return _moment(due_date + timedelta(days=1), time(0), lines[0]["destination_zone"])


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


@lru_cache(maxsize=4096)
def _moment(day: date, clock: time, zone_name: str) -> datetime:
    """A local day and time as a moment in UTC. It is cached because most of a day's orders ask for the same few."""
    return datetime.combine(day, clock, zone(zone_name)).astimezone(UTC)
