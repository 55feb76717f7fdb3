"""audit: puts each date's results together, and runs Great Expectations on them before they are stored."""

import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, date, datetime

import polars as pl
from prefect.runtime import flow_run

from ..expectations.results import validate_results, withholding_reason
from ..expectations.user_suites.files import read_user_suites
from ..expectations.validations import Validation, validations_table
from ..warehouse.results import as_stored
from ..warehouse.store import connect
from ..workspace.errors import FreightplanError
from .dag_task import FailedOutput, Output, Run, dag_task, output_or_failure, value_of
from .jobs.result_tables import Tables, warnings_table
from .network import Network, SolveKey
from .planning.day import settings_as_json
from .planning.day_results import DayResults, concatenate, day_results
from .planning.job_steps import crashed_job_tables

JobOutputs = Mapping[SolveKey, Output[Tables] | BaseException]


@dataclass
class DateOutcomes:
    """What became of some plan dates."""

    planned: list[date] = field(default_factory=list)
    unchanged: list[date] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    """A line for each date or job that failed. A date on which only some jobs failed is planned too."""
    expectations_run: int = 0


@dataclass(frozen=True)
class Audited:
    outcomes: DateOutcomes
    tables: Tables
    """The results of the planned dates."""
    validations: dict[date, pl.DataFrame]
    """What the suites found on each date, including those that they withheld."""
    planned_lines: list[pl.DataFrame]
    """The order lines of each planned date."""


@dag_task(task_run_name="audit {label}")
def audit(
    label: str, run: Run, networks: Mapping[date, Output[Network | None] | BaseException], jobs: JobOutputs
) -> Output[Audited]:
    """Fails if a date's results break a critical expectation. That date is withheld, and the others are passed on."""
    outcomes = DateOutcomes()
    tables_by_date = _tables_by_date(run, networks, jobs, outcomes)
    validations = _validate(run, tables_by_date)
    withheld = []
    for plan_date, date_validations in validations.items():
        outcomes.expectations_run += len(date_validations)
        reason = withholding_reason(date_validations)
        if reason:
            withheld.append(f"{plan_date}: {reason}")
            del tables_by_date[plan_date]
    outcomes.planned = list(tables_by_date)
    outcomes.failures += withheld
    warnings = [_warnings(tables, validations[plan_date]) for plan_date, tables in tables_by_date.items()]
    validation_rows = {
        plan_date: _validation_rows(run, plan_date, date_validations, tables_by_date.get(plan_date))
        for plan_date, date_validations in validations.items()
    }
    planned_lines = [_planned_lines(networks[plan_date], tables) for plan_date, tables in tables_by_date.items()]
    audited = Audited(outcomes, concatenate([*tables_by_date.values(), *warnings]), validation_rows, planned_lines)
    return output_or_failure(audited, withheld)


def _tables_by_date(
    run: Run, networks: Mapping[date, Output[Network | None] | BaseException], jobs: JobOutputs, outcomes: DateOutcomes
) -> dict[date, Tables]:
    """The result tables of each date that has any. The up-to-date dates and the failures are added to `outcomes`."""
    tables_by_date = {}
    used_keys: set[SolveKey] = set()
    for plan_date, upstream in networks.items():
        try:
            network = value_of(upstream)
            if network is None:
                outcomes.unchanged.append(plan_date)
                continue
            results = day_results(network.day, _tables_by_job(network, jobs, used_keys))
        except Exception as error:
            is_for_users = isinstance(error, FreightplanError | OSError)
            outcomes.failures.append(f"{plan_date}: {error if is_for_users else f'{type(error).__name__}: {error}'}")
            continue
        outcomes.failures += [f"{plan_date}: {failure}" for failure in results.failures]
        tables_by_date[plan_date] = _marked_with_run(run, network, results)
    return tables_by_date


