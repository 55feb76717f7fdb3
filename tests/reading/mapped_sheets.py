"""Reads mapped sheets without validating them, and saves them again in other ways."""

import csv
import io
import re
from typing import NamedTuple

import polars as pl
from python_calamine import CalamineWorkbook
from reading.workbooks import workbook

from freightplan.sources.mapping.input_files import input_files
from freightplan.sources.read import match_files, read_table
from freightplan.workspace.config import load_settings


class Reading(NamedTuple):
    frame: pl.DataFrame
    errors: str
    notes: str

    def rows(self, *columns):
        """The rows, with numbers as floats. Nothing may be wrong with any of them."""
        faults = [fault for name in self.frame.select("^fault:.*$").columns for fault in self.frame[name].drop_nulls()]
        assert (self.errors, faults) == ("", [])
        return self.frame.select(columns).cast({pl.selectors.decimal(): pl.Float64}).rows()


def read(space, table="tariffs"):
    matches = match_files(input_files(space.workspace.inputs), load_settings(space.workspace))
    typed = read_table(matches, table)
    errors = matches.findings.errors + typed.findings.errors
    return Reading(typed.frame, "\n".join(errors), "\n".join(matches.findings.notes + typed.findings.notes))


def as_csv(rows, delimiter=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(rows_by_sheet):
    """Types the whole numbers, as a spreadsheet does when it opens a CSV file."""

    def typed(cell):
        return int(cell) if isinstance(cell, str) and re.fullmatch(r"[1-9]\d*", cell) else cell

    return workbook({name: [list(map(typed, row)) for row in rows] for name, rows in rows_by_sheet.items()})


def sheets_of(path):
    """The rows of each sheet of a file. Only the first of some merged cells has their value."""
    if path.suffix == ".xlsx":
        book = CalamineWorkbook.from_path(path)
        return {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}
    is_german = b";;" in path.read_bytes()
    text = path.read_bytes().decode("cp1252" if is_german else "utf-8-sig")
    return {"Sheet1": list(csv.reader(io.StringIO(text), delimiter=";" if is_german else ","))}
