"""Compares cells with the texts that a mapping lists, and says which cells mean nothing."""

import re
from collections.abc import Iterable

import polars as pl

from ...formats.sheet import BROKEN, NATIVE, as_text
from ...values.column_parsing import parse_column
from ...values.conventions import Ambiguity, ambiguity_of
from ..column_names import names_of
from ..table_sources import TableSource

_SPACES_OF_ALL_KINDS = " \t\r\n\xa0\u2007\u202f\u200b\ufeff\u3000"
_SIGN_FOR_BLANK = rf"^(?:[-–—]|#?[Nn]/[Aa]|{BROKEN}.*#N/A.*)$"
_LONGEST_TEXT_SHOWN = 60
_MOST_TEXTS_SHOWN = 8


def trimmed(cells: pl.Expr) -> pl.Expr:
    """Returns the cells without the spaces around them, and null where nothing is left."""
    return cells.str.strip_chars(_SPACES_OF_ALL_KINDS).replace("", None)


def is_blank(cells: pl.Expr) -> pl.Expr:
    """Marks the trimmed cells that are empty, or hold only a dash or N/A."""
    return cells.is_null() | cells.str.contains(_SIGN_FOR_BLANK)


def is_one_of(cells: pl.Expr, texts: Iterable[str]) -> pl.Expr:
    """Marks the trimmed cells that hold one of the texts, whatever their case and spacing. The text "" is no value."""
    any_text = "|".join(map(_pattern_of, texts))
    # A cell may be typed as a number, start with a spreadsheet's apostrophe, or be written as ="007".
    return cells.fill_null("").str.contains(f"""(?is)^(?:{NATIVE}|'|=")?(?:{any_text})"?$""")


def _pattern_of(text: str) -> str:
    """Returns a regular expression for a listed text. A * is any text, unless stars are all that there is."""
    characters = "".join(text.split())
    if characters.isdecimal():  # A spreadsheet that types 002 as a number keeps only the 2.
        return f"{characters}|{NATIVE}{int(characters)}"
    has_wildcards = bool(characters.strip("*"))
    parts = [".*" if has_wildcards and character == "*" else pl.escape_regex(character) for character in characters]
    return r"\s*".join(parts)


def texts_read_as_blank(cells: pl.Series, name: str, table_source: TableSource) -> list[str]:
    """Returns the texts among a column's cells that give it no value, by its parser or by the mapping's `values`."""
    texts = cells.drop_nulls()
    if not table_source.source.values:
        texts = texts.filter(~texts.str.contains("[1-9]"))  # This spares the parser nearly all numbers.
    parsed = parsed_texts(texts.unique(), name, table_source)
    return parsed.filter(pl.all_horizontal(pl.exclude("text").is_null()))["text"].to_list()


def parsed_texts(texts: pl.Series, name: str, table_source: TableSource) -> pl.DataFrame:
    """Returns each text with its `fault`, `value` and other readings, as the column of this name would take it."""
    column, measure = names_of(table_source.table)[name]
    return parse_column(texts, table_source.table, table_source.table.by_name[column], measure, table_source.source)


def cell_for_setting(text: str, name: str, table_source: TableSource) -> str | None:
    """Returns the cell for a value from freightplan.toml, whose numbers have a decimal point whatever the file has."""
    column = table_source.table.by_name[names_of(table_source.table)[name].column]
    if ambiguity_of(column) is Ambiguity.DECIMAL_MARK and re.fullmatch(r"-?\d+(\.\d+)?", text):
        return NATIVE + text
    return text.strip() or None


def quoted(texts: Iterable[str | None]) -> str:
    """Returns some texts for a message, each in quotes. A long text or a long list is cut short."""
    distinct = list(dict.fromkeys(as_text(text or "").lstrip(BROKEN)[:_LONGEST_TEXT_SHOWN] for text in texts))
    shown = ", ".join(f"'{text}'" for text in distinct[:_MOST_TEXTS_SHOWN])
    return f"{shown}, ..." if len(distinct) > _MOST_TEXTS_SHOWN else shown
