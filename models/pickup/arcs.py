"""Every leg that a vehicle might drive, as columns for the exact model and its relaxation.

A route's depot and hiring cost touch only its first leg. After that, kinds with one capacity and rate are a class.
"""

import itertools
from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy import sparse

from .instance import Instance, Route

OUTSIDE = -1
"""The tail of a first leg, and the head of a last one."""


class Arcs:
    def __init__(self, case: Instance) -> None:
        self.case, self.classes = case, list(dict.fromkeys((kind.capacity, kind.rate) for kind in case.kinds))
        demand, stops, blocks = case.demand, np.arange(case.size), []

        def add(cls: int, kind: int, tails: Any, heads: Any, km: Any, hiring: float = 0) -> None:
            load = np.append(demand, 0)
            columns = np.broadcast_arrays(cls, kind, tails, heads, km, hiring)
            allowed = np.isfinite(km) & (load[tails] + load[heads] <= self.classes[cls][0])
            blocks.append(np.array([column[allowed] for column in columns], float))

        for cls in range(len(self.classes)):
            add(cls, OUTSIDE, stops[:, np.newaxis], stops[np.newaxis, :], case.km)
            add(cls, OUTSIDE, stops, OUTSIDE, case.end_km)
        for number, kind in enumerate(case.kinds):
            add(self.class_of(number), number, OUTSIDE, stops, kind.start_km, kind.hiring)
        *indexes, km, self.hiring = np.concatenate(blocks, axis=1)
        self.cls, self.kind, self.tail, self.head = (column.astype(np.int64) for column in indexes)
        self.capacity, rate = np.array(self.classes)[self.cls].T
        self.transport, self.count = km * rate, len(km)
        self.inner = (self.tail >= 0) & (self.head >= 0)
        self._order = np.argsort(keys := self._key(self.cls, self.kind, self.tail, self.head))
        self._keys = keys[self._order]

    def class_of(self, kind: int) -> int:
        return self.classes.index((self.case.kinds[kind].capacity, self.case.kinds[kind].rate))

    def _key(self, cls: Any, kind: Any, tail: Any, head: Any) -> Any:
        return (
            ((cls * (len(self.case.kinds) + 1) + kind + 1) * (self.case.size + 1) + tail + 1) * (self.case.size + 1)
            + head
            + 1
        )

    def of(self, routes: Iterable[Route]) -> Any:
        keys = [
            self._key(self.class_of(kind), kind if tail == OUTSIDE else OUTSIDE, tail, head)
            for kind, stops in routes
            for tail, head in itertools.pairwise((OUTSIDE, *stops, OUTSIDE))
        ]
        return self._order[np.searchsorted(self._keys, keys)]

    def summing(self, groups: Any, count: int) -> Any:
        """The matrix that adds up arcs by group, leaving out those whose group is negative."""
        arcs = np.flatnonzero(groups >= 0)
        return sparse.csr_array((np.ones(len(arcs)), (groups[arcs], arcs)), (count, self.count))

    def rows(self) -> tuple[Any, Any, Any]:
        """The constraints that do not follow the load: a matrix, and its lower and upper limits."""
        case, size, classes = self.case, self.case.size, len(self.classes)
        entering, first = self.summing(self.head, size), (self.tail == OUTSIDE) * 1.0
        into, out_of = (
            self.summing(np.where(end < 0, -1, self.cls * size + end), classes * size) for end in (self.head, self.tail)
        )
        families = [
            (entering, float(case.pallets == case.demand.sum()), 1),  # A stop is visited once.
            (into - out_of, 0, 0),  # The class that arrives leaves again.
            (self.summing(self.kind, len(case.kinds)), 0, [kind.available for kind in case.kinds]),
            (sparse.csr_array([case.demand @ entering, first * self.capacity]), case.pallets, np.inf),
            (sparse.csr_array([first]), np.ceil(case.pallets / self.capacity.max(initial=1)), np.inf),
        ]
        lower, upper = (np.concatenate([np.broadcast_to(f[side], f[0].shape[0]) for f in families]) for side in (1, 2))
        return sparse.vstack([matrix for matrix, _, _ in families], format="csc"), lower, upper

    def routes(self, used: Any) -> list[Route]:
        onward, routes = dict(zip(self.tail[used].tolist(), self.head[used].tolist(), strict=True)), []
        for arc in used[self.tail[used] == OUTSIDE]:
            stops = [int(self.head[arc])]
            while onward[stops[-1]] != OUTSIDE:
                stops.append(onward[stops[-1]])
            routes.append((int(self.kind[arc]), tuple(stops)))
        return routes
