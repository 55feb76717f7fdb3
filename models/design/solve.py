"""Runs the search for a design in the solver's process, so that the caller loads neither Numba nor CVXPY."""

from ..solving.process import SolverError, stream
from .problem import Problem, Result, Settings


def solve(problem: Problem, settings: Settings | None = None) -> Result:
    """Returns the best design for each number of boxes up to the problem's count, or the reason why there is none."""
    settings = settings or Settings()
    try:
        results = list(stream(f"{__package__}.search:find_designs", (problem, settings), settings.time_limit_seconds))
    except SolverError as error:
        return Result(designs={}, left_out={}, reason=f"the solver failed: {error}")
    if not results:
        return Result(designs={}, left_out={}, reason="no design was found in time: raise design.time_limit_seconds")
    return results[0]
