"""The check command."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path

import polars as pl

from ..expectations.built_in.rate_sheets.lapses import validate_lapses
from ..expectations.built_in.unlikely import validate_freshness
from ..expectations.data_docs import write_data_docs
from ..sources.findings import where
from ..tasks.planning.direct import validated_inputs
from ..tasks.planning.inputs import ValidatedInputs
from ..warehouse.store import storage_errors
from ..workspace.config import load_settings
from ..workspace.paths import Workspace
from ..workspace.zones import zone
from .map_hints import map_hints
from .output import say, show_table

_MOST_LISTED_FOR_A_COLUMN = 1000


def check_workspace(folder: Path, with_data_docs: bool) -> bool:
    """Lists every problem of the inputs, and returns whether all rows can be used. Only the Data Docs are written."""
    workspace = Workspace.open(folder)
    workspace.require_writable_path()
    settings = load_settings(workspace)
    inputs = validated_inputs(workspace, settings)
    today = datetime.now(zone(settings.timezone)).date()
    validations = inputs.validations + validate_freshness(inputs.last_days(), today)
    validations += validate_lapses(inputs.surcharge_lapses(), today, today)
    warnings = [warning for validation in validations for warning in validation.warnings]

    counts = inputs.summary.filter(pl.col("rows_read") > 0)
    if len(counts):
        all_rows = pl.col("rows_read") + pl.col("rows_overridden") + pl.col("rows_repeated")
        rows = counts.select("table_name", all_rows, "rows_rejected", "rows_overridden", "rows_repeated").iter_rows()
        show_table(["table", "rows", "rejected", "overridden", "repeated"], rows)
    for note in inputs.findings.notes:
        say(f"Note: {note}")
    for warning in warnings:
        say(f"Warning: {warning}", "yellow")
    _show_rejected_by_column(inputs.rejected)
    for error in dict.fromkeys(inputs.findings.errors):
        say(f"Error: {error}", "red")
    for hint in map_hints(folder, workspace, inputs.findings):
        say(hint)
    say(_verdict(workspace, inputs, warnings), "bold")
    if with_data_docs:
        with storage_errors():
            say(f"Data Docs: {write_data_docs(workspace, validations)}")
    return not inputs.findings.errors and inputs.rejected.is_empty()


def show_rejected(rejected: pl.DataFrame, write: Callable[[str, str], None]) -> None:
    """Prints a line for each bad value, through `say` or `tell`."""
    for file, line, column, reason in rejected.select("file", "line", "column_name", "reason").iter_rows():
        write(f"Rejected: {where(file, line, column)}: {reason}", "yellow")


def _show_rejected_by_column(rejected: pl.DataFrame) -> None:
    """Lists the bad values of each file's column, up to a limit, so that one wrong column cannot bury the others."""
    for (file, column), values in rejected.group_by("file", "column_name", maintain_order=True):
        show_rejected(values.head(_MOST_LISTED_FOR_A_COLUMN), say)
        not_listed = len(values) - _MOST_LISTED_FOR_A_COLUMN
        if not_listed > 0:
            say(f"Rejected: {where(file, None, column)}: {not_listed:,} more values.", "yellow")


def _verdict(workspace: Workspace, inputs: ValidatedInputs, warnings: list[str]) -> str:
    """The closing line, which says what a run would make of these inputs."""
    rejected_rows = inputs.summary["rows_rejected"].sum()
    if inputs.findings.errors:
        return "A run would stop at the errors above."
    if rejected_rows:
        return f"Rows rejected: {rejected_rows:,}. A run would go on without them."
    if inputs.summary["rows_read"].sum() == 0:
        return f"There are no rows yet. Put your files in {workspace.inputs}"
    if warnings:
        return "No problems found that would stop a run or reject a row. Read the warnings, though."
    if inputs.findings.notes:
        return "No problems found. Read the notes, though: a column or file that is not read plays no part."
    return "No problems found."
