"""Adds the places that timetable feeds describe to the user's table of locations."""

import json
from collections import defaultdict
from collections.abc import Mapping
from datetime import datetime

import polars as pl

from ...workspace.names import fold
from ..formats.sheet import FeedPlaces, Place
from ..values.spelling import add_long_names, with_feed_places
from .port_zones import port_zone
from .shared_ids import SharedIds, find_shared_ids

_PLATFORMS = "feed_platforms"


def with_feed_locations(
    locations: pl.DataFrame, feeds: Mapping[str, FeedPlaces], known: dict[str, str], notes: list[str]
) -> tuple[pl.DataFrame, SharedIds]:
    """Returns the locations with the feeds' places, and the ids that stand for several of them.

    Long names and platforms are added to `known`, as other spellings of their locations.
    """
    users_rows = locations.select(pl.col(Place._fields).cast(pl.String)).drop_nulls("location").rows()
    shared_ids = find_shared_ids(feeds, list(map(Place._make, users_rows))) if feeds else SharedIds()
    notes += shared_ids.notes()

    places = _places(feeds, shared_ids)
    locations = with_feed_places(locations, places, known)
    locations = _with_zones_of_feeds(locations, places, known, notes)
    add_long_names(locations, known)
    platforms = _add_platforms(feeds, shared_ids, known, notes)
    platforms_cell = pl.col("location").replace_strict(platforms, default=None, return_dtype=pl.String)
    return locations.with_columns(platforms_cell.alias(_PLATFORMS)), shared_ids


def _places(feeds: Mapping[str, FeedPlaces], shared_ids: SharedIds) -> list[tuple[str, Place]]:
    """Returns each place after the label of its feed, under its location's name, and with its time zone."""
    local_times: dict[str, list[datetime]] = defaultdict(list)
    for feed in feeds.values():
        for place_id, moment in feed.local_times:
            local_times[place_id].append(moment)
    port_zones = {place_id: port_zone(place_id, moments) for place_id, moments in local_times.items()}

    places = []
    for feed_label, feed in feeds.items():
        for place in feed.places:
            location = shared_ids.location_of(feed_label, place.location)
            timezone = place.timezone or port_zones.get(place.location)
            places.append((feed_label, place._replace(location=location, timezone=timezone)))
    return places


def _with_zones_of_feeds(
    locations: pl.DataFrame, places: list[tuple[str, Place]], known: dict[str, str], notes: list[str]
) -> pl.DataFrame:
    """Gives each location that has no time zone the one that a feed has for it."""
    zones: dict[str, str] = {}
    for _, place in places:
        if place.timezone:
            zones.setdefault(known[fold(place.location)], place.timezone)
    without_zone = locations.filter(pl.col("timezone").is_null())["location"]
    filled = [location for location in without_zone if location in zones]
    if not filled:
        return locations
    notes.append(
        f"locations: a timetable feed gives the time zone of {len(filled):,} with a blank timezone, "
        f"such as {zones[filled[0]]} for {filled[0]}."
    )
    feeds_zone = pl.col("location").replace_strict(zones, default=None, return_dtype=pl.String)
    return locations.with_columns(pl.col("timezone").fill_null(feeds_zone))


def _add_platforms(
    feeds: Mapping[str, FeedPlaces], shared_ids: SharedIds, known: dict[str, str], notes: list[str]
) -> dict[str, str]:
    """Lets each platform's id stand for its station. Returns each station's platforms, as a list in JSON."""
    platforms_by_station: dict[str, list[str]] = defaultdict(list)
    for feed_label, feed in feeds.items():
        examples_of_taken_ids = []
        for platform, station_id in feed.platforms:
            if fold(platform.location) in shared_ids.meanings:
                continue
            station = known[fold(shared_ids.location_of(feed_label, station_id))]
            if known.setdefault(fold(platform.location), station) != station:
                examples_of_taken_ids.append(f"{station}, not {platform.location}")
            elif platform.location not in platforms_by_station[station]:
                platforms_by_station[station].append(platform.location)
        if examples_of_taken_ids:
            notes.append(
                f"{feed_label}: another location has the id of {len(examples_of_taken_ids):,} of its platforms. "
                f"To mean such a platform, write its station: {examples_of_taken_ids[0]}."
            )
    return {station: json.dumps(platforms) for station, platforms in platforms_by_station.items()}
