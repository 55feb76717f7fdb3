"""Finds in a workbook's XML what calamine leaves out: errors, unsaved formulas, number formats and the date system.

A worksheet's XML is searched with regular expressions, because parsing it a second time would be several times slower.
"""

import posixpath
import re
from collections import defaultdict
from functools import lru_cache

from .archive import unzip, unzip_member
from .documents import parse_xml
from .limits import MAX_COLUMNS, MAX_SHEET_CELLS, UnreadableError
from .number_formats import NumberFormat, parse_number_format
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
_ROW_OR_CELL_TAG = re.compile(rb"(?P<start><(?:\w+:)?(?P<kind>row|c))(?P<rest>[\s/][^>]*>|>)")
_ADDRESS = re.compile(rb'\sr="(?P<letters>[A-Z]{0,3})(?P<line>\d{1,9})"')
_ANY_FORMULA = re.compile(rb"[<:]f[ >]")
_COLUMN_OF_A_FILLED_CELL = re.compile(rb'c [^>]*?\br="([A-Z]+)\d+"[^>]*(?<!/)>')
_LINE_OF_A_FILLED_CELL_PAST_999 = re.compile(rb'\br="[A-Z]+(\d{4,})"[^>]*(?<!/)>')
_LINE_OF_EIGHT_DIGITS = re.compile(rb'\br="[A-Z]*\d{8}')

_ALWAYS_SAFE_WIDTH = 40
"""This many columns stay under the limit on cells even with Excel's last line, 1,048,576, in use."""

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%", "18": "h:mm AM/PM", "19": "h:mm:ss AM/PM", "20": "h:mm", "21": "h:mm:ss"}
"""The built-in currency formats (5 to 8, 42 and 44) show each viewer's own sign, unless the file spells them out."""


class WorkbookMarkup:
    """A workbook's XML. It is kept zipped, because many workbooks may be open while they wait to be read."""

    def __init__(self, data: bytes) -> None:
        members = unzip(data, "an xlsx workbook")
        if _WORKBOOK_PATH not in members or _LINKS_PATH not in members:
            raise UnreadableError("it is not an xlsx workbook. Save it again as one.")
        self._data = data
        self._sheet_paths = _sheet_paths(members)
        self._member_paths = set(members)
        self.formats_by_style = _formats_that_change_a_number(members.get(_STYLES_PATH, b"<none/>"))
        properties = parse_xml(members[_WORKBOOK_PATH]).iterfind("{*}workbookPr")
        self.counts_days_from_1904 = any(entry.get("date1904") in ("1", "true") for entry in properties)

    def sheet_xml(self, sheet_name: str) -> bytes:
        """Returns a worksheet's XML, which is empty if the workbook lists the sheet but does not hold it."""
        if sheet_name not in self._sheet_paths:
            return b""
        xml = unzip_member(self._data, self._sheet_paths[sheet_name])
        first_row = _ROW_OR_CELL_TAG.search(xml, max(xml.find(b"sheetData"), 0))
        first_cell = first_row and _ROW_OR_CELL_TAG.search(xml, first_row.end())
        lacks_addresses = any(tag and not _ADDRESS.search(tag[0]) for tag in (first_row, first_cell))
        return _with_addresses(xml) if lacks_addresses else xml

    def tables_xml(self, sheet_name: str) -> list[bytes]:
        """Returns the XML of each range that a worksheet has formatted as a table. Each has a filter of its own."""
        folder, file_name = posixpath.split(self._sheet_paths.get(sheet_name, ""))
        links_path = f"{folder}/_rels/{file_name}.rels"
        if links_path not in self._member_paths:
            return []
        links = parse_xml(unzip_member(self._data, links_path))
        targets = [link.get("Target", "") for link in links if link.get("Type", "").endswith("/table")]
        paths = [_path_in_zip(folder, target) for target in targets]
        return [unzip_member(self._data, path) for path in paths if path in self._member_paths]


def filled_columns(xml: bytes) -> set[bytes]:
    """Returns the letters of each column that has a value."""
    return set(_COLUMN_OF_A_FILLED_CELL.findall(xml))


