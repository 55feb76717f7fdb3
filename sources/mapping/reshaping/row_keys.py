"""Applies `blank`, `fill_down` and `where`, which go by the file's own headers."""

import polars as pl

from ....workspace.settings import Source
from ...tables.declaration import WHOLE_ROW, fault_of
from .cell_texts import is_one_of, quoted, trimmed
from .mapped_headers import MappedHeaders

_MOST_VALUES_NOTED = 9
_LABEL_OF_A_TOTAL = (
    r"(?i)^(?:(?:grand |sub[ -]?|sous[ -])?total(?: general| général| geral)?|(?:zwischen|gesamt)?summe|gesamt)[ :\d]*$"
)


def grid_column(position: int) -> str:
    """Returns the name that a column of the sheet has in the frame, until the mapping gives it one of ours."""
    return f"sheet column {position}"


def without_blanks(grid: pl.DataFrame, positions: list[int], source: Source) -> pl.DataFrame:
    """Returns the rows that have a value or a fault, with null for each empty cell and each text under `blank`."""
    cells = pl.col([grid_column(position) for position in positions])
    grid = grid.with_columns(trimmed(cells))
    if source.blank:
        grid = grid.with_columns(pl.when(~is_one_of(cells, source.blank)).then(cells))
    return grid.filter(pl.any_horizontal(cells.is_not_null(), pl.col(fault_of(WHOLE_ROW)).is_not_null()))


def filled_down(grid: pl.DataFrame, headers: MappedHeaders, source: Source) -> pl.DataFrame:
    names = {grid_column(headers.positions[header]) for header in source.fill_down}
    return grid.with_columns(pl.col(name).forward_fill() for name in names)


def borrowed_value_notes(grid: pl.DataFrame, headers: MappedHeaders, source: Source) -> list[str]:
    """Notes an order that `fill_down` gives another order's value, in a column where most orders have their own."""
    id_fields = [field for field in headers.layout.fields if field.column == "order_id"]
    if not id_fields or not source.fill_down:
        return []
    id_positions = [headers.positions[header] for header in source.headers_of("order_id")] or [id_fields[0].index]
    order = pl.struct(pl.col(grid_column(position)).forward_fill() for position in id_positions)
    first_rows = grid.filter(order.is_first_distinct())

    notes = []
    for header in source.fill_down:
        lacking = first_rows.filter(pl.col(grid_column(headers.positions[header])).is_null())
        if 0 < len(lacking) < len(first_rows) / 2:
            notes.append(
                f"the order on line {lacking['line'][0]} has no '{header}' of its own, so fill_down gives it that of "
                f"the order above. Fill it in if that is wrong. Orders like it: {len(lacking):,}."
            )
    return notes


def filled_total_notes(grid: pl.DataFrame, headers: MappedHeaders, source: Source) -> list[str]:
    """Notes a row of totals, which `fill_down` gives the cells that it lacks, so that it passes for data."""
    if not source.fill_down:
        return []
    cells = pl.col([grid_column(position) for position in headers.read_positions])
    lines = grid.filter(pl.any_horizontal(cells.str.contains(_LABEL_OF_A_TOTAL)))["line"]
    if lines.is_empty():
        return []
    return [
        f"line {lines[0]} looks like a total, but fill_down completes it, and it is read as data. "
        f"If it is a total, leave it out with where, last_row or sql. Rows like it: {len(lines):,}."
    ]


def kept_rows(grid: pl.DataFrame, headers: MappedHeaders, source: Source, notes: list[str]) -> pl.DataFrame:
    """Returns the rows that `where` keeps, and notes the values that it leaves out, so that a new one is seen.

    A row with too many cells stays, to be rejected: the cell under the header may belong to another column.
    """
    for header, values in source.where.items():
        cells = pl.col(grid_column(headers.positions[header]))
        is_kept = grid.select(is_one_of(cells, values) | pl.col(fault_of(WHOLE_ROW)).is_not_null()).to_series()
        left_out = grid.filter(~is_kept).select(cells.unique().sort().head(_MOST_VALUES_NOTED)).to_series()
        grid = grid.filter(is_kept)
        if len(left_out) and grid.is_empty():
            notes.append(
                f"where keeps no row: it asks for {quoted(values)} under '{header}', which has {quoted(left_out)}."
            )
        elif len(left_out):
            notes.append(f"where leaves out the rows that have {quoted(left_out)} under '{header}'.")
    return grid
