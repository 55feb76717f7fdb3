"""The lexicographic payoff table."""

from .results import Payoff, Point, Settings
from .session import Oracle, Session


def ends(session: Session, share: float = 1) -> list[Point]:
    """A row for each objective. There are fewer if the model is infeasible or the time runs out."""
    rows = []
    for objective in range(session.count):
        if row := session.lexicographic(objective, share=share if rows else max(share, 0.5)):
            rows.append(row)
        elif not rows:
            break
        else:
            session.proven = False
    return rows


def payoff_table(model: Oracle, settings: Settings | None = None) -> Payoff:
    session = Session(model, settings)
    rows = tuple(map(session.shown, ends(session)))
    known = bool(rows) and session.proven
    return Payoff(
        rows=rows,
        status=session.status(bool(rows)),
        ideal=tuple(row.values[objective] for objective, row in enumerate(rows)) if known else None,
        nadir=(rows[1].values[0], rows[0].values[1]) if known and len(rows) == 2 else None,
    )
