"""The Prefect tasks. They pass paths and plain data, as Prefect keeps every task's result until the flow ends."""

import io
import shutil
import uuid
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

import polars as pl
from prefect import task
from prefect.cache_policies import NO_CACHE
from prefect.runtime import flow_run

from ..expectations.results import validate_results
from ..report.html import write_report
from ..report.scope import Scope
from ..warehouse.day import DayTables
from ..warehouse.postgres import publish_to_postgres
from ..warehouse.publish import publish
from ..warehouse.results import replace_results
from ..warehouse.store import connect
from ..workspace.errors import TransientError
from ..workspace.paths import Workspace
from ..workspace.settings import Settings
from .border_feed import fetch_border_feed
from .days import Solved, combined, gather_day, solve_day
from .inputs import InputReport, input_report, load_inputs
from .reuse import Reuse

_step = task(cache_policy=NO_CACHE, persist_result=False)


@dataclass(frozen=True)
class Planner:
    """What all dates of a run share."""

    workspace: Workspace
    scenario: str
    settings: Settings
    variables: dict[str, str]
    call: Callable[..., Any]
    """Calls a function with its arguments, here or on a worker."""
    reuse: Reuse


@dataclass(frozen=True)
class Outcome:
    """A date with neither a spool nor failures was up to date."""

    plan_date: date
    spool: Path | None = None
    rows: int = 0
    failures: tuple[str, ...] = ()


def _is_transient(_task: Any, _run: Any, state: Any) -> bool:
    return isinstance(state.result(raise_on_failure=False), TransientError)


@task(cache_policy=NO_CACHE, persist_result=False, retry_condition_fn=_is_transient, retry_delay_seconds=[1, 3, 10])
def fetch_border(workspace: Workspace, settings: Settings) -> int:
    assert settings.border.feed_url
    return fetch_border_feed(
        workspace, settings.border.feed_url.get_secret_value(), settings.border.feed_timeout_seconds
    )


@_step
def load(workspace: Workspace, settings: Settings) -> InputReport:
    with connect(workspace.warehouse) as connection:
        load_inputs(connection, workspace, settings)
        return input_report(connection)


@task(cache_policy=NO_CACHE, persist_result=False, task_run_name="plan {plan_date}")
def plan(planner: Planner, plan_date: date, known_fingerprint: str | None) -> Outcome:
    """Solves and checks a date that is missing or stale, and leaves its results in a scratch folder."""
    started = datetime.now(UTC)
    with connect(planner.workspace.warehouse) as connection:
        day = gather_day(DayTables(connection, plan_date, planner.variables), plan_date, planner.settings)
    if (fingerprint := day.fingerprint()) == known_fingerprint:
        return Outcome(plan_date)
    solved: Solved = planner.call(solve_day, planner.reuse.applied(day, planner.call))
    run = {
        "started_at": started,
        "finished_at": datetime.now(UTC),
        "version": day.version,
        "input_fingerprint": fingerprint,
        "settings": day.settings.model_dump_json(exclude={"publish", "sources"}),
        "currency": day.settings.currency,
        "status": "partial" if solved.failures else "complete",
        "flow_run_id": flow_run.id,
    }
    stamp = {"plan_date": pl.lit(plan_date), "scenario": pl.lit(planner.scenario), "run_id": pl.lit(str(uuid.uuid4()))}
    tables = {
        name: table.with_columns(**stamp) for name, table in {**solved.tables, "runs": pl.DataFrame([run])}.items()
    }
    (spool := planner.workspace.scratch / str(plan_date)).mkdir()
    for name, table in tables.items():
        table.write_ipc(packed := io.BytesIO(), compression="lz4", record_batch_size=100_000)
        (spool / name).write_bytes(packed.getbuffer())
    return Outcome(plan_date, spool, sum(map(len, tables.values())), tuple(solved.failures))


@_step
def store(workspace: Workspace, scenario: str, spools: dict[date, Path]) -> tuple[int, dict[date, str]]:
    """Validates these dates' results and stores the sound ones. Gives the expectations run and each date's fault."""
    tables = combined(
        [{file.name: pl.read_ipc(file.read_bytes()) for file in spools[day].iterdir()} for day in sorted(spools)]
    )
    expectations, faults = validate_results(tables)
    sound = [day for day in spools if day not in faults]
    if faults:
        tables = {name: table.filter(pl.col("plan_date").is_in(sound)) for name, table in tables.items()}
    with connect(workspace.warehouse) as connection:
        replace_results(connection, scenario, sound, tables)
    for spool in spools.values():
        shutil.rmtree(spool)
    return expectations, faults


@_step
def publish_files(workspace: Workspace) -> None:
    with connect(workspace.warehouse) as connection:
        publish(connection, workspace)


@_step
def draw_report(workspace: Workspace, scenario: str, dates: list[date]) -> None:
    write_report(workspace, Scope(scenario, dates or None))


@_step
def publish_postgres(workspace: Workspace, settings: Settings) -> None:
    assert settings.publish.postgres_url
    publish_to_postgres(
        workspace.plans, settings.publish.postgres_url.get_secret_value(), settings.publish.postgres_schema
    )
