"""The settings that the frontier methods take, and the results that they return."""

from dataclasses import dataclass, field
from typing import Any, Literal

Status = Literal["optimal", "feasible", "infeasible", "stopped"]


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Which solver a method uses, and for how long."""

    solver: str = "HIGHS"
    time_limit_seconds: float = 60
    """The time for the whole frontier, which all of its solves share."""


@dataclass(frozen=True)
class Point:
    """One solution of a model, with its objective values."""

    values: tuple[float, ...]
    """The value of each objective, in the model's order."""
    solution: Any = field(repr=False)
    """`solution[variable]` is the value of a CVXPY variable."""
    status: Literal["optimal", "feasible"] = "optimal"
    """`optimal` means that the point is proven efficient."""
    gap: float | None = 0.0
    """The relative gap of the solve that found the point. It is None where that solve gave no bound."""


@dataclass(frozen=True, kw_only=True)
class Frontier:
    """The points that a method found, and what it proved about them."""

    points: tuple[Point, ...]
    """The points run from the best first objective to the worst, and none dominates another."""
    status: Status
    """`optimal` if every solve ended in a proof. After a time-out, `feasible`, or `stopped` if there is no point."""
    complete: bool
    """Whether it is proven that no efficient point (for `corners`, no corner) is missing."""
    solves: int
    """How many times the model was solved."""
    gap: float | None
    """The relative gap on the best value of the first objective. It is None where there is no bound."""


@dataclass(frozen=True, kw_only=True)
class Payoff:
    """A payoff table, which shows how good each objective can be and what that costs in the others."""

    rows: tuple[Point, ...]
    """Row i is best in objective i, then in the others in their order."""
    status: Status
    ideal: tuple[float, ...] | None
    """The best value of each objective. It is None unless every row is proven."""
    nadir: tuple[float, ...] | None
    """The worst value of each objective on the frontier. The table gives this for two objectives only."""
