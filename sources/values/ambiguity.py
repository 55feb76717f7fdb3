"""Settles values that can be read in two ways, by what the rest of their column or file proves.

A column's decimal mark is proven by any value such as 12.5 or 1,234,567. A file's date order is proven by any day over
twelve in any of its date columns. One file proves nothing about another.

A parsed column has a row for each cell, with its `text`, its `value` if no convention matters, and otherwise its
reading under each convention. A set of conventions is a bit mask, with one bit for each in the Ambiguity's order.
"""

from collections.abc import Sequence
from functools import reduce
from operator import and_

import polars as pl

from .conventions import Ambiguity

_POINT = 0b01
_COMMA = 0b10
_NO_CONVENTION = 0
_DIGITS_POINT_DIGITS = r"^[+-]?[0-9]+\.[0-9]+$"


def possible_date_orders(parsed_columns: Sequence[pl.DataFrame], extract_numbers: pl.Series) -> list[pl.Series]:
    """Returns, for each date column and row, the date orders that fit all dates in all columns of the row's file."""
    if not parsed_columns:
        return []
    masks = [
        _conventions_that_fit_the_column(parsed, Ambiguity.DATE_ORDER, extract_numbers) for parsed in parsed_columns
    ]
    fit_all_columns = reduce(and_, masks)
    return [fit_all_columns] * len(parsed_columns)


def possible_decimal_marks(
    parsed_columns: Sequence[pl.DataFrame], extract_numbers: pl.Series, has_semicolons: pl.Series
) -> list[pl.Series]:
    """Returns, for each number column and row, the decimal marks that remain possible.

    A column's own values come first. Where they leave both marks open, the rest of the file decides two cases. 1.250 is
    our documented format, so it has a decimal point unless the file shows signs of decimal commas. A file that has both
    semicolons between its cells and decimal commas in other columns has decimal commas throughout.
    """
    if not parsed_columns:
        return []
    masks = [
        _conventions_that_fit_the_column(parsed, Ambiguity.DECIMAL_MARK, extract_numbers) for parsed in parsed_columns
    ]
    a_column_proves_point = pl.any_horizontal(pl.lit(mask) == _POINT for mask in masks)
    a_column_proves_comma = pl.any_horizontal(pl.lit(mask) == _COMMA for mask in masks)
    semicolons = pl.lit(has_semicolons)
    file_allows_point = ~a_column_proves_comma & (~semicolons | a_column_proves_point)
    file_implies_comma = semicolons & a_column_proves_comma & ~a_column_proves_point
    is_in_our_format = pl.col("text").str.contains(_DIGITS_POINT_DIGITS)

    possible_marks = []
    for parsed, mask in zip(parsed_columns, masks, strict=True):
        both_marks_fit = pl.lit(mask) == (_POINT | _COMMA)
        marks = (
            pl.when(both_marks_fit & is_in_our_format & file_allows_point)
            .then(_POINT)
            .when(both_marks_fit & file_implies_comma)
            .then(_COMMA)
            .otherwise(pl.lit(mask))
        )
        possible_marks.append(parsed.select(marks).to_series())
    return possible_marks


def with_settled_values(parsed: pl.DataFrame, ambiguity: Ambiguity, possible_conventions: pl.Series) -> pl.DataFrame:
    """Fills in `value` with the first possible reading, and adds `other_value` where a different one is possible too.

    Where a file's values contradict each other, nothing is proven, so every reading stays possible.
    """
    mask = pl.lit(possible_conventions)
    readings = []
    for bit, convention in enumerate(ambiguity.conventions):
        is_possible = (mask == _NO_CONVENTION) | ((mask & 2**bit) > 0)
        readings.append(pl.when(is_possible).then(pl.col(convention)))
    first_reading = pl.coalesce(readings)
    different_readings = [pl.when(reading != first_reading).then(reading) for reading in readings]
    return parsed.with_columns(value=pl.coalesce("value", first_reading), other_value=pl.coalesce(different_readings))


def describe_two_readings(text: str, value: str, other_value: str, ambiguity: Ambiguity) -> str:
    """Returns the part of an error that shows both readings of a text, and the setting that chooses between them."""
    if ambiguity is Ambiguity.DATE_ORDER:
        first_date, _, _ = value.partition(" ")
        second_date, _, _ = other_value.partition(" ")
        return f'\'{text}\' may be {first_date} or {second_date}. Set date_order = "dmy" or "mdy" (or "ymd")'
    with_point = _without_trailing_zeros(value)
    with_comma = _without_trailing_zeros(other_value)
    return f'\'{text}\' may be {with_point} or {with_comma}. Set decimal_mark = "." for the first or "," for the second'


def _without_trailing_zeros(number: str) -> str:
    return number.rstrip("0").rstrip(".") if "." in number else number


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
