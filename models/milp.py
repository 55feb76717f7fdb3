"""Solves a CVXPY model with no gap, and says what was really proven."""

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


def installed_solvers() -> list[str]:
    return sorted(INSTALLED_MI_SOLVERS)


def minimise(problem: cp.Problem, solver: str, seconds: float) -> Outcome:
    """Solve a bounded model whose objective has no constant term, which solvers leave out of their bounds."""
    if seconds <= 0:
        return Outcome("stopped")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        problem.solve(solver=solver, warm_start=False, **_exact_options(solver, seconds))
    if problem.status in (cp.INFEASIBLE, INFEASIBLE_OR_UNBOUNDED):
        return Outcome("infeasible")
    if solver == cp.HIGHS:
        info: Any = problem.solver_stats.extra_stats
        if info.primal_solution_status != _HIGHS_HAS_SOLUTION:
            return Outcome("stopped")
        return Outcome("optimal" if problem.status == cp.OPTIMAL else "feasible", info.mip_dual_bound)
    value: Any = problem.value
    if problem.status == cp.OPTIMAL:
        return Outcome("optimal", float(value))
    solved = value is not None and all(constraint.value(1e-4) for constraint in problem.constraints)
    return Outcome("feasible" if solved else "stopped")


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
