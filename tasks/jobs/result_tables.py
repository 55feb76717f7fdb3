"""Builds the result tables that all jobs write to: order_plans, solves and warnings."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import polars as pl

Tables = dict[str, pl.DataFrame]
"""Frames by the name of their table."""
Rows = Iterator[dict[str, Any]]
"""The rows of one table, each by column."""
Warnings = Iterator[tuple[str | None, str]]
"""Pairs of a subject, such as an order, and what is wrong with it."""

MONEY = pl.Decimal(38, 2)
PATH_SEPARATOR = " > "

_SOLVES_SCHEMA = {
    "subject": pl.String,
    "method": pl.String,
    "status": pl.String,
    "objective": MONEY,
    "bound": MONEY,
    "frontier_complete": pl.Boolean,
    "seconds": pl.Float64,
    "reason": pl.String,
}
_ORDER_PLANS_SCHEMA = {
    "order_id": pl.String,
    "reason": pl.String,
    "path": pl.String,
    "carriers": pl.String,
    "main_carrier": pl.String,
    "planned_cost": MONEY,
    "hours": pl.Float64,
    "boxes": pl.Int64,
}
_WARNINGS_SCHEMA = {"job": pl.String, "subject": pl.String, "message": pl.String}


def money(cents_column: str) -> pl.Expr:
    """A column of whole cents, as an exact amount."""
    return pl.col(cents_column).cast(MONEY) / 100


def table_of(rows: Iterable[Mapping[str, Any]], **types: Any) -> pl.DataFrame:
    """A job's own table. A column that is money, or that may be null in every row, needs its type given."""
    rows = list(rows)
    if not rows:
        return pl.DataFrame(schema=types)
    return pl.DataFrame(rows, schema_overrides=types, infer_schema_length=None)


def solves_table(rows: Iterable[Mapping[str, Any]]) -> pl.DataFrame:
    """A job's rows of `solves`. A column that a row leaves out is null."""
    return pl.DataFrame(list(rows), _SOLVES_SCHEMA)


def plans_table(rows: Iterable[Mapping[str, Any]]) -> pl.DataFrame:
    """A job's rows of `order_plans`. A column that a row leaves out is null."""
    return pl.DataFrame(list(rows), _ORDER_PLANS_SCHEMA)


def warnings_table(job: str, warnings: Iterable[tuple[str | None, str]]) -> pl.DataFrame:
    """A job's rows of `warnings`, from pairs of subject and message. A repeated pair is given once."""
    rows = [(job, subject, message) for subject, message in dict.fromkeys(warnings)]
    return pl.DataFrame(rows, _WARNINGS_SCHEMA, orient="row")


def failed_check(fault: str) -> str:
    """The reason that an order is unplanned, where the checker found this fault in its plan."""
    return f"its plan failed the independent check ({fault}), so it is withheld: please report this fault"
