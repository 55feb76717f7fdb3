"""The shape that all jobs share."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

import polars as pl

from ...workspace.settings import Settings

Tables = dict[str, pl.DataFrame]
Rows = Iterator[dict[str, Any]]
Warnings = Iterator[tuple[str | None, str]]
MONEY = pl.Decimal(38, 2)
NEXT = " > "
NETWORK = ("horizon", "tariffs", "services", "offers", "transfers", "holidays", "crossings", "border_estimates")
_SOLVES = {
    **{"subject": pl.String, "method": pl.String, "status": pl.String, "objective": MONEY, "bound": MONEY},
    **{"frontier_complete": pl.Boolean, "seconds": pl.Float64, "reason": pl.String},
}


@dataclass(frozen=True)
class Job:
    name: str
    handling: str | None
    """The orders that it plans. A job with None runs on every date on which `needs` is met."""
    reads: tuple[str, ...]
    """Tables of sql/day, each after those that it reads. `lines`, with only this job's orders, is always given."""
    solve: Callable[[Mapping[str, pl.DataFrame], date, Settings], Tables]
    """Gives result tables. Its order_plans has order_id, and planned_cost or reason, or both for a part."""
    needs: tuple[str, ...] = ()
    """Input tables, of which one must have rows."""
    depends_on: tuple[str, ...] | None = None
    """Given these settings, the job promises that its results follow from them and its tables, whatever the date.
    It is then solved only when one of them changes."""


def money(cents: str) -> pl.Expr:
    return pl.col(cents).cast(MONEY) / 100


def line_weight(line: Mapping[str, Any]) -> Decimal | None:
    if line["weight_kg"] is not None or line["unit_kg"] is None:
        return line["weight_kg"]
    return line["unit_kg"] * line["quantity"]


def lines_by_order(lines: pl.DataFrame) -> dict[str, list[dict[str, Any]]]:
    orders: dict[str, list[dict[str, Any]]] = {}
    for line in lines.iter_rows(named=True):
        orders.setdefault(line["order_id"], []).append(line)
    return orders


def table_of(rows: Iterable[Mapping[str, Any]], **types: Any) -> pl.DataFrame:
    """Columns that are money, or that may be all null, need a type."""
    rows = list(rows)
    return pl.DataFrame(rows, schema_overrides=types, infer_schema_length=None) if rows else pl.DataFrame(schema=types)


def solves_table(rows: Iterable[Mapping[str, Any]]) -> pl.DataFrame:
    return pl.DataFrame(list(rows), _SOLVES)


def plans_table(rows: Iterable[Mapping[str, Any]]) -> pl.DataFrame:
    texts = dict.fromkeys(("order_id", "reason", "path", "carriers", "main_carrier"), pl.String)
    return pl.DataFrame(list(rows), {**texts, "planned_cost": MONEY, "hours": pl.Float64, "boxes": pl.Int64})


def warnings_table(job: str, warnings: Iterable[tuple[str | None, str]]) -> pl.DataFrame:
    """From pairs of subject and message."""
    rows = [(job, *warning) for warning in dict.fromkeys(warnings)]
    return pl.DataFrame(rows, dict.fromkeys(("job", "subject", "message"), pl.String), orient="row")


def failed_check(fault: str) -> str:
    return f"its plan failed the independent check ({fault}), so it is withheld: please report this fault"