def refuse_far_cells(xml: bytes, sheet_name: str) -> None:
    """Refuses a sheet that spans too many cells. Calamine allocates the whole rectangle, even for one stray cell."""
    width = max(map(column_index, filled_columns(xml)), default=0) + 1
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
            broken[int(line)][column_index(letters)] = BROKEN + reason
    if _ANY_FORMULA.search(xml):
        for letters, line in _FORMULA_CELL_WITHOUT_A_RESULT.findall(xml):
            reason = "is a formula with no saved result. Open the workbook in a spreadsheet and save it."
            broken[int(line)][column_index(letters)] = BROKEN + reason
    return broken


def number_formats(xml: bytes, formats_by_style: dict[int, NumberFormat]) -> dict[int, dict[int, NumberFormat]]:
    """Returns the number format of each cell that has one of these styles."""
    formats: dict[int, dict[int, NumberFormat]] = defaultdict(dict)
    if not formats_by_style:
        return formats
    any_of_the_styles = b"|".join(b"%d" % style for style in formats_by_style)
    styled_cell = _CELL + rb'[^>]*?\bs="(%b)"' % any_of_the_styles
    for letters, line, style in re.findall(styled_cell, xml):
        formats[int(line)][column_index(letters)] = formats_by_style[int(style)]
    return formats


def _with_addresses(xml: bytes) -> bytes:
    """Gives each row and cell its address. Some programs leave them out, and each then follows the one before it."""
    line = 0
    column = -1

    def with_address(tag: re.Match[bytes]) -> bytes:
        nonlocal line, column
        address = _ADDRESS.search(tag[0])
        if tag["kind"] == b"row":
            line = int(address["line"]) if address else line + 1
            column = -1
            letters = b""
        else:
            column = column_index(address["letters"]) if address else column + 1
            letters = _column_letters(column)
        return tag[0] if address else b'%b r="%b%d"%b' % (tag["start"], letters, line, tag["rest"])

    return _ROW_OR_CELL_TAG.sub(with_address, xml)


def _column_letters(index: int) -> bytes:
    """Returns A for 0, Z for 25, AA for 26, and so on."""
    earlier_letters = _column_letters(index // 26 - 1) if index >= 26 else b""
    return earlier_letters + bytes([ord("A") + index % 26])


@lru_cache(maxsize=MAX_COLUMNS)
def column_index(letters: bytes) -> int:
    """Returns 0 for column A, 25 for Z, 26 for AA, and so on."""
    number = 0
    for letter in letters:
        number = number * 26 + (letter - ord("A") + 1)
    return number - 1


def _path_in_zip(folder: str, link_target: str) -> str:
    return posixpath.normpath(posixpath.join("/", folder, link_target)).lstrip("/")


def _sheet_paths(members: dict[str, bytes]) -> dict[str, str]:
    """Returns the path in the zip file of each sheet. The workbook gives a sheet a link's id, and the link a path."""
    targets_by_link = {link.get("Id"): link.get("Target", "") for link in parse_xml(members[_LINKS_PATH])}
    paths = {}
    for sheet in parse_xml(members[_WORKBOOK_PATH]).iterfind(".//{*}sheet"):
        link_ids = (value for attribute, value in sheet.attrib.items() if attribute.endswith("}id"))
        target = targets_by_link.get(next(link_ids, None), "")
        path = _path_in_zip("xl", target)
        if path in members:
            paths[sheet.get("name", "")] = path
    return paths


def _formats_that_change_a_number(styles_xml: bytes) -> dict[int, NumberFormat]:
    """Returns the number format of each style that does more than decorate its cells."""
    styles = parse_xml(styles_xml)
    custom_formats = {entry.get("numFmtId"): entry.get("formatCode", "") for entry in styles.iterfind("{*}numFmts/*")}
    formats_by_id = {**_BUILT_IN_FORMATS, **custom_formats}

    formats_by_style = {}
    for style_number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        number_format = parse_number_format(formats_by_id.get(style.get("numFmtId", ""), ""))
        if number_format:
            formats_by_style[style_number] = number_format
    return formats_by_style
