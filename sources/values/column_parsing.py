"""Parses one column of text. Each distinct text is parsed once."""

import re
import unicodedata
from collections.abc import Callable
from functools import partial

import polars as pl

from ...workspace.names import fold, keyword
from ...workspace.settings import Source
from ...workspace.zones import zone_name
from ..feeds.cbp import NO_READING
from ..formats.sheet import BROKEN, NATIVE, as_text
from ..tables.declaration import NUMERIC, Column, Table
from .dates import parse_stamp, parse_time
from .numbers import Readings, parse_number, parse_ratio
from .units import Measure
from .weekdays import parse_weekdays
from .words import parse_choice, parse_currency, parse_flag, parse_mode

CONVENTIONS = {"decimal_mark": (".", ","), "date_order": ("dmy", "mdy", "ymd")}
_BLANKS = frozenset(("NULL", "null", "\\N", "N/A", "n/a", "-", "–", "—", "NaN", "nan", "NaT"))
_BLANKS_UNLESS_TEXT = frozenset(("na", "none", "nd"))
_SPREADSHEET_ERROR = re.compile(r"#(N/[AD]|[¡¿]?[A-Z/0]+[!?]|#+)")
_SHORTENED_ID = re.compile(r"\d([.,]\d+)?E\+\d+")
_CONTROL = re.compile(r"[\x00-\x1f\x7f]")
_CHUNK = 100_000


def setting_for(column: Column) -> str | None:
    """The setting that settles this column where it can be read in two ways."""
    if column.kind in ("date", "moment"):
        return "date_order"
    return "decimal_mark" if column.kind in NUMERIC and column.kind != "ratio" else None


def _identifier(text: str) -> str:
    if _SHORTENED_ID.fullmatch(text):
        raise ValueError("was shortened by a spreadsheet, and has lost digits. Export the column as text.")
    if _CONTROL.search(text):
        raise ValueError("holds a line break or another control character. Remove it.")
    return unicodedata.normalize("NFC", text)


def _clock(column: Column, text: str) -> str:
    clock = parse_time(text)
    if clock.startswith("24") and column.name in ("departure_time", "arrival_time"):
        raise ValueError("may be the start or the end of the day. Write 00:00 or 23:59.")
    return clock.replace("24:00:00", "00:00:00")


def _parser(table: Table, column: Column, measure: Measure, source: Source) -> Callable[[str], Readings]:
    if column.kind in ("number", "money", "whole"):
        return lambda text: parse_number(text, column, measure, source.decimal_mark)
    if column.kind in ("date", "moment"):
        return lambda text: parse_stamp(text, source.date_order)
    if column.kind == "time":
        return partial(_clock, column)
    parse: Callable[[str], str] = {
        "id": _identifier,
        "name": lambda text: _identifier(" ".join(text.split())),
        "text": str,
        "choice": lambda text: parse_choice(text, column, table.name),
        "mode": parse_mode,
        "currency": parse_currency,
        "zone": zone_name,
        "flag": parse_flag,
        "ratio": parse_ratio,
        "weekdays": parse_weekdays,
    }[column.kind]
    return lambda text: parse(as_text(text))


def _is_blank(text: str, column: Column) -> bool:
    if column.kind in ("id", "name", "text"):
        return not column.required and text in _BLANKS
    return text in _BLANKS or (not text[-1].isdigit() and _is_a_word_for_blank(text, column))


def _is_a_word_for_blank(text: str, column: Column) -> bool:
    return keyword(text) in (NO_READING if column.name == "wait_minutes" else _BLANKS_UNLESS_TEXT)


def parse_texts(texts: pl.Series, table: Table, column: Column, measure: Measure, source: Source) -> pl.DataFrame:
    """For each distinct text: `fault`, `value` if no convention matters, and else its value under each convention."""
    parse = _parser(table, column, measure, source)
    conventions = CONVENTIONS.get(setting_for(column) or "", ())
    given = source.values.get(measure.name) or source.values.get(column.name, {})
    replacements = {fold(theirs): ours for theirs, ours in given.items()}
    nothing = (None,) * len(conventions)

    def row(original: str) -> tuple[str | None, ...]:
        text = replacements.get(fold(as_text(original)), original) if replacements else original
        try:
            if text[:1] == BROKEN:
                raise ValueError(text[1:])
            if text[:1] == "#" and _SPREADSHEET_ERROR.fullmatch(text):
                raise ValueError("is a spreadsheet error. Mend the formula.")
            if not text or _is_blank(text, column):
                return original, None, None, *nothing
            readings = parse(text)
        except ValueError as error:
            return original, str(error), None, *nothing
        if isinstance(readings, str):
            return original, None, readings or None, *nothing
        return original, None, None, *map(readings.get, conventions)

    schema = [(name, pl.String) for name in ("text", "fault", "value", *conventions)]
    distinct = texts.drop_nulls().unique().to_frame("text")
    frames = [] if replacements else [_plain(distinct, column, measure, source.decimal_mark)]
    hard = distinct.join(frames[0], on="text", how="anti")["text"] if frames else distinct["text"]
    for start in range(0, max(len(hard), 1), _CHUNK):
        frames.append(
            pl.DataFrame([row(text) for text in hard[start : start + _CHUNK].to_list()], schema, orient="row")
        )
    return pl.concat(frames, how="diagonal")


def _plain(texts: pl.DataFrame, column: Column, measure: Measure, mark: str | None) -> pl.DataFrame:
    """Most texts of a large file are plain, and these skip the Python parsers."""
    text = pl.col("text")
    if column.kind == "id":
        return texts.filter(text.str.contains(r"^[A-Za-z0-9][A-Za-z0-9_./ -]*$")).with_columns(value=text)
    if column.kind not in ("number", "money") or measure.factor != 1:
        return texts.clear()
    certain = text.str.contains(rf"^(?:[0-9]{{1,12}}|{NATIVE}[0-9]{{1,12}}(?:\.[0-9]{{1,6}})?)$")
    texts = texts.filter(certain | text.str.contains(rf"^[0-9]{{1,12}}[{mark or '.,'}][0-9]{{1,6}}$"))
    grouped = pl.when(text.str.contains(r"^[1-9][0-9]{0,2}[.,][0-9]{3}$")).then(text.str.replace("[.,]", ""))
    readings = {
        m: pl.when(text.str.contains(m, literal=True)).then(text.str.replace(",", ".")).otherwise(grouped)
        for m in mark or ".,"
    }
    return texts.with_columns(
        *(pl.when(~certain).then(reading).alias(m) for m, reading in readings.items()),
        value=pl.when(certain).then(text.str.strip_prefix(NATIVE)),
    )
