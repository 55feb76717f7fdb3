"""Builds a network from the services and transfers of a problem."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Literal, TypeVar

import numpy as np

from ..kernels import Ints, ints
from ..problem import Problem, Service
from .arrays import NO_VOYAGE, Network
from .border_waits import least_delays
from .changes import change_tables
from .schedules import one_day_schedule, timetable_schedule
from .transfers import State, transfer_tables

Key = TypeVar("Key", bound=Hashable)


def numbered(keys: Iterable[Key]) -> dict[Key, int]:
    """A number for each distinct key, from zero, in the order in which the keys first appear."""
    return {key: number for number, key in enumerate(dict.fromkeys(keys))}


def locations_of(problem: Problem) -> dict[str, int]:
    """A number for each location at which a service or an order starts or ends."""
    journeys = (*problem.services, *problem.orders)
    return numbered(location for journey in journeys for location in (journey.origin, journey.destination))


def build_network(
    problem: Problem,
    locations: dict[str, int],
    timing: Literal["timetable", "day"],
    first_minute: int,
    last_minute: int,
) -> Network:
    """The network for journeys that lie between two minutes.

    Services keep their numbers from the problem. One that never leaves, or that leads back to its own origin, is left
    out of the lists by location, so no chain can use it.
    """
    services = problem.services
    if timing == "timetable":
        schedule = timetable_schedule(services, first_minute, last_minute)
    else:
        schedule = one_day_schedule(services, problem.plan_date)

    tail = ints(locations[service.origin] for service in services)
    head = ints(locations[service.destination] for service in services)
    usable = np.flatnonzero((tail != head) & (schedule.first_window < schedule.end_window))
    out_start, out_services = _grouped_by_location(usable, tail, len(locations))
    in_start, in_services = _grouped_by_location(usable, head, len(locations))

    modes = numbered(service.mode for service in services)
    arrival_states = _arrival_states(services)
    states = numbered(arrival_states)
    transfer_cents, transfer_minutes = transfer_tables(problem.transfers, list(states), list(modes))
    return Network(
        **schedule._asdict(),
        **change_tables(services, list(states))._asdict(),
        out_start=out_start,
        out_services=out_services,
        in_start=in_start,
        in_services=in_services,
        in_tails=tail[in_services],
        tail=tail,
        head=head,
        mode=ints(modes[service.mode] for service in services),
        voyage=ints(state.voyage for state in arrival_states),
        loading=ints(service.loading for service in services),
        state=ints(states[state] for state in arrival_states),
        # The origin state comes last. Its cargo is on no voyage, and is free to board.
        state_voyage=ints([*(state.voyage for state in states), NO_VOYAGE]),
        state_unloading=ints([*(state.unloading for state in states), True]),
        transfer_cents=transfer_cents,
        transfer_minutes=transfer_minutes,
        first_minute=first_minute,
        lane_delay=least_delays(schedule.lane_wait),
        legs_join_freely=timing == "day" and _has_no_transfers_or_borders(problem),
    )


def _grouped_by_location(services: Ints, location_of: Ints, location_count: int) -> tuple[Ints, Ints]:
    """Where each location's group starts, and the services sorted into those groups."""
    grouped = services[np.argsort(location_of[services], kind="stable")]
    group_starts = np.searchsorted(location_of[grouped], np.arange(location_count + 1))
    return group_starts.astype(np.int64), grouped.astype(np.int64)


def _arrival_states(services: Sequence[Service]) -> list[State]:
    """The state in which each service delivers its cargo. Two carriers' voyages differ even if their names agree."""
    voyages = numbered((service.carrier, service.voyage) for service in services if service.voyage is not None)
    states = []
    for service in services:
        voyage = NO_VOYAGE if service.voyage is None else voyages[service.carrier, service.voyage]
        changes = service.interchange.changes if service.interchange else ()
        states.append(State(service.destination, service.mode, voyage, service.unloading, changes))
    return states


def _has_no_transfers_or_borders(problem: Problem) -> bool:
    """Whether cargo can get on and off every service at no cost, and crosses no border."""
    if problem.transfers or any(service.interchange for service in problem.services):
        return False
    return all(service.loading and service.unloading and not service.crossing for service in problem.services)
