"""The services as arrays, for both methods.

A state is all that matters about how cargo reached a location: the mode, the voyage, and whether it may be unloaded.
The last state is that of cargo still at its origin. Both timings have the same shape: with day timing, a service that
runs has one endless window, no cut-off, and a fixed border wait.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..money import to_cents
from .clock import NEVER, Ints, border_waits, calendar_of, departures, transit_on
from .problem import Problem, Service, Transfer

Key = TypeVar("Key", bound=Hashable)
CLOSED = np.iinfo(np.int32).max


class Network(NamedTuple):
    out_start: Ints  # By location: its slice of out_services, and of in_services.
    out_services: Ints
    in_start: Ints
    in_services: Ints
    in_tails: Ints  # Of in_services.
    tail: Ints  # By service.
    head: Ints
    mode: Ints
    voyage: Ints
    loading: Ints
    state: Ints
    cutoff: Ints
    transit: Ints
    least_transit: Ints
    first_window: Ints
    end_window: Ints
    fixed_border: Ints
    lane: Ints
    windows: Ints  # Rows of first minute, last minute and transit.
    state_voyage: Ints  # By state.
    state_unloading: Ints
    transfer_cents: Ints  # By state and the next mode.
    transfer_minutes: Ints
    start: int  # The minute of the first column of the two below.
    lane_wait: NDArray[np.int32]  # By lane and minute: the wait, or -1 while closed.
    lane_delay: NDArray[np.int32]  # The least minutes until across, holding back where that pays.
    is_plain: bool  # Whether every leg can follow any other at once and for nothing, and takes its least transit.


def numbered(keys: Iterable[Key]) -> dict[Key, int]:
    return {key: number for number, key in enumerate(dict.fromkeys(keys))}


def locations_of(problem: Problem) -> dict[str, int]:
    return numbered(end for leg in (*problem.services, *problem.orders) for end in (leg.origin, leg.destination))


def ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, dtype=np.int64)


def build_network(problem: Problem, locations: dict[str, int], timing: str, start: int, end: int) -> Network:
    """The network for journeys that lie between two minutes."""
    services = problem.services
    tail, head = ints(locations[s.origin] for s in services), ints(locations[s.destination] for s in services)
    modes = numbered(s.mode for s in services)
    voyages = numbered((s.carrier, s.voyage) for s in services if s.voyage is not None)
    voyage = [-1 if s.voyage is None else voyages[s.carrier, s.voyage] for s in services]
    reached = [(s.destination, s.mode, v, s.unloading) for s, v in zip(services, voyage, strict=True)]
    states = numbered(reached)
    transfer_cents, transfer_minutes = _transfers(problem.transfers, [state[:2] for state in states], list(modes))

    timetabled = timing == "timetable"
    lanes = numbered(s.crossing for s in services if s.crossing and timetabled)
    lane_wait = np.array([border_waits(lane, start, end) for lane in lanes], np.int32).reshape(-1, end - start + 1)
    windows, times = _timetable(services, start, end) if timetabled else _one_day(problem)
    first_window, end_window, transit, least_transit = np.array(times, np.int64).reshape(-1, 4).T.copy()
    usable = np.flatnonzero((tail != head) & (first_window < end_window))
    in_start, in_services = _adjacency(head, usable, len(locations))
    return Network(
        *_adjacency(tail, usable, len(locations)),
        in_start=in_start,
        in_services=in_services,
        in_tails=tail[in_services],
        tail=tail,
        head=head,
        mode=ints(modes[s.mode] for s in services),
        voyage=ints(voyage),
        loading=ints(s.loading for s in services),
        state=ints(states[state] for state in reached),
        cutoff=ints(s.cutoff_minutes if timetabled else 0 for s in services),
        transit=transit,
        least_transit=least_transit,
        first_window=first_window,
        end_window=end_window,
        fixed_border=ints(s.crossing.overall_minutes if s.crossing and not timetabled else 0 for s in services),
        lane=ints(lanes[s.crossing] if s.crossing and timetabled else -1 for s in services),
        windows=windows,
        state_voyage=ints([*(state[2] for state in states), -1]),
        state_unloading=ints([*(state[3] for state in states), True]),
        transfer_cents=transfer_cents,
        transfer_minutes=transfer_minutes,
        start=start,
        lane_wait=lane_wait,
        lane_delay=_holding_back(lane_wait),
        is_plain=not (timetabled or problem.transfers)
        and all(s.loading and s.unloading and not s.crossing for s in services),
    )


def _adjacency(ends: Ints, usable: Ints, count: int) -> tuple[Ints, Ints]:
    services = usable[np.argsort(ends[usable], kind="stable")]
    return np.searchsorted(ends[services], np.arange(count + 1)).astype(np.int64), services.astype(np.int64)


def _timetable(services: Sequence[Service], start: int, end: int) -> tuple[Ints, list[tuple[int, ...]]]:
    blocks, rows, calendars, times = [np.empty((0, 3), np.int64)], 0, {}, []
    for service in services:
        key = calendar_of(service)
        if key not in calendars:
            block = departures(service, start, end)
            calendars[key] = (rows, rows + len(block), int(block[:, 2].min(initial=NEVER)))
            blocks.append(block)
            rows += len(block)
        first, last, least = calendars[key]
        times.append((first, last, service.transit_minutes, least if service.arrival else service.transit_minutes))
    return np.ascontiguousarray(np.concatenate(blocks)), times


def _one_day(problem: Problem) -> tuple[Ints, list[tuple[int, ...]]]:
    times = []
    for service in problem.services:
        transit = transit_on(service, problem.plan_date)
        times.append((0, int(transit is not None), transit or 0, transit or 0))
    return np.array([[-NEVER, NEVER, -1]], np.int64), times


def _holding_back(waits: NDArray[np.int32]) -> NDArray[np.int32]:
    delays = np.empty_like(waits)
    minutes = np.arange(waits.shape[1])
    for lane, wait in enumerate(waits):
        across = np.minimum.accumulate(np.where(wait < 0, NEVER, minutes + wait)[::-1])[::-1]
        delays[lane] = np.minimum(across - minutes, CLOSED)
    return delays


def _transfers(transfers: Sequence[Transfer], states: list[tuple[str, str]], modes: list[str]) -> tuple[Ints, Ints]:
    """The most specific row wins. Of two that are equally specific, the dearer does, then the slower."""
    by_location: dict[str, list[tuple[int, int, int, Transfer]]] = defaultdict(list)
    for row in transfers:
        specific = (row.from_mode is not None) + (row.to_mode is not None)
        by_location[row.location].append((specific, to_cents(row.cost), row.handling_minutes, row))
    table = np.zeros((2, len(states) + 1, len(modes)), np.int64)
    for state, (location, from_mode) in enumerate(states):
        for _, cents, minutes, row in sorted(by_location[location], key=lambda entry: entry[:3]):
            if row.from_mode in (None, from_mode):
                for mode, to_mode in enumerate(modes):
                    if row.to_mode in (None, to_mode):
                        table[:, state, mode] = cents, minutes
    return table[0], table[1]
