"""Turns the day's tables into the route solver's problem."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal, localcontext
from typing import cast

import polars as pl

from ....models import routing
from ....models.money import EXACT_DIGITS
from ....workspace.settings import Settings
from ..job import JobInput
from ..network import DayNetwork, transfers_of
from ..order_lines import OrderLine, lines_by_order
from ..order_times import order_times
from ..shipments import shipment_of


def build_settings(settings: Settings) -> routing.Settings:
    """The model's settings, which have the same names as the workspace's. `ready_time` goes into the orders instead."""
    return routing.Settings(solver=settings.solver, **settings.route.model_dump(exclude={"ready_time"}))


def build_problem(job_input: JobInput, network: DayNetwork) -> routing.Problem:
    """The day's orders, each made of all its lines, with the services and transfers that they may use."""
    lines = job_input.tables["lines"]
    lines_of_orders = lines_by_order(lines.drop("ready_at", "due_date"))
    times = order_times(lines, pl.lit(job_input.plan_date), job_input.settings.route.ready_time)
    with localcontext(prec=EXACT_DIGITS):
        orders = tuple(
            _order(lines_of_orders[order_id], ready_at, late_at)
            for order_id, ready_at, late_at in times.select("order_id", "ready_at", "late_at").iter_rows()
        )
    return routing.Problem(
        plan_date=job_input.plan_date,
        services=network.services,
        transfers=transfers_of(job_input.tables),
        orders=orders,
    )


def _order(lines: Sequence[OrderLine], ready_at: datetime, late_at: datetime | None) -> routing.Order:
    first_line = lines[0]
    shipment = shipment_of(lines)
    return routing.Order(
        order_id=first_line["order_id"],
        origin=first_line["origin"],
        destination=first_line["destination"],
        ready_at=ready_at,
        late_at=late_at,
        units=Decimal(shipment.units),
        pallets=shipment.pallets,
        weight_kg=cast(Decimal | None, shipment.weight_kg),
        volume_cm3=shipment.volume_cm3,
        volume_is_partial=shipment.volume_is_partial,
        cartons=shipment.cartons,
        commodities=shipment.commodities,
        shelf_lives=tuple(_shelf_life(line) for line in lines if line["shelf_minutes"] is not None),
    )


def _shelf_life(line: OrderLine) -> routing.ShelfLife:
    """The line's shelf life. Its product's spoilage cost is for one unit, and the model wants it for the whole line."""
    unit_cost_per_hour = line["spoilage_cost_per_hour"]
    cost_per_hour = None if unit_cost_per_hour is None else unit_cost_per_hour * line["quantity"]
    return routing.ShelfLife(minutes=line["shelf_minutes"], cost_per_hour=cost_per_hour)
