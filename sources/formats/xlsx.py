"""Excel workbooks.

Calamine gives each cell its own type. fastexcel reads the text NA as blank, and 1447296446.7 as 1447296446.700000048.
"""

import io
from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from .archive import unzip
from .limits import MAX_SHEET_CELLS, UnreadableError, refuse_above
from .sheet import Row, Sheet, to_cell
from .xlsx_marks import Marks, as_shown, read_marks


def read_workbook(data: bytes) -> list[Sheet]:
    marks = read_marks(unzip(data, "an xlsx workbook"))
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except CalamineError as error:
        raise UnreadableError(f"it is not a sound xlsx workbook ({error}). Save it again.") from None
    return [
        Sheet(partial(_rows, book, marks, sheet.name), sheet.name, hidden=sheet.visible != SheetVisibleEnum.Visible)
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def _rows(book: CalamineWorkbook, marks: Marks, name: str) -> Iterator[Row]:
    marks.refuse_sprawl(name)
    try:
        sheet = book.get_sheet_by_name(name)
    except CalamineError as error:
        raise UnreadableError(f"the sheet '{name}' is damaged ({error}). Save the workbook again.") from None
    if sheet.start is None:
        return
    broken, formats, merged = defaultdict(list), defaultdict(list), defaultdict(list)
    for by_line, found in ((broken, marks.broken(name)), (formats, marks.formatted(name))):
        for line, column, text in found:
            by_line[line].append((column, text))
    ranges = [
        (top, min(bottom, sheet.total_height), left) for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()
    ]
    refuse_above(sum(max(bottom - top, 0) for top, bottom, _ in ranges), MAX_SHEET_CELLS // 10, "merged cells")
    for top, bottom, left in ranges:
        for below in range(top + 1, bottom + 1):
            merged[below + 1].append(left)

    above: list[str] = []
    for line, values in enumerate(sheet.iter_rows(), 1):
        cells = [*[""] * sheet.start[1], *map(to_cell, values)]
        for column, number_format in formats.get(line, ()):
            if column < len(cells):
                cells[column] = as_shown(cells[column], number_format)
        for column, text in broken.get(line, ()):
            cells += [""] * (column + 1 - len(cells))
            cells[column] = text
        for column in merged.get(line, ()):  # A cell merged downwards speaks for each of its rows.
            if column < min(len(cells), len(above)):
                cells[column] = above[column]
        yield line, cells
        above = cells
