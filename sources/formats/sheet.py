"""What every reader gives."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

Row = tuple[int, Sequence[str]]
"""A line number and its cells."""

NATIVE = "\x01"
"""Starts a cell that the file typed as a number, so that its point is never taken for a thousands separator."""

BROKEN = "\x02"
"""Starts a cell that has no usable value. The reason follows, and the row is rejected if the cell is needed."""


class Place(NamedTuple):
    """A location that a feed describes."""

    location: str
    name: str | None = None
    latitude: str | None = None
    longitude: str | None = None
    timezone: str | None = None


@dataclass
class Sheet:
    rows: Callable[[], Iterable[Row]]
    name: str | None = None
    hidden: bool = False
    delimiter: str | None = None
    own_layout: bool = False
    """True for a feed, whose first row holds our own column names."""
    places: list[Place] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def as_text(cell: str) -> str:
    return cell.removeprefix(NATIVE)


def to_cell(value: Any) -> str:
    """A typed value as a cell."""
    if isinstance(value, str):
        return value
    if value is None or value != value:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        return NATIVE + (format(Decimal(text), "f") if "e" in text else text)
    if isinstance(value, int | Decimal):
        return f"{NATIVE}{value}"
    if isinstance(value, datetime | date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    if isinstance(value, list) and not any(isinstance(item, list | dict) for item in value):
        return ", ".join(as_text(to_cell(item)) for item in value)
    return f"{BROKEN}holds several values. Give one."
