"""Tells apart the places to which feeds give one id, as a GTFS id is unique only within its own feed.

Feeds that agree on where a stop is share it, and it keeps its id. Otherwise each place is named by its id and its name,
such as '2 (Birch)'. A row with a carrier may still use the plain id, which then means that carrier's stop.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import polars as pl

from ...models.geography import great_circle_km
from ...workspace.names import fold, keyword
from ..formats.sheet import FeedPlaces, Place
from ..tables.declaration import Table
from ..values.faults import with_fault

_SAME_SITE_KM = 1
"""Stops with one id that are this close are one place, whatever they are called."""
_SAME_TOWN_KM = 25
"""Stops with one id that are this close are one place if they also have one name, or one agency."""


class Mention(NamedTuple):
    """A place as one feed describes it. The user's own table of locations has no feed."""

    feed: str | None
    agencies: frozenset[str]
    place: Place
    station_id: str | None = None
    """For a platform: the station that it counts as."""


@dataclass
class SharedIds:
    """The ids that stand for more than one place."""

    meanings: dict[str, list[tuple[Mention, str]]] = field(default_factory=dict)
    """For each folded id: every mention of it, with the location that it means there."""

    def location_of(self, feed: str, place_id: str) -> str:
        """Returns the location that an id means in one feed."""
        for mention, location in self.meanings.get(fold(place_id), ()):
            if mention.feed == feed and mention.place.location == place_id:
                return location
        return place_id

    def told_apart(self, table: Table, frame: pl.DataFrame) -> pl.DataFrame:
        """Returns the frame with each shared id replaced by its location, or with a fault where that is unclear."""
        if not self.meanings or table.name == "locations":
            return frame
        for column in table.columns:
            if column.domain == "location":
                frame = self._with_column_told_apart(frame, column.name)
        return frame

    def _with_column_told_apart(self, frame: pl.DataFrame, column: str) -> pl.DataFrame:
        carrier = pl.col("carrier") if "carrier" in frame.columns else pl.lit(None, pl.String)
        frame = frame.with_columns(ids_carrier=carrier)
        keys = ["file", "ids_carrier", column]
        shared = [name for name in frame[column].drop_nulls().unique() if fold(name) in self.meanings]
        readings = []
        for file, carrier_name, place_id in frame.filter(pl.col(column).is_in(shared)).select(keys).unique().rows():
            locations = self._possible_locations(file, carrier_name, place_id)
            if len(locations) == 1:
                readings.append((file, carrier_name, place_id, locations[0], None))
            else:
                fault = f"is the id of more than one stop. Write {_listed(locations, 'or')}."
                readings.append((file, carrier_name, place_id, place_id, fault))

        schema = dict.fromkeys([*keys, "ids_location", "ids_fault"], pl.String)
        by_key = pl.DataFrame(readings, schema, orient="row")
        frame = frame.join(by_key, on=keys, how="left", nulls_equal=True, maintain_order="left")
        frame = with_fault(frame, column, pl.col("ids_fault"))
        frame = frame.with_columns(pl.coalesce("ids_location", column).alias(column))
        return frame.drop("ids_carrier", "ids_location", "ids_fault")

    def _possible_locations(self, file: str, carrier: str | None, place_id: str) -> list[str]:
        """Returns what an id may mean in a row: its own feed's stop, else its carrier's, else the user's, else any."""
        meanings = self.meanings[fold(place_id)]
        in_its_feed = [meaning for meaning in meanings if meaning[0].feed == file]
        of_its_carrier = [meaning for meaning in meanings if fold(carrier or "") in meaning[0].agencies]
        users_own = [meaning for meaning in meanings if meaning[0].feed is None]
        candidates = in_its_feed or of_its_carrier or users_own or meanings
        # Among those, prefer an id that is spelt exactly so, and then a station to a platform.
        candidates = [meaning for meaning in candidates if meaning[0].place.location == place_id] or candidates
        candidates = [meaning for meaning in candidates if meaning[0].station_id is None] or candidates
        return list(dict.fromkeys(location for _, location in candidates))

    def notes(self) -> list[str]:
        """Returns a note that counts the shared ids and shows the first, if there are any."""
        if not self.meanings:
            return []
        first_meanings = next(iter(self.meanings.values()))
        first_id = first_meanings[0][0].place.location
        locations = list(dict.fromkeys(location for _, location in first_meanings))
        count = "1 stop_id stands" if len(self.meanings) == 1 else f"{len(self.meanings):,} stop_ids stand"
        return [
            f"timetables: {count} for more than one place, so those are kept apart: '{first_id}' is "
            f"{_listed(locations, 'and')}. In a row with a carrier, the plain id means that carrier's stop."
        ]


