"""Joins the DCSA legs of all routings and files that leave on one sailing, or that one ship sails in turn.

The reader sees one file at a time, so it leaves a `Sailing` in each row's feed_changes. Here that becomes the rules.
"""

import json
from bisect import bisect_left, bisect_right
from collections import defaultdict
from decimal import Decimal
from itertools import zip_longest
from typing import NamedTuple

import polars as pl

from .changes import FEED_CHANGES, Change, changes_cell, label

_MINUTES_PER_DAY = 24 * 60
_LONGEST_STAY_MINUTES = 5 * _MINUTES_PER_DAY
"""A ship that leaves later than this, as another voyage, has been elsewhere: the shortest loops take a week."""
_LONGEST_STAY_ON_ONE_VOYAGE_MINUTES = 21 * _MINUTES_PER_DAY
_SAILING_MARK = "["
"""A sailing's cell is a JSON list, and a cell of rules is a JSON object."""


class Sailing(NamedTuple):
    """What a leg says beyond its timetable row. Times are minutes since 1970."""

    imo_number: str
    ship_name: str
    departs: int
    arrives: int
    is_first_leg: bool

    def cell(self) -> str:
        return json.dumps(self)


class _Leg(NamedTuple):
    row: int
    carrier: str | None
    mode: str | None
    service: str | None
    voyage: str | None
    origin: str | None
    destination: str | None
    cutoff_hours: Decimal
    sailing: Sailing

    @property
    def departure(self) -> str:
        """The label that the leg shares with all that leave with it, whichever routing lists them."""
        sailing = self.sailing
        ship = sailing.imo_number or (sailing.ship_name, self.service, self.voyage)
        is_inland_haul = not (sailing.imo_number or sailing.ship_name or self.voyage)
        destination = self.destination if is_inland_haul else None
        return label(self.carrier, self.mode, ship, self.origin, destination, sailing.departs)


def with_sailings_joined(timetables: pl.DataFrame) -> pl.DataFrame:
    """Gives each DCSA leg its rules for going on, and the earliest cut-off that any routing has for its departure."""
    is_dcsa_leg = pl.col(FEED_CHANGES).str.starts_with(_SAILING_MARK)
    rows = timetables.with_row_index("row").filter(is_dcsa_leg).select(*_Leg._fields[:-1], FEED_CHANGES).rows()
    if not rows:
        return timetables
    legs = [_Leg._make([*cells, Sailing(*json.loads(sailing))]) for *cells, sailing in rows]

    cutoff_hours: dict[str, Decimal] = defaultdict(Decimal)
    for leg in legs:
        cutoff_hours[leg.departure] = max(cutoff_hours[leg.departure], leg.cutoff_hours)
    movements = _Movements(legs)
    cells = []
    for leg, next_leg in zip_longest(legs, legs[1:]):
        changes = [Change(departure, "aboard") for departure in movements.departures_with_cargo_aboard(leg)]
        # A carrier's own routing holds, even where cargo from the shore has to be at that ship earlier.
        if next_leg and _follows_in_routing(leg, next_leg) and next_leg.cutoff_hours < cutoff_hours[next_leg.departure]:
            changes.append(Change(next_leg.departure, "transhipment", round(next_leg.cutoff_hours * 60)))
        cells.append(changes_cell([leg.departure], changes))

    row_numbers = [leg.row for leg in legs]
    hours = pl.Series([cutoff_hours[leg.departure] for leg in legs], dtype=timetables.schema["cutoff_hours"])
    return timetables.with_columns(
        timetables[FEED_CHANGES].clone().scatter(row_numbers, cells),
        timetables["cutoff_hours"].clone().scatter(row_numbers, hours),
    )


class _Movements:
    """The departures from each port, and the ports at which each ship is known to be, both in order of time."""

    def __init__(self, legs: list[_Leg]) -> None:
        self._departures: dict[str | None, list[_Leg]] = defaultdict(list)
        distinct_departures = {leg.departure: leg for leg in legs}
        for leg in sorted(distinct_departures.values(), key=_departure_minute):
            self._departures[leg.origin].append(leg)

        sightings: dict[str, set[tuple[int, str]]] = defaultdict(set)
        for leg in legs:
            if leg.sailing.imo_number:
                sightings[leg.sailing.imo_number].add((leg.sailing.departs, leg.origin or ""))
                sightings[leg.sailing.imo_number].add((leg.sailing.arrives, leg.destination or ""))
        self._sightings = {imo_number: sorted(seen) for imo_number, seen in sightings.items()}

    def departures_with_cargo_aboard(self, leg: _Leg) -> list[str]:
        """Returns the labels of the departures that end the port call with which a leg arrives."""
        arrives = leg.sailing.arrives
        departures = self._departures[leg.destination]
        first = bisect_left(departures, arrives, key=_departure_minute)
        end = bisect_right(departures, arrives + _LONGEST_STAY_ON_ONE_VOYAGE_MINUTES, key=_departure_minute)
        labels = []
        for onward in departures[first:end]:
            stays_briefly = onward.sailing.departs - arrives <= _LONGEST_STAY_MINUTES
            may_be_one_call = stays_briefly or _have_one_voyage(leg, onward)
            if may_be_one_call and _have_one_ship(leg, onward) and not self._is_elsewhere_between(leg, onward):
                labels.append(onward.departure)
        return labels

    def _is_elsewhere_between(self, leg: _Leg, onward: _Leg) -> bool:
        """Says whether any routing has the ship at another port between this arrival and that departure."""
        sightings = self._sightings.get(leg.sailing.imo_number, [])
        first = bisect_left(sightings, (leg.sailing.arrives + 1,))
        end = bisect_left(sightings, (onward.sailing.departs,))
        return any(port != leg.destination for _, port in sightings[first:end])


def _follows_in_routing(leg: _Leg, next_leg: _Leg) -> bool:
    return next_leg.row == leg.row + 1 and not next_leg.sailing.is_first_leg


def _departure_minute(leg: _Leg) -> int:
    return leg.sailing.departs


def _have_one_ship(leg: _Leg, onward: _Leg) -> bool:
    """The IMO numbers decide. Without both, it takes one voyage of one service, and ships' names that do not differ."""
    if leg.sailing.imo_number and onward.sailing.imo_number:
        return leg.sailing.imo_number == onward.sailing.imo_number
    names_differ = _differ(leg.sailing.ship_name, onward.sailing.ship_name)
    return _have_one_voyage(leg, onward) and not names_differ and not _differ(leg.service, onward.service)


def _have_one_voyage(leg: _Leg, onward: _Leg) -> bool:
    return leg.voyage is not None and (leg.carrier, leg.voyage) == (onward.carrier, onward.voyage)


def _differ(first: str | None, second: str | None) -> bool:
    return bool(first and second and first != second)
