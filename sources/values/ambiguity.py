"""Narrows down the readings of values, by what the rest of their file proves.

A decimal mark is proven by any value such as 12.5 or 1,234,567, a date order by any day over twelve, and the language
of weekdays by any name that other languages lack. One file proves nothing about another.

A parsed column has a row for each cell, with its `text`, its `value` if no convention matters, and otherwise its
reading under each convention. A set of conventions is a bit mask, with one bit for each in the Ambiguity's order.
"""

from collections.abc import Collection, Sequence
from functools import reduce
from operator import and_

import polars as pl

from .conventions import Ambiguity
from .currencies import ANY_SYMBOL
from .file_evidence import FileEvidence

_POINT = 0b01
_COMMA = 0b10
_NO_CONVENTION = 0
_DIGITS_POINT_DIGITS = r"^[+-]?[0-9]+\.[0-9]+$"
_SYMBOL_AND_THOUSANDS = rf"^(?:{ANY_SYMBOL})[0-9]+,[0-9]+$"


def possible_conventions(
    parsed_columns: Sequence[pl.DataFrame], ambiguity: Ambiguity, rows: pl.DataFrame, evidence: FileEvidence
) -> list[pl.Series]:
    """Returns, for each column and row, the conventions that remain possible. `rows` has each `extract` and `path`.

    All of a table's columns count, and where they leave a doubt, the rest of the file. A column of numbers that proves
    its own decimal mark keeps it, whatever the others have.
    """
    if not parsed_columns:
        return []
    any_convention = _mask_of(ambiguity, ambiguity.conventions)
    masks = [_conventions_that_fit_the_column(parsed, ambiguity, rows["extract"]) for parsed in parsed_columns]
    if ambiguity is not Ambiguity.DECIMAL_MARK:
        fit_all_columns = reduce(and_, masks)
        return [_narrowed_by_file(fit_all_columns, parsed, ambiguity, rows, evidence) for parsed in parsed_columns]

    fit_all_columns = reduce(and_, (mask.replace(_NO_CONVENTION, any_convention) for mask in masks))
    masks = [fit_all_columns.zip_with(mask == any_convention, mask) for mask in masks]
    return [
        _narrowed_by_file(mask, parsed, ambiguity, rows, evidence)
        for mask, parsed in zip(masks, parsed_columns, strict=True)
    ]


def with_usual_decimal_marks(parsed: pl.DataFrame, possible_marks: pl.Series, has_semicolons: pl.Series) -> pl.Series:
    """Returns the possible marks, with a decimal point for 1.250 and $1,250 in a file that shows no sign of commas.

    The first is our documented format, and the second is how English writes money.
    """
    text = pl.col("text")
    has_usual_form = text.str.contains(_DIGITS_POINT_DIGITS) | text.str.contains(_SYMBOL_AND_THOUSANDS)
    shows_no_mark = (pl.lit(possible_marks) == (_POINT | _COMMA)) & ~pl.lit(has_semicolons)
    return parsed.select(pl.when(has_usual_form & shows_no_mark).then(_POINT).otherwise(possible_marks)).to_series()


def with_settled_values(parsed: pl.DataFrame, ambiguity: Ambiguity, possible: pl.Series) -> pl.DataFrame:
    """Fills in `value` with the first possible reading, and adds `other_value` where a different one is possible too.

    Where a file's values contradict each other, nothing is proven, so every reading stays possible.
    """
    mask = pl.lit(possible)
    readings = []
    for bit, convention in enumerate(ambiguity.conventions):
        is_possible = (mask == _NO_CONVENTION) | ((mask & 2**bit) > 0)
        readings.append(pl.when(is_possible).then(pl.col(convention)))
    first_reading = pl.coalesce(readings)
    different_readings = [pl.when(reading != first_reading).then(reading) for reading in readings]
    return parsed.with_columns(value=pl.coalesce("value", first_reading), other_value=pl.coalesce(different_readings))


def _narrowed_by_file(
    mask: pl.Series, parsed: pl.DataFrame, ambiguity: Ambiguity, rows: pl.DataFrame, evidence: FileEvidence
) -> pl.Series:
    """Returns the possible conventions, less those that the rest of a file rules out where a cell is still unclear."""
    is_unclear = with_settled_values(parsed, ambiguity, mask)["other_value"].is_not_null() & (mask != _NO_CONVENTION)
    masks_by_file = {}
    for file in rows["path"].filter(is_unclear).unique():
        proven = evidence.proven(file, ambiguity)
        if len(proven) == 1:
            masks_by_file[file] = _mask_of(ambiguity, proven)
    if not masks_by_file:
        return mask
    narrowed = mask & rows["path"].replace_strict(masks_by_file, default=_NO_CONVENTION, return_dtype=mask.dtype)
    return narrowed.zip_with(narrowed != _NO_CONVENTION, mask)


def _mask_of(ambiguity: Ambiguity, conventions: Collection[str]) -> int:
    return sum(2**bit for bit, convention in enumerate(ambiguity.conventions) if convention in conventions)


def _conventions_that_fit_the_column(
    parsed: pl.DataFrame, ambiguity: Ambiguity, extract_numbers: pl.Series
) -> pl.Series:
    """Returns, for each row, the conventions under which all of this column's texts in the row's file make sense."""
    conventions = ambiguity.conventions
    bits = [pl.col(convention).is_not_null().cast(pl.Int32) * 2**bit for bit, convention in enumerate(conventions)]
    has_readings_under = pl.sum_horizontal(bits)
    all_conventions = 2 ** len(conventions) - 1
    # A text with no such readings is blank, bad, or the same under all conventions, so it rules none out.
    fit_the_row = pl.when(has_readings_under == _NO_CONVENTION).then(all_conventions).otherwise(has_readings_under)
    return parsed.select(fit_the_row.bitwise_and().over(pl.lit(extract_numbers))).to_series()
