"""Finds the time zone of a port from the offsets from UTC that a feed's times have there."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence, Set
from datetime import UTC, datetime, timedelta
from functools import cache
from importlib.resources import files
from zoneinfo import ZoneInfo

from ...workspace.zones import zone_name

_UN_LOCODE = re.compile(r"(?P<country>[A-Z]{2})[A-Z2-9]{3}")
_WEEKS_COMPARED = 52


def port_zone(location: str, local_times: Sequence[datetime]) -> str | None:
    """Returns the zone whose clock shows all these times. A named zone is best, as it also knows the other seasons.

    The first of these that applies is taken:
    1. A zone of the UN/LOCODE's country that fits the times, if all such zones keep the same clock through the year.
    2. If the times have several offsets, the first zone that fits them all: in that country, or else anywhere.
    3. The commonest offset, as a fixed zone.
    """
    # Times with different offsets compare as equal if they are one instant, so the offset is kept beside each.
    readings = {(moment, moment.utcoffset()) for moment in local_times}
    code = _UN_LOCODE.fullmatch(location)
    zones_by_country = _zones_by_country()
    national_zones = _fitting(zones_by_country.get(code["country"], []) if code else [], readings)
    if len({_offsets_through_year(name, local_times[0].year) for name in national_zones}) == 1:
        return national_zones[0]

    offsets = Counter(f"{moment:UTC%z}" for moment in local_times)
    if len(offsets) > 1:
        all_zones = [name for names in zones_by_country.values() for name in names]
        fitting_zones = national_zones or _fitting(all_zones, readings)
        if fitting_zones:
            return fitting_zones[0]
    commonest_offset, _ = offsets.most_common(1)[0]
    try:
        return zone_name(commonest_offset)
    except ValueError:  # No place has this offset, and the legs that leave with it are rejected.
        return None


def _fitting(names: list[str], readings: Set[tuple[datetime, timedelta | None]]) -> list[str]:
    return [
        name
        for name in names
        if all(moment.astimezone(ZoneInfo(name)).utcoffset() == offset for moment, offset in readings)
    ]


@cache
def _offsets_through_year(name: str, year: int) -> tuple[timedelta | None, ...]:
    weeks = (datetime(year, 1, 2, tzinfo=UTC) + timedelta(weeks=week) for week in range(_WEEKS_COMPARED))
    return tuple(moment.astimezone(ZoneInfo(name)).utcoffset() for moment in weeks)


@cache
def _zones_by_country() -> dict[str, list[str]]:
    """Returns the IANA zones of each country by its two-letter code, in the order of the time zone database."""
    zones = defaultdict(list)
    for line in files("tzdata.zoneinfo").joinpath("zone.tab").read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            country, _, name, *_ = line.split("\t")
            zones[country].append(name)
    return dict(zones)
