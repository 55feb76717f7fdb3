"""Finds the rows and columns that a worksheet does not show."""

import re

from .sheet import HiddenCells
from .xlsx_markup import WorkbookMarkup, column_index, filled_columns

_IS_HIDDEN = rb"""(?=[^>]*?\s(?:hidden="(?:1|true)"|(?:ht|width)="0(?:\.0*)?"))"""
_HIDDEN_ROW = re.compile(rb"<(?:\w+:)?row" + _IS_HIDDEN + rb'(?=[^>]*?\sr="(\d+)")([^>]*)>')
_HIDDEN_COLUMNS = re.compile(rb"<(?:\w+:)?col" + _IS_HIDDEN + rb'(?=[^>]*?\smin="(\d+)")(?=[^>]*?\smax="(\d+)")')
_SIGNS_OF_HIDING = (b'hidden="1"', b'hidden="true"', b' ht="0', b' width="0')
_IN_A_GROUP = re.compile(rb'\soutlineLevel="[1-9]')
_FILTER_IN_USE = re.compile(
    rb'<(?:\w+:)?autoFilter\s[^>]*?\bref="\$?[A-Z]+\$?(\d+):\$?[A-Z]+\$?(\d+)"[^>]*(?<!/)>\s*'
    rb"(?:<(?:\w+:)?filterColumn[^>]*/>\s*)*<(?:\w+:)?filterColumn[^>]*(?<!/)>"
)
"""A filter with a criterion. It captures the line of the filter's headers and that of its last row."""


def hidden_cells(markup: WorkbookMarkup, sheet_name: str) -> HiddenCells:
    """Returns what a worksheet hides. The file marks all hidden rows alike, so those in a filter count as filtered."""
    xml = markup.sheet_xml(sheet_name)
    if not any(sign in xml for sign in _SIGNS_OF_HIDING):  # This quick test spares most sheets the slow searches.
        return HiddenCells()

    filters = [found for part in (xml, *markup.tables_xml(sheet_name)) for found in _FILTER_IN_USE.findall(part)]
    filtered_ranges = [range(int(header_line) + 1, int(last_line) + 1) for header_line, last_line in filters]
    hidden_lines = []
    folded_lines = []
    for digits, attributes in _HIDDEN_ROW.findall(xml):
        line = int(digits)
        if _IN_A_GROUP.search(attributes) or any(line in lines for lines in filtered_ranges):
            folded_lines.append(line)
        else:
            hidden_lines.append(line)
    return HiddenCells(hidden_lines, folded_lines, _hidden_columns(xml))


def _hidden_columns(xml: bytes) -> list[str]:
    """Returns the letters of the hidden columns that hold something."""
    ranges = [range(int(first) - 1, int(last)) for first, last in _HIDDEN_COLUMNS.findall(xml)]
    if not ranges:
        return []
    columns = sorted(filled_columns(xml), key=column_index)
    return [letters.decode() for letters in columns if any(column_index(letters) in hidden for hidden in ranges)]
