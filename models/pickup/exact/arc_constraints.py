"""The constraints on which arcs are used, without regard to the load on board.

The load-flow model gives them to CVXPY and the relaxation gives them to HiGHS, so they are written as plain matrices.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from .arcs import OUTSIDE, Arcs


class Rows(NamedTuple):
    """The constraints `lower <= matrix @ used <= upper`, where `used` has an entry for each arc."""

    matrix: sparse.csr_array
    lower: np.ndarray
    upper: np.ndarray


def routing_rows(arcs: Arcs) -> Rows:
    """The constraints that make the used arcs into routes of the fleet. They leave overloads and loops possible."""
    return stacked(
        _visit_each_stop_once(arcs),
        _leave_in_the_class_that_arrived(arcs),
        _hire_only_what_is_available(arcs),
        _collect_the_target(arcs),
        _hire_room_for_the_target(arcs),
        _hire_enough_vehicles(arcs),
    )


def cost_rows(arcs: Arcs) -> Rows:
    """A row for the transport cost and one for the hiring cost, with no limits yet."""
    return _rows(sparse.csr_array([arcs.transport, arcs.hiring]), -np.inf, np.inf)


def stacked(*families: Rows) -> Rows:
    """The rows of all the families, one family below the other."""
    return Rows(
        matrix=sparse.csr_array(sparse.vstack([family.matrix for family in families])),
        lower=np.concatenate([family.lower for family in families]),
        upper=np.concatenate([family.upper for family in families]),
    )


def _rows(matrix: sparse.csr_array, lower: ArrayLike, upper: ArrayLike) -> Rows:
    """A family of rows, in which a limit that is a single number holds for every row."""
    row_count = len(matrix.indptr) - 1
    return Rows(matrix, np.full(row_count, lower, float), np.full(row_count, upper, float))


def _visit_each_stop_once(arcs: Arcs) -> Rows:
    """One arc enters each stop. If the fleet is too small, a stop may have none."""
    fewest_visits = 1 if arcs.instance.collects_everything else 0
    return _rows(arcs.entering(), fewest_visits, 1)


def _leave_in_the_class_that_arrived(arcs: Arcs) -> Rows:
    """For each class and stop, as many arcs leave as enter, so a route neither ends there nor changes its vehicle."""
    stop_count = arcs.instance.stop_count

    def sum_by_class_and_stop(stop_of_arc: np.ndarray) -> sparse.csr_array:
        groups = np.where(stop_of_arc == OUTSIDE, OUTSIDE, arcs.vehicle_class * stop_count + stop_of_arc)
        return arcs.sum_by_group(groups, len(arcs.classes) * stop_count)

    return _rows(sum_by_class_and_stop(arcs.head) - sum_by_class_and_stop(arcs.tail), 0, 0)


def _hire_only_what_is_available(arcs: Arcs) -> Rows:
    """Each first leg hires a vehicle, so a kind has no more first legs than vehicles."""
    kinds = arcs.instance.kinds
    return _rows(arcs.sum_by_group(arcs.kind, len(kinds)), 0, [kind.available for kind in kinds])


def _collect_the_target(arcs: Arcs) -> Rows:
    """The pallets of the stops that are entered add up to the target."""
    return _at_least(arcs.head_demand, arcs.instance.target_pallets)


def _hire_room_for_the_target(arcs: Arcs) -> Rows:
    """The vehicles that leave the depots hold the target. The relaxation follows no loads, so it must be told."""
    hired_capacity = np.where(arcs.tail == OUTSIDE, arcs.capacity, 0)
    return _at_least(hired_capacity, arcs.instance.target_pallets)


def _hire_enough_vehicles(arcs: Arcs) -> Rows:
    """At least as many vehicles leave as the target would fill of the largest. Rounding up tightens the relaxation."""
    fewest_vehicles = np.ceil(arcs.instance.target_pallets / arcs.capacity.max(initial=1))
    return _at_least(arcs.tail == OUTSIDE, fewest_vehicles)


def _at_least(amount_of_arc: np.ndarray, least: float) -> Rows:
    """The one row that says that the amounts of the used arcs add up to at least so much."""
    return _rows(sparse.csr_array([amount_of_arc], dtype=float), least, np.inf)
