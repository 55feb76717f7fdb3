"""Validates one input table: by its declaration, then by the user's suite, and then for unlikely values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import polars as pl

from ..sources.findings import Findings, where
from ..sources.orders.line_keys import OWN_LINE_ID, PRODUCT_LINE
from ..sources.read import LinkedTable
from ..sources.tables import TABLES
from ..sources.tables.declaration import WHOLE_ROW, Table
from .built_in.declared import declared_rules, with_helper_columns
from .built_in.known_names import KnownNames
from .built_in.unlikely import validate_rates
from .engine import run_column_suite
from .rejected_surcharges import HAS_UNKNOWN_TERMS, with_rejected_surcharges_widened
from .rejections import REJECTED_ROWS_SCHEMA, RejectionRule, bad_values, first_fault_of_each_value, with_rejection
from .row_warnings import listed_warnings
from .user_suites.files import SuiteError
from .user_suites.running import describe_failure, run_user_suite
from .validations import Expectation, Validation

MOST_REJECTED_SHARE = 0.1
REJECTED_ROWS_ALWAYS_TOLERATED = 5

_WORKED_OUT_COLUMNS = ("observed_local", HAS_UNKNOWN_TERMS, PRODUCT_LINE, OWN_LINE_ID)
"""Some tables store these beside their declared columns."""


@dataclass(frozen=True, eq=False)
class ValidatedTable:
    linked: LinkedTable
    rows: pl.DataFrame
    """Every row, with its file, its line and its `rejection`, which is null for a sound one."""
    rejected_values: pl.DataFrame
    """The table's rows of `rejected_rows`."""
    validations: list[Validation]
    findings: Findings
    """Those of reading and of validation. An error among them stops a run."""


@dataclass
class _Outcome:
    """What the suites have found in a table so far."""

    validations: list[Validation] = field(default_factory=list)
    bad_values: list[pl.DataFrame] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


def validate_table(
    linked: LinkedTable, earlier: Mapping[str, ValidatedTable], user_suite: Sequence[Expectation], currency: str
) -> ValidatedTable:
    """Marks the table's bad rows as rejected. `earlier` holds the tables whose names this one uses."""
    table = TABLES[linked.name]
    known_names = _known_names(earlier)
    rows = with_helper_columns(table, linked.frame.with_row_index("row"), known_names)
    outcome = _Outcome()
    if rows["line"].count():
        _run_declared_suite(table, rows, known_names, outcome)
    if table.name == "tariffs":
        rows = with_rejected_surcharges_widened(rows, first_fault_of_each_value(outcome.bad_values))
    # A file that could not be read already stops the run, with its real cause.
    if user_suite and not linked.incomplete:
        _run_user_suite(table, _sound(rows, outcome), user_suite, outcome)
    if table.name == "tariffs" and len(rows):
        outcome.validations.append(validate_rates(_sound(rows, outcome), currency))

    rejected_values = first_fault_of_each_value(outcome.bad_values)
    findings = linked.findings.copy()
    findings.errors += outcome.errors + _too_many_rejected(table, len(rows), rejected_values)
    stored_columns = [name for name in (*table.by_name, *_WORKED_OUT_COLUMNS, "file", "line") if name in rows.columns]
    return ValidatedTable(
        linked=linked,
        rows=with_rejection(rows, rejected_values).select(*stored_columns, "rejection"),
        rejected_values=rejected_values.select(*REJECTED_ROWS_SCHEMA),
        validations=outcome.validations,
        findings=findings,
    )


def _known_names(earlier: Mapping[str, ValidatedTable]) -> dict[str, KnownNames]:
    """The lists of known names, by domain. A table lists them only if the user gave it rows, and all could be read."""
    lists = {}
    for table_name, table in earlier.items():
        domain = TABLES[table_name].lists
        if domain and table.rows["line"].count() and not table.linked.incomplete:
            is_sound = table.rows["rejection"].is_null()
            names = table.rows[domain]
            lists[domain] = KnownNames(table_name, names.filter(is_sound).to_list(), set(names.filter(~is_sound)))

    zones = earlier.get("zones")
    if zones and zones.linked.incomplete:  # Any name may be a zone of the file that could not be read.
        lists.pop("location", None)
    if zones and len(zones.rows) and "location" in lists:
        lists["location"] = replace(lists["location"], zones=zones.rows)
    return lists


