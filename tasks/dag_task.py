"""What all tasks of the DAG share: their options, the run that they belong to, and how they pass on results."""

from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from functools import partial
from typing import Any, Generic, TypeVar

import prefect
from prefect.cache_policies import NO_CACHE

from ..workspace.errors import FreightplanError
from ..workspace.paths import Workspace
from ..workspace.settings import Settings

Value = TypeVar("Value")

dag_task = partial(prefect.task, cache_policy=NO_CACHE, persist_result=False)
"""Declares a task. Prefect's own cache would hash every table, so the dates' fingerprints say what is up to date."""

allow_failure: Any = prefect.allow_failure
"""Lets a task run although an earlier one failed. The task gets the error in the place of that one's result."""


@dataclass(frozen=True, kw_only=True)
class Run:
    """What a nightly run or a backfill is asked to do."""

    workspace: Workspace
    scenario: str
    settings: Settings
    first_date: date
    last_date: date
    is_nightly: bool = False
    """A night always plans its last date, and a date whose orders have all been archived keeps its results."""
    force: bool = False
    """Whether to plan the dates that are up to date too."""
    started_at: datetime = field(default_factory=lambda: datetime.now(UTC))


class Output(Generic[Value]):
    """A task's result, in a wrapper that Prefect does not look into.

    Prefect walks through every list, dict and dataclass that tasks pass on. For a night's orders that takes longer than
    planning them, and it draws false arrows between tasks whose lists happen to have the same address in memory.
    """

    def __init__(self, value: Value) -> None:
        self.value = value


class FailedOutput(FreightplanError, Generic[Value]):
    """Fails a task in Prefect's interface, and still passes its result on to the tasks that allow for a failure."""

    value: Value


def output_or_failure(value: Value, problems: list[str]) -> Output[Value]:
    """Returns the value as a task's output, or raises it as a FailedOutput if there are problems."""
    if not problems:
        return Output(value)
    failure = FailedOutput[Value](*problems)
    failure.value = value
    raise failure


def value_of(upstream: Output[Value] | BaseException) -> Value:
    """The result of an earlier task, even if it failed with one. If it crashed, its error is raised again."""
    if isinstance(upstream, Output | FailedOutput):
        return upstream.value
    raise upstream