def _tables_by_job(network: Network, jobs: JobOutputs, used_keys: set[SolveKey]) -> dict[str, Tables]:
    """The tables of each of a date's jobs. `used_keys` gathers the solves that an earlier date has already counted."""
    tables_by_job = {}
    for key in network.solve_keys:
        if key in network.cached:
            tables = network.cached[key]
        elif isinstance(output := jobs[key], Output | FailedOutput):
            tables = output.value
        else:
            tables = crashed_job_tables(network.day, key.job_name, output)
        if isinstance(key.problem, str):
            tables = _marked_as_cached(tables, key.problem, reused=key in network.cached or key in used_keys)
        used_keys.add(key)
        tables_by_job[key.job_name] = tables
    return tables_by_job


def _marked_as_cached(tables: Tables, fingerprint: str, reused: bool) -> Tables:
    """Gives a cached job's `solves` the fingerprint by which later runs find them. A reused solve took no time."""
    if "solves" not in tables:
        return tables
    seconds = pl.lit(0.0) if reused else pl.col("seconds")
    solves = tables["solves"].with_columns(input_fingerprint=pl.lit(fingerprint), reused=reused, seconds=seconds)
    return {**tables, "solves": solves}


def _marked_with_run(run: Run, network: Network, results: DayResults) -> Tables:
    """Adds the date's row of `runs`, and to every table the columns plan_date, scenario and run_id."""
    day = network.day
    run_row = {
        "started_at": day.started_at,
        "finished_at": datetime.now(UTC),
        "version": day.version,
        "input_fingerprint": network.fingerprint,
        "settings": settings_as_json(day.settings),
        "base_inputs": network.base_inputs,
        "base_settings": network.base_settings,
        "currency": day.settings.currency,
        "status": "partial" if results.failures else "complete",
        "flow_run_id": flow_run.id,
    }
    marks = {"plan_date": pl.lit(day.plan_date), "scenario": pl.lit(run.scenario), "run_id": pl.lit(str(uuid.uuid4()))}
    tables = {**results.tables, "runs": pl.DataFrame([run_row])}
    return {name: rows.with_columns(**marks) for name, rows in tables.items()}


def _planned_lines(built: Output[Network | None] | BaseException, tables: Tables) -> pl.DataFrame:
    """The order lines of a date that was planned, marked with its run."""
    network = value_of(built)
    assert network is not None
    lines = network.day.tables["lines"].select(
        "order_id", "product", "product_line", "line_id", "quantity", "actual_cost"
    )
    return lines.with_columns(plan_date=pl.lit(network.day.plan_date), run_id=pl.lit(tables["runs"]["run_id"].item()))


def _validate(run: Run, tables_by_date: Mapping[date, Tables]) -> dict[date, list[Validation]]:
    """Runs the suites on all the dates at once. The user's see their tables as they would be published."""
    if not tables_by_date:
        return {}
    tables = concatenate(tables_by_date.values())
    user_suites = read_user_suites(run.workspace)
    with connect(run.workspace.warehouse) as connection:
        for name in user_suites.on_results():
            tables[name] = as_stored(connection, name, tables.get(name))
    return validate_results(tables, list(tables_by_date), user_suites)


def _warnings(tables: Tables, validations: list[Validation]) -> Tables:
    """A date's further rows of `warnings`, for the expectations that failed and are not critical."""
    warnings = [(validation.table_name, text) for validation in validations for text in validation.warnings]
    run_marks = tables["runs"].select("plan_date", "scenario", "run_id")
    return {"warnings": warnings_table("audit", warnings).join(run_marks, how="cross")}


def _validation_rows(run: Run, plan_date: date, validations: list[Validation], tables: Tables | None) -> pl.DataFrame:
    """A date's rows of `validations`. A date that is withheld has no tables, and so no run_id."""
    run_id = tables["runs"]["run_id"].item() if tables else None
    return validations_table(validations).with_columns(
        plan_date=pl.lit(plan_date), scenario=pl.lit(run.scenario), run_id=pl.lit(run_id, pl.String)
    )
