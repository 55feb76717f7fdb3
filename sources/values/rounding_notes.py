"""Tells the user of numbers that lost significant digits, because their column keeps too few decimal places."""

from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

import polars as pl

from ..findings import where
from ..formats.sheet import as_text
from ..mapping.headers import Field
from ..tables.declaration import Column
from .numbers import parse_number

_SIGNIFICANT_DIGITS = 6
_LARGEST_UNNOTED_CHANGE = Decimal(10) ** -_SIGNIFICANT_DIGITS
"""As a share of the number. Below it lies what no one means to say, such as the last digits of 33.333333333333."""
_MAY_HAVE_MANY_PLACES = r"[.,]\d{5}|\d[eE]-"
"""A percentage with five places is a share with seven."""
_UNROUNDED_PLACES = 40


def rounding_notes(cells: pl.DataFrame, column: Column, field: Field) -> list[str]:
    """Returns a note on the first number that rounding changed noticeably, with a count of the others, or no note.

    `cells` has the `file`, `line`, `text` and `value` of each cell of one column.
    """
    has_few_digits_left = pl.col("value").cast(pl.Float64).abs() < 10.0 ** (_SIGNIFICANT_DIGITS - column.places)
    suspects = cells.filter(has_few_digits_left).filter(pl.col("text").str.contains(_MAY_HAVE_MANY_PLACES))
    unrounded_column = replace(column, fine_places=_UNROUNDED_PLACES)
    changed_texts = [
        text
        for text, value in suspects.select("text", "value").unique().iter_rows()
        if _is_changed(text, Decimal(value), unrounded_column, field)
    ]
    if not changed_texts:
        return []
    changed = suspects.filter(pl.col("text").is_in(changed_texts))
    first = changed.row(0, named=True)
    others = f", like {len(changed) - 1:,} more" if len(changed) > 1 else ""
    return [
        f"{where(first['file'], first['line'], field.header)}: '{as_text(first['text'])}' is rounded{others}. "
        f"{column.name} keeps {column.places} decimal places, so it counts as {Decimal(first['value']).normalize():f}."
    ]


def _is_changed(text: str, value: Decimal, unrounded_column: Column, field: Field) -> bool:
    """Says whether the value is noticeably off every reading of the text."""
    with suppress(ValueError):  # A mapping gave the value, and the text itself is no number.
        readings = parse_number(text, unrounded_column, field.measure, decimal_mark=None)
        numbers = map(Decimal, [readings] if isinstance(readings, str) else readings.values())
        return all(abs(number - value) > abs(number) * _LARGEST_UNNOTED_CHANGE for number in numbers)
    return False
