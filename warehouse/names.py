"""Matches the names that users type, in settings and commands, with those in the inputs."""

from functools import cached_property

from ..sources.values.words import parse_mode
from ..sources.zone_places import ZonedPostcodes
from ..workspace.errors import FreightplanError
from ..workspace.names import fold, hint
from .store import Connection, fetch_frame

_UNIQUE_LONG_NAMES = """
    select 'location', name, min(location) from clean.locations where name is not null group by name having count(*) = 1
"""
_PLATFORMS = """select 'location', unnest(from_json(feed_platforms, '["varchar"]')), location from clean.locations"""
_NAMES = "select kind, name, name from staging.names"
_ZONES = "select zone, country, postcode, postcode_to from clean.zones"


class InputNames:
    """The locations, crossings, carriers, modes and products of the loaded inputs."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def find(self, kind: str, typed_name: str, setting: str | None = None) -> str:
        """The inputs' spelling of a name. An unknown one is an error, which names the setting that it came from.

        In a command, a location may also be a postcode that some zone holds.
        """
        standard_name = parse_mode(typed_name) if kind == "mode" else typed_name
        names = self._names_by_kind.get(kind, {})
        if fold(standard_name) in names:
            return names[fold(standard_name)]

        place = f"{setting}: " if setting else ""
        advice = hint(typed_name, names.values())
        if kind == "location":
            zones = fetch_frame(self._connection, _ZONES)
            postcodes = ZonedPostcodes(zones)
            if setting is None and postcodes.holds(typed_name):
                return " ".join(typed_name.split())
            if unclear := postcodes.why_unclear(typed_name):
                advice = f" It {unclear}"
            elif fold(typed_name) in map(fold, zones["zone"].unique()):
                advice = " That is a zone: give a place in it."
        raise FreightplanError(f"{place}The inputs have no {kind} called '{typed_name}'.{advice}")

    @cached_property
    def _names_by_kind(self) -> dict[str, dict[str, str]]:
        """Each name by its folded spelling. A long name or platform stands for its location, unless it is a name."""
        names: dict[str, dict[str, str]] = {}
        for query in (_PLATFORMS, _UNIQUE_LONG_NAMES, _NAMES):
            for kind, spelling, name in self._connection.execute(query).fetchall():
                names.setdefault(kind, {})[fold(spelling)] = name
        return names
