"""Splits the queries into groups, each of which is searched on a network of only the services that it may use.

A shipper's deliveries to thousands of postcodes are as many services, yet each is of use only to the orders that go
there. Such a service is *private* to an origin, to a destination, or to both. A group's network has all the public
services, and the private ones of its own queries.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .kernels import Ints, ints
from .network.calendars import MINUTES_IN_A_DAY
from .pricing import ANYWHERE
from .problem import Service
from .queries import Query

_READY_MINUTES_IN_ONE_NETWORK = 60 * MINUTES_IN_A_DAY
"""A network's calendars grow with the period that it covers, so its queries are ready within 60 days of each other."""
PRIVATE_SERVICES_IN_ONE_NETWORK = 2000
"""More would slow each query, and fewer would mean building more networks."""

Ends = tuple[int, int]
"""The origin and the destination that a private service is for. Either may be ANYWHERE."""


class Group(NamedTuple):
    queries: list[Query]
    """Sorted by destination and shipment, so that neighbours can reuse each other's prices and lower bounds."""
    services: Ints
    """Their numbers in the problem, in rising order."""


def private_ends(services: Sequence[Service], locations: dict[str, int]) -> tuple[Ints, Ints]:
    """By service: the location at which an order must start to use it, and that at which it must end, or ANYWHERE.

    Some services say so themselves. Where there are many dead ends, those count too: a service to a place that cannot
    be left is only for the orders that go there, and one from a place that cannot be reached is only for those that
    start there.
    """
    tail = ints(locations[service.origin] for service in services)
    head = ints(locations[service.destination] for service in services)
    starts_chains = np.array([service.own_origin_only for service in services], bool)
    ends_chains = np.array([service.own_destination_only for service in services], bool)

    origin_is_unreachable = ~np.isin(tail, head[~ends_chains])
    destination_has_no_exit = ~np.isin(head, tail[~starts_chains])
    if np.count_nonzero(origin_is_unreachable | destination_has_no_exit) > PRIVATE_SERVICES_IN_ONE_NETWORK:
        starts_chains |= origin_is_unreachable
        ends_chains |= destination_has_no_exit
    return np.where(starts_chains, tail, ANYWHERE), np.where(ends_chains, head, ANYWHERE)


def groups_of(queries_by_ready_time: Iterable[Query], only_from: Ints, only_to: Ints) -> Iterator[Group]:
    """The queries in groups that can share a network. The two arrays are those of `private_ends`."""
    services_for: dict[Ends, list[int]] = defaultdict(list)
    for service, ends in enumerate(zip(only_from.tolist(), only_to.tolist(), strict=True)):
        services_for[ends].append(service)
    public = services_for.pop((ANYWHERE, ANYWHERE), [])
    # With as many private services as public ones, building the public ones again at most doubles the work.
    most_private = max(PRIVATE_SERVICES_IN_ONE_NETWORK, len(public))

    for ready_queries in _ready_together(queries_by_ready_time):
        queries: list[Query] = []
        private: set[int] = set()
        for query in sorted(ready_queries, key=lambda query: (query.destination, query.shipment)):
            if len(private) > most_private:
                yield Group(queries, ints(sorted([*public, *private])))
                queries = []
                private = set()
            queries.append(query)
            for ends in ((query.origin, query.destination), (query.origin, ANYWHERE), (ANYWHERE, query.destination)):
                private.update(services_for.get(ends, ()))
        yield Group(queries, ints(sorted([*public, *private])))


def _ready_together(queries_by_ready_time: Iterable[Query]) -> Iterator[list[Query]]:
    """The queries in runs that are ready at about the same time.

    An order that is ready years from now gets a run of its own, so it does not stretch everyone's calendars.
    """
    run: list[Query] = []
    for query in queries_by_ready_time:
        if run and query.ready - run[0].ready > _READY_MINUTES_IN_ONE_NETWORK:
            yield run
            run = []
        run.append(query)
    if run:
        yield run