def find_shared_ids(feeds: Mapping[str, FeedPlaces], users_places: list[Place]) -> SharedIds:
    """Returns the ids that the feeds give to more than one place. Platforms count too, as tariffs may name them."""
    mentions_by_id: dict[str, list[Mention]] = defaultdict(list)
    for feed_label, feed in feeds.items():
        agencies = frozenset(map(fold, feed.agencies))
        for place in dict.fromkeys(feed.places):
            mentions_by_id[fold(place.location)].append(Mention(feed_label, agencies, place))
        for platform, station_id in feed.platforms:
            mentions_by_id[fold(platform.location)].append(Mention(feed_label, agencies, platform, station_id))

    users_places_by_id = {fold(place.location): place for place in users_places}
    names_in_use = {*mentions_by_id, *users_places_by_id}
    shared = SharedIds()
    for folded_id, mentions in mentions_by_id.items():
        stations = [mention for mention in mentions if mention.station_id is None]
        groups = _grouped_by_place(stations)
        if len(groups) > 1:
            shared.meanings[folded_id] = _named_apart(groups, users_places_by_id.get(folded_id), names_in_use)

    # A platform means its station, so platforms can only be compared once the stations have their names.
    for folded_id, mentions in mentions_by_id.items():
        if not any(mention.station_id for mention in mentions):
            continue
        meanings = [
            (mention, shared.location_of(mention.feed or "", mention.station_id or mention.place.location))
            for mention in mentions
        ]
        if len({fold(location) for _, location in meanings}) > 1:
            shared.meanings[folded_id] = meanings + _users_meaning(users_places_by_id.get(folded_id))
    return shared


def _users_meaning(users_place: Place | None) -> list[tuple[Mention, str]]:
    return [(Mention(None, frozenset(), users_place), users_place.location)] if users_place else []


def _grouped_by_place(mentions: list[Mention]) -> list[list[Mention]]:
    groups: list[list[Mention]] = []
    for mention in mentions:
        for group in groups:
            if _are_one_place(group[0], mention):
                group.append(mention)
                break
        else:
            groups.append([mention])
    return groups


def _are_one_place(first: Mention, second: Mention) -> bool:
    """Says whether two mentions of an id mean one place. An agency's editions may rename a stop, or move it."""
    # Only GTFS feeds have agencies. The others name places by codes that all carriers share, such as UN/LOCODEs.
    if not first.agencies and not second.agencies:
        return True
    if first.feed == second.feed:  # Their ids differ in case or spacing, which counts in GTFS.
        return False
    have_one_agency = bool(first.agencies & second.agencies)
    have_one_name = keyword(first.place.name or "") == keyword(second.place.name or "")
    km_apart = _km_between(first.place, second.place)
    if km_apart is None:
        lacks_a_name = not (first.place.name and second.place.name)
        has_shared_codes = not (first.agencies and second.agencies)
        return have_one_agency or have_one_name or lacks_a_name or has_shared_codes
    if have_one_agency and have_one_name:
        return True
    return km_apart <= (_SAME_TOWN_KM if have_one_agency or have_one_name else _SAME_SITE_KM)


def _named_apart(
    groups: list[list[Mention]], users_place: Place | None, names_in_use: set[str]
) -> list[tuple[Mention, str]]:
    """Returns each mention with the location of its group. The group that is the user's location keeps the id."""
    meanings = _users_meaning(users_place)
    users_group = None
    if users_place:
        users_group = next((group for group in groups if _is_users_place(group[0].place, users_place)), None)
    for group in groups:
        users_location = users_place.location if users_place and group is users_group else None
        location = users_location or _new_name(group[0], names_in_use)
        meanings += [(mention, location) for mention in group]
    return meanings


def _is_users_place(place: Place, users_place: Place) -> bool:
    km_apart = _km_between(place, users_place)
    if km_apart is not None:
        return km_apart <= _SAME_TOWN_KM
    return bool(place.name) and keyword(place.name or "") == keyword(users_place.name or "")


def _new_name(mention: Mention, names_in_use: set[str]) -> str:
    """Returns a name such as '2 (Birch)', with a number after it if that is taken, and adds it to those in use."""
    plain_name = f"{mention.place.location} ({mention.place.name or mention.feed})"
    name = plain_name
    number = 1
    while fold(name) in names_in_use:
        number += 1
        name = f"{plain_name} {number}"
    names_in_use.add(fold(name))
    return name


def _km_between(first: Place, second: Place) -> float | None:
    """Returns the distance between two places, or None unless both have readable coordinates."""
    try:
        ends = [(float(place.latitude or ""), float(place.longitude or "")) for place in (first, second)]
        return great_circle_km(*ends)
    except ValueError:
        return None


def _listed(names: list[str], conjunction: str) -> str:
    return f" {conjunction} ".join(f"'{name}'" for name in names)
