"""The check command."""

from collections.abc import Callable
from pathlib import Path

import polars as pl

from ..sources.findings import where
from ..tasks.inputs import validated_inputs
from ..workspace.config import load_settings
from ..workspace.paths import Workspace
from .output import say, show_table

_MOST_LISTED_ALIKE = 1000


def show_rejected(rejected: pl.DataFrame, write: Callable[[str, str], None]) -> None:
    for file, line, column, reason in rejected.select("file", "line", "column_name", "reason").iter_rows():
        write(f"Rejected: {where(file, line, column)}: {reason}", "yellow")


def check_workspace(folder: Path) -> bool:
    """Whether all is well. Nothing is written."""
    workspace = Workspace.open(folder)
    inputs = validated_inputs(workspace, load_settings(workspace))
    summary = inputs.summary.filter(pl.col("rows_read") > 0)
    if len(summary):
        counts = summary.select("table_name", "rows_read", "rows_rejected", "rows_overridden")
        show_table(["table", "rows", "rejected", "overridden"], counts.iter_rows())
    for note in inputs.findings.notes:
        say(f"Note: {note}")
    for (file, column), alike in inputs.rejected.group_by("file", "column_name", maintain_order=True):
        show_rejected(alike.head(_MOST_LISTED_ALIKE), say)
        if more := len(alike[_MOST_LISTED_ALIKE:]):
            say(f"Rejected: {where(file, None, column)}: {more:,} more values.", "yellow")
    errors = dict.fromkeys(inputs.findings.errors)
    for error in errors:
        say(f"Error: {error}", "red")
    rejected = summary["rows_rejected"].sum()
    if errors:
        say("A run would stop at the errors above.", "bold")
    elif rejected:
        say(f"Rows rejected: {rejected:,}. A run would go on without them.", "bold")
    elif len(summary) and inputs.findings.notes:
        say("No problems found. Read the notes, though: a column or file that is not read plays no part.", "bold")
    else:
        say(
            "No problems found." if len(summary) else f"There are no rows yet. Put your files in {workspace.inputs}",
            "bold",
        )
    return not errors and not rejected
