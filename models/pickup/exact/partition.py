"""Set partitioning: chooses, from a list of routes, some that together visit each stop once.

The model is exact if the list has every route. On the heuristic's pool of routes, it recombines them.
"""

import math
from typing import NamedTuple

import cvxpy as cp
import numpy as np
from scipy import sparse

from ...solving.milp import Outcome, minimise
from ..deadline import Deadline
from ..instance import Instance
from ..solutions import Route
from .goal import COST_NOISE, CUTOFF_MARGIN, Attempt, Goal, attempt_without_solution, could_improve


class Effort(NamedTuple):
    """Limits on the integer model's routes and branch-and-bound nodes. With them, its bound proves nothing."""

    most_routes: int
    most_nodes: int


class SetPartitioning:
    """The model has a column for each route, and a variable `taken` that says whether the route is driven."""

    def __init__(self, instance: Instance, route_km: dict[Route, float]) -> None:
        self._instance = instance
        self._routes = list(route_km)
        self._capacities = np.array([kind.capacity for kind in instance.kinds])
        self._transport = np.array([km * instance.kinds[route.kind].cost_per_km for route, km in route_km.items()])
        self._hiring = np.array([instance.kinds[route.kind].hiring_cost for route in self._routes])
        self._visits_stop = _incidence([route.stops for route in self._routes], instance.stop_count)
        self._hires_kind = _incidence([(route.kind,) for route in self._routes], len(instance.kinds))

    def improve(
        self, goal: Goal, value_to_beat: float, solver: str, seconds: float, effort: Effort | None = None
    ) -> Attempt:
        """Tries to beat the value. Unless `effort` limits it, an attempt that ends in time finds the best solution.

        The linear model is solved first. Its bound may show that nothing beats the value. Otherwise its reduced costs
        rule out most routes, and the integer model chooses among the others.
        """
        deadline = Deadline(seconds)
        relaxed, reduced_costs = self._solve_linear_model(goal, solver, deadline)
        if relaxed.bound is None:
            return attempt_without_solution(relaxed, earlier_bound=0)
        if relaxed.bound >= value_to_beat - COST_NOISE:
            return Attempt(None, relaxed.bound)

        kept_count = could_improve(reduced_costs, relaxed.bound, value_to_beat).sum()
        columns = np.argsort(reduced_costs, kind="stable")[:kept_count]
        options: dict = {"objective_bound": value_to_beat + CUTOFF_MARGIN}
        if effort is not None:
            columns = columns[: effort.most_routes]
            options["mip_max_nodes"] = effort.most_nodes
        taken = cp.Variable(len(columns), boolean=True)
        outcome = minimise(self._integer_model(goal, columns, taken), solver, deadline.seconds_left(), **options)
        if not outcome.has_solution:
            return attempt_without_solution(outcome, earlier_bound=relaxed.bound)
        routes = [self._routes[column] for column in columns[np.asarray(taken.value) > 0.5]]
        return Attempt(self._instance.priced_solution(routes), max(relaxed.bound, outcome.bound or 0))

    def _solve_linear_model(self, goal: Goal, solver: str, deadline: Deadline) -> tuple[Outcome, np.ndarray]:
        """The outcome when routes may be taken in part, and each route's reduced cost: the dual of its `>= 0`."""
        columns = np.arange(len(self._routes))
        taken = cp.Variable(len(columns))
        not_negative = taken >= 0
        constraints = [not_negative, *self._constraints(goal, columns, taken)]
        model = cp.Problem(self._objective(goal, columns, taken), constraints)
        outcome = minimise(model, solver, deadline.seconds_left())
        return outcome, np.asarray(not_negative.dual_value)

    def _integer_model(self, goal: Goal, columns: np.ndarray, taken: cp.Variable) -> cp.Problem:
        """The model in which each of these routes is taken whole or not at all."""
        constraints = self._constraints(goal, columns, taken)
        if len(self._instance.kinds) > 1:
            constraints += self._count_whole_vehicles(self._hires_kind[:, columns] @ taken)
        return cp.Problem(self._objective(goal, columns, taken), constraints)

    def _objective(self, goal: Goal, columns: np.ndarray, taken: cp.Variable) -> cp.Minimize:
        route_costs = np.array(goal.weights) @ np.column_stack([self._transport, self._hiring]).T
        return cp.Minimize(route_costs[columns] @ taken)

    def _constraints(self, goal: Goal, columns: np.ndarray, taken: cp.Variable) -> list[cp.Constraint]:
        """The constraints that the linear and the integer model share, over the routes in these columns."""
        visits = self._visits_stop[:, columns] @ taken
        hired = self._hires_kind[:, columns] @ taken
        return [
            *self._collect_the_target(visits),
            *goal.limit_constraints(self._transport[columns] @ taken, self._hiring[columns] @ taken),
            self._hire_only_what_is_available(hired),
            *self._hire_enough_room(hired),
        ]

    def _collect_the_target(self, visits: cp.Expression) -> list[cp.Constraint]:
        """Each stop is visited once. If the fleet is too small, stops may be left as long as the target is met."""
        if self._instance.collects_everything:
            return [visits == 1]
        return [visits <= 1, self._instance.demand @ visits >= self._instance.target_pallets]

    def _hire_only_what_is_available(self, hired: cp.Expression) -> cp.Constraint:
        return hired <= [kind.available for kind in self._instance.kinds]

    def _hire_enough_room(self, hired: cp.Expression) -> list[cp.Constraint]:
        """The fleet holds the target when both are counted in whole vehicles of any one size, rounded up.

        Every real fleet meets this anyway. It tightens the linear model, which could hire a fraction of a vehicle.
        """
        target = self._instance.target_pallets
        return [np.ceil(self._capacities / size) @ hired >= math.ceil(target / size) for size in set(self._capacities)]

    def _count_whole_vehicles(self, hired: cp.Expression) -> list[cp.Constraint]:
        """An integer variable counts each kind's vehicles. Branching on a count settles much more than on one route."""
        count = cp.Variable(len(self._instance.kinds), integer=True)
        return [hired == count, self._capacities @ count >= self._instance.target_pallets]


def _incidence(rows_of_columns: list[tuple[int, ...]], row_count: int) -> sparse.csc_array:
    """The matrix in which each column has a 1 in each of the rows that are listed for it, and 0 elsewhere."""
    rows = [row for column_rows in rows_of_columns for row in column_rows]
    columns = [column for column, column_rows in enumerate(rows_of_columns) for _ in column_rows]
    return sparse.csc_array((np.ones(len(rows)), (rows, columns)), shape=(row_count, len(rows_of_columns)))
