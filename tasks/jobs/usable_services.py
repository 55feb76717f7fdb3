"""Tells which of some services an order could have used, going by the places that the day's services join."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from functools import cached_property

from ...models.routing import Service

_Links = Mapping[str, Set[str]]


class Connections:
    """The places that can be reached from an origin, and those that lead to a destination. Time plays no part."""

    def __init__(self, services: Sequence[Service]) -> None:
        self._services = services
        self._after: dict[str, set[str]] = {}
        self._before: dict[str, set[str]] = {}

    def after(self, origin: str) -> Set[str]:
        """The origin, and the places from which an order that starts there can go on."""
        if origin not in self._after:
            self._after[origin] = _reached(origin, *self._onward_links)
        return self._after[origin]

    def before(self, destination: str) -> Set[str]:
        """The destination, and the places from which an order that ends there can come."""
        if destination not in self._before:
            self._before[destination] = _reached(destination, *self._backward_links)
        return self._before[destination]

    @cached_property
    def _onward_links(self) -> tuple[_Links, _Links]:
        services = (service for service in self._services if not service.own_destination_only)
        return _links((service.origin, service.destination, service.own_origin_only) for service in services)

    @cached_property
    def _backward_links(self) -> tuple[_Links, _Links]:
        services = (service for service in self._services if not service.own_origin_only)
        return _links((service.destination, service.origin, service.own_destination_only) for service in services)


def _links(steps: Iterable[tuple[str, str, bool]]) -> tuple[_Links, _Links]:
    """The neighbours of each place: by the steps that can only be an order's first, and by all others."""
    first_links = defaultdict(set)
    links = defaultdict(set)
    for start, end, is_first_only in steps:
        (first_links if is_first_only else links)[start].add(end)
    return first_links, links


def _reached(start: str, first_links: _Links, links: _Links) -> set[str]:
    reached = {start, *first_links.get(start, ())}
    unexplored = list(reached)
    while unexplored:
        new_places = set(links.get(unexplored.pop(), ())) - reached
        reached |= new_places
        unexplored += new_places
    return reached


class UsableServices:
    """An index of some of the day's services, by the lanes of the orders that could use them."""

    def __init__(self, services: Iterable[Service], connections: Connections) -> None:
        self._connections = connections
        self._by_destination: dict[str, dict[str, list[Service]]] = {}
        for service in services:
            self._by_destination.setdefault(service.destination, {}).setdefault(service.origin, []).append(service)

    def between(self, origin: str, destination: str) -> Iterator[Service]:
        """The services that lie on some way from the origin to the destination, the direct ones first."""
        if not self._by_destination:
            return
        yield from self._by_destination.get(destination, {}).get(origin, ())
        starts = self._connections.after(origin)
        for end in sorted(self._by_destination.keys() & self._connections.before(destination)):
            by_origin = self._by_destination[end]
            for start in sorted(by_origin.keys() & starts):
                if end == origin or start == destination or (start, end) == (origin, destination):
                    continue
                for service in by_origin[start]:
                    may_start = start == origin or not service.own_origin_only
                    may_end = end == destination or not service.own_destination_only
                    if may_start and may_end:
                        yield service

    def remove(self, service: Service) -> None:
        """Takes a service out of the index, so that later lanes need not look at it."""
        by_origin = self._by_destination[service.destination]
        by_origin[service.origin] = [other for other in by_origin[service.origin] if other is not service]
        if not by_origin[service.origin]:
            del by_origin[service.origin]
        if not by_origin:
            del self._by_destination[service.destination]
