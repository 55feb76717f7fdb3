"""From a workspace's files to validated inputs in its warehouse."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass

import polars as pl

from ...expectations.built_in.doubts import validate_doubts
from ...expectations.built_in.rate_sheets import validate_rate_sheets
from ...expectations.built_in.rate_sheets.lapses import surcharge_lapses
from ...expectations.built_in.unlikely import last_days
from ...expectations.inputs import ValidatedTable, validate_table
from ...expectations.user_suites.files import UserSuites, read_user_suites, suites_digest
from ...expectations.validations import Validation, validations_table
from ...sources.findings import Findings, merge_findings
from ...sources.mapping.input_files import digest_of, input_files
from ...sources.mapping.unread_cells import UNREAD_CELLS
from ...sources.read import FileMatches, TypedTable, empty_table, link_table, match_files
from ...sources.tables import TABLES
from ...warehouse.loading import store_inputs
from ...warehouse.store import Connection
from ...workspace.paths import Workspace
from ...workspace.settings import Reading, Settings
from ...workspace.version import version
from .input_report import REJECTED_VALUES_SHOWN, InputError, InputReport

_SETTINGS_THAT_SHAPE_READING = {"currency", "timezone", "sources", *Reading.model_fields}
_SUMMARY_COLUMNS = ("table_name", "rows_read", "rows_rejected", "rows_overridden", "rows_repeated")


@dataclass(frozen=True)
class InputFiles:
    """Which files feed which table, and the user's suites for those tables."""

    matches: FileMatches
    user_suites: UserSuites

    @property
    def table_names(self) -> list[str]:
        """The tables to read and validate, in order. One with a suite and no file counts too: it may need rows."""
        return [name for name in TABLES if name in self.matches.tables or name in self.user_suites.by_table]


@dataclass(frozen=True)
class ValidatedInputs:
    """All input tables after validation."""

    tables: dict[str, pl.DataFrame]
    """Every row of every table, with its file, its line and its `rejection`, which is null for a sound one."""
    rejected: pl.DataFrame
    """A row for each bad value."""
    summary: pl.DataFrame
    """The counts of each table."""
    findings: Findings
    validations: list[Validation]
    order_remarks: pl.DataFrame
    """The doubts about single orders, which their plans repeat."""

    def last_days(self) -> pl.DataFrame:
        """When each timetable and tariff file ends, and when the border readings do."""
        is_sound = pl.col("rejection").is_null()
        dated_tables = ("timetables", "tariffs", "border_waits")
        return last_days({name: self.tables[name].filter(is_sound) for name in dated_tables})

    def surcharge_lapses(self) -> pl.DataFrame:
        """The days on which surcharges have lapsed with no successor."""
        return surcharge_lapses(self.tables["tariffs"].filter(pl.col("rejection").is_null()))


def inputs_digest(workspace: Workspace, settings: Settings) -> str:
    """Changes whenever reading could give other rows: with the files, the suites, the settings or the code."""
    parts = (
        version(),
        settings.model_dump_json(include=_SETTINGS_THAT_SHAPE_READING),
        digest_of(input_files(workspace.inputs)),
        suites_digest(workspace),
    )
    return hashlib.sha256(" ".join(parts).encode()).hexdigest()


def find_input_files(workspace: Workspace, settings: Settings) -> InputFiles:
    return InputFiles(match_files(input_files(workspace.inputs), settings), read_user_suites(workspace))


def link_and_validate(
    files: InputFiles, name: str, typed: Mapping[str, TypedTable], earlier: Mapping[str, ValidatedTable]
) -> ValidatedTable:
    """Validates one table, once its names and local times have been settled against the earlier tables."""
    linked = link_table(name, typed, {earlier_name: table.linked for earlier_name, table in earlier.items()})
    user_suite = files.user_suites.by_table.get(name, [])
    return validate_table(linked, earlier, user_suite, files.matches.currency)


def gather_inputs(files: InputFiles, validated: Mapping[str, ValidatedTable]) -> ValidatedInputs:
    """Puts the validated tables together, with an empty one for each table that the workspace does not have."""
    tables = {}
    for name in TABLES:
        tables[name] = validated.get(name) or validate_table(empty_table(name), {}, [], files.matches.currency)
    rows = {name: table.rows for name, table in tables.items()}
    validations = [validation for table in tables.values() for validation in table.validations]
    order_remarks = pl.DataFrame()
    # A file that could not be read already stops the run, and what it holds would seem to match nothing.
    if not any(table.linked.incomplete for table in tables.values()):
        validations += validate_rate_sheets(rows, tables["tariffs"].linked.frame.get_column(UNREAD_CELLS, default=None))
        doubts = validate_doubts(rows, tables["orders"].linked.frame)
        validations += doubts.validations
        order_remarks = doubts.order_remarks
    return ValidatedInputs(
        tables=rows,
        rejected=pl.concat(table.rejected_values for table in tables.values()),
        summary=pl.DataFrame([_counts(table) for table in tables.values()], _SUMMARY_COLUMNS, orient="row"),
        findings=merge_findings([files.matches.findings, *(table.findings for table in tables.values())]),
        validations=validations,
        order_remarks=order_remarks,
    )


def load_inputs(connection: Connection, inputs: ValidatedInputs, digest: str) -> None:
    """Stores the inputs. If they cannot be planned on, it raises all their errors together, and stores nothing."""
    if inputs.findings.errors:
        error = InputError(*dict.fromkeys(inputs.findings.errors))
        error.report = InputReport(
            summary=inputs.summary.filter(pl.col("rows_read") > 0),
            rejected=inputs.rejected.head(REJECTED_VALUES_SHOWN),
            notes=inputs.findings.notes,
        )
        raise error
    reports = {
        "rejected_rows": inputs.rejected,
        "load_summary": inputs.summary,
        "input_notes": pl.DataFrame({"note": inputs.findings.notes}, {"note": pl.String}),
        "file_validations": validations_table(inputs.validations),
        "order_remarks": inputs.order_remarks,
        "last_days": inputs.last_days(),
        "surcharge_lapses": inputs.surcharge_lapses(),
    }
    store_inputs(connection, inputs.tables, reports, digest)


def _counts(table: ValidatedTable) -> tuple[str, int, int, int, int]:
    """A table's row of the summary, in the order of _SUMMARY_COLUMNS."""
    return (
        table.linked.name,
        len(table.rows),
        table.rows["rejection"].count(),
        table.linked.overrides,
        table.linked.repeats,
    )
