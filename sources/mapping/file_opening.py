"""Opens a file with the reader for its format. Readers that are slow to import are imported only when needed."""

from functools import partial
from pathlib import Path

from ..feeds.cbp import is_cbp, read_cbp_json, read_cbp_xml
from ..feeds.dcsa import is_dcsa, read_dcsa
from ..feeds.gtfs import read_gtfs
from ..feeds.unread_formats import refuse_unread_json, refuse_unzipped_gtfs
from ..formats.delimited import HeaderFit, read_delimited
from ..formats.documents import json_sheets, parse_json, parse_xml, read_json_lines
from ..formats.encoding import decode
from ..formats.limits import MAX_DOCUMENT_BYTES, MAX_FILE_BYTES, UnreadableError, refuse_too_large
from ..formats.sheet import Sheet
from .input_files import JSON_LINES_SUFFIXES, REFUSED_SUFFIXES, XML_SUFFIXES
from .reshaping.delimiter_fit import mapping_fit
from .table_sources import TableSource


def open_workbook(path: Path) -> list[Sheet]:
    from ..formats.xlsx import read_workbook

    return read_workbook(read_bytes(path))


def open_file(path: Path, table_source: TableSource, fit: HeaderFit | None = None) -> list[Sheet]:
    """Returns the sheets of any file but a workbook. Only a JSON document can have more than one.

    `fit` chooses a text file's delimiter, for a file that is not expected to have the table's headers.
    """
    suffix = path.suffix.lower()
    if suffix in REFUSED_SUFFIXES:
        raise UnreadableError(f"{suffix} files are not read. Save it as xlsx or CSV, and move this one out of inputs.")

    data = read_bytes(path)
    if suffix == ".parquet":
        from ..formats.parquet import read_parquet

        return [read_parquet(data)]
    if suffix == ".zip":
        return [read_gtfs(data, table_source.source.encoding)]
    if suffix in XML_SUFFIXES:
        return [read_cbp_xml(parse_xml(data))]
    return _open_text_file(data, suffix, table_source, fit or partial(mapping_fit, table_source))


def read_bytes(path: Path) -> bytes:
    """Returns a file's content, unless it is over its format's limit or is something like a pipe, which could hang."""
    is_parsed_whole = path.suffix.lower() in (".json", *XML_SUFFIXES)
    limit = MAX_DOCUMENT_BYTES if is_parsed_whole else MAX_FILE_BYTES
    try:
        if not path.is_file():
            raise UnreadableError("it is not a regular file. If it is a link, mend or remove it.")
        refuse_too_large(path.stat().st_size, limit)
        return path.read_bytes()
    except OSError as error:
        raise UnreadableError(f"it cannot be opened: {error.strerror}. Check its permissions.") from None


def _open_text_file(data: bytes, suffix: str, table_source: TableSource, fit: HeaderFit) -> list[Sheet]:
    """Returns the sheets of a JSON, JSON Lines or delimited file, each with any note on the file's encoding."""
    encoding_notes: list[str] = []
    text = decode(data, table_source.source.encoding, encoding_notes)
    if suffix == ".json":
        sheets = _sheets_of_json(parse_json(text))
    elif suffix in JSON_LINES_SUFFIXES:
        sheets = [read_json_lines(text)]
    else:
        if table_source.table.name == "timetables" and not (table_source.source.columns or table_source.source.sql):
            refuse_unzipped_gtfs(text)
        sheets = [read_delimited(text, table_source.source.delimiter, fit)]
    for sheet in sheets:
        sheet.notes += encoding_notes
    return sheets


def _sheets_of_json(document: object) -> list[Sheet]:
    """Returns a JSON document's sheets. Feeds are known by their content, as their names are like any other."""
    if is_cbp(document):
        return [read_cbp_json(document)]
    if is_dcsa(document):
        return [read_dcsa(document)]
    refuse_unread_json(document)
    return json_sheets(document)
