"""Parses the plainest ids and numbers inside Polars. They are most of a large file, and so skip the Python parsers.

Each text that is taken here gets the same readings as its Python parser would give it.
"""

import polars as pl

from ..formats.sheet import NATIVE
from ..tables.declaration import Column
from .conventions import Ambiguity
from .units import Measure

_PLAIN_IDENTIFIER = r"^[A-Za-z0-9][A-Za-z0-9_./ -]*$"
# With twelve digits and six places at most, a number fits its column with no rounding.
_WHOLE_PART = "[0-9]{1,12}"
_DECIMALS = "[0-9]{1,6}"
_INTEGER_OR_TYPED_NUMBER = rf"^(?:{_WHOLE_PART}|{NATIVE}{_WHOLE_PART}(?:\.{_DECIMALS})?)$"
_POSSIBLE_THOUSANDS = r"^[1-9][0-9]{0,2}[.,][0-9]{3}$"


def parse_plain_texts(texts: pl.DataFrame, column: Column, measure: Measure, decimal_mark: str | None) -> pl.DataFrame:
    """Returns those of a column's distinct texts that are plain, each with its `value` or its readings."""
    if column.kind == "id":
        return texts.filter(pl.col("text").str.contains(_PLAIN_IDENTIFIER)).with_columns(value=pl.col("text"))
    if column.kind in ("number", "money") and measure.factor == 1:
        return _parse_plain_numbers(texts, decimal_mark)
    return texts.clear()


def _parse_plain_numbers(texts: pl.DataFrame, decimal_mark: str | None) -> pl.DataFrame:
    """Returns the texts that are digits with at most one mark. One with a mark gets a reading for each convention."""
    marks = (decimal_mark,) if decimal_mark else Ambiguity.DECIMAL_MARK.conventions
    text = pl.col("text")
    is_certain = text.str.contains(_INTEGER_OR_TYPED_NUMBER)
    has_one_mark = text.str.contains(rf"^{_WHOLE_PART}[{''.join(marks)}]{_DECIMALS}$")
    readings = [pl.when(~is_certain).then(_reading_with_decimal_mark(mark)).alias(mark) for mark in marks]
    certain_value = pl.when(is_certain).then(text.str.strip_prefix(NATIVE))
    return texts.filter(is_certain | has_one_mark).with_columns(*readings, value=certain_value)


def _reading_with_decimal_mark(mark: str) -> pl.Expr:
    """Returns what a text with one mark means if `mark` is the decimal mark. The other can only set off thousands."""
    text = pl.col("text")
    as_decimal = text.str.replace(",", ".")
    as_thousands = pl.when(text.str.contains(_POSSIBLE_THOUSANDS)).then(text.str.replace("[.,]", ""))
    return pl.when(text.str.contains(mark, literal=True)).then(as_decimal).otherwise(as_thousands)
