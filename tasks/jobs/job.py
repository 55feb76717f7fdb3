"""The shape that all jobs share."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

import polars as pl

from ...workspace.settings import Settings

Tables = dict[str, pl.DataFrame]
MONEY = pl.Decimal(38, 2)


@dataclass(frozen=True)
class Job:
    name: str
    handling: str | None
    """The orders that it plans. A job with None runs on every date."""
    reads: tuple[str, ...]
    """Tables of sql/day, each after those that it reads. `lines`, with only this job's orders, is always given."""
    solve: Callable[[Mapping[str, pl.DataFrame], date, Settings], Tables]
    """Gives result tables. Its order_plans has order_id, and planned_cost or reason."""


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


def warnings_table(job: str, warnings: Iterable[tuple[str | None, str]]) -> pl.DataFrame:
    """From pairs of subject and message."""
    rows = [(job, *warning) for warning in dict.fromkeys(warnings)]
    return pl.DataFrame(rows, dict.fromkeys(("job", "subject", "message"), pl.String), orient="row")


def failed_check(fault: str) -> str:
    return f"its plan failed the independent check ({fault}), so it is withheld: please report this fault"
