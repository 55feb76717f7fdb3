"""Shares the time limit among the stages, in two processes at once."""

import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any, NamedTuple

from ..solving.process import stream
from .instance import Instance, Solution
from .problem import Settings
from .progress import Progress

_OFTEN_PROVEN, _SOMETIMES_PROVEN = 55, 110
"""Stops."""
_KEPT_BACK = 0.04
"""The share of the time limit that is kept for solvers that stop a little late."""


class _Task(NamedTuple):
    stage: str
    case: Instance
    known: list[Solution]
    arguments: tuple[Any, ...] = ()
    seed: int = 0


class Schedule:
    def __init__(self, case: Instance, carriers: dict[Any, Instance], settings: Settings, started: float) -> None:
        self.case, self.carriers, self.settings = case, carriers, settings
        self.stop_at = started + settings.time_limit_seconds * (1 - _KEPT_BACK)
        self.progress, self.alone, self.searched = Progress(), dict[Any, Progress](), list[Solution]()

    def run(self) -> None:
        method, size = self.settings.method, self.case.size
        self._both(0.06, self._task("begin", True), self._task("begin", False, seed=1))
        if self.progress.pallets == 0:
            return
        self.case.pallets = self.progress.pallets or self.case.pallets
        self.searched = self.progress.known
        exactly = method != "heuristic" and (method != "auto" or size <= _SOMETIMES_PROVEN)
        share = 0.9 if method not in ("auto", "heuristic") else 0.5 if exactly and size <= _OFTEN_PROVEN else 0.15
        self._prove_and_compare_carriers(share, exactly)
        if self.progress.finished:
            return
        if method in ("auto", "heuristic"):
            self._both(0.72, self._task("deepen", 1, seed=2), self._task("deepen", 0, seed=3))
            self._both(0.6, self._task("fill", 0, seed=4), self._task("fill", 1, seed=5))
            self.searched = self.progress.known
        self._both(1, self._task("bound", True), self._task("bound", False))

    def _task(self, stage: str, *arguments: Any, seed: int = 0) -> _Task:
        return _Task(stage, self.case, self.progress.known, arguments, seed)

    def _both(self, share: float, first: _Task, second: _Task) -> None:
        for progress in self._lanes(share, [first], [second]):
            self.progress.absorb(progress)

    def _prove_and_compare_carriers(self, share: float, exactly: bool) -> None:
        small = exactly and self.case.size <= _OFTEN_PROVEN and not self.settings.iterations
        tasks = [_Task("alone", case, [], (small,)) for case in self.carriers.values()]
        half = len(tasks) // 2
        first, second = ([self._task("prove")], tasks) if exactly else (tasks[:half], tasks[half:])
        results = self._lanes(share if exactly else share * 0.6, first, second, min(1, 0.15 / share))
        if exactly:
            proof = results.pop(0)
            # How far an unfinished proof got depends on the clock, so its plans would not come again.
            self.progress.absorb(proof if proof.finished or not self.settings.iterations else replace(proof, known=[]))
        self.alone = dict(zip(self.carriers, results, strict=True))

    def _lanes(self, share: float, first: Sequence[_Task], second: Sequence[_Task], cut: float = 1) -> list[Progress]:
        """Within this share of the time that is left. The second lane gets only `cut` of it."""
        now = time.monotonic()

        def lane(tasks: Sequence[_Task], own_share: float) -> list[Progress]:
            stop_at, results = now + (self.stop_at - now) * own_share, []
            for number, task in enumerate(tasks):
                seconds = (stop_at - time.monotonic()) / (len(tasks) - number)
                if self.settings.iterations and task.stage != "prove":
                    seconds = self.stop_at - time.monotonic()
                settings = replace(self.settings, seed=self.settings.seed * 16 + task.seed)
                arguments = (task.case, task.known, settings, seconds := max(seconds, 0.02), *task.arguments)
                results.append([Progress(), *stream(f"{__package__}.stages:{task.stage}", arguments, seconds)][-1])
            return results

        with ThreadPoolExecutor(2) as threads:
            return [
                result for results in threads.map(lane, (first, second), (share, share * cut)) for result in results
            ]
