"""What the frontier methods take and give."""

from dataclasses import dataclass, field
from typing import Any, Literal


@dataclass(frozen=True, kw_only=True)
class Settings:
    solver: str = "HIGHS"
    time_limit_seconds: float = 60
    """For the whole frontier."""


@dataclass(frozen=True)
class Point:
    values: tuple[float, ...]
    """Of each objective."""
    solution: Any = field(repr=False)
    """`solution[variable]` is the value of a CVXPY variable."""
    status: Literal["optimal", "feasible"] = "optimal"
    """`optimal` means that it is proven efficient."""
    gap: float | None = 0.0
    """The relative gap of the solve that found it. None where that gave no bound."""


@dataclass(frozen=True, kw_only=True)
class Frontier:
    points: tuple[Point, ...]
    """Best first objective first. None dominates another."""
    status: Literal["optimal", "feasible", "infeasible", "stopped"]
    """`optimal` if every solve ended in a proof. After a time-out, `feasible`, or `stopped` if there is no point."""
    complete: bool
    """Whether it is proven that no efficient point (for `corners`, no corner) is missing."""
    solves: int
    gap: float | None
    """The relative gap on the best value of the first objective. None where there is no bound."""


@dataclass(frozen=True, kw_only=True)
class Payoff:
    rows: tuple[Point, ...]
    """Row i is best in objective i, then in the others in their order."""
    status: Literal["optimal", "feasible", "infeasible", "stopped"]
    ideal: tuple[float, ...] | None
    nadir: tuple[float, ...] | None
    """For two objectives only. With more, the table's worst values are no bound on the frontier."""
