"""Solves a CVXPY model with no gap allowed, and says what the solver really proved.

CVXPY's own status cannot be taken on trust: at a time limit it may report values although the solver found none.
"""

import math
import time
import warnings
from dataclasses import dataclass
from typing import Any, Literal, cast

import cvxpy as cp
from cvxpy.reductions.solvers.defines import INSTALLED_MI_SOLVERS
from cvxpy.settings import INFEASIBLE_OR_UNBOUNDED

_HIGHS_HAS_SOLUTION = 2
"""The value of HiGHS's `primal_solution_status` when it holds a feasible solution."""
_LONGEST_TIME_LIMIT_SECONDS = 1e9
"""About thirty years. It stands in for an infinite limit, which some solvers refuse."""
_INFINITE_GAP = 1e19
"""SCIP writes infinity as 1e20, so a gap of this size means that there is no bound."""
_FEASIBILITY_TOLERANCE = 1e-4
"""How far a solution may break a constraint. It is looser than the solvers' own tolerances, so true solutions pass."""
_SMALLEST_DIVISOR = 1e-9
"""It keeps the relative gap finite when the objective is zero."""


@dataclass(frozen=True)
class Outcome:
    """What a solve proved. `stopped` means that the time ran out before any solution was found."""

    status: Literal["optimal", "feasible", "infeasible", "stopped"]
    bound: float | None = None
    """No solution has a lower objective than this. It is None if the solver proved no bound."""

    @property
    def has_solution(self) -> bool:
        """Whether the model's variables now hold a solution."""
        return self.status in ("optimal", "feasible")


def installed_solvers() -> list[str]:
    """Returns the names of the mixed-integer solvers that CVXPY finds on this machine."""
    return sorted(INSTALLED_MI_SOLVERS)


def relative_gap(value: float, bound: float | None) -> float | None:
    """Returns how far a value may be above the optimum, as a share of the value, or None if there is no bound."""
    if bound is None:
        return None
    return max(0.0, value - bound) / max(abs(value), _SMALLEST_DIVISOR)


def minimise(
    problem: cp.Problem, solver: str, seconds: float, warm_start: bool = False, **highs_options: Any
) -> Outcome:
    """Solves the problem within the time limit, and returns what was proven. A solution is left in its variables.

    With `warm_start`, HiGHS starts from the problem's last solution. An unbounded model raises ValueError.
    """
    if seconds <= 0:
        return Outcome("stopped")
    stop_at = time.monotonic() + seconds
    options = _exact_options(solver, min(seconds, _LONGEST_TIME_LIMIT_SECONDS))
    if solver == cp.HIGHS:
        options |= highs_options

    status = _run_solver(problem, solver, stop_at, warm_start=warm_start, **options)
    if status == INFEASIBLE_OR_UNBOUNDED:
        status = _infeasible_or_unbounded(problem, solver, stop_at - time.monotonic())
    if status is None:
        return Outcome("stopped")
    if status == cp.UNBOUNDED:
        raise ValueError("the model is unbounded: an objective has no best value")
    if status == cp.INFEASIBLE:
        return Outcome("infeasible")
    if problem.is_mixed_integer():
        return _mixed_integer_outcome(problem, solver)
    return _linear_outcome(problem)


def _run_solver(problem: cp.Problem, solver: str, stop_at: float, **options: Any) -> str | None:
    """Runs the solver, and returns CVXPY's status, or None if the time ran out with nothing to report.

    CVXPY's warnings about a solve that was cut short are silenced, because the outcome says the same.
    """
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            problem.solve(solver=solver, **options)
        except cp.SolverError:
            if time.monotonic() < stop_at:
                raise
            return None  # An error is how SCIP says that it found no solution in time.
    return problem.status


def _infeasible_or_unbounded(problem: cp.Problem, solver: str, seconds: float) -> str | None:
    """Returns which of the two a model is, where presolve could not say, or None if the time runs out.

    The constraints are solved with no objective. If they have a solution, the model can only be unbounded.
    """
    if not problem.constraints:
        return cp.UNBOUNDED
    if isinstance(problem.objective.args[0], cp.Constant):
        return cp.INFEASIBLE
    feasibility = minimise(cp.Problem(cp.Minimize(0), problem.constraints), solver, seconds)
    if feasibility.status == "stopped":
        return None
    return cp.UNBOUNDED if feasibility.has_solution else cp.INFEASIBLE


def _linear_outcome(problem: cp.Problem) -> Outcome:
    """Returns the outcome of a linear solve. One that was cut short counts for nothing, as it may not be feasible."""
    if problem.status != cp.OPTIMAL:
        return Outcome("stopped")
    return Outcome("optimal", bound=_objective_value(problem))


def _mixed_integer_outcome(problem: cp.Problem, solver: str) -> Outcome:
    """Returns the outcome of a mixed-integer solve, which may have been cut short with or without a solution.

    The bound is taken as the objective less the gap, because a solver's own bound leaves out the objective's constant.
    """
    if not _found_solution(problem, solver):
        return Outcome("stopped")
    gap = _absolute_gap(problem, solver)
    bound = _objective_value(problem) - gap if gap < _INFINITE_GAP else None
    return Outcome("optimal" if problem.status == cp.OPTIMAL else "feasible", bound)


def _found_solution(problem: cp.Problem, solver: str) -> bool:
    """Whether the variables hold a real solution. HiGHS says so itself. For others, the constraints are tested."""
    if solver == cp.HIGHS:
        return _solver_details(problem).primal_solution_status == _HIGHS_HAS_SOLUTION
    if problem.status == cp.OPTIMAL:
        return True
    if problem.value is None:
        return False
    return all(constraint.value(_FEASIBILITY_TOLERANCE) for constraint in problem.constraints)


def _absolute_gap(problem: cp.Problem, solver: str) -> float:
    """Returns how far the solution may be above the optimum. It is infinite if the solver's bound cannot be read."""
    details = _solver_details(problem)
    if solver == cp.HIGHS:
        return details.objective_function_value - details.mip_dual_bound
    if problem.status == cp.OPTIMAL:
        return 0.0
    if solver == cp.SCIP:
        return details["model"].getPrimalbound() - details["model"].getDualbound()
    return math.inf


def _objective_value(problem: cp.Problem) -> float:
    return float(cast(float, problem.value))


def _solver_details(problem: cp.Problem) -> Any:
    """Returns the solver's own report on the last solve. Each solver has a different type for it."""
    return problem.solver_stats.extra_stats


def _exact_options(solver: str, seconds: float) -> dict[str, Any]:
    """Returns the options that ask this solver for no gap and a time limit. Those not listed have no gap by default."""
    options: dict[str, dict[str, Any]] = {
        cp.HIGHS: {"mip_rel_gap": 0, "time_limit": seconds},
        cp.SCIP: {"scip_params": {"limits/gap": 0, "limits/time": seconds}},
        cp.SCIPY: {"scipy_options": {"mip_rel_gap": 0, "time_limit": seconds}},
        cp.GUROBI: {"MIPGap": 0, "TimeLimit": seconds},
        cp.CPLEX: {"cplex_params": {"mip.tolerances.mipgap": 0, "timelimit": seconds}},
        cp.COPT: {"RelGap": 0, "TimeLimit": seconds},
        # With a negative limit, Xpress stops even if it has no solution yet.
        cp.XPRESS: {"miprelstop": 0, "maxtime": -int(seconds + 1)},
        cp.MOSEK: {"mosek_params": {"MSK_DPAR_MIO_TOL_REL_GAP": 0, "MSK_DPAR_OPTIMIZER_MAX_TIME": seconds}},
    }
    return options.get(solver, {})
