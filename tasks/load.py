"""load: puts the validated inputs into the warehouse, and finds the dates on which there is something to plan."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from ..expectations.built_in.rate_sheets.lapses import validate_lapses
from ..expectations.built_in.unlikely import validate_freshness
from ..expectations.inputs import ValidatedTable
from ..expectations.user_suites.files import suites_digest
from ..expectations.validations import validations_table
from ..warehouse import plan_dates
from ..warehouse.loading import create_table
from ..warehouse.order_history import remember_lines
from ..warehouse.results import stored_fingerprints
from ..warehouse.scenario import scenario_variables
from ..warehouse.store import Connection, connect, fetch_frame
from ..workspace.config import load_settings
from ..workspace.errors import FreightplanError
from ..workspace.settings import Settings
from .dag_task import Output, Run, dag_task, value_of
from .find_files import FoundFiles
from .planning.input_report import InputReport, stored_input_report, tables_with_rows
from .planning.inputs import gather_inputs, load_inputs


@dataclass(frozen=True)
class Base:
    """The scenario base as freightplan.toml has it, whichever scenario is planned."""

    settings: Settings
    variables: dict[str, str]


@dataclass(frozen=True, kw_only=True)
class Loaded:
    """What all dates of a run need to know of the loaded inputs. It is worked out once."""

    report: InputReport
    warnings: list[str]
    variables: dict[str, str]
    """The scenario's settings, for the SQL."""
    base: Base
    tables_with_rows: frozenset[str]
    result_suites_digest: str
    line_counts: dict[date, dict[str, int]]
    """The dates to look at, in order, each with its number of order lines by handling."""
    fingerprints: dict[date, str | None]
    """A date that still has this fingerprint is up to date. One with none is planned in any case."""


@dag_task(task_run_name="load")
def load(
    run: Run, found: Output[FoundFiles], validated: Mapping[str, Output[ValidatedTable] | BaseException]
) -> Output[Loaded]:
    """Fails with the errors of all tables together, if any has one. The warehouse is then left as it was."""
    with connect(run.workspace.warehouse) as connection:
        if found.value.files:
            tables = {name: value_of(upstream) for name, upstream in validated.items()}
            load_inputs(connection, gather_inputs(found.value.files, tables), found.value.digest)
        remember_lines(connection, run.settings.currency)
        fingerprints = stored_fingerprints(connection, run.scenario)
        loaded = Loaded(
            report=stored_input_report(connection),
            warnings=_validate_as_of(connection, run),
            variables=scenario_variables(connection, run.settings),
            base=_base(connection, run),
            tables_with_rows=tables_with_rows(connection),
            result_suites_digest=suites_digest(run.workspace, results_only=True),
            line_counts=_dates_to_look_at(connection, run, set(fingerprints)),
            fingerprints=_trusted_fingerprints(run, fingerprints),
        )
    return Output(loaded)


def _base(connection: Connection, run: Run) -> Base:
    """Base, in the run's currency and time zone. If it names something that the inputs lack, the run stands in."""
    shared = {"currency": run.settings.currency, "timezone": run.settings.timezone}
    try:
        settings = load_settings(run.workspace).model_copy(update=shared)
        return Base(settings.for_planning(), scenario_variables(connection, settings))
    except FreightplanError:
        return Base(run.settings.for_planning(), scenario_variables(connection, run.settings))


def _validate_as_of(connection: Connection, run: Run) -> list[str]:
    """Completes the inputs' validations with those that depend on the date, and returns the warnings of all."""
    freshness = validate_freshness(fetch_frame(connection, "from staging.last_days"), run.last_date)
    first_date = run.last_date if run.is_nightly else run.first_date
    freshness += validate_lapses(fetch_frame(connection, "from staging.surcharge_lapses"), first_date, run.last_date)
    validations = fetch_frame(connection, "from staging.file_validations").vstack(validations_table(freshness))
    create_table(connection, "staging.input_validations", validations)
    return [warning for warnings in validations["warning"].drop_nulls() for warning in warnings.split("\n")]


def _dates_to_look_at(connection: Connection, run: Run, planned_before: set[date]) -> dict[date, dict[str, int]]:
    """The run's dates that have orders, start a forecast's period, or have results that may now be wrong."""
    line_counts = plan_dates.open_line_counts(connection, run.first_date, run.last_date)
    period_starts = plan_dates.forecast_period_starts(connection)
    dates = set(line_counts) | period_starts
    if run.is_nightly:
        dates |= plan_dates.dates_with_known_orders(connection, run.scenario, run.first_date, run.last_date)
        dates.add(run.last_date)
    else:
        dates |= planned_before
        if plan_dates.has_forecasts_ahead(period_starts, run.first_date):
            dates.add(run.first_date)
    dates_in_range = sorted(plan_date for plan_date in dates if run.first_date <= plan_date <= run.last_date)
    return {plan_date: line_counts.get(plan_date, {}) for plan_date in dates_in_range}


def _trusted_fingerprints(run: Run, fingerprints: dict[date, str | None]) -> dict[date, str | None]:
    """The stored fingerprints, without those of the dates that this run plans even if they are up to date."""
    if run.force:
        return {}
    if run.is_nightly:
        return {**fingerprints, run.last_date: None}
    return fingerprints
