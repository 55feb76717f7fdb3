"""The DAG that a nightly run and a backfill share.

find files → read <table> → validate <table> → load → network <date> → solve <job> <date> → check <job> <date>
                                                                                                   ↓
                                   report, parquet, postgres ← publish ← marts ← store ← audit ←───┘
"""

from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import Any

from prefect.client.schemas.objects import State
from prefect.futures import PrefectFuture

from ..sources.read import reads_needed, tables_referred_to
from ..tasks.audit import DateOutcomes, audit
from ..tasks.check import check
from ..tasks.dag_task import Output, Run, allow_failure
from ..tasks.find_files import find_files
from ..tasks.jobs import JOBS
from ..tasks.load import Loaded, load
from ..tasks.marts import marts
from ..tasks.network import SolveKey, network, problems_to_solve
from ..tasks.parquet import parquet
from ..tasks.postgres import postgres
from ..tasks.publish import publish
from ..tasks.read import read
from ..tasks.report import report
from ..tasks.solve import solve
from ..tasks.store import store
from ..tasks.validate import validate
from .batches import batch_label, date_batches
from .running import dates_covered, note_copies, note_dates, note_inputs
from .solvers import Solvers
from .summary import RunDetails


def run_dag(run: Run, solvers: Solvers, details: RunDetails, after: list[State]) -> None:
    """Loads the inputs, plans each date that is missing or stale, and publishes. It notes the outcome in `details`."""
    loaded = load_inputs(run, after)
    note_inputs(details, loaded.value)
    batches = date_batches(loaded.value.line_counts, solvers.workers, run.scenario)
    stored = [plan_dates(run, loaded, dates, solvers) for dates in batches]
    note_dates(details, stored)
    published = publish(run, marts(run, wait_for=[loaded, *stored]))
    note_copies(details, copy_published_tables(run, published, dates_covered(run, details)))


def load_inputs(run: Run, after: list[State]) -> Output[Loaded]:
    """Reads the tables side by side if any file has changed, and validates each after those whose names it uses."""
    found = find_files(run, wait_for=allow_failure(after))
    reads = {table: read.submit(table, found) for table in found.value.tables_to_read}
    validated: dict[str, PrefectFuture] = {}
    for table in reads:
        needed_reads = {name: reads[name] for name in reads_needed(table) if name in reads}
        earlier = {name: validated[name] for name in tables_referred_to(table) if name in validated}
        validated[table] = validate.submit(table, found, allow_failure(needed_reads), allow_failure(earlier))
    return load(run, found, allow_failure(validated))


def plan_dates(run: Run, loaded: Output[Loaded], dates: list[date], solvers: Solvers) -> Output[DateOutcomes]:
    """Plans some dates side by side, and stores them. A date or a job that fails stops no other."""
    networks = {plan_date: network.submit(run, loaded, plan_date) for plan_date in dates}
    jobs = solve_and_check(networks.values(), solvers)
    audited = audit(batch_label(dates), run, allow_failure(networks), allow_failure(jobs), return_state=True)
    return store(batch_label(dates), run, allow_failure(audited))


def solve_and_check(networks: Iterable[PrefectFuture], solvers: Solvers) -> dict[SolveKey, State]:
    """The last state of each job: that of its check, or of its solve if that failed or the job has no checker."""
    problems = {}
    jobs = {}
    for key, built in problems_to_solve(networks):
        problems[key] = built
        jobs[key] = solvers.submit(solve, job=key.job_name, network=built)
    for key, built in problems.items():
        if JOBS[key.job_name].check and solvers.final_state(jobs[key]).is_completed():
            jobs[key] = solvers.submit(check, job=key.job_name, network=built, solution=jobs[key])
    return {key: solvers.final_state(future) for key, future in jobs.items()}


def copy_published_tables(run: Run, published: Output[Path], dates: frozenset[date]) -> dict[str, PrefectFuture]:
    """Starts the tasks that read the published file, by what each writes. If one fails, the others go on."""
    after_publish: dict[str, Any] = {"wait_for": [published]}  # Prefect's type hints for submit leave this out.
    copies = {
        "the report": report.submit(run, dates, **after_publish),
        "the Parquet copy": parquet.submit(run, **after_publish),
    }
    if run.settings.publish.postgres_url:
        copies["the PostgreSQL copy"] = postgres.submit(run, **after_publish)
    return copies
