"""The inputs and the results of ranking carriers."""

from dataclasses import dataclass, field
from typing import Literal

SCORE_PLACES = 9
"""Scores that agree to so many decimal places are equal: any further difference is floating-point noise."""


class UnclearError(ValueError):
    """The inputs do not settle one ranking. The message says what to add or remove."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Judgement:
    """`left` is `value` times better than `right`. The two are carriers on `criterion`, or criteria if it is None."""

    left: str
    right: str
    value: float
    judge: str | None = None
    criterion: str | None = None


@dataclass(frozen=True, kw_only=True, slots=True)
class Metric:
    """A carrier's measured value on one criterion."""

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
    """Shares are the row means of the column-normalised matrix of judgements, or its principal eigenvector."""


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """How the criteria compare with each other, or how the carriers compare on one criterion."""

    shares: dict[str, float]
    """The share of each thing compared. The shares add up to 1."""
    consistency_ratio: float | None = None
    """How much the judgements disagree, where 0 is not at all and 1 is as if random. A measured criterion has none."""
    worst: str | None = None
    """A sentence that names the judgement that fits the others worst, and says what the others imply."""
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
    """The score of each carrier, best first."""
    criteria: Comparison | None = None
    """Its shares are the weights of the criteria."""
    on: dict[str, Comparison] = field(default_factory=dict)
    """How the carriers compare on each criterion."""
    switches: dict[str, Switch] = field(default_factory=dict)
    """The switch of each criterion whose weight can change the winner."""
    reason: str | None = None
    """Why there are no scores."""

    def rank(self, carrier: str) -> int:
        """Returns the carrier's rank, from 1. Equal scores share a rank, and a carrier with no score comes last."""
        if carrier not in self.scores:
            return 1 + len(self.scores)
        score_to_beat = self.scores[carrier] + 10**-SCORE_PLACES
        better_scores = [score for score in self.scores.values() if score > score_to_beat]
        return 1 + len(better_scores)
