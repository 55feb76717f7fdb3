"""network <date>: builds what one plan date sees, and says which of its jobs must be solved."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from prefect.futures import PrefectFuture

from ..warehouse.day_tables import DayTables
from ..warehouse.results import earlier_results
from ..warehouse.store import Connection, connect
from .dag_task import Output, Run, dag_task
from .jobs.result_tables import Tables
from .load import Loaded
from .planning.day import Day, gather_day, settings_as_json


class SolveKey(NamedTuple):
    """Identifies a problem to solve. Dates that pose a cached job the same problem share a key, and so one solve."""

    job_name: str
    problem: date | str
    """The plan date, or for a cached job its fingerprint."""


@dataclass(frozen=True)
class Network:
    """A plan date whose results are missing or stale."""

    day: Day
    fingerprint: str
    base_inputs: str
    """A digest of the inputs as base sees them. Two runs of a date can be compared only if they share it."""
    base_settings: str
    solve_keys: list[SolveKey]
    """One for each of the date's jobs."""
    cached: dict[SolveKey, Tables]
    """The results that an earlier run stored for some of those."""


@dag_task(task_run_name="network {plan_date}")
def network(run: Run, loaded: Output[Loaded], plan_date: date) -> Output[Network | None]:
    """Gives None if the date's stored results are up to date."""
    inputs = loaded.value
    with connect(run.workspace.warehouse) as connection:
        day = gather_day(DayTables(connection, plan_date, inputs.variables), run.settings, inputs.tables_with_rows)
        base_settings = settings_as_json(inputs.base.settings)
        base_inputs = _base_day(connection, inputs, day).order_inputs_digest()
        # A change that only base sees makes a scenario stale too, or the two could never be compared again.
        fingerprint = day.fingerprint(f"{inputs.result_suites_digest} {base_inputs} {base_settings}")
        if fingerprint == inputs.fingerprints.get(plan_date):
            return Output(None)
        solve_keys = [SolveKey(job_name, day.job_fingerprint(job_name) or plan_date) for job_name in day.job_names]
        cached = _cached_results(connection, run, solve_keys)
        return Output(Network(day, fingerprint, base_inputs, base_settings, solve_keys, cached))


def _base_day(connection: Connection, inputs: Loaded, day: Day) -> Day:
    """What base sees of the date's orders. That is the day itself, unless a scenario or --set changes a setting."""
    if day.settings == inputs.base.settings:
        return day
    day_tables = DayTables(connection, day.plan_date, inputs.base.variables)
    return gather_day(day_tables, inputs.base.settings, input_tables=frozenset())


def problems_to_solve(networks: Iterable[PrefectFuture]) -> Iterator[tuple[SolveKey, Output[Network]]]:
    """Each problem that has no cached results, once, with the first network that poses it, as soon as that is built."""
    seen_keys: set[SolveKey] = set()
    for future in networks:
        built = future.result(raise_on_failure=False)
        if not isinstance(built, Output) or built.value is None:  # The date failed, or is up to date.
            continue
        for key in built.value.solve_keys:
            if key not in built.value.cached and key not in seen_keys:
                seen_keys.add(key)
                yield key, built


def _cached_results(connection: Connection, run: Run, solve_keys: list[SolveKey]) -> dict[SolveKey, Tables]:
    """The stored results of each cached job that has been solved before. A forced run takes only its own."""
    not_before = run.started_at if run.force else None
    cached = {}
    for key in solve_keys:
        if isinstance(key.problem, str):
            tables = earlier_results(connection, key.job_name, key.problem, not_before)
            if tables:
                cached[key] = tables
    return cached
