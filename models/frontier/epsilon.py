"""The methods that minimise the first objective under ever tighter limits (epsilons) on the others."""

from .limit_sweep import LimitSweep
from .payoff import payoff_rows
from .points import is_no_worse, tolerance
from .results import Frontier, Point, Settings
from .session import FREE, Oracle, Session, require_two_objectives

EVEN_TIME_SHARES_FOR_AN_END = 2
EVEN_TIME_SHARES_FOR_AN_INNER_POINT = 1.5
"""A solve in a sample may take more than an even share of the time left, as most solves finish well within theirs."""


def epsilon_constraint(model: Oracle, settings: Settings | None = None) -> Frontier:
    """Returns every efficient point of two objectives, each found by a limit just below the point before it.

    The second objective needs a step, so that no point can hide between a point and the next limit. The payoff table
    serves to weight the objectives against each other, so it is skipped where the first has no step to weight it by.
    """
    require_two_objectives(model)
    session = Session(model, settings)
    _require_steps(model)
    payoff = payoff_rows(session) if model.steps[0] else None
    return LimitSweep(session, payoff, grid=None).run()


def augmecon2(model: Oracle, settings: Settings | None = None, grid: int | None = None) -> Frontier:
    """Returns the frontier of two or more objectives, by AUGMECON2 (Mavrotas and Florios, 2013).

    By default the limits move by each objective's own step, and the frontier is complete. `grid` divides the payoff
    table's ranges into that many intervals instead, which gives a sample.
    """
    if grid is None:
        _require_steps(model)
    elif grid < 1:
        raise ValueError("grid must be at least 1")
    session = Session(model, settings)
    return LimitSweep(session, payoff_rows(session), grid).run()


def evenly_spaced(model: Oracle, points: int, settings: Settings | None = None) -> Frontier:
    """Returns a sample: the best point under each of `points` evenly spaced limits on the second objective.

    Several limits may give the same point, so the sample can be smaller than was asked for.
    """
    if points < 2:
        raise ValueError("points must be at least 2")
    require_two_objectives(model)
    session = Session(model, settings)
    found = payoff_rows(session, time_share=EVEN_TIME_SHARES_FOR_AN_END / points)
    if len(found) == 2:
        best_in_first, best_in_second = found
        found += _points_between(session, best_in_first, best_in_second, intervals=points - 1)
    return session.frontier(found, exhaustive=False)


def _points_between(session: Session, best_in_first: Point, best_in_second: Point, intervals: int) -> list[Point]:
    """Returns the best point under each limit that divides the second objective's range into equal intervals."""
    highest = best_in_first.values[1]
    lowest = best_in_second.values[1]
    if highest <= lowest + tolerance(lowest):
        return []

    found = []
    latest = best_in_first
    for number in range(1, intervals):
        limits = [FREE, highest - (highest - lowest) * number / intervals]
        if is_no_worse(latest.values, limits):
            continue  # The best point under a looser limit meets this one too, so it is still the best.
        time_share = EVEN_TIME_SHARES_FOR_AN_INNER_POINT / (intervals - number)
        point = _efficient_point_within(session, limits, time_share)
        if point is None:  # `best_in_second` meets every limit, so this solve has failed.
            session.proven = False
        else:
            found.append(point)
            latest = point
    return found


def _efficient_point_within(session: Session, limits: list[float], time_share: float) -> Point | None:
    """Returns the efficient point that is best in the first objective within limits that lie between the two ends.

    A linear model's frontier falls strictly between its proven ends, so no second solve is needed to break a tie.
    """
    if session.model.is_linear and session.proven:
        return session.solve([1, 0], limits, time_share)
    return session.solve_lexicographically(0, limits, time_share)


def _require_steps(model: Oracle) -> None:
    """Refuses a model in which a limited objective has no step, as a sweep could then pass over a point."""
    if None in model.steps[1:]:
        raise ValueError(
            "a complete frontier needs a step for each objective after the first: give Model its steps, "
            "or use corners, evenly_spaced or a grid"
        )
