"""Finds in a workbook's XML what calamine leaves out: errors, unsaved formulas, percentages and leading zeros.

A worksheet's XML is searched with regular expressions, because parsing it a second time would be several times slower.
"""

import posixpath
import re
from collections import defaultdict

from .archive import unzip, unzip_member
from .documents import parse_xml
from .limits import MAX_SHEET_CELLS, UnreadableError
from .sheet import BROKEN

TextsByLine = dict[int, dict[int, str]]
"""A text for some cells of a worksheet, by line and then by the index of the column."""

_WORKBOOK_PATH = "xl/workbook.xml"
_LINKS_PATH = "xl/_rels/workbook.xml.rels"
_STYLES_PATH = "xl/styles.xml"

# A cell is written <c r="B7" s="3" t="e"><f>formula</f><v>value</v></c>, with its address, its style and its type.
# Some programs put a namespace before each tag. _CELL captures the address's letters and its line.
_CELL = rb'<(?:\w+:)?c (?=[^>]*?\br="([A-Z]+)(\d+)")'
_FORMULA = rb"<(?:\w+:)?f\b(?:[^>]*/>|[^>]*>[^<]*</(?:\w+:)?f>)"
_NO_VALUE = rb"\s*(?:<(?:\w+:)?v ?/>|<(?:\w+:)?v></(?:\w+:)?v>)?\s*</(?:\w+:)?c>"
_ERROR_CELL = re.compile(_CELL + rb'[^>]*?\bt="e"[^>]*>.*?v>(#[^<]*)<', re.DOTALL)
_FORMULA_CELL_WITHOUT_A_RESULT = re.compile(_CELL + rb'(?![^>]*?\bt="str")[^>]*>\s*' + _FORMULA + _NO_VALUE)
_ANY_FORMULA = re.compile(rb"[<:]f[ >]")
_COLUMN_OF_A_FILLED_CELL = re.compile(rb'c [^>]*?\br="([A-Z]+)\d+"[^>]*(?<!/)>')
_LINE_OF_A_FILLED_CELL_PAST_999 = re.compile(rb'\br="[A-Z]+(\d{4,})"[^>]*(?<!/)>')
_LINE_OF_EIGHT_DIGITS = re.compile(rb'\br="[A-Z]*\d{8}')

_ALWAYS_SAFE_WIDTH = 40
"""This many columns stay under the limit on cells even with Excel's last line, 1,048,576, in use."""

_BUILT_IN_PERCENT_FORMATS = {"9": "0%", "10": "0.00%"}
_LITERAL_TEXT_IN_A_FORMAT = re.compile(r'"[^"]*"|\\.')
_ZERO_PADDING_OR_PERCENT_FORMAT = re.compile(r"00+|.*%.*")


class WorkbookMarkup:
    """A workbook's XML. It is kept zipped, because many workbooks may be open while they wait to be read."""

    def __init__(self, data: bytes) -> None:
        members = unzip(data, "an xlsx workbook")
        if _WORKBOOK_PATH not in members or _LINKS_PATH not in members:
            raise UnreadableError("it is not an xlsx workbook. Save it again as one.")
        self._data = data
        self._sheet_paths = _sheet_paths(members)
        self.formats_by_style = _formats_that_change_a_number(members.get(_STYLES_PATH, b"<none/>"))

    def sheet_xml(self, sheet_name: str) -> bytes:
        """Returns a worksheet's XML, which is empty if the workbook lists the sheet but does not hold it."""
        if sheet_name not in self._sheet_paths:
            return b""
        return unzip_member(self._data, self._sheet_paths[sheet_name])


def refuse_far_cells(xml: bytes, sheet_name: str) -> None:
    """Refuses a sheet that spans too many cells. Calamine allocates the whole rectangle, even for one stray cell."""
    filled_columns = set(_COLUMN_OF_A_FILLED_CELL.findall(xml))
    width = max(map(_column_index, filled_columns), default=0) + 1
    spans_too_many_cells = False
    if width > _ALWAYS_SAFE_WIDTH:
        height = max(map(int, _LINE_OF_A_FILLED_CELL_PAST_999.findall(xml)), default=0)
        spans_too_many_cells = width * height > MAX_SHEET_CELLS
    if spans_too_many_cells or _LINE_OF_EIGHT_DIGITS.search(xml):
        raise UnreadableError(
            f"the sheet '{sheet_name}' spans more than the limit of {MAX_SHEET_CELLS:,} cells. Delete stray far cells."
        )


def broken_cells(xml: bytes) -> TextsByLine:
    """Returns a BROKEN cell for each error and each formula with no saved result, so that none passes for blank."""
    broken: TextsByLine = defaultdict(dict)
    if b't="e"' in xml:  # These quick tests spare most sheets the slow searches.
        for letters, line, error in _ERROR_CELL.findall(xml):
            reason = f"is the spreadsheet error {error.decode(errors='replace')}. Mend the formula."
            broken[int(line)][_column_index(letters)] = BROKEN + reason
    if _ANY_FORMULA.search(xml):
        for letters, line in _FORMULA_CELL_WITHOUT_A_RESULT.findall(xml):
            reason = "is a formula with no saved result. Open the workbook in a spreadsheet and save it."
            broken[int(line)][_column_index(letters)] = BROKEN + reason
    return broken


def number_formats(xml: bytes, formats_by_style: dict[int, str]) -> TextsByLine:
    """Returns the number format of each cell that has one of these styles."""
    formats: TextsByLine = defaultdict(dict)
    if not formats_by_style:
        return formats
    any_of_the_styles = b"|".join(b"%d" % style for style in formats_by_style)
    styled_cell = _CELL + rb'[^>]*?\bs="(%b)"' % any_of_the_styles
    for letters, line, style in re.findall(styled_cell, xml):
        formats[int(line)][_column_index(letters)] = formats_by_style[int(style)]
    return formats


def _column_index(letters: bytes) -> int:
    """Returns 0 for column A, 25 for Z, 26 for AA, and so on."""
    number = 0
    for letter in letters:
        number = number * 26 + (letter - ord("A") + 1)
    return number - 1


def _sheet_paths(members: dict[str, bytes]) -> dict[str, str]:
    """Returns the path in the zip file of each sheet. The workbook gives a sheet a link's id, and the link a path."""
    targets_by_link = {link.get("Id"): link.get("Target", "") for link in parse_xml(members[_LINKS_PATH])}
    paths = {}
    for sheet in parse_xml(members[_WORKBOOK_PATH]).iterfind(".//{*}sheet"):
        link_ids = (value for attribute, value in sheet.attrib.items() if attribute.endswith("}id"))
        target = targets_by_link.get(next(link_ids, None), "")
        path = posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
        if path in members:
            paths[sheet.get("name", "")] = path
    return paths


def _formats_that_change_a_number(styles_xml: bytes) -> dict[int, str]:
    """Returns the number format of each style that shows a percentage or pads with zeros. Others only decorate."""
    styles = parse_xml(styles_xml)
    custom_formats = {entry.get("numFmtId"): entry.get("formatCode", "") for entry in styles.iterfind(".//{*}numFmt")}
    formats_by_id = {**_BUILT_IN_PERCENT_FORMATS, **custom_formats}

    formats_by_style = {}
    for style_number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        number_format = formats_by_id.get(style.get("numFmtId", ""), "")
        number_format = _LITERAL_TEXT_IN_A_FORMAT.sub("", number_format)  # A quoted "%" does not scale the number.
        if _ZERO_PADDING_OR_PERCENT_FORMAT.fullmatch(number_format):
            formats_by_style[style_number] = number_format
    return formats_by_style
