"""Builds `parcel_holds`: the earlier orders that could have left with today's, and what that would have saved.

The table `earlier_parcels` has already paired today, on each lane, with the last earlier day that had orders.
"""

from collections.abc import Mapping
from decimal import Decimal

import polars as pl

from ....models.packing import Plan
from ....models.packing.holds import Discounts, Parcel, discount_percent, hold_savings
from ..result_tables import MONEY, Rows, table_of

_IS_TODAYS = pl.col("order_date") == pl.col("held_until")
_HELD_ORDER_COLUMNS = ("order_id", "order_date", "origin", "destination", "due_date", "delay_days")
_MOST_ORDERS_NAMED = 5
"""A hold names only the first few of today's orders, to keep the cell readable on a busy lane."""


def earlier_lines(tables: Mapping[str, pl.DataFrame]) -> pl.DataFrame:
    """Returns the lines of the orders from before today that a hold depends on."""
    return tables["earlier_parcels"].filter(~_IS_TODAYS)


def holds_table(tables: Mapping[str, pl.DataFrame], plans: Mapping[str, Plan]) -> pl.DataFrame:
    """Returns a row for each earlier order that it would have paid to hold. `plans` covers both days' orders."""
    lines = tables["earlier_parcels"]
    if lines.is_empty():
        return table_of([])
    discounts = dict(tables["parcel_discounts"].iter_rows())
    parcels = _parcels(tables["boxes"], plans)
    packed_lines = lines.filter(pl.col("order_id").is_in(list(parcels)))
    todays_by_lane = _orders_by_lane(packed_lines.filter(_IS_TODAYS))
    rows = []
    for lane, earlier_orders in _orders_by_lane(packed_lines.filter(~_IS_TODAYS)).items():
        if lane in todays_by_lane:
            rows.extend(_lane_holds(todays_by_lane[lane], earlier_orders, parcels, discounts))
    return table_of(rows, saving=MONEY, origin=pl.String, due_date=pl.Date)


def _parcels(boxes: pl.DataFrame, plans: Mapping[str, Plan]) -> dict[str, Parcel]:
    """Returns the boxes and the shipping cost of each packed order. Shipping is a box's cost less the box itself."""
    box_costs = {(box["name"], box["product"]): box["box_cost"] for box in boxes.iter_rows(named=True)}
    parcels = {}
    for order_id, plan in plans.items():
        if plan.boxes:
            shipping_costs = [box.count * (box.cost - box_costs[box.box, box.product]) for box in plan.boxes]
            parcels[order_id] = Parcel(sum(box.count for box in plan.boxes), sum(shipping_costs, Decimal(0)))
    return parcels


def _orders_by_lane(lines: pl.DataFrame) -> dict[tuple[object, ...], pl.DataFrame]:
    """Returns each lane's orders. An order's first line stands for it, as its lines share their lane and dates."""
    orders = lines.unique("order_id", keep="first", maintain_order=True)
    return orders.partition_by("origin", "destination", as_dict=True)


def _lane_holds(
    todays_orders: pl.DataFrame, earlier_orders: pl.DataFrame, parcels: Mapping[str, Parcel], discounts: Discounts
) -> Rows:
    """Yields a row for each of a lane's earlier orders that can wait, provided that holding them all pays."""
    held_orders = earlier_orders.filter(can_wait=True)
    today = [parcels[order_id] for order_id in todays_orders["order_id"]]
    held = [parcels[order_id] for order_id in held_orders["order_id"]]
    not_held = [parcels[order_id] for order_id in earlier_orders.filter(can_wait=False)["order_id"]]
    savings = hold_savings(discounts, today, held, not_held)
    if not savings:
        return
    boxes_together = sum(parcel.boxes for parcel in [*today, *held])
    shipment = {
        "with_orders": ", ".join(todays_orders["order_id"][:_MOST_ORDERS_NAMED]),
        "boxes_together": boxes_together,
        "discount_percent": float(discount_percent(discounts, boxes_together)),
    }
    order_rows = held_orders.select(_HELD_ORDER_COLUMNS).iter_rows(named=True)
    for order, parcel, saving in zip(order_rows, held, savings, strict=True):
        yield {**order, **shipment, "boxes": parcel.boxes, "saving": saving}
