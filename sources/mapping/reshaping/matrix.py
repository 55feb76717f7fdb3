"""Turns each filled cell of a matrix into a row, and says where a matrix does not fit its mapping."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import polars as pl

from ....models.rating.tariffs import FREIGHT
from ....workspace.errors import FreightplanError
from ...formats.limits import MAX_ROWS, UnreadableError
from ...values.blanks import ACCOUNTING_DASH
from ..table_sources import TableSource
from .addresses import column_letters
from .cell_texts import is_blank, parsed_texts, quoted, texts_read_as_blank
from .field_cells import FieldCells
from .header_patterns import matrix_column
from .mapped_headers import MappedHeaders, MatrixHeader, unmatched_key_message
from .matrix_units import name_of_cells
from .row_keys import grid_column

MATRIX_NUMBER = "matrix column"
"""In unpivoted rows, the place of each one's header in the list of the matrix's headers."""
_SHEET_ROW = "sheet row"
_CELL = "matrix cell"
_AMOUNT = r"^\W*(?:[A-Z]{1,3}\W*)?\d[\d.,' \xa0]*\W*(?:[A-Z]{3})?$"


def unpivoted(cells: FieldCells, matrix: list[MatrixHeader], table_source: TableSource) -> FieldCells:
    """Returns a row for each filled cell, in the order of reading. It has the cell, and the rest of the cell's line."""
    cell_column = matrix_column(cells.table) or ""
    names = [grid_column(column.position) for column in matrix]
    grid = cells.frame.select(pl.when(~is_blank(pl.col(names))).then(pl.col(names)))
    filled_count = sum(grid.count().row(0))
    if filled_count > MAX_ROWS:
        raise UnreadableError(
            f"unpivot would make {filled_count:,} rows, over the limit of {MAX_ROWS:,}. Split it into smaller files."
        )

    numbered = grid.with_row_index(_SHEET_ROW).lazy()
    columns = [
        numbered.select(_SHEET_ROW, pl.lit(number, pl.UInt32).alias(MATRIX_NUMBER), pl.col(name).alias(_CELL))
        for number, name in enumerate(names)
    ]
    filled = pl.concat(column.drop_nulls(_CELL) for column in columns).sort(_SHEET_ROW, MATRIX_NUMBER).collect()
    filled = filled.filter(~pl.col(_CELL).is_in(texts_read_as_blank(filled[_CELL], cell_column, table_source)))
    filled = filled.filter(~pl.col(_CELL).str.contains(ACCOUNTING_DASH))

    frame = cells.frame.drop(names)[filled[_SHEET_ROW]].hstack(filled.select(MATRIX_NUMBER, _CELL))
    cells = _with_cells_in_their_units(replace(cells, frame=frame), cell_column, matrix, table_source)
    return replace(cells, frame=cells.frame.drop(_CELL))


def _with_cells_in_their_units(
    cells: FieldCells, cell_column: str, matrix: list[MatrixHeader], table_source: TableSource
) -> FieldCells:
    """Gives each unpivoted row its cell, under our name for the unit that the matrix states."""
    corner = next((cells.fields[end].header for end in ("origin", "destination") if end in cells.fields), "")
    unpivot = table_source.source.unpivot
    names = [name_of_cells(cell_column, column.key, unpivot[column.key], corner) for column in matrix]
    for name in dict.fromkeys(names):
        has_this_unit = _by_matrix_column(names) == name if len(set(names)) > 1 else pl.lit(True)
        cells = cells.with_value(name, has_this_unit, pl.col(_CELL), _header(matrix))
    return cells


def with_columns_of_headers(cells: FieldCells, matrix: list[MatrixHeader]) -> FieldCells:
    """Gives each unpivoted row what its header stands for, in place of what other keys gave it."""
    names = dict.fromkeys(name for column in matrix for name in column.stands_for)
    for name in names:
        numbers = [number for number, column in enumerate(matrix) if name in column.stands_for]
        value = _by_matrix_column([column.stands_for.get(name) for column in matrix])
        cells = cells.with_value(name, pl.col(MATRIX_NUMBER).is_in(numbers), value, _header(matrix))
    return cells


def _header(matrix: list[MatrixHeader]) -> pl.Expr:
    return _by_matrix_column([column.header for column in matrix])


def _by_matrix_column(texts: Sequence[str | None]) -> pl.Expr:
    return pl.lit(pl.Series(texts, dtype=pl.String)).gather(pl.col(MATRIX_NUMBER))


def refuse_bad_listed_values(matrix: list[MatrixHeader], table_source: TableSource) -> None:
    """Refuses a value that `unpivot` lists and that its column cannot take. That is one error, not many bad rows."""
    source = table_source.source
    keys_by_text: dict[str, dict[str, str]] = {}
    for column in matrix:
        for name in source.unpivot[column.key].keys() - source.split.keys():
            keys_by_text.setdefault(name, {})[column.stands_for[name] or ""] = column.key

    errors = []
    for name, keys in sorted(keys_by_text.items()):
        parsed = parsed_texts(pl.Series(list(keys)), name, table_source).drop_nulls("fault")
        section = f"[sources.{table_source.table.name}.unpivot]"
        for text, fault in parsed.select("text", "fault").iter_rows():
            errors.append(f"freightplan.toml: {name} = {quoted([text])} for '{keys[text]}' in {section} {fault}")
    if errors:
        raise FreightplanError(*errors)


def fit_notes(grid: pl.DataFrame, headers: MappedHeaders, line: int) -> list[str]:
    """Notes the keys that match nothing, and the columns of amounts that nothing reads.

    Both together are an error. A column has probably been renamed, and prices would lack it.
    """
    unread = []
    for position in sorted(set(range(len(headers.headers))) - set(headers.read_positions)):
        cells = grid.get_column(grid_column(position), default=None)
        if cells is not None and cells.str.contains(_AMOUNT).any():
            unread.append(headers.headers[position] or f"column {column_letters(position)}")

    notes = [unmatched_key_message(key, unread or headers.layout.unknown) for key in headers.unmatched_keys]
    if unread and notes:
        raise UnreadableError(f"{' '.join(notes)} Correct unpivot, as nothing reads {quoted(unread)}.", line)
    if unread:
        notes.append(f"no key of unpivot matches {quoted(unread)}, whose numbers are not read. Add any that counts.")
    return notes


def shared_minimum_notes(cells: FieldCells, matrix: list[MatrixHeader], table_source: TableSource) -> Iterator[str]:
    """Notes where a line's minimum goes to its freight and to its surcharges too, so that each costs that much."""
    if "minimum_charge" not in cells.fields or not cells.frame["minimum_charge"].str.contains("[1-9]").any():
        return
    inheriting = [column for column in matrix if "minimum_charge" not in column.stands_for]
    usual_charge = table_source.source.constants.get("charge")
    charges = pl.Series([column.stands_for.get("charge", usual_charge) for column in inheriting], dtype=pl.String)
    is_surcharge = parsed_texts(charges, "charge", table_source)["value"].fill_null(FREIGHT) != FREIGHT
    surcharges = [column.header for column, flag in zip(inheriting, is_surcharge, strict=True) if flag]
    if surcharges and len(surcharges) < len(inheriting):
        cell_or_header = table_source.source.cells.get("minimum_charge") or cells.fields["minimum_charge"].header
        yield (
            f"'{cell_or_header}' is the minimum of both the freight and the surcharges under {quoted(surcharges)}. "
            "If it is for the freight alone, give those headers minimum_charge = 0 in unpivot."
        )
