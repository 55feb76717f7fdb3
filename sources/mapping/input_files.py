"""Lists a workspace's input files, and tells whether they have changed."""

import hashlib
import os
from pathlib import Path

from ...workspace.errors import FreightplanError
from ..formats.limits import MAX_FILE_BYTES

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
DELIMITED_SUFFIXES = (".csv", ".tsv", ".tab", ".txt")
JSON_LINES_SUFFIXES = (".jsonl", ".ndjson")
XML_SUFFIXES = (".xml", ".rss")
READABLE_SUFFIXES = (
    *WORKBOOK_SUFFIXES,
    *DELIMITED_SUFFIXES,
    *JSON_LINES_SUFFIXES,
    ".json",
    ".parquet",
    *XML_SUFFIXES,
    ".zip",
)
REFUSED_SUFFIXES = (".xls", ".xlsb", ".ods", ".numbers", ".gz")
"""Formats that hold rows but are not read. Named for a table, such a file stops the run, or rows would be lost."""

_HIDDEN_AND_LOCK_PREFIXES = (".", "~$")
_SYSTEM_FILES = ("thumbs.db", "desktop.ini", "__macosx")


def input_files(inputs: Path) -> dict[str, Path]:
    """Returns each file by its name under inputs/, sorted: that is the order in which files override each other."""
    files = {}
    visited_folders = set()
    for folder, subfolders, file_names in os.walk(inputs, onerror=_refuse_unlisted_folder, followlinks=True):
        visited_folders.add(Path(folder).resolve())
        # A link may lead back to a folder that was already visited. The walk follows only what stays in the list.
        unvisited = [name for name in subfolders if Path(folder, name).resolve() not in visited_folders]
        subfolders[:] = filter(_is_users_file, unvisited)
        for file_name in filter(_is_users_file, file_names):
            path = Path(folder, file_name)
            files[_printable_name(path.relative_to(inputs))] = path
    return dict(sorted(files.items()))


def digest_of(files: dict[str, Path]) -> str:
    """Returns a hash that changes when any file's name does, or the content of any file that would be read."""
    digest = hashlib.sha256()
    for name, path in files.items():
        digest.update(name.encode() + b"\0")
        if _would_be_read(path):
            digest.update(_content_digest(path))
    return digest.hexdigest()


def _is_users_file(name: str) -> bool:
    """Says whether a file or folder is more than what an operating system or an open spreadsheet leaves around."""
    return not name.startswith(_HIDDEN_AND_LOCK_PREFIXES) and name.lower() not in _SYSTEM_FILES


def _refuse_unlisted_folder(error: OSError) -> None:
    raise FreightplanError(f"The folder {error.filename} cannot be listed: {error.strerror}.")


def _printable_name(path: Path) -> str:
    """Returns the path as text that can be stored and shown. Bytes that are not UTF-8 become escapes."""
    return os.fsencode(path.as_posix()).decode(errors="backslashreplace")


def _would_be_read(path: Path) -> bool:
    return path.suffix.lower() in READABLE_SUFFIXES and path.is_file() and path.stat().st_size <= MAX_FILE_BYTES


def _content_digest(path: Path) -> bytes:
    """Returns the hash of a file. A file that cannot be opened gets a fixed one, and reading reports it later."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").digest()
    except OSError:
        return b"unreadable"
