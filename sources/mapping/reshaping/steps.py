"""Applies the keys of a mapping to a sheet's cells, in their order."""

from dataclasses import dataclass, replace

import polars as pl

from ....workspace.errors import FreightplanError
from ....workspace.settings import Source
from ...formats.sheet import BROKEN, NATIVE
from ...tables.declaration import WHOLE_ROW, fault_of, header_of
from ...values.units import Measure
from ..column_names import names_of
from ..headers import Field, Layout
from ..table_sources import TableSource
from ..unread_cells import UNREAD_CELLS, UNREAD_CELLS_TYPE
from .cell_texts import cell_for_setting, is_blank, texts_read_as_blank
from .field_cells import FieldCells
from .mapped_headers import MappedHeaders
from .matrix import (
    MATRIX_NUMBER,
    fit_notes,
    refuse_bad_listed_values,
    shared_minimum_notes,
    unpivoted,
    with_columns_of_headers,
)
from .row_keys import borrowed_value_notes, filled_down, filled_total_notes, grid_column, kept_rows, without_blanks
from .splitting import split_rows
from .table_position import SheetTop
from .title_cells import TitleCell, TitleCells

_JOINING_TEXT = "/"


@dataclass(frozen=True)
class Reshaped:
    """A sheet's cells as a plain file would have given them."""

    layout: Layout
    cells: pl.DataFrame
    constants: dict[str, str]
    """The mapping's constants that are not yet in the cells."""
    notes: list[str]


def grid_layout(headers: MappedHeaders, is_text_file: bool) -> Layout:
    """Returns a layout that takes each needed column under its `grid_column`. A matrix needs all, to see new ones."""
    width = headers.layout.width if is_text_file else len(headers.headers)
    positions = range(width) if headers.matrix else headers.read_positions
    fields = [Field("", Measure(grid_column(position)), position, headers.headers[position]) for position in positions]
    return replace(headers.layout, fields=tuple(fields), width=width)


def reshape(
    grid: pl.DataFrame, headers: MappedHeaders, line: int, title_cells: list[TitleCell], table_source: TableSource
) -> Reshaped:
    """Returns the table in the cells below the headers, which are on `line`."""
    source = table_source.source
    notes = fit_notes(grid, headers, line) if headers.matrix else []
    grid = without_blanks(grid, headers.read_positions, source)
    notes += borrowed_value_notes(grid, headers, source)
    grid = filled_down(grid, headers, source)
    grid = kept_rows(grid, headers, source, notes)
    notes += filled_total_notes(grid, headers, source)

    cells = _under_our_names(grid, headers, table_source)
    cells = _with_title_cells(cells, title_cells)
    if headers.matrix:
        refuse_bad_listed_values(headers.matrix, table_source)
        notes += shared_minimum_notes(cells, headers.matrix, table_source)
    early_constants = _constants_needed_early(headers, table_source)
    cells = _with_constants(cells, early_constants, table_source)
    if headers.matrix:
        cells = unpivoted(cells, headers.matrix, table_source)
        cells = with_columns_of_headers(cells, headers.matrix)
    cells = split_rows(cells, source.split, notes)

    filters = {headers.headers[headers.positions[header]] for header in source.where}
    layout = replace(headers.layout, unknown=tuple(name for name in headers.layout.unknown if name not in filters))
    return _finished(cells, layout, source, early_constants, notes)


def one_row_of_cells(top: SheetTop, label: str, table_source: TableSource) -> Reshaped:
    """Returns the one row that `cells` makes alone. Its line is that of the rate, or else of the first cell."""
    layout = top.matcher.match([[]], are_merges_known=True).layout
    if layout.missing:
        raise FreightplanError(
            f"{label}: with no columns or unpivot, cells makes one row, and that lacks {', '.join(layout.missing)}. "
            "Add it to cells or constants. To read the sheet's table as well, set header_row."
        )
    title_cells = TitleCells(table_source, top, label).read()
    main_cell = min(title_cells, key=lambda cell: cell.name != "rate")
    frame = pl.DataFrame({"line": [main_cell.line], fault_of(WHOLE_ROW): pl.Series([None], dtype=pl.String)})
    if table_source.table.feeds == "tariffs":
        frame = frame.with_columns(pl.lit(None, UNREAD_CELLS_TYPE).alias(UNREAD_CELLS))
    cells = _with_title_cells(FieldCells(table_source.table, {}, frame), title_cells)
    early_constants = [name for name in table_source.source.constants if name in table_source.source.split]
    notes: list[str] = []
    cells = split_rows(_with_constants(cells, early_constants, table_source), table_source.source.split, notes)
    return _finished(cells, layout, table_source.source, early_constants, notes)


