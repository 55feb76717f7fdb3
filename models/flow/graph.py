"""The day's services as a graph. Locations are numbered, and a service is known by its position in the problem.

Which service cargo can take next, and after how long, depends on how it arrived: by which mode, on which voyage, and
whether it may be unloaded. Routing calls that the cargo's *state*, and the graph uses routing's rules for it.
"""

import heapq
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, cast

from ..routing import problem as routing
from ..routing.network import build_network
from ..routing.travel import connect
from .problem import Problem


class Step(NamedTuple):
    """A service that cargo can take next."""

    service: int
    location: int
    """Where the service ends."""
    state: int
    """The cargo's state on arriving there."""
    minutes: int
    """The minutes of the transfer onto the service, of any border wait, and of the transit."""


class Graph:
    """The services that run on the plan date and have a tariff, with the ways in which one can follow another."""

    def __init__(self, problem: Problem) -> None:
        self.location_names = _location_names(problem)
        self.location_numbers = {name: number for number, name in enumerate(self.location_names)}
        timetable = routing.Problem(
            plan_date=problem.plan_date, services=problem.services, orders=(), transfers=problem.transfers
        )
        self._arrays = build_network(timetable, self.location_numbers, "day", 0, 0)

        self.origin_state = len(self._arrays.state_voyage) - 1
        """The state of cargo that has not yet left its origin."""
        self.may_unload: list[int] = self._arrays.state_unloading.tolist()
        """For each state, whether the cargo's journey may end in it."""
        self.origin_of: list[int] = self._arrays.tail.tolist()
        self.destination_of: list[int] = self._arrays.head.tolist()
        self.minutes: list[int] = (self._arrays.transit + self._arrays.fixed_border).tolist()
        """For each service, the minutes of its transit and border wait."""

        self._collects_only = [service.own_origin_only for service in problem.services]
        self._state_after: list[int] = self._arrays.state.tolist()
        self._add_final_states(problem.services)

        running = self._arrays.out_services.tolist()
        self.restrict_to(service for service in running if problem.services[service].tariffs)

    def _add_final_states(self, services: Sequence[routing.Service]) -> None:
        """Gives each service that only delivers a state of its own, from which cargo can take no further step."""
        self._first_final_state = len(self.may_unload)
        for number, service in enumerate(services):
            if service.own_destination_only:
                self._state_after[number] = len(self.may_unload)
                self.may_unload.append(service.unloading)

    def restrict_to(self, services: Iterable[int]) -> None:
        """Makes these the only services that the graph's searches use."""
        self.services = list(services)
        self._services_from: list[list[int]] = [[] for _ in self.location_names]
        self._services_into: list[list[int]] = [[] for _ in self.location_names]
        for service in self.services:
            self._services_from[self.origin_of[service]].append(service)
            self._services_into[self.destination_of[service]].append(service)
        self._known_steps: dict[tuple[int, int], list[Step]] = {}

    def next_steps(self, state: int, location: int) -> list[Step]:
        """Returns the steps open to cargo in this state at this location. They are kept, as searches ask often."""
        steps = self._known_steps.get((state, location))
        if steps is None:
            steps = self._find_steps(state, location)
            self._known_steps[state, location] = steps
        return steps

    def _find_steps(self, state: int, location: int) -> list[Step]:
        """Returns a step for each service from the location that cargo in this state is allowed to board.

        Routing's rule runs here as plain Python, so that flows never wait for Numba to compile it.
        """
        if state >= self._first_final_state:
            return []
        plain_connect = cast(Any, connect).py_func
        steps = []
        for service in self._services_from[location]:
            if self._collects_only[service] and state != self.origin_state:
                continue
            _, transfer_minutes = plain_connect(self._arrays, state, service)
            can_board = transfer_minutes >= 0
            if can_board:
                next_state = self._state_after[service]
                minutes = int(transfer_minutes) + self.minutes[service]
                steps.append(Step(service, self.destination_of[service], next_state, minutes))
        return steps

    def distances_to(self, targets: Mapping[int, float], lengths: Sequence[float]) -> list[float]:
        """Returns each location's least distance to any target, where reaching a target adds that target's own value.

        This is Dijkstra's algorithm, run backwards over `lengths`, which has no negative length for any service. It
        ignores transfers, so a search can use the distances as lower bounds.
        """
        distances = [math.inf] * len(self.location_names)
        for target, value in targets.items():
            distances[target] = value
        heap = sorted((value, target) for target, value in targets.items())
        while heap:
            distance, location = heapq.heappop(heap)
            if distance > distances[location]:
                continue  # A shorter way from this location was found after this entry was pushed.
            for service in self._services_into[location]:
                origin = self.origin_of[service]
                distance_by_service = distance + lengths[service]
                if distance_by_service < distances[origin]:
                    distances[origin] = distance_by_service
                    heapq.heappush(heap, (distance_by_service, origin))
        return distances

    def least_minutes_to(self, destinations: Iterable[int]) -> list[float]:
        """Returns a lower bound on each location's minutes to the nearest destination, or infinity if it has no way."""
        return self.distances_to(dict.fromkeys(destinations, 0), self.minutes)

    def services_between(self, sources: Iterable[int], destinations: Iterable[int]) -> set[int]:
        """Returns the services that cargo from a source can reach, and from whose end a destination can be reached."""
        minutes_left = self.least_minutes_to(destinations)
        unexplored = [(self.origin_state, source) for source in sources]
        seen = set(unexplored)
        services = set()
        while unexplored:
            state, location = unexplored.pop()
            for step in self.next_steps(state, location):
                if minutes_left[step.location] == math.inf:
                    continue
                services.add(step.service)
                arrival = (step.state, step.location)
                if arrival not in seen:
                    seen.add(arrival)
                    unexplored.append(arrival)
        return services


def _location_names(problem: Problem) -> list[str]:
    """Returns each location that the problem mentions, once, in the order of first mention."""
    names = []
    for lane in (*problem.services, *problem.demands):
        names += [name for name in (lane.origin, lane.destination) if name]
    names += [supply.location for supply in problem.supplies]
    return list(dict.fromkeys(names))
