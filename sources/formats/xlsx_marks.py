"""What a workbook shows its reader that calamine leaves out: errors, unsaved formulas, percentages, leading zeros."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass

from .documents import parse_xml
from .limits import MAX_SHEET_CELLS, UnreadableError
from .sheet import BROKEN, NATIVE

_CELL = rb'<(?:\w+:)?c (?=[^>]*?\br="([A-Z]+)(\d+)")'
_ERROR = re.compile(_CELL + rb'[^>]*?\bt="e"[^>]*>.*?v>(#[^<]*)<', re.DOTALL)
_FORMULA = rb"<(?:\w+:)?f\b(?:[^>]*/>|[^>]*>[^<]*</(?:\w+:)?f>)"
_NO_VALUE = rb"\s*(?:<(?:\w+:)?v ?/>|<(?:\w+:)?v></(?:\w+:)?v>)?\s*</(?:\w+:)?c>"
_UNSAVED = re.compile(_CELL + rb'(?![^>]*?\bt="str")[^>]*>\s*' + _FORMULA + _NO_VALUE)
_FILLED = re.compile(rb'c [^>]*?\br="([A-Z]+)\d+"[^>]*(?<!/)>')
_BUILT_IN_PERCENT = {"9": "0%", "10": "0.00%"}


@dataclass(frozen=True)
class Marks:
    sheets: dict[str, bytes]
    formats: dict[int, str]
    """The number formats that change what a number says, by style."""

    def refuse_sprawl(self, sheet: str) -> None:
        """Calamine allocates the whole rectangle, so one far cell could take all the memory."""
        xml = self.sheets.get(sheet, b"")
        width = max(map(_column_index, set(_FILLED.findall(xml))), default=0) + 1
        rows = (int(row) for row in re.findall(rb'\br="[A-Z]+(\d{4,})"[^>]*(?<!/)>', xml)) if width > 40 else ()
        if width * max(rows, default=0) > MAX_SHEET_CELLS or re.search(rb'\br="[A-Z]*\d{8}', xml):
            raise UnreadableError(
                f"the sheet '{sheet}' spans more than the limit of {MAX_SHEET_CELLS:,} cells. Delete stray far cells."
            )

    def broken(self, sheet: str) -> Iterator[tuple[int, int, str]]:
        """The line, column and replacement of each cell that has no usable value."""
        xml = self.sheets.get(sheet, b"")
        for column, line, error in _ERROR.findall(xml) if b't="e"' in xml else ():
            reason = f"is the spreadsheet error {error.decode(errors='replace')}. Mend the formula."
            yield int(line), _column_index(column), BROKEN + reason
        for column, line in _UNSAVED.findall(xml) if re.search(rb"[<:]f[ >]", xml) else ():
            reason = "is a formula with no saved result. Open the workbook in a spreadsheet and save it."
            yield int(line), _column_index(column), BROKEN + reason

    def formatted(self, sheet: str) -> Iterator[tuple[int, int, str]]:
        """The line, column and number format of each cell that is a percentage or is padded with zeros."""
        if self.formats:
            styles = b"|".join(b"%d" % style for style in self.formats)
            for column, line, style in re.findall(_CELL + rb'[^>]*?\bs="(%b)"' % styles, self.sheets.get(sheet, b"")):
                yield int(line), _column_index(column), self.formats[int(style)]


def as_shown(cell: str, number_format: str) -> str:
    if not cell.startswith(NATIVE):
        return cell
    if "%" in number_format:
        return f"{NATIVE}{float(cell[1:]) * 100:.12g}%"
    return NATIVE + cell[1:].zfill(len(number_format)) if cell[1:].isdigit() else cell


def _column_index(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def read_marks(members: dict[str, bytes]) -> Marks:
    if "xl/workbook.xml" not in members or "xl/_rels/workbook.xml.rels" not in members:
        raise UnreadableError("it is not an xlsx workbook. Save it again as one.")
    targets = {link.get("Id"): link.get("Target", "") for link in parse_xml(members["xl/_rels/workbook.xml.rels"])}
    sheets = {}
    for sheet in parse_xml(members["xl/workbook.xml"]).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.attrib.items() if key.endswith("}id")), None)
        path = posixpath.normpath(posixpath.join("/xl", targets.get(link, ""))).lstrip("/")
        sheets[sheet.get("name", "")] = members.get(path, b"")
    styles = parse_xml(members.get("xl/styles.xml", b"<none/>"))
    codes = {
        **_BUILT_IN_PERCENT,
        **{f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind(".//{*}numFmt")},
    }
    used = enumerate(codes.get(style.get("numFmtId", ""), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    unquoted = ((style, re.sub(r'"[^"]*"|\\.', "", code)) for style, code in used)
    return Marks(sheets, {style: code for style, code in unquoted if re.fullmatch(r"00+|.*%.*", code)})
