"""Runs stages in the solver's processes. A lane is a row of stages that one process works through in turn."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from ...solving.process import stream
from ..deadline import Deadline
from ..instance import Instance
from ..problem import Settings
from ..progress import Progress
from ..solutions import Solution


class Stage(Enum):
    """A piece of work for one process. `stages` has the function that does each."""

    START_UP = auto()
    LOAD_THE_FLEET = auto()
    FIRST_PLANS_FOR_LOW_HIRING = auto()
    FIRST_PLANS_FOR_LOW_TRANSPORT = auto()
    PROVE_FRONTIER = auto()
    PROVE_SUB_FLEET = auto()
    SEARCH_SUB_FLEET = auto()
    IMPROVE_TOTAL = auto()
    IMPROVE_TRANSPORT = auto()
    SEARCH_EVEN_FLEETS = auto()
    SEARCH_ODD_FLEETS = auto()
    BOUND_TOTAL = auto()
    BOUND_TRANSPORT = auto()


_SEED_OFFSETS = {
    Stage.FIRST_PLANS_FOR_LOW_TRANSPORT: 1,
    Stage.IMPROVE_TOTAL: 2,
    Stage.IMPROVE_TRANSPORT: 3,
    Stage.SEARCH_EVEN_FLEETS: 4,
    Stage.SEARCH_ODD_FLEETS: 5,
}
"""Stages that search the same instance get different seeds, so that they do not repeat each other. Others have 0."""
_SEED_SPACING = 16
"""This is above every offset, so that two of the user's seeds never give a stage the same one."""
_LEAST_SECONDS = 0.02
"""A stage that starts late still gets this long, which is enough for a first solution of a small instance."""


class Task(NamedTuple):
    """A stage, the instance that it is to work on, and the solutions that it starts from."""

    stage: Stage
    instance: Instance
    known: list[Solution]


class Lane(NamedTuple):
    """Tasks that run one after another, within this share of the time that is left when the lane starts."""

    tasks: Sequence[Task]
    time_share: float


def run_side_by_side(lanes: Sequence[Lane], settings: Settings, deadline: Deadline) -> list[list[Progress]]:
    """The findings of each lane's tasks. A thread for each lane waits on its process, so the lanes run at once."""
    with ThreadPoolExecutor(len(lanes)) as threads:
        return list(threads.map(lambda lane: _run_lane(lane, settings, deadline), lanes))


def _run_lane(lane: Lane, settings: Settings, deadline: Deadline) -> list[Progress]:
    """The findings of each task. Each gets an even part of the lane's remaining time, so unused time is passed on.

    A search that runs by count must not be cut short by the clock, so it may take all the time up to the deadline.
    The proof counts no iterations, and always keeps to its share.
    """
    lane_deadline = Deadline(deadline.seconds_left(lane.time_share))
    findings = []
    for position, task in enumerate(lane.tasks):
        if settings.iterations and task.stage is not Stage.PROVE_FRONTIER:
            seconds = deadline.seconds_left()
        else:
            tasks_left = len(lane.tasks) - position
            seconds = lane_deadline.seconds_left() / tasks_left
        findings.append(_run_in_solver_process(task, settings, max(seconds, _LEAST_SECONDS)))
    return findings


def _run_in_solver_process(task: Task, settings: Settings, seconds: float) -> Progress:
    """The task's findings. They are empty if its process overran the time and had to be stopped."""
    stage_seed = settings.seed * _SEED_SPACING + _SEED_OFFSETS.get(task.stage, 0)
    arguments = (task, replace(settings, seed=stage_seed), seconds)
    answers = list(stream(f"{__package__}.stages:run_stage", arguments, seconds))
    return answers[-1] if answers else Progress()
