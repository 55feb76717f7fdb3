"""Puts the stop times of each GTFS trip in order, and estimates the times that the feed leaves blank."""

from collections import defaultdict
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...models.geography import great_circle_km
from .gtfs_files import FeedFiles, Record
from .gtfs_stops import Stops
from .remarks import Remark, Remarks

_ON_DEMAND_COLUMNS = ("location_group_id", "location_id", "start_pickup_drop_off_window", "end_pickup_drop_off_window")
_CONTINUOUS_STOPPING = ("0", "2", "3")
_FEWEST_CALLS = 2

_ON_DEMAND_TRIPS = Remark("on-demand trip is", "on-demand trips are", "left out, for want of fixed stops and times.")
_ON_DEMAND_CALLS = Remark("on-demand call is", "on-demand calls are", "left out of trips that also have fixed stops.")
_SHORT_TRIPS = Remark("trip is", "trips are", "left out, for want of two calls in stop_times.txt.")
_UNTIMED_CALLS = Remark(
    "call has no time, so it is", "calls have no time, so they are", "timed by the distance between the timed stops."
)
_CONTINUOUS_CALLS = Remark("call allows", "calls allow", "stopping on the way to the next stop, which is left out.")


class Call(NamedTuple):
    """A trip's call at a stop, with its times in seconds into the service day."""

    stop_time: Record
    station_id: str
    visit: int
    """Counts the stations along the trip. Calls at two platforms of a station, one after the other, are one visit."""
    arrives: int
    departs: int
    is_timed: bool
    """False if the times are estimates of ours."""


class _Times(NamedTuple):
    arrives: int
    departs: int


def calls_by_trip(files: FeedFiles, trips: dict[str, Record], stops: Stops, remarks: Remarks) -> dict[str, list[Call]]:
    """Returns the calls of each trip that runs between fixed stops. The other trips are counted in the remarks."""
    stop_times_by_trip: dict[str, list[Record]] = defaultdict(list)
    for stop_time in files.read("stop_times.txt", "trip_id", "stop_sequence"):
        trip = stop_time.look_up("trip_id", trips, "trips.txt")
        stop_times_by_trip[trip["trip_id"]].append(stop_time)
        continuous_types = (stop_time["continuous_pickup"], stop_time["continuous_drop_off"])
        remarks[_CONTINUOUS_CALLS] += any(kind in _CONTINUOUS_STOPPING for kind in continuous_types)
    remarks[_SHORT_TRIPS] += len(trips) - len(stop_times_by_trip)

    calls = {}
    for trip_id, stop_times in stop_times_by_trip.items():
        fixed_stop_times = _without_on_demand_calls(_in_sequence(stop_times))
        on_demand_count = len(stop_times) - len(fixed_stop_times)
        if len(fixed_stop_times) < _FEWEST_CALLS:
            remarks[_ON_DEMAND_TRIPS if on_demand_count else _SHORT_TRIPS] += 1
            continue
        calls[trip_id] = _calls(fixed_stop_times, stops)
        remarks[_ON_DEMAND_CALLS] += on_demand_count
        remarks[_UNTIMED_CALLS] += sum(not call.is_timed for call in calls[trip_id])
    return calls


def _in_sequence(stop_times: list[Record]) -> list[Record]:
    """Returns a trip's stop times in their order, and refuses two that claim the same place in it."""
    ordered = sorted(stop_times, key=lambda stop_time: stop_time.number("stop_sequence"))
    for previous, stop_time in pairwise(ordered):
        if previous.number("stop_sequence") == stop_time.number("stop_sequence"):
            raise stop_time.error("stop_sequence", "is there twice for this trip")
    return ordered


def _without_on_demand_calls(stop_times: list[Record]) -> list[Record]:
    """Drops the calls with an area or a window, and any untimed calls that this leaves at either end of the trip."""
    fixed = [stop_time for stop_time in stop_times if _time_columns(stop_time) or not _is_on_demand(stop_time)]
    if len(fixed) == len(stop_times):
        return fixed
    timed_places = [place for place, stop_time in enumerate(fixed) if _time_columns(stop_time)]
    return fixed[timed_places[0] : timed_places[-1] + 1] if timed_places else []


def _is_on_demand(stop_time: Record) -> bool:
    return any(stop_time[column] for column in _ON_DEMAND_COLUMNS)


def _time_columns(stop_time: Record) -> list[str]:
    return [column for column in ("arrival_time", "departure_time") if stop_time[column]]


def _calls(stop_times: list[Record], stops: Stops) -> list[Call]:
    """Returns a call for each stop time. An untimed one is placed between its timed neighbours, by distance."""
    given_times = _given_times(stop_times)
    times = dict(given_times)
    for before, after in pairwise(given_times):
        if after == before + 1:
            continue
        leaves = given_times[before].departs
        seconds_under_way = given_times[after].arrives - leaves
        shares = _shares_of_the_way(stop_times[before : after + 1], stops)
        for place in range(before + 1, after):
            passes = leaves + round(seconds_under_way * shares[place - before])
            times[place] = _Times(passes, passes)

    calls: list[Call] = []
    visit = 0
    for place, stop_time in enumerate(stop_times):
        station_id = stops.station_id(stops.of(stop_time))
        if calls and calls[-1].station_id != station_id:
            visit += 1
        calls.append(Call(stop_time, station_id, visit, *times[place], is_timed=place in given_times))
    return calls


def _given_times(stop_times: list[Record]) -> dict[int, _Times]:
    """Returns the times of the timed calls, by their place in the trip. A lone time is arrival and departure."""
    times = {}
    previous_departure = 0
    for place, stop_time in enumerate(stop_times):
        time_columns = _time_columns(stop_time)
        if not time_columns:
            if place in (0, len(stop_times) - 1):
                raise stop_time.error("arrival_time", "is blank at the first or last stop of a trip")
            continue
        arrives = stop_time.seconds(time_columns[0])
        departs = stop_time.seconds(time_columns[-1])
        if not previous_departure <= arrives <= departs:
            raise stop_time.error(time_columns[0], "runs backwards. After midnight, GTFS counts on from 24:00:00")
        times[place] = _Times(arrives, departs)
        previous_departure = departs
    return times


def _shares_of_the_way(stop_times: list[Record], stops: Stops) -> list[float]:
    """Returns how far along a stretch each of its calls is, from 0 to 1.

    That goes by the feed's own distances if it has them all, else by the stops' coordinates, else in equal steps.
    """
    for steps in (_steps_along_shape(stop_times), _steps_between_stops(stop_times, stops)):
        if all(0 <= step < float("inf") for step in steps) and sum(steps) > 0:
            distances = list(accumulate(steps, initial=0.0))
            return [distance / distances[-1] for distance in distances]
    return [place / (len(stop_times) - 1) for place in range(len(stop_times))]


def _steps_along_shape(stop_times: list[Record]) -> list[float]:
    try:
        distances = [float(stop_time["shape_dist_traveled"]) for stop_time in stop_times]
    except ValueError:
        return []
    return [end - start for start, end in pairwise(distances)]


def _steps_between_stops(stop_times: list[Record], stops: Stops) -> list[float]:
    called_stops = [stops.of(stop_time) for stop_time in stop_times]
    try:
        places = [(float(stop["stop_lat"]), float(stop["stop_lon"])) for stop in called_stops]
        return [great_circle_km(start, end) for start, end in pairwise(places)]
    except ValueError:
        return []
