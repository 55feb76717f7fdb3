"""Notes readings that follow the rules, but that whoever wrote the file may well not have meant."""

import polars as pl

from ...models.rating.tariffs import FREIGHT
from ..findings import where
from ..tables.declaration import header_of, text_of
from .blanks import ACCOUNTING_DASH
from .faults import given_or_null, has_fault

_DAYS_IN_A_WEEK = 7


def unlikely_readings(table_name: str, frame: pl.DataFrame) -> list[str]:
    """Returns a note for each kind of unlikely reading in each file of a linked table."""
    if table_name == "timetables":
        return _arrivals_a_week_later(frame)
    if table_name == "tariffs":
        percentages = frame.filter(pl.col("basis") == "percent")
        return _dashes_for_rates(frame) + _fractions_for_percentages(percentages, "rate")
    if table_name == "parcel_discounts":
        return _fractions_for_percentages(frame, "discount_percent")
    return []


def first_of_each_file(rows: pl.DataFrame) -> list[dict]:
    """Returns each file's first row, with `others`: words such as ', like 3 more', or nothing if it is alone."""
    other_count = pl.len().over("file") - 1
    others = pl.when(other_count > 0).then(pl.format(", like {} more", other_count)).otherwise(pl.lit(""))
    return rows.with_columns(others=others).unique("file", keep="first", maintain_order=True).to_dicts()


def _arrivals_a_week_later(timetables: pl.DataFrame) -> list[str]:
    """Notes legs that arrive on the weekday on which they leave, but by the clock no later than they leave."""
    is_by_weekday_alone = given_or_null(timetables, text_of("arrival_day_offset")).is_null()
    is_unlikely = (
        (pl.col("arrival_day_offset") == _DAYS_IN_A_WEEK)
        & pl.col("arrival_weekday").is_not_null()
        & pl.col("arrival_date").is_null()
        & is_by_weekday_alone
    )
    advice = (
        "arrives on the weekday on which it leaves, and no later in the day{others}, so it is read as taking "
        "nearly a week. Midnight at the end of a day is 00:00 on the next weekday. "
        "If a week is meant, give arrival_day_offset 7."
    )
    return _notes(timetables, is_unlikely, "arrival_weekday", advice)


def _dashes_for_rates(tariffs: pl.DataFrame) -> list[str]:
    """Notes freight whose rate is '$ -' beside a minimum or a base charge. With neither, it is rejected."""
    is_dash = given_or_null(tariffs, text_of("rate")).str.contains(ACCOUNTING_DASH)
    advice = "is read as zero{others}, so the row's other amounts are its whole price. If it has no price, remove it."
    return _notes(tariffs, is_dash & (pl.col("charge") == FREIGHT), "rate", advice)


def _fractions_for_percentages(rows: pl.DataFrame, column: str) -> list[str]:
    """Notes percentages such as 0.18, which is what a spreadsheet leaves of 18% when its format is lost."""
    has_no_sign = ~given_or_null(rows, text_of(column)).str.ends_with("%")
    is_unlikely = pl.col(column).cast(pl.Float64).is_between(0, 1, closed="none") & has_no_sign
    advice = "is read as under one percent{others}. Write 18% or 18 for eighteen percent. If it is meant, add a % sign."
    return _notes(rows, is_unlikely, column, advice)


def _notes(frame: pl.DataFrame, is_unlikely: pl.Expr, column: str, advice: str) -> list[str]:
    rows = frame.filter(is_unlikely & ~has_fault(frame, [column]))
    notes = []
    for row in first_of_each_file(rows):
        place = where(row["file"], row["line"], row.get(header_of(column)))
        notes.append(f"{place}: '{row.get(text_of(column)) or row[column]}' {advice.format(others=row['others'])}")
    return notes
