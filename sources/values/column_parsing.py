"""Parses one column of text. Each distinct text is parsed once, because most columns repeat a few values many times."""

import re
from collections.abc import Callable
from functools import partial

import polars as pl

from ...workspace.names import fold
from ...workspace.settings import Source
from ...workspace.zones import zone_name
from ..formats.sheet import BROKEN, as_text
from ..tables.declaration import Column, Table
from .blanks import means_blank
from .conventions import Readings, ambiguity_of
from .currencies import parse_currency
from .dates import parse_date, parse_period_start
from .format_signs import without_idle_sign
from .numbers import RemarkError, parse_number, parse_ratio
from .plain_texts import parse_plain_texts
from .remarks import fault_of_remark
from .times import END_OF_DAY, parse_time
from .units import Measure
from .weekdays import parse_weekdays
from .words import parse_choice, parse_flag, parse_identifier, parse_mode, parse_name

_SPREADSHEET_ERROR = re.compile(r"#(N/[AD]|NV|[¡¿]?[A-Z/0]+[!?]|#+)")
_APOSTROPHE_THAT_MARKS_TEXT = re.compile(r"^'(?![stST][ -]|.*'$)")
"""Exports write '05401 so that a spreadsheet keeps the zero. 's-Hertogenbosch and 't Harde keep their own."""
_TEXTS_IN_A_CHUNK = 100_000
"""Texts are parsed this many at a time, so that few are Python objects at once."""


def parse_column(texts: pl.Series, table: Table, column: Column, measure: Measure, source: Source) -> pl.DataFrame:
    """Returns a row for each cell, with its `text`, its `fault` if it is bad, and its `value` if it has just one.

    A cell that depends on a convention has no `value` yet. It has its readings in a column for each convention.
    """
    distinct_texts = texts.drop_nulls().unique().to_frame("text")
    parsed_texts = _ColumnParser(table, column, measure, source).parse(distinct_texts)
    return texts.to_frame("text").join(parsed_texts, on="text", how="left", maintain_order="left")


class _ColumnParser:
    """Parses the texts of one column, as one file's mapping and header give it."""

    def __init__(self, table: Table, column: Column, measure: Measure, source: Source) -> None:
        self._table = table
        self._column = column
        self._measure = measure
        self._parse_plain_texts = partial(
            parse_plain_texts, column=column, measure=measure, decimal_mark=source.decimal_mark
        )
        self._parse_text = _parser_for(table, column, measure, source)
        mapped_values = source.values.get(measure.name) or source.values.get(column.name, {})
        self._replacements = {fold(theirs): ours for theirs, ours in mapped_values.items()}
        ambiguity = ambiguity_of(column)
        self._conventions = ambiguity.conventions if ambiguity else ()
        self._no_readings = (None,) * len(self._conventions)

    def parse(self, distinct_texts: pl.DataFrame) -> pl.DataFrame:
        """Returns a row for each text. Plain texts are parsed in Polars, unless a mapping might replace them."""
        schema = dict.fromkeys(("text", "fault", "value", *self._conventions), pl.String)
        parsed = [pl.DataFrame(schema=schema)]
        remaining_texts = distinct_texts
        if not self._replacements:
            plain_texts = self._parse_plain_texts(distinct_texts)
            parsed.append(plain_texts)
            remaining_texts = distinct_texts.join(plain_texts, on="text", how="anti")
        for chunk in remaining_texts.iter_slices(_TEXTS_IN_A_CHUNK):
            rows = [self._parsed_row(text) for text in chunk["text"].to_list()]
            parsed.append(pl.DataFrame(rows, schema, orient="row"))
        return pl.concat(parsed, how="diagonal")

    def _parsed_row(self, text: str) -> tuple[str | None, ...]:
        """Returns the text, its fault, its value, and its reading under each convention."""
        try:
            readings = self._readings(text)
        except RemarkError:
            return text, fault_of_remark(as_text(text), self._table.name, self._column), None, *self._no_readings
        except ValueError as fault:
            return text, str(fault), None, *self._no_readings
        if isinstance(readings, str):
            return text, None, readings or None, *self._no_readings
        return text, None, None, *map(readings.get, self._conventions)

    def _readings(self, text: str) -> Readings:
        """Returns what a text means once the mapping's `values` have replaced it. A blank means the empty string."""
        text = without_idle_sign(text, self._column, self._measure)
        as_written = text
        if text.startswith("'"):
            text = _APOSTROPHE_THAT_MARKS_TEXT.sub("", text).strip()
        if self._replacements:
            replacement = self._replacements.get(fold(as_text(text)), text)
            text = self._replacements.get(fold(as_written), replacement)
        if not text or means_blank(text, self._column):
            return ""
        if text.startswith(BROKEN):
            raise ValueError(text.removeprefix(BROKEN))
        if text.startswith("#") and _SPREADSHEET_ERROR.fullmatch(text):
            raise ValueError("is a spreadsheet error. Mend the formula.")
        return self._parse_text(text)


def _parser_for(table: Table, column: Column, measure: Measure, source: Source) -> Callable[[str], Readings]:
    """Returns the parser for a column's kind. Only those for numbers, dates and times care how a cell was typed."""
    if column.kind in ("number", "money", "whole"):
        return lambda cell: parse_number(cell, column, measure, source.decimal_mark)
    if column.name == "period_start":
        return lambda cell: parse_period_start(cell, source.date_order)
    if column.kind in ("date", "moment"):
        return lambda cell: parse_date(cell, source.date_order)
    if column.kind == "time":
        return lambda cell: _parse_time_of_day(cell, column)

    parsers_by_kind: dict[str, Callable[[str], Readings]] = {
        "id": parse_identifier,
        "name": lambda text: parse_name(text, column),
        "text": str,
        "choice": lambda text: parse_choice(text, column, table.name),
        "mode": parse_mode,
        "currency": parse_currency,
        "zone": zone_name,
        "flag": parse_flag,
        "ratio": parse_ratio,
        "weekdays": lambda text: parse_weekdays(text, f"[sources.{table.name}.values.{column.name}]"),
    }
    parse_text = parsers_by_kind[column.kind]
    return lambda cell: parse_text(as_text(cell))


def _parse_time_of_day(cell: str, column: Column) -> str:
    """Returns a time of day. 24:00 becomes 00:00 in opening hours, but is refused for a leg, whose day it blurs."""
    clock = parse_time(cell)
    if clock != END_OF_DAY:
        return clock
    if column.name in ("departure_time", "arrival_time"):
        raise ValueError("may be the start or the end of the day. Write 00:00 or 23:59.")
    return "00:00:00"