def _sound(rows: pl.DataFrame, outcome: _Outcome) -> pl.DataFrame:
    """The rows in which no suite has found a bad value so far."""
    for found in outcome.bad_values:
        rows = rows.filter(~pl.col("row").is_in(found["row"].implode()))
    return rows


def _run_declared_suite(
    table: Table, rows: pl.DataFrame, known_names: Mapping[str, KnownNames], outcome: _Outcome
) -> None:
    """Adds the results of the built-in suite to the outcome. An expectation that several rules share runs once."""
    rules = list(declared_rules(table, rows, known_names))
    suite = list(dict.fromkeys(rule.expectation for rule in rules))
    validations = run_column_suite(table.name, rows, suite)
    unexpected_rows = {validation.expectation: validation.unexpected_rows for validation in validations}
    outcome.validations += validations
    for rule in rules:
        positions = unexpected_rows[rule.expectation]
        if positions:
            outcome.bad_values.append(bad_values(table, rows[list(positions)], rule))


def _run_user_suite(table: Table, rows: pl.DataFrame, suite: Sequence[Expectation], outcome: _Outcome) -> None:
    """Adds the results of the user's suite to the outcome. It sees the columns that are published.

    A critical failure rejects the rows that it names, or stops the run if it names none. Any other failure warns.
    """
    try:
        validations = run_user_suite(table.name, rows.select(*table.by_name, "file", "line"), suite)
    except SuiteError as error:
        outcome.errors += error.problems
        return
    for validation in validations:
        if validation.is_critical_failure and validation.unexpected_rows:
            failing_rows = rows[list(validation.unexpected_rows)]
            outcome.bad_values.append(bad_values(table, failing_rows, _user_rule(validation.expectation)))
        elif validation.is_critical_failure:
            outcome.errors.append(f"{describe_failure(validation)} Mend the table, or change the suite.")
        elif not validation.success:
            validation = replace(validation, warnings=_user_warnings(rows, validation))
        outcome.validations.append(validation)


def _user_rule(expectation: Expectation) -> RejectionRule:
    reason = f"{_fails(expectation)} Mend it, or change the suite."
    return RejectionRule(expectation, expectation.column_name or WHOLE_ROW, lambda _rows: pl.lit(reason))


def _user_warnings(rows: pl.DataFrame, validation: Validation) -> list[str]:
    """The warnings for a failure that is not critical: one for each row that it names, or else one for the table."""
    expectation = validation.expectation

    def describe(row: Mapping) -> str:
        return f"{where(row['file'], row['line'], expectation.column_name)}: it {_fails(expectation)}"

    return listed_warnings(rows, validation, describe) or [describe_failure(validation)]


def _fails(expectation: Expectation) -> str:
    return f"fails {expectation.suite}: {expectation.description.rstrip('.')}."


def _too_many_rejected(table: Table, row_count: int, rejected_values: pl.DataFrame) -> list[str]:
    """An error if so many rows are rejected that the file is more likely misread than flawed, and else nothing."""
    rejected_count = rejected_values["row"].n_unique()
    if rejected_count <= max(REJECTED_ROWS_ALWAYS_TOLERATED, MOST_REJECTED_SHARE * row_count):
        return []
    first = rejected_values.row(0, named=True)
    return [
        f"{table.name}: {rejected_count:,} of {row_count:,} rows are rejected, which is more than "
        f"{MOST_REJECTED_SHARE:.0%}. `freightplan check` lists them. The first is "
        f"{where(first['file'], first['line'], first['column_name'])}: {first['reason']}"
    ]
