"""The earlier orders that could have left with today's."""

from collections.abc import Mapping
from decimal import Decimal

import polars as pl

from ....models.packing import Plan
from ....models.packing.holds import Parcel, discount, savings
from ..result_tables import MONEY, table_of
from .problem import Packer

_LANE, _MOST_NAMED = ("origin", "destination"), 5


def holds_table(tables: Mapping[str, pl.DataFrame], packer: Packer, plans: Mapping[str, Plan]) -> pl.DataFrame:
    """The earlier orders are packed at today's prices."""
    earlier, discounts, rows = tables["earlier_parcels"], dict(tables["parcel_discounts"].iter_rows()), []
    if earlier.is_empty():
        return table_of([])
    is_new = pl.col("order_date") == pl.col("held_until")
    plans = {**plans, **packer.plans(earlier.filter(~is_new))}
    box_costs = {
        (name, product): cost
        for name, product, cost in tables["boxes"].select("name", "product", "box_cost").iter_rows()
    }

    def parcels(orders: pl.DataFrame) -> list[Parcel]:
        boxes = (plans[order_id].boxes for order_id in orders["order_id"])
        return [
            Parcel(
                sum(b.count for b in own),
                sum((b.count * (b.cost - box_costs[b.box, b.product]) for b in own), Decimal(0)),
            )
            for own in boxes
        ]

    def by_lane(lines: pl.DataFrame) -> dict[tuple[object, ...], pl.DataFrame]:
        packed = lines.filter(pl.col("order_id").is_in([order_id for order_id, plan in plans.items() if plan.boxes]))
        return packed.unique("order_id", keep="first", maintain_order=True).partition_by(_LANE, as_dict=True)

    new = by_lane(earlier.filter(is_new))
    for lane, orders in by_lane(earlier.filter(~is_new)).items():
        today, held = new.get(lane, orders.clear()), orders.filter("can_wait")
        leaving, waiting = parcels(today), parcels(held)
        together = sum(parcel.boxes for parcel in (*leaving, *waiting))
        gains = savings(discounts, leaving, waiting, parcels(orders.filter(can_wait=False)))
        about = held.select("order_id", "order_date", *_LANE, "due_date", "delay_days").iter_rows(named=True)
        shared = {
            "with_orders": ", ".join(today["order_id"][:_MOST_NAMED]),
            "boxes_together": together,
            "discount_percent": float(discount(discounts, together)),
        }
        rows += [
            row | shared | {"boxes": own.boxes, "saving": gain}
            for row, own, gain in zip(about, waiting, gains, strict=False)
        ]
    return table_of(rows, saving=MONEY, origin=pl.String, due_date=pl.Date)
