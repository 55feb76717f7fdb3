"""The files of a GTFS feed, with the fields that its reference requires."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime

from ..formats.archive import unzip
from ..formats.delimited import records
from ..formats.encoding import decode
from ..formats.limits import UnreadableError


@dataclass(frozen=True, slots=True)
class Record:
    file: str
    line: int
    fields: dict[str, str]

    def __getitem__(self, name: str) -> str:
        return self.fields.get(name, "")

    def wrong(self, name: str, why: str) -> UnreadableError:
        return UnreadableError(f"{self.file}, line {self.line}, column {name}: '{self[name]}' {why}. Correct the feed.")

    def number(self, name: str) -> int:
        if not re.fullmatch(r"[0-9]{1,18}", self[name]):
            raise self.wrong(name, "is not a whole number")
        return int(self[name])

    def day(self, name: str) -> date:
        try:
            return datetime.strptime(self[name] if len(self[name]) == 8 else "", "%Y%m%d").date()
        except ValueError:
            raise self.wrong(name, "is not a date like 20260131") from None

    def seconds(self, name: str) -> int:
        if not (clock := re.fullmatch(r"([0-9]{1,3}):([0-5][0-9]):([0-5][0-9])", self[name])):
            raise self.wrong(name, "is not a time like 25:43:00")
        return int(clock[1]) * 3600 + int(clock[2]) * 60 + int(clock[3])


class Files:
    def __init__(self, data: bytes, encoding: str | None) -> None:
        members = unzip(data, "a zip file")
        self.encoding = encoding
        self.members = {posixpath.basename(name): body for name, body in members.items() if "__MACOSX" not in name}

    def read(self, file: str, *required: str, optional: bool = False) -> Iterator[Record]:
        if file not in self.members:
            if optional:
                return
            raise UnreadableError(f"it has no {file}, so it is not a GTFS feed. Unzip other archives first.")
        try:
            rows = [row for row in records(decode(self.members[file], self.encoding, []), ",") if any(row[1])]
        except UnreadableError as error:
            raise UnreadableError(f"{file}, line {error.line or 1}: {error}") from None
        headers = [header.strip() for header in rows[0][1]] if rows else []
        if (missing := [name for name in required if name not in headers]) and (rows or not optional):
            raise UnreadableError(f"{file} has no column {missing[0]}, which GTFS requires. Correct the feed.")
        for line, cells in rows[1:]:
            yield Record(file, line, dict(zip(headers, map(str.strip, cells), strict=False)))

    def by_key(self, file: str, key: str, *required: str) -> dict[str, Record]:
        found: dict[str, Record] = {}
        for record in self.read(file, key, *required):
            if found.setdefault(record[key], record).fields != record.fields:
                raise record.wrong(key, "is there twice")
        return found
