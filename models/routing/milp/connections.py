"""Lists the connections that an order's chain might use. A connection is a state and a service that can follow it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..kernels import NEVER, Ints, ints
from ..network import Network, origin_state
from ..pricing import NO_RATE
from ..queries import DEADLINE, DESTINATION, ORIGIN, READY
from ..search.lower_bounds import all_bounds
from ..travel import CANNOT_BOARD, connect, ride


@dataclass(frozen=True)
class Connections:
    """Arrays with an entry for each connection. Times are minutes since 1970."""

    state: Ints
    service: Ints
    cents: Ints
    """The transfer and the freight."""
    delay: Ints
    """The minutes from reaching the state to being able to leave on the service."""
    earliest: Ints
    """The cargo cannot be in the state before this minute, nor reach it after `latest`."""
    latest: Ints
    final: Ints
    """1 if the service delivers the cargo at its destination, else 0."""


class _Reach(NamedTuple):
    """A state's location, and the period in which cargo can arrive in that state."""

    location: int
    earliest: int
    latest: int


class _Connection(NamedTuple):
    state: int
    service: int
    cents: int
    delay: int
    is_final: bool


def usable_connections(network: Network, prices: Ints, query: Ints) -> Connections:
    """The connections that some chain within the deadline might use, with bounds on when each one is reached.

    Periods of arrival spread out from the origin, by one leg in each round. No efficient chain enters a state twice,
    so as many rounds as there are states are enough.
    """
    offered_minutes = np.where(prices < 0, NO_RATE, network.least_transit)
    last_arrivals = query[DEADLINE] - all_bounds(network, offered_minutes, query[DESTINATION])
    ready = int(query[READY])
    reach_of = {origin_state(network): _Reach(int(query[ORIGIN]), ready, ready)}
    found: dict[_Connection, None] = {}  # A set that keeps its order.
    widened_states = set(reach_of)
    for _ in range(len(network.state_voyage)):
        states = sorted(widened_states)
        widened_states = set()
        for state in states:
            for connection, arrival in _onward(network, prices, query, last_arrivals, state, reach_of[state]):
                found[connection] = None
                next_state = int(network.state[connection.service])
                if not connection.is_final and _widen(reach_of, next_state, arrival):
                    widened_states.add(next_state)
    return _as_arrays(list(found), reach_of)


def _onward(
    network: Network, prices: Ints, query: Ints, last_arrivals: Ints, state: int, reach: _Reach
) -> Iterator[tuple[_Connection, _Reach]]:
    """Each connection from this state that may still make the deadline, with the period in which it can arrive.

    `last_arrivals` has, for each location, the last minute from which the destination could be reached in time.
    """
    leaving = network.out_services[network.out_start[reach.location] : network.out_start[reach.location + 1]]
    for service in leaving.tolist():
        boarding = connect(network, state, service)
        if prices[service] < 0 or boarding.cents == CANNOT_BOARD:
            continue
        head = int(network.head[service])
        last_arrival = int(last_arrivals[head])
        earliest = ride(network, service, reach.earliest + boarding.minutes).arrives
        if earliest > last_arrival:
            continue
        latest = min(ride(network, service, reach.latest + boarding.minutes).arrives, last_arrival)
        is_final = bool(head == query[DESTINATION] and network.state_unloading[network.state[service]])
        connection = _Connection(state, service, boarding.cents + int(prices[service]), boarding.minutes, is_final)
        yield connection, _Reach(head, earliest, latest)


def _widen(reach_of: dict[int, _Reach], state: int, arrival: _Reach) -> bool:
    """Stretches the state's period to cover another period of arrival, and returns whether it has changed."""
    known = reach_of.get(state, _Reach(arrival.location, NEVER, -NEVER))
    reach_of[state] = _Reach(known.location, min(known.earliest, arrival.earliest), max(known.latest, arrival.latest))
    return reach_of[state] != known


def _as_arrays(connections: list[_Connection], reach_of: dict[int, _Reach]) -> Connections:
    return Connections(
        state=ints(connection.state for connection in connections),
        service=ints(connection.service for connection in connections),
        cents=ints(connection.cents for connection in connections),
        delay=ints(connection.delay for connection in connections),
        earliest=ints(reach_of[connection.state].earliest for connection in connections),
        latest=ints(reach_of[connection.state].latest for connection in connections),
        final=ints(connection.is_final for connection in connections),
    )
