"""Applies to an extract what its workbook shows beyond the cells: its hidden rows and columns, and its date system."""

from dataclasses import replace

import polars as pl

from ..formats.sheet import NATIVE, HiddenCells, Sheet
from ..tables.declaration import Table
from .extracts import Extract

_TABLES_OF_OFFERS = ("tariffs", "timetables")
"""A carrier withdraws an offer by hiding its row. In any other table, leaving a row out could lose an order."""
_DAYS_FROM_1900_TO_1904 = 1462
_DATE_SERIAL = rf"^\s*{NATIVE}?(?P<days>\d{{5}})(?P<fraction>[.,]\d+)?\s*$"
_MOST_ITEMS_IN_A_NOTE = 8


def as_shown(extract: Extract, sheet: Sheet) -> tuple[Extract, list[str]]:
    """Returns the extract as its workbook means it, and the notes on whatever the sheet hides."""
    cells, notes = without_withdrawn_rows(extract.cells, sheet.hidden_cells(), extract.table)
    if sheet.counts_days_from_1904:
        date_fields = [field for field in extract.layout.fields if _holds_dates(extract.table, field.column)]
        cells = cells.with_columns(_with_serials_from_1900(field.name) for field in date_fields)
    return replace(extract, cells=cells), notes


def without_withdrawn_rows(cells: pl.DataFrame, hidden: HiddenCells, table: Table) -> tuple[pl.DataFrame, list[str]]:
    """Returns the cells without the offers that were hidden by hand, and a note on each kind of hidden cell.

    A filter or a collapsed group is only a way to look at a sheet, so its rows are read in every table.
    """
    notes = []
    hidden_lines = _lines_with_content(cells, hidden.lines)
    if hidden_lines and table.feeds in _TABLES_OF_OFFERS:
        cells = cells.filter(~pl.col("line").is_in(hidden_lines))
        notes.append(f"{_count_of_rows(hidden_lines)} not read. Unhide any row that still holds.")
    elif hidden_lines:
        notes.append(f"{_count_of_rows(hidden_lines)} read like the others. Delete any row that should not count.")

    folded_lines = _lines_with_content(cells, hidden.folded_lines)
    if folded_lines:
        notes.append(
            f"{_count_of_rows(folded_lines)} read like the others, as a filter or a collapsed group only changes the "
            "view. To leave rows out, delete them or set `where`."
        )
    if hidden.columns:
        notes.append(
            f"hidden columns ({_listed(hidden.columns)}) are treated like the others. Delete any that should not count."
        )
    return cells, notes


def _lines_with_content(cells: pl.DataFrame, lines: list[int]) -> list[int]:
    """Returns those of the lines that give the table something."""
    if not lines:
        return []
    has_content = pl.any_horizontal(pl.col(pl.String).str.strip_chars() != "")
    return cells.filter(pl.col("line").is_in(lines), has_content)["line"].unique().sort().to_list()


def _count_of_rows(lines: list[int]) -> str:
    if len(lines) == 1:
        return f"1 hidden row (line {lines[0]}) is"
    return f"{len(lines):,} hidden rows (lines {_listed(lines)}) are"


def _listed(items: list[int] | list[str]) -> str:
    more = ", ..." if len(items) > _MOST_ITEMS_IN_A_NOTE else ""
    return ", ".join(map(str, items[:_MOST_ITEMS_IN_A_NOTE])) + more


def _holds_dates(table: Table, column: str) -> bool:
    return table.by_name[column].kind in ("date", "moment")


def _with_serials_from_1900(name: str) -> pl.Expr:
    """Returns a column with its bare counts of days moved to the usual date system, in which the parser reads them."""
    serial = pl.col(name).str.extract_groups(_DATE_SERIAL)
    days = serial.struct["days"].cast(pl.Int64) + _DAYS_FROM_1900_TO_1904
    moved = pl.concat_str(pl.lit(NATIVE), days, serial.struct["fraction"].fill_null(""))
    return pl.coalesce(moved, name).alias(name)
