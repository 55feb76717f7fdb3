"""Builds Excel workbooks for the tests."""

import io

import xlsxwriter


def workbook(rows_by_sheet, finish=None):
    """Returns an xlsx file. A cell is a value, or a pair of a value and its number format.

    `finish` is given the workbook before it is saved, to add what is more than a value, such as a formula.
    """
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved, {"in_memory": True, "default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        for name, rows in rows_by_sheet.items():
            _add_sheet(book, name, rows)
        if finish:
            finish(book)
    return saved.getvalue()


def _add_sheet(book, name, rows):
    sheet = book.add_worksheet(name)
    for row_index, row in enumerate(rows):
        for column_index, cell in enumerate(row):
            if isinstance(cell, tuple):
                value, number_format = cell
                sheet.write(row_index, column_index, value, book.add_format({"num_format": number_format}))
            else:
                sheet.write(row_index, column_index, cell)
