"""Lists a workspace's input files, and opens each by its format."""

import hashlib
import os
from collections.abc import Callable, Iterable
from pathlib import Path

from ..workspace.errors import FreightplanError
from ..workspace.settings import Source
from .feeds.cbp import is_cbp, read_cbp_json, read_cbp_xml
from .feeds.dcsa import is_dcsa, read_dcsa
from .feeds.gtfs import read_gtfs
from .formats.delimited import read_delimited
from .formats.documents import json_sheets, parse_json, parse_xml, read_json_lines
from .formats.encoding import decode
from .formats.sheet import Row, Sheet
from .limits import MAX_DOCUMENT_BYTES, MAX_FILE_BYTES, UnreadableError, refuse_larger

WORKBOOKS = (".xlsx", ".xlsm")
_DELIMITED, _JSON_LINES = (".csv", ".tsv", ".tab", ".txt"), (".jsonl", ".ndjson")
READABLE = (*WORKBOOKS, *_DELIMITED, *_JSON_LINES, ".json", ".parquet", ".xml", ".zip")
UNREADABLE_TABLES = (".xls", ".xlsb", ".ods", ".numbers", ".gz")
"""Named for a table, these hold rows that would be missed, so they stop the run."""

_CLUTTER = ("thumbs.db", "desktop.ini", "__macosx")


def input_files(inputs: Path) -> dict[str, Path]:
    """By name under inputs/, in the order in which they override each other. Hidden and lock files are left out."""

    def wanted(name: str) -> bool:
        return not name.startswith((".", "~$")) and name.lower() not in _CLUTTER

    def refuse(error: OSError) -> None:
        raise FreightplanError(f"The folder {error.filename} cannot be listed: {error.strerror}.")

    found, seen = {}, set()
    for folder, folders, names in os.walk(inputs, onerror=refuse, followlinks=True):
        seen.add(Path(folder).resolve())
        folders[:] = [name for name in folders if wanted(name) and Path(folder, name).resolve() not in seen]
        for path in (Path(folder, name) for name in names if wanted(name)):
            found[os.fsencode(path.relative_to(inputs).as_posix()).decode(errors="backslashreplace")] = path
    return dict(sorted(found.items()))


def digest_of(files: dict[str, Path]) -> str:
    """Changes when any file's name or content does."""
    digest = hashlib.sha256()
    for name, path in files.items():
        digest.update(name.encode() + b"\0")
        if path.suffix.lower() in READABLE and path.is_file() and path.stat().st_size <= MAX_FILE_BYTES:
            try:
                with path.open("rb") as file:
                    digest.update(hashlib.file_digest(file, "sha256").digest())
            except OSError:
                digest.update(b"unreadable")
    return digest.hexdigest()


def open_sheets(path: Path, source: Source, header_fit: Callable[[Iterable[Row]], float]) -> list[Sheet]:
    suffix = path.suffix.lower()
    if suffix in UNREADABLE_TABLES:
        raise UnreadableError(f"{suffix} files are not read. Save it as xlsx or CSV, and move this one out of inputs.")
    try:
        if not path.is_file():
            raise UnreadableError("it is not a regular file. If it is a link, mend or remove it.")
        refuse_larger(path.stat().st_size, MAX_DOCUMENT_BYTES if suffix in (".json", ".xml") else MAX_FILE_BYTES)
        data = path.read_bytes()
    except OSError as error:
        raise UnreadableError(f"it cannot be opened: {error.strerror}. Check its permissions.") from None
    if suffix in WORKBOOKS:
        from .formats.xlsx import read_workbook

        return read_workbook(data)
    if suffix == ".parquet":
        from .formats.parquet import read_parquet

        return [read_parquet(data)]
    if suffix == ".zip":
        return [read_gtfs(data, source.encoding)]
    if suffix == ".xml":
        return [read_cbp_xml(parse_xml(data))]
    notes: list[str] = []
    text = decode(data, source.encoding, notes)
    if suffix == ".json":
        sheets = _json(parse_json(text))
    else:
        sheets = [
            read_json_lines(text) if suffix in _JSON_LINES else read_delimited(text, source.delimiter, header_fit)
        ]
    for sheet in sheets:
        sheet.notes += notes
    return sheets


def _json(document: object) -> list[Sheet]:
    if isinstance(document, list) and is_cbp(document):
        return [read_cbp_json(document)]
    return [read_dcsa(document)] if is_dcsa(document) else json_sheets(document)
