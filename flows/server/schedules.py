"""Runs the flows on schedules, with no work pool."""

import hashlib
import logging
import re
from typing import Any

from prefect import serve
from prefect.schedules import Cron, Schedule
from prefect.types.entrypoint import EntrypointType

from ...workspace.errors import UsageError
from ...workspace.paths import Workspace
from ...workspace.settings import Settings
from ..backfill import backfill
from ..border_fetch import border_fetch
from ..nightly import nightly
from .connection import head_start, prefect_server

log = logging.getLogger(__name__)


def serve_workspace(
    workspace: Workspace, settings: Settings, cron: str, border_cron: str, scenario: str, overrides: list[str]
) -> None:
    """Deploys the workspace's flows, and runs them when they are due, until it is interrupted."""
    name = _deployment_name(workspace)
    folder = {"workspace": str(workspace.root)}
    planning = {**folder, "scenario": scenario, "overrides": overrides}
    served: list[tuple[Any, Schedule | None, dict[str, Any]]] = [
        (nightly, _schedule(cron, settings.timezone), planning),
        (backfill, None, planning),
    ]
    if settings.border.feed_url:
        served.append((border_fetch, _schedule(border_cron, settings.timezone), folder))
    with prefect_server(head_start(scheduling=True)):
        deployments = [
            flow.to_deployment(
                name, schedule=schedule, parameters=parameters, entrypoint_type=EntrypointType.MODULE_PATH
            )
            for flow, schedule, parameters in served
        ]
        log.info("Serving the deployment '%s' at '%s', %s time. Stop with Ctrl-C.", name, cron, settings.timezone)
        serve(*deployments, print_starting_message=False)


def _deployment_name(workspace: Workspace) -> str:
    """The folder's name and a digest of its path, as two workspaces may share a server and a folder name."""
    folder_name = re.sub(r"[^A-Za-z0-9]+", "-", workspace.root.name)
    path_digest = hashlib.sha256(bytes(workspace.root)).hexdigest()[:6]
    return f"{folder_name}-{path_digest}"


def _schedule(cron: str, timezone: str) -> Schedule:
    """Prefect's schedule for a cron expression in the workspace's time zone, which it must know by name."""
    if timezone.startswith(("UTC+", "UTC-")):
        raise UsageError("A schedule needs a named timezone in freightplan.toml, such as America/Mexico_City.")
    try:
        return Cron(cron, timezone=timezone)
    except ValueError:
        raise UsageError(f"'{cron}' is not a cron expression. For 02:00 each night, write '0 2 * * *'.") from None
