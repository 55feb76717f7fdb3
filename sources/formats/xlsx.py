"""Reads Excel workbooks as they are shown on screen.

The values come from calamine, which gives each cell its own type. fastexcel would read the text NA as blank, and
1447296446.7 as 1447296446.700000048. What calamine leaves out comes from `xlsx_markup`.
"""

import io
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from .limits import MAX_MERGED_CELLS, UnreadableError, refuse_too_many
from .number_formats import NumberFormat
from .sheet import Row, Sheet, to_cell
from .xlsx_hidden import hidden_cells
from .xlsx_markup import WorkbookMarkup, broken_cells, number_formats, refuse_far_cells


def read_workbook(data: bytes) -> list[Sheet]:
    """Returns the worksheets of a workbook, without its chart sheets. No cell is parsed until its rows are read."""
    markup = WorkbookMarkup(data)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except CalamineError as error:
        raise UnreadableError(f"it is not a sound xlsx workbook ({error}). Save it again.") from None

    sheets = []
    for metadata in workbook.sheets_metadata:
        if metadata.typ == SheetTypeEnum.WorkSheet:
            merged_across: dict[int, list[range]] = {}
            rows = partial(_rows, workbook, markup, metadata.name, merged_across)
            sheet = Sheet(rows, metadata.name, hidden=metadata.visible != SheetVisibleEnum.Visible)
            sheet.merged_across = merged_across
            sheet.hidden_cells = partial(hidden_cells, markup, metadata.name)
            sheet.counts_days_from_1904 = markup.counts_days_from_1904
            sheets.append(sheet)
    return sheets


def _rows(
    workbook: CalamineWorkbook, markup: WorkbookMarkup, sheet_name: str, merged_across: dict[int, list[range]]
) -> Iterator[Row]:
    """Yields a worksheet's rows, with number formats applied, broken cells marked, and merged cells filled down."""
    xml = markup.sheet_xml(sheet_name)
    refuse_far_cells(xml, sheet_name)
    worksheet = _parse_worksheet(workbook, sheet_name)
    if worksheet.start is None:
        return
    _, first_used_column = worksheet.start
    margin = [""] * first_used_column  # Calamine's rows start at the first column that is in use.
    formats = number_formats(xml, markup.formats_by_style)
    broken = broken_cells(xml)
    merged_columns = _columns_merged_with_the_row_above(worksheet)
    merged_across.update(_spans_merged_across(worksheet))

    cells_above: list[str] = []
    for line, values in _numbered_values(worksheet):
        cells = [*margin, *map(to_cell, values)]
        if line in formats:
            _apply_number_formats(cells, formats[line])
        if line in broken:
            _mark_broken_cells(cells, broken[line])
        if line in merged_columns:
            _fill_merged_cells(cells, cells_above, merged_columns[line])
        yield line, cells
        cells_above = cells


def _numbered_values(worksheet: CalamineSheet) -> Iterator[tuple[int, Sequence[object]]]:
    """Yields each line with its values. Calamine gives up on a whole row for a duration that Python cannot hold."""
    line = 0
    try:
        for line, values in enumerate(worksheet.iter_rows(), 1):
            yield line, values
    except (OverflowError, ValueError):
        raise UnreadableError("a number is too large for its date or time format. Mend the cell.", line + 1) from None


def _parse_worksheet(workbook: CalamineWorkbook, sheet_name: str) -> CalamineSheet:
    try:
        return workbook.get_sheet_by_name(sheet_name)
    except CalamineError as error:
        raise UnreadableError(f"the sheet '{sheet_name}' is damaged ({error}). Save the workbook again.") from None


def _columns_merged_with_the_row_above(worksheet: CalamineSheet) -> dict[int, list[int]]:
    """Returns, for each line, the columns in which a merged cell reaches down into it from the line above."""
    merges = []
    for (top_row, left_column), (bottom_row, _) in worksheet.merged_cell_ranges or ():
        top_line = top_row + 1  # Calamine counts rows from 0.
        bottom_line = min(bottom_row, worksheet.total_height) + 1
        merges.append((left_column, range(top_line + 1, bottom_line + 1)))
    refuse_too_many(sum(len(lines) for _, lines in merges), MAX_MERGED_CELLS, "merged cells")

    columns_by_line = defaultdict(list)
    for column, lines in merges:
        for line in lines:
            columns_by_line[line].append(column)
    return columns_by_line


def _spans_merged_across(worksheet: CalamineSheet) -> dict[int, list[range]]:
    """Returns, for each line, the columns of each merged cell that is wider than one."""
    spans_by_line = defaultdict(list)
    for (top_row, left_column), (bottom_row, right_column) in worksheet.merged_cell_ranges or ():
        if right_column > left_column:
            for row in range(top_row, min(bottom_row, worksheet.total_height) + 1):
                spans_by_line[row + 1].append(range(left_column, right_column + 1))
    return spans_by_line


def _apply_number_formats(cells: list[str], formats_by_column: dict[int, NumberFormat]) -> None:
    for column, number_format in formats_by_column.items():
        if column < len(cells):
            cells[column] = number_format.shown(cells[column])


def _mark_broken_cells(cells: list[str], broken_by_column: dict[int, str]) -> None:
    """Puts each broken cell in its place. Calamine takes such cells for blank, so the row may need lengthening."""
    for column, broken_cell in broken_by_column.items():
        missing_cells = column + 1 - len(cells)
        cells.extend([""] * missing_cells)
        cells[column] = broken_cell


def _fill_merged_cells(cells: list[str], cells_above: list[str], merged_columns: list[int]) -> None:
    """Copies a merged cell's value down. The file stores it once, but it is meant for every row that it spans."""
    for column in merged_columns:
        if column < min(len(cells), len(cells_above)):
            cells[column] = cells_above[column]