def _under_our_names(grid: pl.DataFrame, headers: MappedHeaders, table_source: TableSource) -> FieldCells:
    """Applies `columns`, and the headers that are known without it. Only the matrix keeps its own columns."""
    fields = {}
    texts = {}
    for field in headers.layout.fields:
        positions = [headers.positions[header] for header in table_source.source.headers_of(field.name)]
        texts[field.name] = _joined(positions) if len(positions) > 1 else pl.col(grid_column(field.index))
        header = _JOINING_TEXT.join(headers.headers[position] for position in positions)
        fields[field.name] = replace(field, header=header or field.header)

    in_matrix = {column.position for column in headers.matrix}
    others = [grid_column(position) for position in range(len(headers.headers)) if position not in in_matrix]
    return FieldCells(table_source.table, fields, grid.with_columns(**texts).drop(others, strict=False))


def _joined(positions: list[int]) -> pl.Expr:
    """Joins the filled cells of several columns. A broken cell breaks the whole."""
    parts = [pl.col(grid_column(position)).str.strip_prefix(NATIVE) for position in positions]
    broken_parts = [pl.when(part.str.starts_with(BROKEN)).then(part) for part in parts]
    return pl.coalesce(
        *broken_parts, pl.concat_str(parts, separator=_JOINING_TEXT, ignore_nulls=True).replace("", None)
    )


def _with_title_cells(cells: FieldCells, title_cells: list[TitleCell]) -> FieldCells:
    """Applies `cells`, in the rows that have no value of their own."""
    for cell in title_cells:
        has_none = pl.all_horizontal(pl.lit(True), *(is_blank(pl.col(name)) for name in cells.names_for(cell.name)))
        value = pl.lit(cell.text or None, pl.String)
        cells = cells.with_value(cell.name, has_none, value, pl.lit(f"{cell.name} (cell {cell.address})"))
    return cells


def _constants_needed_early(headers: MappedHeaders, table_source: TableSource) -> list[str]:
    """Returns the constants that cannot wait for the parsers: those to be split, and those that a header blanks."""
    names = names_of(table_source.table)
    blanked = [name for column in headers.matrix for name, cell in column.stands_for.items() if cell is None]
    columns = {names[name].column for name in (*table_source.source.split, *blanked)}
    return [name for name in table_source.source.constants if names[name].column in columns]


def _with_constants(cells: FieldCells, names: list[str], table_source: TableSource) -> FieldCells:
    for name in names:
        has_none = pl.lit(True)
        for field in cells.names_for(name):
            blank_texts = texts_read_as_blank(cells.frame[field], field, table_source)
            has_none &= pl.col(field).is_null() | pl.col(field).is_in(blank_texts)
        constant = cell_for_setting(table_source.source.constants[name], name, table_source)
        cells = cells.with_value(name, has_none, pl.lit(constant, pl.String))
    return cells


def _finished(
    cells: FieldCells, layout: Layout, source: Source, used_constants: list[str], notes: list[str]
) -> Reshaped:
    """Returns the result with its columns in one order, so that sheets with the same fields can be stacked."""
    frame = cells.frame.drop(MATRIX_NUMBER, strict=False)
    fields = tuple(cells.fields[name] for name in sorted(cells.fields))
    headers = [header_of(field.name) for field in fields]
    frame = frame.select(pl.exclude(*cells.fields, *headers), *sorted({*cells.fields, *headers} & set(frame.columns)))
    constants = {name: text for name, text in source.constants.items() if name not in used_constants}
    return Reshaped(replace(layout, fields=fields), frame, constants, notes)
