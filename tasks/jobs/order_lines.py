"""The day's order lines, as the jobs read them."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import polars as pl

OrderLine = Mapping[str, Any]
"""A row of sql/network/lines.sql."""


def line_weight(line: OrderLine) -> Decimal | None:
    """The line's own weight in kg, or else that of its units. It is None if neither is known."""
    if line["weight_kg"] is not None:
        return line["weight_kg"]
    if line["unit_kg"] is not None:
        return line["unit_kg"] * line["quantity"]
    return None


def lines_by_order(lines: pl.DataFrame) -> dict[str, list[OrderLine]]:
    """The lines of each order_id, in the order given."""
    orders: dict[str, list[OrderLine]] = {}
    for line in lines.iter_rows(named=True):
        orders.setdefault(line["order_id"], []).append(line)
    return orders
