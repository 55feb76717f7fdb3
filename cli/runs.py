"""Starts the flows from the command line, and shows how they went."""

import importlib
import logging
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, cast

from ..flows.summary import Details, PartialRunError
from ..tasks.warm_up import warm_up
from ..warehouse.store import read_format, storage_errors
from ..workspace.config import load_settings
from ..workspace.lock import locked
from ..workspace.paths import Workspace
from .check import show_rejected
from .output import say, show_table, tell

_SHOWN = 10


def _quieten_prefect() -> None:
    """Its log still reaches the server. On the console it would repeat our messages, with tracebacks."""
    from prefect.logging.configuration import ensure_logging_setup

    ensure_logging_setup()
    if not os.environ.get("FREIGHTPLAN_DEBUG"):
        loggers = (logging.getLogger(name) for name in ("", *logging.root.manager.loggerDict))
        for handler in (handler for logger in loggers for handler in logger.handlers):
            if isinstance(handler, logging.StreamHandler):
                handler.setLevel(logging.CRITICAL + 1)


@contextmanager
def running(name: str, folder: Path, scenario: str, overrides: list[str]) -> Iterator[Callable[..., Details]]:
    """Gives a function that runs the flow. What can be refused at once is, before Prefect takes seconds to start."""
    workspace = Workspace.open(folder)
    settings = load_settings(workspace, scenario, overrides)

    def flow() -> Any:
        module = importlib.import_module(f"..flows.{name}", __package__)
        _quieten_prefect()
        return getattr(module, name)

    def run(**parameters: Any) -> Details:
        try:
            return flow()(str(workspace.root), **{"scenario": scenario, "overrides": overrides} | parameters)
        except PartialRunError as error:
            return cast(Details, error.summary)

    with storage_errors(), locked(workspace, settings.lock_wait_seconds):
        if workspace.warehouse.exists():
            read_format(workspace)
        from ..flows.server import prefect_server

        with prefect_server(meanwhile=lambda: (flow(), warm_up(workspace, settings))):
            yield run


def run_flow(name: str, folder: Path, scenario: str, overrides: list[str], **parameters: Any) -> Details:
    with running(name, folder, scenario, overrides) as run:
        return run(**parameters)


def serve_flows(folder: Path, cron: str, border_cron: str, scenario: str, overrides: list[str]) -> None:
    workspace = Workspace.open(folder)
    settings = load_settings(workspace, scenario, overrides)
    from ..flows.serving import serve_workspace

    serve_workspace(workspace, settings, cron, border_cron, {"scenario": scenario, "overrides": overrides})


def show_totals(run: Details) -> None:
    if len(run.totals):
        money = (f"{name} ({run.currency})" for name in ("planned", "paid", "saving"))
        show_table(["handling", "orders", "unplanned", *money], run.totals.iter_rows())
    elif run.planned and run.imports.is_empty():
        say("There were no orders to plan. An order is planned on its order_date, and on later dates while it is open.")
    for day, status, cost, gap in run.imports.iter_rows():
        proof = "proven cheapest" if status == "optimal" else f"with a gap of {gap:.2%}"
        say(f"Imports as of {day}: {cost:,} {run.currency} over all periods, {proof}.")


def show_run(run: Details) -> int:
    """Gives the exit status."""
    if run.inputs:
        for note in run.inputs.notes[:_SHOWN]:
            tell(f"Note: {note}")
        show_rejected(run.inputs.rejected.head(_SHOWN), tell)
        rejected, overridden = (run.inputs.summary[name].sum() for name in ("rows_rejected", "rows_overridden"))
        if overridden:
            tell(f"Note: later files override {overridden:,} rows.")
        if rejected or len(run.inputs.notes) > _SHOWN:
            tell(f"Rows rejected: {rejected:,}. `freightplan check` lists every problem and note.", "yellow")
    say(run.headline(), "bold")
    show_totals(run)
    for remark in [*run.warnings, *run.remarks()]:
        (tell if remark.startswith("Warning") else say)(remark, "yellow")
    for failure in run.failures:
        tell(f"Failed: {failure}", "red")
    say(f"Published {run.published} and {run.published.with_name('parquet')}")
    say(f"Report: {run.published.with_name('report.html')}")
    return 3 if run.failures else 0
