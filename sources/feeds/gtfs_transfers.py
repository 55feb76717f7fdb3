"""Reads a GTFS feed's transfers.txt: the least times for changing, the changes that are barred, and linked trips."""

import math
from collections import defaultdict
from typing import NamedTuple

from .changes import Change, label
from .gtfs_calls import Call
from .gtfs_files import FeedFiles, Record
from .gtfs_stops import Stops
from .remarks import Remark, Remarks

_RECOMMENDED = "0"
_TIMED = "1"
_NEEDS_TIME = "2"
_NOT_POSSIBLE = "3"
_IN_SEAT = "4"
_MUST_ALIGHT = "5"
_TRANSFER_TYPES = (_RECOMMENDED, _TIMED, _NEEDS_TIME, _NOT_POSSIBLE, _IN_SEAT, _MUST_ALIGHT)
_MOST_MINUTES = 60_000_000
"""This is over a century, like the longest handling time in the table transfers."""

BETWEEN_STATIONS = Remark(
    "transfer is", "transfers are", "left out, being between two stations. Cargo needs a leg with a tariff for that."
)
_UNKNOWN_IDS = Remark("transfer is", "transfers are", "left out, for naming a stop or a trip that the feed lacks.")


class _End(NamedTuple):
    """The arrivals or the departures that a rule is about. A blank route or trip is any."""

    stop_id: str
    route_id: str = ""
    trip_id: str = ""


class _Precedence(NamedTuple):
    """The greatest wins: as GTFS ranks trips and routes, then a platform over its station, then the stricter rule."""

    trips_named: int
    routes_named: int
    platforms_named: int
    is_barred: bool
    minutes: int


class Transfers:
    """The rules of one feed. They hold for its agencies' trips, in whichever edition of the feed those are."""

    def __init__(
        self, files: FeedFiles, trips: dict[str, Record], stops: Stops, agencies: frozenset[str], remarks: Remarks
    ) -> None:
        self.in_seat: list[Record] = []
        """The rows that let cargo stay aboard from one trip to another."""
        self.must_alight: set[tuple[str, str]] = set()
        """The pairs of trips between which cargo cannot stay aboard, whatever their block says."""
        self._stops = stops
        self._agencies = sorted(agencies)
        self._rules_by_arrival: dict[_End, list[tuple[_Precedence, Change]]] = defaultdict(list)
        self._labels_by_departure: dict[_End, str] = {}
        for transfer in files.read("transfers.txt", optional=True):
            self._add(transfer, trips, remarks)

    def labels_of_departure(self, trip: Record, call: Call) -> list[str]:
        """Returns the labels by which rules refer to a trip's departure from a call."""
        return [self._labels_by_departure[end] for end in _ends(trip, call) if end in self._labels_by_departure]

    def changes_after_arrival(self, trip: Record, call: Call) -> list[Change]:
        """Returns the rules for cargo that arrives with a trip at a call, the most specific first."""
        rules = [rule for end in _ends(trip, call) for rule in self._rules_by_arrival.get(end, ())]
        return [change for _, change in sorted(rules, reverse=True)]

    def _add(self, transfer: Record, trips: dict[str, Record], remarks: Remarks) -> None:
        transfer_type = transfer["transfer_type"] or _RECOMMENDED
        if transfer_type not in _TRANSFER_TYPES:
            raise transfer.error("transfer_type", "is not 0, 1, 2, 3, 4 or 5")
        trip_ids = (transfer["from_trip_id"], transfer["to_trip_id"])
        stop_ids = (transfer["from_stop_id"], transfer["to_stop_id"])
        links_trips = transfer_type in (_IN_SEAT, _MUST_ALIGHT)
        knows_trips = all(trip_id in trips for trip_id in trip_ids if trip_id or links_trips)
        knows_stops = all(stop_id in self._stops.by_id for stop_id in stop_ids if stop_id or not links_trips)
        if not (knows_trips and knows_stops):
            remarks[_UNKNOWN_IDS] += 1
            return

        if transfer_type == _IN_SEAT:
            self.in_seat.append(transfer)
        elif transfer_type in (_NEEDS_TIME, _NOT_POSSIBLE, _MUST_ALIGHT):
            self.must_alight.add(trip_ids)
        if links_trips:
            return
        station_ids = {self._stops.station_id(self._stops.by_id[stop_id]) for stop_id in stop_ids}
        if len(station_ids) == 1:
            self._add_rule(transfer, platforms_named=sum(stop_id not in station_ids for stop_id in stop_ids))
        elif transfer_type != _NOT_POSSIBLE:
            remarks[BETWEEN_STATIONS] += 1

    def _add_rule(self, transfer: Record, platforms_named: int) -> None:
        arrival = _end_of_rule(transfer, "from")
        departure = _end_of_rule(transfer, "to")
        seconds = transfer.number("min_transfer_time") if transfer["min_transfer_time"] else 0
        precedence = _Precedence(
            trips_named=bool(arrival.trip_id) + bool(departure.trip_id),
            routes_named=bool(arrival.route_id) + bool(departure.route_id),
            platforms_named=platforms_named,
            is_barred=transfer["transfer_type"] == _NOT_POSSIBLE,
            minutes=min(math.ceil(seconds / 60), _MOST_MINUTES),
        )
        self._labels_by_departure[departure] = label(self._agencies, *departure)
        kind = "barred" if precedence.is_barred else "transfer"
        change = Change(self._labels_by_departure[departure], kind, precedence.minutes)
        self._rules_by_arrival[arrival].append((precedence, change))


def _end_of_rule(transfer: Record, side: str) -> _End:
    """Returns the 'from' or the 'to' end of a rule. A trip takes precedence over its route."""
    trip_id = transfer[f"{side}_trip_id"]
    route_id = "" if trip_id else transfer[f"{side}_route_id"]
    return _End(transfer[f"{side}_stop_id"], route_id, trip_id)


def _ends(trip: Record, call: Call) -> list[_End]:
    """Returns every way in which a rule can name a trip's call."""
    ends = []
    for stop_id in dict.fromkeys((call.stop_time["stop_id"], call.station_id)):
        ends += [_End(stop_id), _End(stop_id, route_id=trip["route_id"]), _End(stop_id, trip_id=trip["trip_id"])]
    return ends
