"""Builds tables for many orders from the few plans that they share."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import polars as pl

from ....models.packing import Plan

Row = Sequence[Any]


class DistinctPlans:
    """The plans of some orders. Like orders have the very same plan, so Python reads each plan once."""

    def __init__(self, plans: Mapping[str, Plan]) -> None:
        """`plans` are by order_id."""
        numbers_by_identity: dict[int, int] = {}
        plan_numbers = [numbers_by_identity.setdefault(id(plan), len(numbers_by_identity)) for plan in plans.values()]
        self.orders = pl.DataFrame(
            {"order_id": list(plans), "plan_number": plan_numbers}, {"order_id": pl.String, "plan_number": pl.Int64}
        )
        first_orders = self.orders.filter(pl.col("plan_number").is_first_distinct())
        self.sample_orders: list[str] = first_orders["order_id"].to_list()
        """One order of each plan, by the plan's number."""
        self.plans = [plans[order_id] for order_id in self.sample_orders]

    def table(self, rows_of: Callable[[Plan], Iterable[Row]], schema: Mapping[str, Any]) -> pl.DataFrame:
        """Returns the rows of each order's plan, with its order_id."""
        rows = [(number, *row) for number, plan in enumerate(self.plans) for row in rows_of(plan)]
        return self.for_each_order(frame_of(rows, {"plan_number": pl.Int64, **schema}))

    def for_each_order(self, plan_rows: pl.DataFrame) -> pl.DataFrame:
        """Repeats rows that have a plan_number for each order of that plan, whose order_id takes its place."""
        return self.orders.join(plan_rows, on="plan_number", maintain_order="left_right").drop("plan_number")


def frame_of(rows: Sequence[Row], schema: Mapping[str, Any]) -> pl.DataFrame:
    """Returns the rows as a frame. Polars reads a decimal from its text four times as fast as from a Decimal."""
    columns = []
    for place, (name, dtype) in enumerate(schema.items()):
        values = [row[place] for row in rows]
        if isinstance(dtype, pl.Decimal):
            texts = [None if value is None else str(value) for value in values]
            columns.append(pl.Series(name, texts, pl.String).cast(dtype))
        else:
            columns.append(pl.Series(name, values, dtype))
    return pl.DataFrame(columns)
