"""The DAG that a nightly run and a backfill share.

find files → read <table> → validate <table> → load → network <date> → solve <job> <date> → check <job> <date>
                                                                                                   ↓
                                   report, parquet, postgres ← publish ← marts ← store ← audit ←───┘
"""

from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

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
from ..tasks.network import Network, SolveKey, network, problems_to_solve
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


class Solving(NamedTuple):
    """Some dates whose networks are built, and whose solves are under way."""

    networks: dict[date, PrefectFuture]
    problems: dict[SolveKey, Output[Network]]
    solves: dict[SolveKey, PrefectFuture]

    def has_results_to_cache(self) -> bool:
        """Whether later dates may reuse one of these solves, which they can find only once it is stored."""
        return any(JOBS[key.job_name].cached_by_settings is not None for key in self.solves)


def run_dag(run: Run, solvers: Solvers, details: RunDetails, after: list[State]) -> None:
    """Loads the inputs, plans each date that is missing or stale, and publishes. It notes the outcome in `details`."""
    loaded = load_inputs(run, after)
    note_inputs(details, loaded.value)
    stored = plan_dates(run, loaded, solvers)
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


def plan_dates(run: Run, loaded: Output[Loaded], solvers: Solvers) -> list[Output[DateOutcomes]]:
    """Plans the dates side by side, and stores them batch by batch. A date or a job that fails stops no other.

    Where it can, it starts the next batch first, so that the solvers have work during the audit and the store.
    """
    stored = []
    started_early = None
    for batch in date_batches(loaded.value.line_counts, solvers.workers, run.scenario):
        solving = started_early or start_solving(run, loaded, batch.dates, solvers)
        jobs = check_solutions(solving, solvers)
        started_early = None
        if batch.dates_to_start_early and not solving.has_results_to_cache():
            started_early = start_solving(run, loaded, batch.dates_to_start_early, solvers)
        label = batch_label(batch.dates)
        audited = audit(label, run, allow_failure(solving.networks), allow_failure(jobs), return_state=True)
        stored.append(store(label, run, allow_failure(audited)))
        del solving, jobs, audited  # Their tables would stay in memory beside those of the next batch.
    return stored


def start_solving(run: Run, loaded: Output[Loaded], dates: list[date], solvers: Solvers) -> Solving:
    """Returns once every network is built. Solves do not use the warehouse, so a store then has it to itself."""
    networks = {plan_date: network.submit(run, loaded, plan_date) for plan_date in dates}
    solving = Solving(networks, problems={}, solves={})
    for key, built in problems_to_solve(networks.values()):
        solving.problems[key] = built
        solving.solves[key] = solvers.submit(solve, job=key.job_name, network=built)
    return solving


def check_solutions(solving: Solving, solvers: Solvers) -> dict[SolveKey, State]:
    """The last state of each job: that of its check, or of its solve if that failed or the job has no checker."""
    jobs = dict(solving.solves)
    for key, built in solving.problems.items():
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
