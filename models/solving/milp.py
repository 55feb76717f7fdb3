"""Solves a CVXPY model with no gap, and says what was really proven."""

import math
import time
import warnings
from dataclasses import dataclass
from typing import Any, Literal

import cvxpy as cp
from cvxpy.reductions.solvers.defines import INSTALLED_MI_SOLVERS
from cvxpy.settings import INFEASIBLE_OR_UNBOUNDED

_HIGHS_HAS_SOLUTION = 2


@dataclass(frozen=True)
class Outcome:
    """`stopped` means that the time ran out with no solution. The variables hold one for `optimal` and `feasible`."""

    status: Literal["optimal", "feasible", "infeasible", "stopped"]
    bound: float | None = None

    @property
    def has_solution(self) -> bool:
        return self.status in ("optimal", "feasible")


def installed_solvers() -> list[str]:
    return sorted(INSTALLED_MI_SOLVERS)


def relative_gap(value: float, bound: float | None) -> float | None:
    return None if bound is None else max(0.0, value - bound) / max(abs(value), 1e-9)


def minimise(
    problem: cp.Problem, solver: str, seconds: float, warm_start: bool = False, **highs_options: Any
) -> Outcome:
    """With `warm_start`, HiGHS starts from the problem's last solution. An unbounded model raises ValueError."""
    if seconds <= 0:
        return Outcome("stopped")
    options = _exact_options(solver, min(seconds, 1e9)) | (highs_options if solver == cp.HIGHS else {})
    started = time.monotonic()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            problem.solve(solver=solver, warm_start=warm_start, **options)
        except cp.SolverError:  # This is how SCIP says that it had no solution in time.
            if time.monotonic() - started < seconds:
                raise
            return Outcome("stopped")
    status: Any = problem.status
    if status == INFEASIBLE_OR_UNBOUNDED:
        status = _either(problem, solver, seconds - (time.monotonic() - started))
    if status == cp.UNBOUNDED:
        raise ValueError("the model is unbounded: an objective has no best value")
    if status in (cp.INFEASIBLE, None):
        return Outcome("infeasible" if status else "stopped")
    value: Any = problem.value
    if not problem.is_mixed_integer():
        return Outcome("optimal", float(value)) if status == cp.OPTIMAL else Outcome("stopped")
    details: Any = problem.solver_stats.extra_stats
    if solver == cp.HIGHS:
        if details.primal_solution_status != _HIGHS_HAS_SOLUTION:
            return Outcome("stopped")
        gap = details.objective_function_value - details.mip_dual_bound  # Its bound leaves out any constant.
    elif status == cp.OPTIMAL:
        gap = 0.0
    elif value is None or not all(constraint.value(1e-4) for constraint in problem.constraints):
        return Outcome("stopped")
    else:
        gap = details["model"].getPrimalbound() - details["model"].getDualbound() if solver == cp.SCIP else math.inf
    return Outcome("optimal" if status == cp.OPTIMAL else "feasible", float(value) - gap if gap < 1e19 else None)


def _either(problem: cp.Problem, solver: str, seconds: float) -> str | None:
    """Whether a model is infeasible or unbounded, where presolve could not say."""
    if isinstance(problem.objective.args[0], cp.Constant) or not problem.constraints:
        return cp.INFEASIBLE if problem.constraints else cp.UNBOUNDED
    status = minimise(cp.Problem(cp.Minimize(0), problem.constraints), solver, seconds).status
    return {"infeasible": cp.INFEASIBLE, "stopped": None}.get(status, cp.UNBOUNDED)


def _exact_options(solver: str, seconds: float) -> dict[str, Any]:
    """Each solver's words for no gap and a time limit. Those not listed have no gap by default."""
    options: dict[str, dict[str, Any]] = {
        cp.HIGHS: {"mip_rel_gap": 0, "time_limit": seconds},
        cp.SCIP: {"scip_params": {"limits/gap": 0, "limits/time": seconds}},
        cp.SCIPY: {"scipy_options": {"mip_rel_gap": 0, "time_limit": seconds}},
        cp.GUROBI: {"MIPGap": 0, "TimeLimit": seconds},
        cp.CPLEX: {"cplex_params": {"mip.tolerances.mipgap": 0, "timelimit": seconds}},
        cp.COPT: {"RelGap": 0, "TimeLimit": seconds},
        cp.XPRESS: {"miprelstop": 0, "maxtime": -int(seconds + 1)},
        cp.MOSEK: {"mosek_params": {"MSK_DPAR_MIO_TOL_REL_GAP": 0, "MSK_DPAR_OPTIMIZER_MAX_TIME": seconds}},
    }
    return options.get(solver, {})
