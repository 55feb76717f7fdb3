"""What surrounds the DAG in a nightly run and a backfill: the workspace's lock before it, and the summary after it."""

import signal
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date

from prefect.futures import PrefectFuture
from prefect.task_runners import ThreadPoolTaskRunner

from ..models.solving.cores import core_count
from ..tasks.audit import DateOutcomes
from ..tasks.dag_task import Output, Run
from ..tasks.load import Loaded
from ..tasks.planning.job_steps import require_solver
from ..warehouse import summaries
from ..warehouse.store import Connection, open_warehouse, storage_errors
from ..workspace.errors import FreightplanError
from ..workspace.lock import locked
from .artifacts import logging_to_prefect, show_summary, showing_input_errors
from .server.watch import flows_own_work
from .stopping import Publication, stop_was_requested, stopping_on
from .summary import PartialRunError, RunDetails

_REMARKS_SHOWN = 5

THREADS = ThreadPoolTaskRunner(max_workers=core_count())
"""The flows' own task runner, for every task but the solves and the checks."""


@contextmanager
def running(run: Run) -> Iterator[RunDetails]:
    """Holds the workspace for the block, which fills in the details that it is given, and then sums the run up.

    A run that published with failures ends in a PartialRunError, so that Prefect shows it as failed and alerts go off.
    """
    details = RunDetails(run.scenario, run.settings.currency, run.workspace.plans)
    with logging_to_prefect():
        with showing_input_errors(), flows_own_work(details), _holding_workspace(run, details) as connection:
            yield details
            _note_totals(details, run, connection)
        show_summary(details)
    if details.failures:
        error = PartialRunError(*details.failures)
        error.summary = details
        raise error


@contextmanager
def _holding_workspace(run: Run, details: RunDetails) -> Iterator[Connection]:
    """Locks the workspace and opens its warehouse. An error after the tables are published only joins the failures."""
    require_solver(run.settings)
    with storage_errors(), locked(run.workspace, run.settings.lock_wait_seconds):
        publication = Publication(run.workspace)
        try:
            with stopping_on([signal.SIGTERM], publication), open_warehouse(run.workspace) as connection:
                yield connection
        except Exception as error:
            if stop_was_requested() or not publication.has_happened():
                raise
            details.failures.append(f"the run broke off after it had published ({type(error).__name__}: {error})")


def _note_totals(details: RunDetails, run: Run, connection: Connection) -> None:
    dates = sorted(dates_covered(run, details))
    details.totals = summaries.totals(connection, run.scenario, dates)
    details.imports = summaries.last_imports(connection, run.scenario, dates)
    details.attention = summaries.needs_attention(connection, run.scenario, dates, _REMARKS_SHOWN)


def dates_covered(run: Run, details: RunDetails) -> frozenset[date]:
    """The dates that the report and the totals show: a backfill's whole range, or those that a night planned."""
    if run.is_nightly:
        return frozenset(details.planned)
    return frozenset(details.planned + details.unchanged)


def note_inputs(details: RunDetails, loaded: Loaded) -> None:
    details.inputs = loaded.report
    details.warnings += [f"Warning: {warning}" for warning in loaded.warnings]


def note_dates(details: RunDetails, stored: list[Output[DateOutcomes]]) -> None:
    """Adds what became of each date. If there were failures and no date was planned, it ends the run unpublished."""
    for batch in stored:
        details.planned += batch.value.planned
        details.unchanged += batch.value.unchanged
        details.failures += sorted(batch.value.failures)
        details.result_expectations += batch.value.expectations_run
    if details.failures and not details.planned:
        raise FreightplanError(*details.failures, "Nothing was published.")


def note_copies(details: RunDetails, copies: Mapping[str, PrefectFuture]) -> None:
    """Waits for the copies of the published tables, and adds a failure for each that could not be written."""
    for name, future in copies.items():
        error = future.result(raise_on_failure=False)
        if isinstance(error, FreightplanError):
            details.failures += error.problems
        elif error is not None:
            details.failures.append(f"{name} could not be written ({type(error).__name__}: {error})")
