"""Builds `parcel_holds`: the earlier orders that could have left with today's, and what that would have saved.

A step is a pair of successive days with orders on one lane. Step 0 ends today, step 1 ends where step 0 starts, and
so on. A step gains if holding its first day's orders for its second day would raise the discount. A day that takes in
orders does not wait itself, so in a run of steps that gain, the earliest is taken, and then every other one. Today
therefore takes in orders if the run that ends today has an odd number of steps.

No date reads another's results. Instead each earlier step is priced again, at the rates of its own second day, so
that it comes out as it did on that night.
"""

from collections.abc import Iterator

import polars as pl

from ....models.packing.holds import Discounts, Parcel, discount_percent, hold_gain, hold_savings
from ..job import JobInput
from ..result_tables import MONEY, Rows, table_of
from .hold_steps import LANE, HoldSteps

_HELD_ORDER_COLUMNS = ("order_id", "order_date", "origin", "destination", "due_date", "delay_days")
_MOST_ORDERS_NAMED = 5
"""A hold names only the first few of today's orders, to keep the cell readable on a busy lane."""
_FIRST_STEPS = 4
_LOOK_BACK_GROWTH = 8
"""Most runs are short, so a few steps are priced first. If a run goes on, each round looks this many times as far."""
_ROLES = ("host", "held", "not_held")
"""An order of a step is one of its second day, or one of its first day that can wait, or one that cannot."""


def holds_table(job_input: JobInput) -> pl.DataFrame:
    """Returns a row for each earlier order that it would have paid to hold until the plan date."""
    if job_input.tables["earlier_parcels"].is_empty():
        return table_of([])
    discounts = dict(job_input.tables["parcel_discounts"].iter_rows())
    steps = HoldSteps(job_input)
    latest_orders = steps.orders(range(_FIRST_STEPS), steps.lanes)
    run_lengths = _run_lengths(steps, latest_orders, discounts)
    rows = []
    for (lane,), orders in latest_orders.filter(step=0).partition_by(LANE, as_dict=True).items():
        if run_lengths[lane] % 2 == 1:
            rows.extend(_lane_holds(orders, discounts))
    return table_of(rows, saving=MONEY, origin=pl.String, due_date=pl.Date)


def _run_lengths(steps: HoldSteps, latest_orders: pl.DataFrame, discounts: Discounts) -> dict[object, int]:
    """Returns for each lane how many steps in a row gain, counting back from today."""
    run_lengths: dict[object, int] = dict.fromkeys(steps.lanes, 0)
    orders = latest_orders
    steps_priced = _FIRST_STEPS
    while True:
        for lane, step, parcels in _step_totals(orders):
            if step == run_lengths[lane] and hold_gain(discounts, *parcels):
                run_lengths[lane] += 1
        unbroken_lanes = [lane for lane in steps.lanes if run_lengths[lane] == steps_priced]
        if not unbroken_lanes:
            return run_lengths
        orders = steps.orders(range(steps_priced, steps_priced * _LOOK_BACK_GROWTH), unbroken_lanes)
        steps_priced *= _LOOK_BACK_GROWTH


def _step_totals(orders: pl.DataFrame) -> Iterator[tuple[int, int, list[Parcel]]]:
    """Yields each lane and step, latest step first, with the orders of each role added up into one parcel."""
    sums = [
        pl.col(column).filter(pl.col("role") == role).sum().alias(f"{role} {column}")
        for role in _ROLES
        for column in Parcel._fields
    ]
    for lane, step, *totals in orders.group_by(LANE, "step").agg(sums).sort("step").iter_rows():
        # The totals alternate between boxes and shipping cost, with one pair for each of _ROLES.
        yield lane, step, list(map(Parcel, totals[::2], totals[1::2]))


def _lane_holds(orders: pl.DataFrame, discounts: Discounts) -> Rows:
    """Yields a row for each order that waits in this step of one lane."""
    today, held, not_held = (_parcels(orders.filter(role=role)) for role in _ROLES)
    savings = hold_savings(discounts, today, held, not_held)
    boxes_together = sum(parcel.boxes for parcel in [*today, *held])
    shipment = {
        "with_orders": ", ".join(orders.filter(role="host")["order_id"][:_MOST_ORDERS_NAMED]),
        "boxes_together": boxes_together,
        "discount_percent": float(discount_percent(discounts, boxes_together)),
    }
    order_rows = orders.filter(role="held").select(_HELD_ORDER_COLUMNS).iter_rows(named=True)
    for order, parcel, saving in zip(order_rows, held, savings, strict=True):
        yield {**order, **shipment, "boxes": parcel.boxes, "saving": saving}


def _parcels(orders: pl.DataFrame) -> list[Parcel]:
    return [Parcel(*row) for row in orders.select(Parcel._fields).iter_rows()]
