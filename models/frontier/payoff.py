"""The lexicographic payoff table, which holds the best point of each objective."""

from .results import Payoff, Point, Settings
from .session import Oracle, Session

LEAST_TIME_SHARE_FOR_FIRST_ROW = 0.5
"""Without a first point there is no answer at all, so the search for it may always take half of the time."""


def payoff_table(model: Oracle, settings: Settings | None = None) -> Payoff:
    """Returns the best point of each objective, with the ideal and nadir points where they are proven."""
    session = Session(model, settings)
    rows = tuple(session.in_user_signs(row) for row in payoff_rows(session))
    ideal = None
    nadir = None
    if rows and session.proven:
        ideal = tuple(row.values[objective] for objective, row in enumerate(rows))
        if len(rows) == 2:  # Each of two objectives is at its worst where the other is at its best.
            best_in_first, best_in_second = rows
            nadir = (best_in_second.values[0], best_in_first.values[1])
    return Payoff(rows=rows, status=session.status(has_points=bool(rows)), ideal=ideal, nadir=nadir)


def payoff_rows(session: Session, time_share: float = 1) -> list[Point]:
    """Returns the lexicographically best point of each objective. With two objectives, these end the frontier.

    There are no rows if the model is infeasible, and rows may be missing if the time runs out.
    """
    first_row = session.solve_lexicographically(0, time_share=max(time_share, LEAST_TIME_SHARE_FOR_FIRST_ROW))
    if first_row is None:
        return []

    rows = [first_row]
    for objective in range(1, session.objective_count):
        row = session.solve_lexicographically(objective, time_share=time_share)
        if row is None:  # The first row shows that the model is feasible, so this solve has failed.
            session.proven = False
        else:
            rows.append(row)
    return rows
