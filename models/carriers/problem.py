"""What the choice of a carrier takes and gives."""

from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True, kw_only=True, slots=True)
class Judgement:
    """`left` is `value` times better than `right`. With no criterion, the two are criteria."""

    left: str
    right: str
    value: float
    judge: str | None = None
    criterion: str | None = None


@dataclass(frozen=True, kw_only=True, slots=True)
class Metric:
    carrier: str
    criterion: str
    value: float
    better: Literal["lower", "higher"]


@dataclass(frozen=True, kw_only=True)
class Problem:
    judgements: tuple[Judgement, ...] = ()
    metrics: tuple[Metric, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Settings:
    method: Literal["mean", "eigenvector"] = "mean"


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """The criteria, or the carriers on one criterion."""

    shares: dict[str, float]
    consistency_ratio: float | None = None
    """None for a measured criterion."""
    worst: str | None = None
    """The judgement that fits the others worst, and what they imply."""
    inferred: tuple[tuple[str, str], ...] = ()
    """The pairs that no judge compared."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Switch:
    """The nearest weight of a criterion at which another carrier wins, while the other weights keep their ratios."""

    weight: float
    carrier: str


@dataclass(frozen=True, kw_only=True)
class Result:
    scores: dict[str, float] = field(default_factory=dict)
    """Best first."""
    criteria: Comparison | None = None
    on: dict[str, Comparison] = field(default_factory=dict)
    """By criterion."""
    switches: dict[str, Switch] = field(default_factory=dict)
    """For the criteria whose weight can change the winner."""
    reason: str | None = None
    """Why there are no scores."""

    def rank(self, carrier: str) -> int:
        """From 1. Equal scores share one, and a carrier that has no score comes last."""
        return 1 + sum(score > self.scores.get(carrier, -1) + 1e-9 for score in self.scores.values())
