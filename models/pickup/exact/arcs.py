"""Every leg that a vehicle might drive. These arcs are the columns of the load-flow model and of its relaxation.

A route's depot and hiring cost matter only on its first leg, so only a first leg belongs to a kind of vehicle. After
that, kinds with the same capacity and cost per km are one class and share their arcs, which keeps the model small.
"""

import itertools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from ..instance import Instance
from ..solutions import Route

OUTSIDE = -1
"""This stands for a stop at the ends of a route: the tail of a first leg is a depot, and the head of a last the plant.

As an index it reads an array's last entry, so an array over the stops gets one more entry to serve for it.
"""
NO_KIND = -1
"""The kind of every arc but a first leg."""


class VehicleClass(NamedTuple):
    capacity: int
    cost_per_km: float


class _Legs(NamedTuple):
    """A batch of possible arcs. Each field is one value for all of them, or an array that broadcasts against `km`."""

    vehicle_class: int
    kind: int
    tail: np.ndarray | int
    head: np.ndarray | int
    km: np.ndarray
    hiring: float = 0


class Arcs:
    """The arcs as parallel arrays. An arc leads from its `tail` stop to its `head` stop."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        kind_classes = [VehicleClass(kind.capacity, kind.cost_per_km) for kind in instance.kinds]
        self.classes = list(dict.fromkeys(kind_classes))
        self._class_of_kind = [self.classes.index(vehicle_class) for vehicle_class in kind_classes]
        demand = np.append(instance.demand, 0)  # The last entry serves for OUTSIDE.

        batches = [self._drivable(legs, demand) for legs in self._possible_legs()]
        vehicle_class, kind, tail, head, km, hiring = np.concatenate(batches, axis=1)
        self.count = len(km)
        self.vehicle_class = vehicle_class.astype(np.int64)
        self.kind = kind.astype(np.int64)
        self.tail = tail.astype(np.int64)
        self.head = head.astype(np.int64)
        self.tail_demand = demand[self.tail]
        self.head_demand = demand[self.head]
        self.capacity, cost_per_km = np.array(self.classes)[self.vehicle_class].T
        self.transport = km * cost_per_km
        self.hiring = hiring

        keys = self._key(self.vehicle_class, self.kind, self.tail, self.head)
        self._arcs_by_key = np.argsort(keys)
        self._sorted_keys = keys[self._arcs_by_key]

    def _possible_legs(self) -> Iterator[_Legs]:
        """For each class the legs between stops and to the plant, then for each kind the legs from its depot."""
        instance = self.instance
        stops = np.arange(instance.stop_count)
        for vehicle_class in range(len(self.classes)):
            yield _Legs(vehicle_class, NO_KIND, tail=stops[:, np.newaxis], head=stops[np.newaxis, :], km=instance.km)
            yield _Legs(vehicle_class, NO_KIND, tail=stops, head=OUTSIDE, km=instance.km_to_plant)
        for number, kind in enumerate(instance.kinds):
            vehicle_class = self._class_of_kind[number]
            yield _Legs(vehicle_class, number, tail=OUTSIDE, head=stops, km=kind.km_from_depot, hiring=kind.hiring_cost)

    def _drivable(self, legs: _Legs, demand: np.ndarray) -> np.ndarray:
        """The legs that have a known distance and whose two stops fit one vehicle, as a row for each of the fields."""
        both_stops_fit = demand[legs.tail] + demand[legs.head] <= self.classes[legs.vehicle_class].capacity
        is_drivable = np.isfinite(legs.km) & both_stops_fit
        return np.array([field[is_drivable] for field in np.broadcast_arrays(*legs)], float)

    def _key(self, vehicle_class: ArrayLike, kind: ArrayLike, tail: ArrayLike, head: ArrayLike) -> np.ndarray:
        """One number that identifies each arc, for looking it up. OUTSIDE and NO_KIND wrap round to the last place."""
        ends = self.instance.stop_count + 1
        shape = (len(self.classes), len(self.instance.kinds) + 1, ends, ends)
        return np.asarray(np.ravel_multi_index(np.array([vehicle_class, kind, tail, head]), shape, mode="wrap"))

    def driven_by(self, routes: Iterable[Route]) -> np.ndarray:
        """The numbers of the arcs that these routes drive."""
        keys = []
        for route in routes:
            for tail, head in itertools.pairwise((OUTSIDE, *route.stops, OUTSIDE)):
                kind = route.kind if tail == OUTSIDE else NO_KIND
                keys.append(self._key(self._class_of_kind[route.kind], kind, tail, head))
        return self._arcs_by_key[np.searchsorted(self._sorted_keys, keys)]

    def routes_along(self, used_arcs: np.ndarray) -> list[Route]:
        """The routes that the used arcs form, each traced from its first leg to the plant."""
        next_stop = dict(zip(self.tail[used_arcs].tolist(), self.head[used_arcs].tolist(), strict=True))
        first_legs = used_arcs[self.tail[used_arcs] == OUTSIDE]
        routes = []
        for first_leg in first_legs:
            stops = [int(self.head[first_leg])]
            while next_stop[stops[-1]] != OUTSIDE:
                stops.append(next_stop[stops[-1]])
            routes.append(Route(int(self.kind[first_leg]), tuple(stops)))
        return routes

    def sum_by_group(self, group_of_arc: np.ndarray, group_count: int) -> sparse.csr_array:
        """The matrix with a row for each group, which adds up that group's arcs. A negative group means none."""
        grouped_arcs = np.flatnonzero(group_of_arc >= 0)
        positions = (group_of_arc[grouped_arcs], grouped_arcs)
        return sparse.csr_array((np.ones(len(grouped_arcs)), positions), shape=(group_count, self.count))

    def entering(self) -> sparse.csr_array:
        """The matrix that adds up, for each stop, the arcs that lead to it."""
        return self.sum_by_group(self.head, self.instance.stop_count)

    def leaving(self) -> sparse.csr_array:
        """The matrix that adds up, for each stop, the arcs that lead away from it."""
        return self.sum_by_group(self.tail, self.instance.stop_count)
