"""The DAG's steps, called one after another with no Prefect, for the commands that must answer at once."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import date

from ...expectations.inputs import ValidatedTable
from ...sources.read import read_table
from ...warehouse.day_tables import DayTables
from ...warehouse.loading import holds_inputs
from ...warehouse.scenario import scenario_variables
from ...warehouse.store import Connection, connect, migrate, open_warehouse, storage_errors
from ...workspace.lock import BusyError, locked
from ...workspace.paths import UnusablePathError, Workspace
from ...workspace.settings import Settings
from .day import Day, gather_day
from .day_results import DayResults, day_results
from .input_report import tables_with_rows
from .inputs import ValidatedInputs, find_input_files, gather_inputs, inputs_digest, link_and_validate, load_inputs
from .job_steps import check_job, crashed_job_tables, solve_job

log = logging.getLogger(__name__)


def validated_inputs(workspace: Workspace, settings: Settings) -> ValidatedInputs:
    """Reads and validates every table, and stores nothing."""
    log.info("Reading and validating the inputs")
    files = find_input_files(workspace, settings)
    typed = {name: read_table(files.matches, name) for name in files.table_names}
    validated: dict[str, ValidatedTable] = {}
    for name in files.table_names:
        validated[name] = link_and_validate(files, name, typed, validated)
    return gather_inputs(files, validated)


@contextmanager
def current_inputs(workspace: Workspace, settings: Settings) -> Iterator[Connection]:
    """A connection to today's inputs, which are read again only if they have changed.

    If a run holds the warehouse, or it cannot be written, they are loaded into memory instead.
    """
    with storage_errors(), ExitStack() as stack:
        try:
            stack.enter_context(locked(workspace, wait_seconds=0))
            connection = stack.enter_context(open_warehouse(workspace))
        except (BusyError, OSError, UnusablePathError):
            connection = stack.enter_context(connect(":memory:"))
            migrate(connection, from_version=0)
        digest = inputs_digest(workspace, settings)
        if not holds_inputs(connection, digest):
            load_inputs(connection, validated_inputs(workspace, settings), digest)
        yield connection


def day_of(connection: Connection, settings: Settings, plan_date: date, lines_query: str | None = None) -> Day:
    """What a plan date sees. With `lines_query` in the place of its orders, only the job for those lines runs."""
    day_tables = DayTables(connection, plan_date, scenario_variables(connection, settings))
    input_tables = frozenset() if lines_query else tables_with_rows(connection)
    return gather_day(day_tables, settings, input_tables, lines_query)


def plan_day(day: Day) -> DayResults:
    """Solves and checks each of the date's jobs. One that crashes leaves its orders unplanned, as in the DAG."""
    tables_by_job = {}
    for job_name in day.job_names:
        try:
            tables_by_job[job_name] = check_job(day, job_name, solve_job(day, job_name))
        except Exception as error:
            log.debug("The %s job crashed", job_name, exc_info=True)
            tables_by_job[job_name] = crashed_job_tables(day, job_name, error)
    return day_results(day, tables_by_job)
