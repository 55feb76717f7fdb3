"""Reads the CSV files inside a GTFS feed, and checks the columns and values that the GTFS reference requires."""

import posixpath
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime

from ...workspace.zones import zone_name
from ..formats.archive import unzip
from ..formats.delimited import delimited_rows
from ..formats.encoding import decode
from ..formats.limits import UnreadableError
from ..formats.sheet import Row

_WHOLE_NUMBER = re.compile(r"[0-9]{1,18}")
_SERVICE_TIME = re.compile(r"([0-9]{1,3}):([0-5][0-9]):([0-5][0-9])")


@dataclass(frozen=True, slots=True)
class Record:
    """One row of a feed's file. A column that the file lacks is read as blank."""

    file: str
    line: int
    fields: dict[str, str]

    def __getitem__(self, column: str) -> str:
        return self.fields.get(column, "")

    def error(self, column: str, reason: str) -> UnreadableError:
        """Returns the error that refuses the feed for one of this row's values."""
        place = f"{self.file}, line {self.line}, column {column}"
        return UnreadableError(f"{place}: '{self[column]}' {reason}. Correct the feed.")

    def number(self, column: str) -> int:
        if not _WHOLE_NUMBER.fullmatch(self[column]):
            raise self.error(column, "is not a whole number")
        return int(self[column])

    def day(self, column: str) -> date:
        """Returns a date such as 20260131. It must have all eight digits, because 2026111 could be two dates."""
        text = self[column]
        if len(text) == len("YYYYMMDD"):
            try:
                return datetime.strptime(text, "%Y%m%d").date()
            except ValueError:
                pass
        raise self.error(column, "is not a date like 20260131")

    def seconds(self, column: str) -> int:
        """Returns a time as seconds into the service day. It is over 24 hours for a trip that runs past midnight."""
        clock = _SERVICE_TIME.fullmatch(self[column])
        if not clock:
            raise self.error(column, "is not a time like 25:43:00")
        hours, minutes, seconds = map(int, clock.groups())
        return hours * 3600 + minutes * 60 + seconds

    def time_zone(self, column: str) -> str:
        try:
            return zone_name(self[column])
        except ValueError:
            raise self.error(column, "is not an IANA time zone") from None

    def look_up(self, column: str, records_by_id: Mapping[str, "Record"], their_file: str) -> "Record":
        """Returns the row of another file that this row refers to, and refuses the feed if there is none."""
        if self[column] not in records_by_id:
            raise self.error(column, f"is not in {their_file}")
        return records_by_id[self[column]]


class FeedFiles:
    """The files of one feed. They are found by name in any folder, as feeds are often zipped with their folder."""

    def __init__(self, data: bytes, encoding: str | None) -> None:
        members = unzip(data, "a zip file")
        self._encoding = encoding
        self._contents = {posixpath.basename(path): body for path, body in members.items() if "__MACOSX" not in path}

    def has(self, file: str) -> bool:
        return file in self._contents

    def read(self, file: str, *required_columns: str, optional: bool = False) -> Iterator[Record]:
        """Yields the rows of a file that has the required columns. An optional file may be absent or empty."""
        if file not in self._contents:
            if optional:
                return
            raise UnreadableError(f"it has no {file}, so it is not a GTFS feed. Unzip other archives first.")
        rows = self._filled_rows(file)
        if optional and not rows:
            return

        _, header_cells = rows[0] if rows else (1, [])
        headers = [header.strip() for header in header_cells]
        for column in required_columns:
            if column not in headers:
                raise UnreadableError(f"{file} has no column {column}, which GTFS requires. Correct the feed.")
        for line, cells in rows[1:]:
            yield Record(file, line, dict(zip(headers, map(str.strip, cells), strict=False)))

    def read_by_id(self, file: str, id_column: str, *required_columns: str) -> dict[str, Record]:
        """Returns a file's rows by their id. A row may be repeated, but two different rows may not share an id."""
        records: dict[str, Record] = {}
        for record in self.read(file, id_column, *required_columns):
            first_with_id = records.setdefault(record[id_column], record)
            if first_with_id.fields != record.fields:
                raise record.error(id_column, "is there twice")
        return records

    def _filled_rows(self, file: str) -> list[Row]:
        """Returns a file's rows that are not blank. An error names the file, as the user sees only the zip's name."""
        try:
            text = decode(self._contents[file], self._encoding, notes=[])
            return [(line, cells) for line, cells in delimited_rows(text, ",") if any(cells)]
        except UnreadableError as error:
            raise UnreadableError(f"{file}, line {error.line or 1}: {error}") from None
