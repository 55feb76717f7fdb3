"""Warns of order lines that may be lost or doubled, and of names that probably mean another.

Nothing here rejects a row or changes a plan. Each warning is shown with the inputs, and again with each order that it
concerns on the dates when that order is planned.
"""

from collections.abc import Mapping
from typing import NamedTuple

import polars as pl

from ...validations import Validation
from ..rate_sheets.suspicions import Suspicion, validate_suspicions
from .doubt import Doubt
from .lone_names import lone_name_doubts
from .order_lines import line_doubts
from .postcodes import postcode_doubts

_ORDER_REMARKS_SCHEMA = {"order_id": pl.String, "remark": pl.String, "warns": pl.Boolean, "explains": pl.Boolean}


class ValidatedDoubts(NamedTuple):
    validations: list[Validation]
    """One for each kind of doubt that was found."""
    order_remarks: pl.DataFrame
    """What to say of each order that a doubt concerns: whether as a warning, and whether in its reason."""


def validate_doubts(tables: Mapping[str, pl.DataFrame], linked_orders: pl.DataFrame) -> ValidatedDoubts:
    """`tables` have every row of every input. `linked_orders` are the same orders, with what reading noted on them."""
    tables = {name: rows.with_row_index("row") for name, rows in tables.items()}
    all_doubts = [*line_doubts(linked_orders), *lone_name_doubts(tables), *postcode_doubts(tables)]
    doubts = [doubt for doubt in all_doubts if len(doubt.rows)]

    validations = []
    for doubt in doubts:
        validations += validate_suspicions(len(tables[doubt.table_name]), [_as_suspicion(doubt)], doubt.table_name)
    remarks = [
        pl.DataFrame(schema=_ORDER_REMARKS_SCHEMA),
        *(_order_remarks(doubt, tables["orders"]) for doubt in doubts),
    ]
    return ValidatedDoubts(validations, pl.concat(remarks).unique(maintain_order=True))


def _as_suspicion(doubt: Doubt) -> Suspicion:
    return Suspicion(
        expected=doubt.expected,
        column_name=doubt.column_name,
        rows=doubt.rows,
        cause=("remark",),
        describe=lambda row: row["remark"],
    )


def _order_remarks(doubt: Doubt, orders: pl.DataFrame) -> pl.DataFrame:
    """The doubt's remarks by order. One about another table concerns the orders to or from its rows' `place`."""
    if doubt.table_name == "orders":
        concerned = doubt.rows
    elif "place" in doubt.rows.columns:
        ends = orders.unpivot(["origin", "destination"], index="order_id", value_name="place")
        concerned = ends.join(doubt.rows, on="place", maintain_order="left")
    else:
        return pl.DataFrame(schema=_ORDER_REMARKS_SCHEMA)
    remark = pl.col("remark")
    if not doubt.explains or doubt.table_name != "orders":
        remark = pl.format("{}, line {}: {}", "file", "line", remark)
    return concerned.select("order_id", remark=remark, warns=pl.lit(doubt.warns), explains=pl.lit(doubt.explains))
