"""Time zones by name."""

import re
from datetime import UTC, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from .names import fold, hint

_OFFSET = re.compile(r"(?:utc|gmt)?([+-])(0?\d|1[0-4])(?::?([0-5]\d))?")


@cache
def _known() -> dict[str, str]:
    return {_key(name): name for name in sorted(available_timezones() - {"localtime", "Factory"})}


def _key(name: str) -> str:
    return fold(name).replace("_", "")


@cache
def zone_name(text: str) -> str:
    """The standard spelling of an IANA zone or of a fixed offset such as UTC-06:00."""
    key = _key(text)
    if key == "utc":
        return "UTC"
    if offset := _OFFSET.fullmatch(key):
        return f"UTC{offset[1]}{int(offset[2]):02}:{offset[3] or '00'}"
    if key not in _known():
        raise ValueError(f"is not a time zone. Use a name such as America/Mexico_City.{hint(text, _known().values())}")
    return _known()[key]


@cache
def zone(name: str) -> tzinfo:
    """The zone of a standard spelling."""
    if name == "UTC":
        return UTC
    if offset := _OFFSET.fullmatch(name.lower()):
        return timezone((-1 if offset[1] == "-" else 1) * timedelta(hours=int(offset[2]), minutes=int(offset[3])))
    return ZoneInfo(name)
