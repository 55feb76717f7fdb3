"""Runs searches in solver processes, and shares out the time that is left until one deadline."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from ...solving.process import stream
from ..problem import Problem, Settings

Found = TypeVar("Found")

SHORTEST_SOLVE_SECONDS = 0.2
"""Even past the deadline a solve gets this long, which is enough for a small problem to have a plan."""


@dataclass(frozen=True)
class Runner:
    settings: Settings
    deadline: float
    """When all solves should have ended, on the clock of `time.monotonic`."""

    def share_of_time_left(self, share: float) -> float:
        """Returns that share of the seconds until the deadline, but never less than the shortest solve."""
        return max(SHORTEST_SOLVE_SECONDS, (self.deadline - time.monotonic()) * share)

    def run(
        self, search: Callable[..., Iterator[Found]], problem: Problem, seconds: float, *arguments: object
    ) -> list[Found]:
        """Returns all that `search(problem, settings, seconds, *arguments)` yields in a process of its own.

        A solver that overruns can be killed there, and what the search had yielded until then is kept.
        """
        name = f"{search.__module__}:{search.__name__}"
        return list(stream(name, (problem, self.settings, seconds, *arguments), seconds))
