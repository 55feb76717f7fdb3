"""The stops of a GTFS feed. A platform counts as its station, so that trips can connect there."""

from ..formats.sheet import Place
from .gtfs_files import FeedFiles, Record

_PLATFORM_TYPES = ("", "0")
_MOST_PARENTS = 2
"""A boarding area belongs to a platform, and that to a station."""


class Stops:
    def __init__(self, files: FeedFiles) -> None:
        has_only_areas = files.has("locations.geojson") and not files.has("stops.txt")
        self.by_id = {} if has_only_areas else files.read_by_id("stops.txt", "stop_id")

    def of(self, stop_time: Record) -> Record:
        return stop_time.look_up("stop_id", self.by_id, "stops.txt")

    def station_id(self, stop: Record) -> str:
        """Returns the id of the station that a stop belongs to, which is its own if it has no parent."""
        for _ in range(_MOST_PARENTS):
            if stop["parent_station"]:
                stop = stop.look_up("parent_station", self.by_id, "stops.txt")
        return stop["stop_id"]

    def stations(self, agency_zone_name: str) -> list[Place]:
        """Returns the stops that are not part of another stop. One with no time zone is in the agency's."""
        stations = []
        for stop in self.by_id.values():
            if not stop["parent_station"]:
                zone_name = stop.time_zone("stop_timezone") if stop["stop_timezone"] else agency_zone_name
                stations.append(_place(stop)._replace(timezone=zone_name))
        return stations

    def platforms(self) -> list[tuple[Place, str]]:
        """Returns each platform with the id of its station. Entrances and the like are no places for cargo."""
        platforms = []
        for stop in self.by_id.values():
            station = self.by_id.get(stop["parent_station"]) if stop["parent_station"] else None
            if station and not station["parent_station"] and stop["location_type"] in _PLATFORM_TYPES:
                platforms.append((_place(stop), station["stop_id"]))
        return platforms


def _place(stop: Record) -> Place:
    return Place(stop["stop_id"], stop["stop_name"] or None, stop["stop_lat"] or None, stop["stop_lon"] or None)
