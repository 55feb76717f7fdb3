"""The terms in which the input tables are declared: columns, rules and tables."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import polars as pl

Kind = Literal[
    "id", "name", "text", "choice", "mode", "currency", "zone", "flag",
    "number", "money", "whole", "ratio", "date", "time", "moment", "weekdays",
]  # fmt: skip
"""What a column holds, which chooses its parser and its type.

An id is matched exactly, and a name whatever its case and spacing. A moment is a date with a time, stored in UTC.
"""
NUMERIC = ("number", "money", "whole", "ratio")

_TYPES_BY_KIND: dict[str, pl.DataType] = {
    "flag": pl.Boolean(),
    "whole": pl.Int64(),
    "ratio": pl.Float64(),
    "date": pl.Date(),
    "time": pl.Time(),
    "moment": pl.Datetime("us", "UTC"),
}
"""Numbers and money are decimals, and every other kind is text."""

WHOLE_DIGITS = 12
"""The most digits that a number may have before its point."""
USUAL_PLACES = 6
_PLACES_BY_UNIT = {"kg": USUAL_PLACES + 8, "km": USUAL_PLACES + 6}
"""A pound in kg has eight places, and a mile in km six. With these, eight units of 0.125 lb are exactly one pound."""
RATE_PLACES = 12
"""For a number that may be tiny and is then multiplied by a large one, such as a price for each unit."""


@dataclass(frozen=True, eq=False)
class Column:
    """One column of an input table."""

    name: str
    kind: Kind
    about: str
    """The column's description in the reference pages."""
    required: bool = False
    default: str | None = None
    """The value of a blank cell, as text in the parsers' standard form."""
    low: float | None = 0
    """The least that a number may be."""
    high: float | None = None
    """The most that a number may be."""
    positive: bool = False
    """Whether `low` itself is out of range."""
    domain: str | None = None
    """Names of one domain are matched with each other across all tables."""
    choices: Mapping[str, str] = field(default_factory=dict)
    """Each allowed value, and its other spellings with commas between them."""
    time_column: str | None = None
    """For a date: the column that takes the time of day, if a file writes one in the same cell."""
    fine_places: int | None = None
    """The decimal places of a number that needs more than the usual ones."""
    aliases: Mapping[str, str] = field(default_factory=dict)
    """For a name: a value, and the words that stand for it with commas between them. The value "" is a blank."""
    may_be_percent: bool = False
    """For money: whether a cell may be a percentage, such as 18.5%."""
    required_unless: str | None = None
    """A file must have this column, unless it has the one named here."""
    is_later: bool = False
    """Whether the first release left the column unread, so that users' files may have its name for something else."""
    needs_exact_header: bool = False
    """Whether a header that is not mapped counts only if it is the column's name, letter for letter."""

    @property
    def places(self) -> int:
        """The decimal places to which a number is read."""
        places_of_unit = [_PLACES_BY_UNIT[word] for word in self.name.split("_") if word in _PLACES_BY_UNIT]
        return self.fine_places or max(places_of_unit, default=USUAL_PLACES)

    @property
    def dtype(self) -> pl.DataType:
        if self.kind in ("number", "money"):
            return pl.Decimal(WHOLE_DIGITS + self.places, self.places)
        return _TYPES_BY_KIND.get(self.kind, pl.String())


@dataclass(frozen=True, eq=False)
class Rule:
    """A check on a row that may involve several columns. A row that breaks it is rejected."""

    column: str
    """The column against which the fault is reported."""
    broken: pl.Expr
    """True for the rows that break the rule."""
    reason: str


@dataclass(frozen=True, eq=False)
class Table:
    """One input table."""

    name: str
    about: str
    """What one row is."""
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()
    """The columns that identify a row. A later file's row replaces an earlier file's that has the same key."""
    rules: tuple[Rule, ...] = ()
    lists: str | None = None
    """The domain of which this table is the master list. If it has rows, other tables may use only its names."""
    needs_one_of: tuple[str, ...] = ()
    """A file must have at least one of these columns."""
    is_later: bool = False
    """Whether the first release lacked the table, so that users' files may have its name for something else."""
    part_of: str | None = None
    """The table that takes the rows, where this one only describes a kind of file."""

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @property
    def feeds(self) -> str:
        """The name of the table that the rows end up in."""
        return self.part_of or self.name


def fault_of(column: str) -> str:
    """Returns the name of the column that holds, until validation, the reason why a value is unusable."""
    return f"fault:{column}"


def text_of(column: str) -> str:
    """Returns the name of the column that holds, until validation, a value as the file gave it."""
    return f"text:{column}"


def header_of(column: str) -> str:
    """Returns the name of the column that holds, until validation, the header under which the file gave a value."""
    return f"header:{column}"


WHOLE_ROW = "(row)"
"""Stands for the column of a fault that belongs to no one value."""
