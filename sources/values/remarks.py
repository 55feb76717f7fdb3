"""Deals with words in a column of numbers, such as 'See invoice' or 'on request'."""

import json
import re

import polars as pl

from ..findings import Findings, where
from ..tables.declaration import Column
from .unlikely_readings import first_of_each_file

_NOT_A_NUMBER = "is not a number. Write it like 1234.5."
_REMARK = f"{_NOT_A_NUMBER} If it stands for no value,"
"""How the fault of words starts. A malformed number, such as 1.2.3, has the first sentence alone."""
_CELLS_OF_MATRICES = ("rate", "pallets", "km")
"""These columns are required, but an empty cell of a matrix makes no row."""
_LONGEST_TEXT_IN_A_REMEDY = 40


def fault_of_remark(text: str, table_name: str, column: Column) -> str:
    """Returns the fault of a text with words. Its remedy takes in the same remark with other numbers too."""
    if column.required and column.name not in _CELLS_OF_MATRICES:  # A blank would be rejected as well.
        return _NOT_A_NUMBER
    pattern = re.sub(r"\s*\d[\d\s.,]*", "*", text[:_LONGEST_TEXT_IN_A_REMEDY])
    if len(text) > _LONGEST_TEXT_IN_A_REMEDY:
        pattern = f"{pattern.removesuffix('*')}*"
    if not any(map(str.isalpha, pattern)) or pattern.startswith("*"):  # It might blank good values, as '*kg' would.
        pattern = text
    listed = json.dumps(pattern, ensure_ascii=False)
    remedy = f"add blank = [{listed}] under [sources.{table_name}], where * is any text"
    return f"{_REMARK} {remedy}."


def with_remarks_blank(cells: pl.DataFrame, rows: pl.DataFrame, header: str, findings: Findings) -> pl.DataFrame:
    """Returns a column's parsed cells with no fault for remarks, and notes how many there are.

    This is for what was paid, which no plan depends on. `rows` has each cell's `file` and `line`.
    """
    is_remark = cells["fault"].str.starts_with(_REMARK).fill_null(False)
    remarks = cells.hstack(rows).filter(is_remark).with_columns(count=pl.len().over("file"))
    for remark in first_of_each_file(remarks):
        cells_count = "1 cell has" if remark["count"] == 1 else f"{remark['count']:,} cells have"
        findings.notes.append(
            f"{where(remark['file'], remark['line'], header)}: {cells_count} text in place of an amount, such as "
            f"'{remark['text'][:_LONGEST_TEXT_IN_A_REMEDY]}'. Those lines have no actual_cost."
        )
    return cells.with_columns(fault=pl.when(~is_remark).then("fault"))
