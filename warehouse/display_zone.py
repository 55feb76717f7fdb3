"""Makes a DuckDB connection show times, and cast them to dates, in a given time zone."""

import struct
import tempfile
import zoneinfo
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

from ..workspace.zones import zone
from .store import Connection, literal

_FIXED_OFFSET_PREFIXES = ("UTC+", "UTC-")


@contextmanager
def shown_in_zone(connection: Connection, zone_name: str) -> Iterator[None]:
    """Sets the connection's zone for a block. `zone_name` is an IANA name, or a fixed offset such as UTC+05:30.

    DuckDB drops the minutes of UTC+05:30, but keeps those of GMT+0530. To hand a time to Python, it looks that same
    name up in `zoneinfo`, which has no such zone. So for the length of the block, `zoneinfo` is given a file for it.
    """
    if not zone_name.startswith(_FIXED_OFFSET_PREFIXES):
        connection.execute(f"set TimeZone = {literal(zone_name)}")
        yield
        return

    duckdb_name = zone_name.replace("UTC", "GMT").replace(":", "")
    offset = zone(zone_name).utcoffset(None) or timedelta()
    usual_folders = zoneinfo.TZPATH
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, duckdb_name).write_bytes(_fixed_zone_file(offset))
        zoneinfo.reset_tzpath([*usual_folders, folder])
        try:
            connection.execute(f"set TimeZone = {literal(duckdb_name)}")
            yield
        finally:
            zoneinfo.reset_tzpath(usual_folders)


def _fixed_zone_file(offset: timedelta) -> bytes:
    """Returns a time zone file, in version 1 of the TZif format, for clocks that never change."""
    abbreviation = b"LOC\0"
    # The header counts UT indicators, standard indicators, leap seconds, clock changes, offsets and letters.
    header = struct.pack(">4s16x6l", b"TZif", 0, 0, 0, 0, 1, len(abbreviation))
    # An offset has its seconds, whether it is summer time, and where its abbreviation starts.
    only_offset = struct.pack(">l?B", int(offset.total_seconds()), False, 0)
    return header + only_offset + abbreviation
