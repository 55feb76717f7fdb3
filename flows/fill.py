"""The one operation behind a nightly run and a backfill: fill the dates whose results are missing or stale."""

import logging
import operator
import os
import queue
import shutil
import time
from collections.abc import Iterator, Mapping
from contextlib import nullcontext
from dataclasses import dataclass
from datetime import date
from typing import Any

from prefect.task_runners import ThreadPoolTaskRunner
from prefect.utilities.annotations import quote

from ..tasks import steps
from ..tasks.cluster import dask_solver
from ..tasks.days import require_solver
from ..tasks.inputs import InputError
from ..tasks.reuse import Reuse
from ..warehouse import results
from ..warehouse.day import scenario_variables
from ..warehouse.store import Connection, open_warehouse, storage_errors
from ..workspace.errors import FreightplanError
from ..workspace.lock import locked
from ..workspace.paths import Workspace
from ..workspace.settings import Settings
from .artifacts import show_run, show_validation
from .summary import Details, PartialRunError

log = logging.getLogger(__name__)

_STORE_AFTER_SECONDS, _STORE_AFTER_ROWS = 10, 400_000
"""Validation costs about the same for one date as for many. An interruption loses no more than this."""
_REMARKS_SHOWN = 5


@dataclass(frozen=True)
class Request:
    first: date
    last: date
    always: date | None = None
    """Planned even if it is up to date or has no orders."""
    force: bool = False
    keep_archived: bool = False
    """Whether a date keeps its results when all of its orders have left the inputs."""
    workers: int | None = None
    dask: str | None = None


def fill(workspace: Workspace, scenario: str, settings: Settings, request: Request, warnings: list[str]) -> Details:
    require_solver(settings)
    run = Details(scenario, settings.currency, workspace.plans, warnings=warnings)
    with storage_errors(), locked(workspace, settings.lock_wait_seconds), open_warehouse(workspace) as connection:
        try:
            _load(workspace, settings, run)
            dates = _dates(connection, scenario, request)
            variables = scenario_variables(connection, settings)
            here = nullcontext((operator.call, os.cpu_count() or 1))
            with dask_solver(request.dask) if request.dask else here as (call, threads):
                planner = steps.Planner(workspace, scenario, settings, variables, call, Reuse(workspace, request.force))
                _store(planner, _plan(planner, dates, request.workers or threads), run)
        finally:
            shutil.rmtree(workspace.scratch, ignore_errors=True)
        if run.failures and not run.planned:
            raise FreightplanError(*run.failures, "Nothing was published.")
        log.info("Publishing")
        steps.publish_files(workspace)
        if settings.publish.postgres_url:
            try:
                steps.publish_postgres(workspace, settings)
            except FreightplanError as error:
                run.failures += error.problems
        covered = [*run.planned, *run.unchanged] if request.always is None else run.planned
        try:
            steps.draw_report(workspace, scenario, covered)
        except Exception as error:  # The tables are published, whatever became of the page.
            run.failures.append(f"the report could not be written ({type(error).__name__}: {error})")
        run.totals = results.totals(connection, scenario, covered)
        run.imports = results.last_imports(connection, scenario, covered)
        run.attention = results.needs_attention(connection, scenario, covered, _REMARKS_SHOWN)
    show_run(run)
    if run.failures:  # Raised, so that Prefect shows the run as failed and its alerts go off.
        partial = PartialRunError(*run.failures)
        partial.summary = run
        raise partial
    return run


def _load(workspace: Workspace, settings: Settings, run: Details) -> None:
    try:
        run.inputs = steps.load(workspace, settings)
    except InputError as error:
        if error.report:
            show_validation(error.report, error.problems)
        raise


def _dates(connection: Connection, scenario: str, request: Request) -> dict[date, str | None]:
    """The dates to look at, each with the fingerprint under which it need not be solved."""
    known, span = results.planned_dates(connection, scenario), (request.first, request.last)
    dates = results.dates_with_orders(connection, *span)
    dates |= results.dates_with_forecasts(connection, *span, from_the_start=not request.keep_archived)
    if request.keep_archived:
        dates |= results.dates_with_known_orders(connection, scenario, *span)
    else:
        dates |= {day for day in known if request.first <= day <= request.last}
    dates |= {request.always} if request.always else set()
    return {day: None if request.force or day == request.always else known.get(day) for day in sorted(dates)}


def _plan(planner: steps.Planner, dates: Mapping[date, str | None], workers: int) -> Iterator[steps.Outcome]:
    """Each date's outcome as it comes. Only a few are under way at once, so memory stays flat and a stop is quick."""
    waiting, finished = iter(dates.items()), queue.SimpleQueue[tuple[date, Any]]()
    with ThreadPoolTaskRunner(max_workers=workers) as runner:

        def start_one() -> None:
            if (entry := next(waiting, None)) is not None:
                parameters = {"planner": quote(planner), "plan_date": entry[0], "known_fingerprint": entry[1]}
                runner.submit(steps.plan, parameters).add_done_callback(lambda future: finished.put((entry[0], future)))

        for _ in range(2 * workers):
            start_one()
        for done in range(len(dates)):
            log.debug("Planning", extra={"progress": (done, len(dates))})
            day, future = finished.get()
            start_one()
            try:
                yield future.result()
            except Exception as error:
                known = isinstance(error, FreightplanError | OSError)
                yield steps.Outcome(day, failures=(str(error) if known else f"{type(error).__name__}: {error}",))
        log.debug("Planning", extra={"progress": (len(dates), len(dates))})


def _store(planner: steps.Planner, outcomes: Iterator[steps.Outcome], run: Details) -> None:
    batch: list[steps.Outcome] = []
    since = time.monotonic()

    def store_batch() -> None:
        spools = {outcome.plan_date: outcome.spool for outcome in batch if outcome.spool}
        expectations, faults = steps.store(planner.workspace, planner.scenario, spools)
        run.result_expectations += expectations
        run.planned += [day for day in spools if day not in faults]
        run.failures += [f"{day}: {fault}" for day, fault in faults.items()]
        batch.clear()

    for outcome in outcomes:
        run.failures += [f"{outcome.plan_date}: {failure}" for failure in outcome.failures]
        if outcome.spool:
            batch.append(outcome)
        elif not outcome.failures:
            run.unchanged.append(outcome.plan_date)
        if batch and (
            time.monotonic() - since > _STORE_AFTER_SECONDS or sum(o.rows for o in batch) > _STORE_AFTER_ROWS
        ):
            store_batch()
            since = time.monotonic()
    if batch:
        store_batch()
    for items in (run.planned, run.unchanged, run.failures):
        items.sort()
