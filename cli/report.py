"""The report command."""

from datetime import date
from pathlib import Path

from ..report.html import write_report
from ..report.scope import Scope, require_runs
from ..warehouse.store import storage_errors
from ..workspace.errors import UsageError
from ..workspace.paths import Workspace
from .output import say
from .query import published


def run_report(folder: Path, day: date | None, scenario: str | None, xlsx: Path | None) -> None:
    workspace, scope = Workspace.open(folder), Scope(scenario, day and [day])
    if xlsx and (xlsx.suffix.lower() != ".xlsx" or xlsx.resolve().is_relative_to(workspace.inputs.resolve())):
        raise UsageError("--xlsx takes a name that ends in .xlsx, outside the inputs folder.")
    with published(workspace), storage_errors():
        if day or scenario:
            require_runs(workspace.plans, scope)
        say(f"Wrote {write_report(workspace, scope)}")
        if xlsx:
            from ..report.xlsx import write_workbook

            write_workbook(workspace.plans, scope, xlsx)
            say(f"Wrote {xlsx}")
