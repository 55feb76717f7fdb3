"""The sheet: the rows of text cells that the reader of every format gives.

Every cell is a string, so that one set of parsers serves all formats. What a format knows beyond the text is carried by
a first character that no real cell starts with: NATIVE or BROKEN.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple

Row = tuple[int, Sequence[str]]
"""A line number and its cells. It is a plain tuple, because a large file makes millions."""

KEYS_LINE = 0
"""The line of a header row that is not in the file as a row, such as the keys of JSON records."""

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
class FeedPlaces:
    """What a timetable feed says about the places that it calls at."""

    places: list[Place] = field(default_factory=list)
    platforms: list[tuple[Place, str]] = field(default_factory=list)
    """Each platform, with the id of the station that it counts as."""
    local_times: list[tuple[str, datetime]] = field(default_factory=list)
    """For a feed that names no time zones: each place's id with a time by its clock, which has an offset from UTC."""
    agencies: frozenset[str] = frozenset()
    """The carriers of a feed whose ids are its own. It is empty where ids are shared codes, such as UN/LOCODEs."""


@dataclass(frozen=True)
class HiddenCells:
    """What a worksheet holds but does not show."""

    lines: list[int] = field(default_factory=list)
    """The rows that were hidden by hand."""
    folded_lines: list[int] = field(default_factory=list)
    """The rows that a filter or a collapsed group hides."""
    columns: list[str] = field(default_factory=list)
    """The letters of the hidden columns."""


@dataclass
class Sheet:
    """One grid of cells: a CSV file, a worksheet, a list of JSON records, or a feed."""

    rows: Callable[[], Iterable[Row]]
    """Reads the rows from the top, anew on each call."""
    name: str | None = None
    hidden: bool = False
    delimiter: str | None = None
    has_delimiter_line: bool = False
    """Whether a text file starts with a line such as 'sep=;', which a spreadsheet does not show."""
    merged_across: dict[int, list[range]] = field(default_factory=dict)
    """For each line, the columns that each merged cell spans. It is filled in when the first row is read."""
    is_feed: bool = False
    """A feed's first row holds our own column names, so a user's mapping of headers does not apply to it."""
    places: FeedPlaces | None = None
    notes: list[str] = field(default_factory=list)
    hidden_cells: Callable[[], HiddenCells] = HiddenCells
    counts_days_from_1904: bool = False
    """Whether a date that is a bare number counts from 1904, as in workbooks from older Macs."""


def as_text(cell: str) -> str:
    """Returns a cell without the mark that says it was typed as a number."""
    return cell.removeprefix(NATIVE)


def to_cell(value: object) -> str:
    """Returns the cell for a value from a typed format, such as xlsx, JSON or Parquet."""
    if isinstance(value, str):
        return value
    if value is None or value != value:  # Only NaN differs from itself.
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return NATIVE + _shortest_digits(value)
    if isinstance(value, int | Decimal):
        return f"{NATIVE}{value}"
    if isinstance(value, datetime | date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        hours, minutes = divmod(round(abs(value.total_seconds()) / 60), 60)
        minus = "-" if value < timedelta(0) else ""
        return f"{minus}{hours}:{minutes:02}"
    if isinstance(value, list) and not any(isinstance(item, list | dict) for item in value):
        return ", ".join(as_text(to_cell(item)) for item in value)
    return f"{BROKEN}holds several values. Give one."


def _shortest_digits(number: float) -> str:
    """Returns a number with no '.0' and no exponent, because it may be an id that a spreadsheet stored as a number."""
    digits = repr(number).removesuffix(".0")
    if "e" in digits:
        return format(Decimal(digits), "f")
    return digits
