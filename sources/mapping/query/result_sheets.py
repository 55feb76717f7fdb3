"""Runs a mapping's query, and returns its result as sheets: one for each file or sheet that its rows came from."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import polars as pl

from ....workspace.errors import FreightplanError
from ...formats.sheet import KEYS_LINE, NATIVE, Row, Sheet
from ..table_sources import TableSource
from .child import Request, Result
from .input_tables import InputSheet, read_input_sheets, stacked_text
from .limits import LIMITS, QueryError
from .named_files import NamedFiles
from .process import run_in_child

_CELLS = pl.col(r"^cell_\d+$")


@dataclass(frozen=True)
class ResultSheet:
    file: str
    label: str
    sheet: Sheet


def run_query(mapping: TableSource, entries: tuple[NamedFiles, ...]) -> tuple[list[ResultSheet], list[InputSheet]]:
    """Returns the sheets of the query's result, and the sheets that it read."""
    sheets_by_name = {entry.name: read_input_sheets(entry, mapping) for entry in entries}
    tables = {name: stacked_text(sheets).to_arrow() for name, sheets in sheets_by_name.items()}
    try:
        result = run_in_child(Request(mapping.source.sql or "", tables, LIMITS))
    except QueryError as error:
        raise FreightplanError(f"freightplan.toml: the sql of [sources.{mapping.table.name}] {error}") from None

    input_sheets = [sheet for sheets in sheets_by_name.values() for sheet in sheets]
    rows = _with_typed_numbers_marked(pl.DataFrame(result.cells), input_sheets)
    rows = rows.with_columns(_CELLS.fill_null(""))
    rows = _with_sheet_and_line(rows, result, list(sheets_by_name.values()))
    rows_by_sheet: dict[tuple[int | None, ...], pl.DataFrame]
    rows_by_sheet = rows.partition_by("sheet_number", as_dict=True, maintain_order=True)
    if not rows_by_sheet:  # An empty result still gives a sheet, with its headers and a note.
        rows_by_sheet = {(None,): rows}

    result_sheets = []
    for number in (*range(len(input_sheets)), None):  # The rows that cannot be traced come last.
        if (number,) not in rows_by_sheet:
            continue
        sheet = _sheet(result.headers, rows_by_sheet[number,], input_sheets)
        if number is None:
            result_sheets.append(ResultSheet(input_sheets[-1].file, result_label(mapping), sheet))
        else:
            result_sheets.append(ResultSheet(input_sheets[number].file, input_sheets[number].label, sheet))
    return result_sheets, input_sheets


def result_label(mapping: TableSource) -> str:
    """Returns the name by which messages know a query's result, in place of a file's."""
    return f"the result of the sql of [sources.{mapping.table.name}]"


def _with_typed_numbers_marked(rows: pl.DataFrame, input_sheets: list[InputSheet]) -> pl.DataFrame:
    """Marks again the texts that the files hold only as typed numbers, so that a workbook's 1.125 is never 1125."""
    columns = [column for sheet in input_sheets for column in sheet.cells]
    if not any(column.str.starts_with(NATIVE).any() for column in columns):
        return rows
    texts = pl.concat([column.unique().alias("text") for column in columns]).drop_nulls()
    typed_numbers = texts.filter(texts.str.starts_with(NATIVE)).str.strip_prefix(NATIVE)
    only_typed = typed_numbers.filter(~typed_numbers.is_in(texts.implode())).implode()
    return rows.with_columns(
        pl.when(pl.col(name).is_in(only_typed)).then(NATIVE + pl.col(name)).otherwise(name).alias(name)
        for name in rows.columns
    )


def _with_sheet_and_line(rows: pl.DataFrame, result: Result, tables: list[list[InputSheet]]) -> pl.DataFrame:
    """Adds where each row is from, and puts the rows in their files' order unless the query has one of its own.

    A row that cannot be traced has no `sheet_number`, and its `line` is its place in the result.
    """
    rows = rows.with_row_index("place", offset=1)
    if result.origins is None:
        return rows.with_columns(sheet_number=pl.lit(None, pl.Int64), line=pl.col("place"))
    origins = rows.select("place").with_columns(input_row=pl.Series(result.origins))
    candidates = origins.explode("input_row").join(_input_rows(tables), on="input_row")
    rows = rows.join(_most_detailed(candidates), on="place", how="left", maintain_order="left")
    rows = rows.with_columns(pl.col("line").fill_null(pl.col("place")))
    return rows if result.is_ordered else rows.sort("input_row", nulls_last=True, maintain_order=True)


def _input_rows(tables: list[list[InputSheet]]) -> pl.DataFrame:
    """Returns the table, sheet and line of each `input_row`, numbered as the child numbers them."""
    frames = []
    for table_number, sheets in enumerate(tables):
        for sheet in sheets:
            lines = sheet.lines.to_frame("line")
            frames.append(lines.with_columns(table_number=table_number, sheet_number=len(frames)))
    return pl.concat(frames).with_columns(input_row=pl.int_range(pl.len(), dtype=pl.Int64))


def _most_detailed(candidates: pl.DataFrame) -> pl.DataFrame:
    """Keeps one input row for each row of the result: that of the table which gives the result the most rows.

    So a join of heads and items leads to the item. Of two tables that give as many, the later under `tables` wins.
    """
    ranked = candidates.with_columns(rows_given=pl.col("input_row").n_unique().over("table_number"))
    best = ranked.sort("rows_given", "input_row").unique("place", keep="last")
    return best.select("place", "input_row", "sheet_number", "line")


def _sheet(headers: list[str], rows: pl.DataFrame, input_sheets: list[InputSheet]) -> Sheet:
    """Returns rows as a sheet. It keeps what the files say about numbers and dates: semicolons, and the date system.

    It passes for a text file, whose rows are counted one by one, because its lines may repeat and be in any order.
    """
    has_semicolons = any(input_sheet.has_semicolons for input_sheet in input_sheets)
    sheet = Sheet(partial(_rows, headers, rows), delimiter=";" if has_semicolons else ",")
    from_1904 = [input_sheet.counts_days_from_1904 for input_sheet in input_sheets]
    sheet.counts_days_from_1904 = all(from_1904)
    if any(from_1904) and not all(from_1904):
        sheet.notes.append(
            "only some files of the sql count days from 1904, so a date that is a bare number is counted from 1900. "
            "Give such cells a date format."
        )
    if rows.is_empty():
        sheet.notes.append("it has no rows. Check the conditions of the query.")
    return sheet


def _rows(headers: list[str], rows: pl.DataFrame) -> Iterator[Row]:
    yield KEYS_LINE, headers
    yield from zip(rows["line"], map(list, rows.select(_CELLS).iter_rows()), strict=True)
