"""The terms in which `tables` declares the inputs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import polars as pl

Kind = Literal[
    "id", "name", "text", "choice", "mode", "currency", "zone", "flag",
    "number", "money", "whole", "ratio", "date", "time", "moment", "weekdays",
]  # fmt: skip
NUMERIC = ("number", "money", "whole", "ratio")

_TYPES: dict[str, pl.DataType] = {
    "flag": pl.Boolean(),
    "number": pl.Decimal(18, 6),
    "money": pl.Decimal(18, 6),
    "whole": pl.Int64(),
    "ratio": pl.Float64(),
    "date": pl.Date(),
    "time": pl.Time(),
    "moment": pl.Datetime("us", "UTC"),
}


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    kind: Kind
    about: str
    required: bool = False
    default: str | None = None
    low: float | None = 0
    high: float | None = None
    positive: bool = False
    """Whether `low` itself is out of range."""
    domain: str | None = None
    """Names of one domain are matched with each other across all tables."""
    choices: Mapping[str, str] = field(default_factory=dict)
    """Each allowed value, and its other spellings with commas between them."""
    clock: str | None = None
    """The column that takes a time of day written in this date."""

    @property
    def dtype(self) -> pl.DataType:
        # Four more places keep pounds exact, so that ten 10 lb units still fit a band that ends at 100 lb.
        return pl.Decimal(22, 10) if self.name.endswith("_kg") else _TYPES.get(self.kind, pl.String())


@dataclass(frozen=True, eq=False)
class Rule:
    """A fault that involves several columns. It is reported against `column`."""

    column: str
    broken: pl.Expr
    reason: str


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    about: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()
    rules: tuple[Rule, ...] = ()
    lists: str | None = None
    """The domain whose known names are this table's keys, where it has rows."""

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}


def fault_of(column: str) -> str:
    """Until validation, this column holds the reason why a value is unusable."""
    return f"fault:{column}"


def text_of(column: str) -> str:
    """Until validation, this column holds a value as the file gave it."""
    return f"text:{column}"


def header_of(column: str) -> str:
    """Until validation, this column holds the file's own header."""
    return f"header:{column}"


WHOLE_ROW = "(row)"
"""Stands for the column of a fault that belongs to no one value."""
