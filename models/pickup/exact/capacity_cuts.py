"""Rounded capacity cuts, which keep the relaxation from overloading vehicles and from driving in loops.

A set of stops needs at least as many vehicles as its pallets fill, rounded up. Each vehicle enters the set from
outside, so the used arcs inside the set number at most its stops less those vehicles.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .arcs import Arcs

_LEAST_VIOLATION = 1e-3
"""A cut that is broken by less than this would hardly raise the bound."""
_VIOLATION_NOISE = 1e-6
"""A larger set replaces a smaller one only if its cut is broken by more than this much further."""
_MOST_CUTS_IN_A_ROUND = 100
"""Many cuts of one round overlap, so more would slow the linear model for little gain."""


@dataclass(frozen=True)
class CapacityCuts:
    """Some cuts, with a row for each."""

    stop_sets: np.ndarray
    """For each cut and stop, whether the stop is in the cut's set. The last column serves for OUTSIDE, and is false."""
    most_arcs_inside: np.ndarray

    @classmethod
    def none(cls, stop_count: int) -> "CapacityCuts":
        return cls(np.zeros((0, stop_count + 1), bool), np.zeros(0))

    @property
    def count(self) -> int:
        return len(self.most_arcs_inside)

    def coefficients(self, arcs: Arcs, arc_numbers: np.ndarray) -> sparse.csr_array:
        """A matrix of the cuts by these arcs, with a 1 where both ends of the arc are in the cut's set."""
        tail_is_inside = self.stop_sets[:, arcs.tail[arc_numbers]]
        head_is_inside = self.stop_sets[:, arcs.head[arc_numbers]]
        return sparse.csr_array(tail_is_inside & head_is_inside, dtype=float)

    def dual_sums(self, arcs: Arcs, duals: np.ndarray) -> np.ndarray:
        """For every arc, the sum of the duals of the cuts that it lies inside.

        The sums are made for pairs of stops, as a matrix of all cuts by all arcs would be too large.
        """
        is_binding = duals < 0
        binding_sets = sparse.csr_array(self.stop_sets[is_binding], dtype=float)
        sum_for_pair = (binding_sets.T @ sparse.diags_array(duals[is_binding]) @ binding_sets).toarray()
        return sum_for_pair[arcs.tail, arcs.head]

    def followed_by(self, new_cuts: "CapacityCuts") -> "CapacityCuts":
        return CapacityCuts(
            np.concatenate([self.stop_sets, new_cuts.stop_sets]),
            np.concatenate([self.most_arcs_inside, new_cuts.most_arcs_inside]),
        )

    def without(self, positions: np.ndarray) -> "CapacityCuts":
        return CapacityCuts(np.delete(self.stop_sets, positions, axis=0), np.delete(self.most_arcs_inside, positions))


class _ViolatedSets(NamedTuple):
    stop_sets: np.ndarray
    """For each set and stop, whether the stop is in the set."""
    violations: np.ndarray
    """For each set, by how much the use of the arcs inside it exceeds what its cut allows."""


def violated_cuts(arcs: Arcs, arc_numbers: np.ndarray, arc_use: np.ndarray) -> CapacityCuts:
    """Cuts that are broken by a linear solution, which uses each of these arcs to the given extent.

    The search is greedy, so it may miss some. It prefers cuts that are much broken for their size, as a small set
    makes a sparse row.
    """
    demand = arcs.instance.demand
    largest_capacity = arcs.capacity.max()
    found = _grow_violated_sets(_use_between_stops(arcs, arc_numbers, arc_use), demand, largest_capacity)

    stop_sets, first_found = np.unique(found.stop_sets, axis=0, return_index=True)
    merit = found.violations[first_found] / np.sqrt(stop_sets.sum(axis=1))
    stop_sets = stop_sets[np.argsort(-merit, kind="stable")[:_MOST_CUTS_IN_A_ROUND]]

    vehicles_needed = np.ceil(stop_sets @ demand / largest_capacity)
    outside_column = np.zeros((len(stop_sets), 1), bool)
    return CapacityCuts(np.hstack([stop_sets, outside_column]), stop_sets.sum(axis=1) - vehicles_needed)


def _use_between_stops(arcs: Arcs, arc_numbers: np.ndarray, arc_use: np.ndarray) -> np.ndarray:
    """For each pair of stops, how much the arcs between them are used, in both directions and by all classes."""
    stop_count = arcs.instance.stop_count
    directed_use = np.zeros((stop_count + 1, stop_count + 1))  # The last row and column serve for OUTSIDE.
    np.add.at(directed_use, (arcs.tail[arc_numbers], arcs.head[arc_numbers]), arc_use)
    return (directed_use + directed_use.T)[:stop_count, :stop_count]


def _grow_violated_sets(use_between: np.ndarray, demand: np.ndarray, largest_capacity: float) -> _ViolatedSets:
    """Grows a set from every stop, and returns each as it stood when its cut was most broken, if it ever was.

    At each step a set takes in the stop that has the most use of arcs to and from it, as that adds most to the arcs
    inside. All sets grow at once: row n of each array belongs to the set that started from stop n.
    """
    stop_count = len(demand)
    every_set = np.arange(stop_count)
    newest_stop = np.arange(stop_count)
    size_on_joining = np.full((stop_count, stop_count), np.inf)
    use_towards_set = np.zeros((stop_count, stop_count))
    use_inside = np.zeros(stop_count)
    pallets = np.zeros(stop_count)
    worst_violation = np.full(stop_count, _LEAST_VIOLATION)
    size_at_worst = np.zeros(stop_count, int)
    for size in range(1, stop_count + 1):
        size_on_joining[every_set, newest_stop] = size
        use_inside += use_towards_set[every_set, newest_stop]
        pallets += demand[newest_stop]
        most_arcs_inside = size - np.ceil(pallets / largest_capacity)
        violation = use_inside - most_arcs_inside
        size_at_worst[violation > worst_violation + _VIOLATION_NOISE] = size
        worst_violation = np.maximum(worst_violation, violation)

        use_towards_set[every_set, newest_stop] = -np.inf  # A member is never chosen again.
        use_towards_set += use_between[newest_stop]
        newest_stop = use_towards_set.argmax(axis=1)

    was_violated = size_at_worst > 0
    stop_sets = size_on_joining <= size_at_worst[:, np.newaxis]
    return _ViolatedSets(stop_sets[was_violated], worst_violation[was_violated])
