"""Starts the flows from the command line.

It imports the large libraries late, because Prefect's temporary server should be starting while they load.
"""

from __future__ import annotations

import gc
import importlib
import logging
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from ..flows.server.connection import describe_lost_server, head_start, prefect_server
from ..flows.server.watch import ServerSilent, ServerWatch, is_from_a_lost_server
from ..flows.stopping import (
    Publication,
    exit_status,
    exit_within,
    stop_was_requested,
    stopping_on,
)
from ..workspace.config import load_settings
from ..workspace.errors import FreightplanError
from ..workspace.lock import locked
from ..workspace.paths import Workspace
from .output import tell

if TYPE_CHECKING:
    from ..flows.summary import RunDetails

_SECONDS_TO_EXIT_WITHOUT_PREFECT = 1

_prefect_has_failed = threading.Event()


def run_flow(flow_name: str, folder: Path, scenario: str, overrides: list[str], **parameters: Any) -> RunDetails:
    """Runs the flow `nightly` or `backfill` once."""
    with ready_to_run(flow_name, folder, scenario, overrides) as workspace:
        return call_flow(flow_name, workspace, scenario=scenario, overrides=overrides, **parameters)


@contextmanager
def ready_to_run(flow_name: str, folder: Path, scenario: str, overrides: list[str]) -> Iterator[Workspace]:
    """Holds the workspace's lock and a Prefect server for the block, in which `call_flow` may run any number of times.

    Bad settings, a busy workspace and a newer warehouse are refused first, because Prefect takes seconds to start.
    """
    workspace = Workspace.open(folder)
    workspace.require_writable_path()
    settings = load_settings(workspace, scenario, overrides)
    own_server = head_start()
    from ..warehouse.store import require_known_format, storage_errors

    with storage_errors(), locked(workspace, settings.lock_wait_seconds):
        if workspace.warehouse.exists():
            require_known_format(workspace)
        publication = Publication(workspace)
        try:
            with stopping_on([signal.SIGTERM, signal.SIGINT], publication), ExitStack() as on_exit:
                with _making_lasting_objects():
                    import_libraries = partial(_import_slow_libraries, flow_name)
                    on_exit.enter_context(prefect_server(own_server, meanwhile=import_libraries))
                yield workspace
        except BaseException as error:
            _exit_if_stopped_or_published(error, publication)
            raise


@contextmanager
def _making_lasting_objects() -> Iterator[None]:
    """Keeps the garbage collector from searching what the block makes, now or later. The libraries' objects last."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _exit_if_stopped_or_published(error: BaseException, publication: Publication) -> None:
    """Ends the command where an error's usual message or status would mislead.

    A stop is no fault, whatever error it has turned into. And status 1 must mean that the tables have not changed.
    """
    has_published = publication.has_happened()
    if not stop_was_requested():
        if not has_published:
            return
        tell(f"Failed, after the tables were published: {error}", "red")
    sys.exit(exit_status(has_published, has_failures=True))


def call_flow(flow_name: str, workspace: Workspace, **parameters: Any) -> RunDetails:
    """Runs a flow, and returns its summary. One that published with some failures returns too, and lists them there."""
    from ..flows.summary import PartialRunError

    flow = _imported_flow(flow_name)
    watch = ServerWatch()
    try:
        with watch.around_flow():
            return flow(str(workspace.root), **parameters)
    except PartialRunError as error:
        return cast("RunDetails", error.summary)
    except (ServerSilent, Exception) as error:
        is_from_our_own_work = error is watch.error or isinstance(error, FreightplanError)
        if is_from_our_own_work or stop_was_requested():
            raise
        return _outcome_without_prefect(watch, error)


def _outcome_without_prefect(watch: ServerWatch, error: BaseException) -> RunDetails:
    """Returns or raises what came of the flow's own work, where Prefect failed before or after it."""
    if is_from_a_lost_server(error):
        problem = describe_lost_server()
    else:
        problem = f"Prefect could not record the run ({type(error).__name__}: {error})."
    _prefect_has_failed.set()
    if watch.details:
        watch.details.warnings.append(f"Warning: {problem} The tables are published, but Prefect may not show that.")
        return watch.details
    if watch.error:
        tell(f"Warning: {problem}", "yellow")
        raise watch.error
    raise FreightplanError(f"{problem} Nothing was published.")


def hurry_exit_if_prefect_has_failed(status: int) -> None:
    """As the process ends, Prefect would try for minutes to send its last events to a server that is gone."""
    if _prefect_has_failed.is_set():
        sys.stdout.flush()
        exit_within(_SECONDS_TO_EXIT_WITHOUT_PREFECT, status)


def _import_slow_libraries(flow_name: str) -> None:
    """Imports what the flow will need, to use the seconds in which Prefect's server starts."""
    from ..tasks.planning.warm_up import warm_up

    _imported_flow(flow_name)
    warm_up()


def serve_flows(folder: Path, cron: str, border_cron: str, scenario: str, overrides: list[str]) -> None:
    """Runs the nightly flow on `cron` until it is stopped, and fetches any border feed on `border_cron`.

    Bad settings are refused before Prefect is imported.
    """
    workspace = Workspace.open(folder)
    settings = load_settings(workspace, scenario, overrides)
    from ..flows.server.schedules import serve_workspace

    serve_workspace(workspace, settings, cron, border_cron, scenario, overrides)


def _imported_flow(name: str) -> Any:
    """Imports a flow, and with it Prefect, which the quick commands must not wait for."""
    module = importlib.import_module(f"..flows.{name}", __package__)
    _silence_prefect_on_the_console()
    return getattr(module, name)


def _silence_prefect_on_the_console() -> None:
    """Prefect's log still reaches its server. On the console it would repeat our messages, with tracebacks."""
    from prefect.logging.configuration import ensure_logging_setup

    ensure_logging_setup()
    if os.environ.get("FREIGHTPLAN_DEBUG"):
        return
    for name in ("", *logging.root.manager.loggerDict):
        for handler in logging.getLogger(name).handlers:
            if isinstance(handler, logging.StreamHandler):
                handler.setLevel(logging.CRITICAL + 1)
