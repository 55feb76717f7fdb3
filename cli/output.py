"""Results go to stdout and progress to stderr. Users' text is never taken for markup or terminal codes."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from decimal import Decimal

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

# These are the control characters, but for the tab and the line feed.
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_WIDER_THAN_ANY_LINE = 100_000
_INDENT = 2


def _plain_console(stderr: bool) -> Console:
    """Returns a console that prints text as it is given. It wraps only on a terminal, as a pipe or log has no width."""
    console = Console(stderr=stderr, markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = _WIDER_THAN_ANY_LINE
    return console


out = _plain_console(stderr=False)
err = _plain_console(stderr=True)


def say(text: str = "", style: str = "") -> None:
    """Prints a line of a command's result on stdout, in a Rich style such as "bold"."""
    out.print(_harmless_text(text, style), soft_wrap=True)


def say_indented(text: str) -> None:
    """Prints a paragraph under the line before it. On a terminal it is wrapped between words."""
    out.print(Padding(_harmless_text(text), (0, 0, 0, _INDENT), expand=False))


def tell(text: str, style: str = "") -> None:
    """Prints progress, a warning or an error on stderr, so that it stays out of a result that is piped on."""
    err.print(_harmless_text(text, style), soft_wrap=True)


def show_table(headers: Sequence[str], rows: Iterable[Sequence[object]], exact: bool = False) -> None:
    """Prints a table on stdout, with numbers aligned on the right.

    Values are rounded and given separators for people to read, unless `exact` asks for them as they are stored.
    """
    rows = list(rows)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, header in enumerate(headers):
        holds_numbers = any(_is_number(row[index]) for row in rows)
        table.add_column(
            _harmless_text(header),
            justify="right" if holds_numbers else "left",
            overflow="fold",
            no_wrap=holds_numbers and not exact,  # An exact number may be too long to keep on one line.
        )
    format_value = _format_exactly if exact else _format_for_people
    for row in rows:
        cells = [_harmless_text(format_value(value)) for value in row]
        table.add_row(*cells)
    out.print(table)


def _harmless_text(text: str, style: str = "") -> Text:
    """Returns the text with its control characters spelled out, so that a name in a file cannot steer the terminal."""
    escaped = _CONTROL_CHARACTER.sub(lambda match: match[0].encode("unicode_escape").decode(), text)
    return Text(escaped, style)


def _is_number(value: object) -> bool:
    """Says whether a value is a number. Python counts True and False as integers, but a table shows them as words."""
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool)


def _format_exactly(value: object) -> str:
    return "" if value is None else str(value)


def _format_for_people(value: object) -> str:
    """Returns a value as it is easiest to read. A float is rounded to two places, but money keeps all its digits."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime):
        return f"{value:%a %Y-%m-%d %H:%M}"
    if isinstance(value, float):
        return f"{value:,.2f}".rstrip("0").rstrip(".")
    if isinstance(value, int | Decimal):
        return f"{value:,}"
    return str(value)
