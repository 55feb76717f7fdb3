"""The report command draws the report again from the published tables, and can export them to a workbook."""

from datetime import date
from pathlib import Path

from ..report.html import write_report
from ..report.scope import Scope, require_runs
from ..warehouse.store import storage_errors
from ..workspace.errors import UsageError
from ..workspace.paths import Workspace
from .output import say
from .query import open_published


def run_report(folder: Path, day: date | None, scenario: str | None, xlsx: Path | None) -> None:
    """Writes the report for one date or all, and a workbook of the same plans if `xlsx` names a file."""
    workspace = Workspace.open(folder)
    scope = Scope(scenario, dates=[day] if day else None)
    if xlsx:
        _check_workbook_path(xlsx, workspace)
    # Opening the tables gives a plain message if they are missing or cannot be read.
    with open_published(workspace), storage_errors():
        if day or scenario:
            require_runs(workspace.plans, scope)
        report_path = write_report(workspace, scope)
        say(f"Wrote {report_path}")
        if xlsx:
            from ..report.xlsx import write_workbook

            write_workbook(workspace.plans, scope, xlsx)
            say(f"Wrote {xlsx}")


def _check_workbook_path(path: Path, workspace: Workspace) -> None:
    """Refuses a path where the export could overwrite another kind of file, or an input, or be read as one."""
    is_among_inputs = path.resolve().is_relative_to(workspace.inputs.resolve())
    if path.suffix.lower() != ".xlsx" or is_among_inputs:
        raise UsageError("--xlsx takes a name that ends in .xlsx, outside the inputs folder.")
