"""Settles values that can be read in two ways, by what the rest of their column or file proves.

A column's decimal mark is proven by any value such as 12.5 or 1,234,567. A file's date order is proven by any day over
twelve in any of its date columns. One file proves nothing about another.
"""

from collections.abc import Sequence
from functools import reduce
from operator import and_

import polars as pl

from .column_parsing import CONVENTIONS

_POINT, _COMMA = 1, 2


def _allowed(setting: str) -> pl.Expr:
    """A bit for each convention under which the row's text makes sense. Every bit, where no convention matters."""
    names = CONVENTIONS[setting]
    bits = pl.sum_horizontal(pl.col(name).is_not_null().cast(pl.Int32) * 2**bit for bit, name in enumerate(names))
    return pl.when(bits == 0).then(2 ** len(names) - 1).otherwise(bits)


def proven(columns: Sequence[pl.DataFrame], setting: str, part: pl.Series, semicolons: pl.Series) -> list[pl.Series]:
    """For each column and row, the conventions that remain possible. No bit is set where values contradict."""
    own = [c.select(_allowed(setting).bitwise_and().over(pl.lit(part))).to_series() for c in columns]
    if setting == "date_order":
        return [reduce(and_, own)] * len(own) if own else []
    possible = []
    for column, mask in zip(columns, own, strict=True):
        point, comma = (pl.any_horizontal(pl.lit(other) == bit for other in own) for bit in (_POINT, _COMMA))
        # 1.250 is the contract's own format, unless the file shows signs of the other convention.
        plain_point = pl.col("text").str.contains(r"^[+-]?[0-9]+\.[0-9]+$") & ~comma & (~pl.lit(semicolons) | point)
        settled = pl.when(pl.lit(mask) != _POINT | _COMMA).then(pl.lit(mask)).when(plain_point).then(_POINT)
        settled = settled.when(pl.lit(semicolons) & comma & ~point).then(_COMMA).otherwise(pl.lit(mask))
        possible.append(column.select(settled).to_series())
    return possible


def settle(column: pl.DataFrame, setting: str, possible: pl.Series) -> pl.DataFrame:
    """Fills in `value`, and adds `other`, a second reading that could not be ruled out."""
    mask = pl.lit(possible)
    readings = [
        pl.when((mask == 0) | (mask & 2**bit > 0)).then(pl.col(name)) for bit, name in enumerate(CONVENTIONS[setting])
    ]
    first = pl.coalesce(readings)
    return column.with_columns(
        value=pl.coalesce("value", first), other=pl.coalesce(pl.when(r != first).then(r) for r in readings)
    )


def question(text: str, value: str, other: str, setting: str) -> str:
    if setting == "date_order":
        return f'\'{text}\' may be {value[:10]} or {other[:10]}. Set date_order = "dmy" or "mdy" (or "ymd")'
    point, comma = (number.rstrip("0").rstrip(".") if "." in number else number for number in (value, other))
    return f'\'{text}\' may be {point} or {comma}. Set decimal_mark = "." for the first or "," for the second'
