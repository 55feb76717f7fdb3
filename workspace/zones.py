"""Finds time zones by the names that users give them: IANA names, or fixed offsets from UTC."""

import re
from datetime import UTC, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from .names import fold, hint

# This matches utc-6, gmt+05:30 and +0530. No zone on Earth is more than 14 hours from UTC.
_FIXED_OFFSET = re.compile(r"(?:utc|gmt)?(?P<sign>[+-])(?P<hours>0?\d|1[0-4])(?::?(?P<minutes>[0-5]\d))?")

# The zone database lists these too, but one differs from machine to machine and the other is a placeholder.
_NOT_REAL_ZONES = {"localtime", "Factory"}


@cache
def zone_name(text: str) -> str:
    """Returns the standard spelling of an IANA zone, or of a fixed offset such as UTC-06:00.

    For any other text it raises a ValueError, worded to follow that text in a message.
    """
    key = _lookup_key(text)
    if key == "utc":
        return "UTC"
    offset = _FIXED_OFFSET.fullmatch(key)
    if offset:
        return f"UTC{offset['sign']}{int(offset['hours']):02}:{offset['minutes'] or '00'}"
    iana_names = _iana_names_by_key()
    if key not in iana_names:
        suggestion = hint(text, iana_names.values())
        raise ValueError(f"is not a time zone. Use a name such as America/Mexico_City.{suggestion}")
    return iana_names[key]


@cache
def zone(name: str) -> tzinfo:
    """Returns the time zone for a standard spelling, as `zone_name` gives it."""
    if name == "UTC":
        return UTC
    offset = _FIXED_OFFSET.fullmatch(name.lower())
    if offset:
        from_utc = timedelta(hours=int(offset["hours"]), minutes=int(offset["minutes"]))
        return timezone(-from_utc if offset["sign"] == "-" else from_utc)
    return ZoneInfo(name)


@cache
def _iana_names_by_key() -> dict[str, str]:
    return {_lookup_key(name): name for name in sorted(available_timezones() - _NOT_REAL_ZONES)}


def _lookup_key(name: str) -> str:
    """Drops case, spaces and underscores, so that "america/mexico city" finds America/Mexico_City."""
    return fold(name).replace("_", "")
