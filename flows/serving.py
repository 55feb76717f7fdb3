"""Runs the flows on schedules with no work pool."""

import hashlib
import logging
import re
from typing import Any

from prefect import serve
from prefect.schedules import Cron
from prefect.types.entrypoint import EntrypointType

from ..workspace.errors import UsageError
from ..workspace.paths import Workspace
from ..workspace.settings import Settings
from .backfill import backfill
from .border_fetch import border_fetch
from .nightly import nightly
from .server import prefect_server

log = logging.getLogger(__name__)


def serve_workspace(
    workspace: Workspace, settings: Settings, cron: str, border_cron: str, planning: dict[str, Any]
) -> None:
    """Until it is interrupted. `planning` holds the scenario and the overrides."""
    # Two workspaces may share a server and a folder name.
    name = (
        f"{re.sub(r'[^A-Za-z0-9]+', '-', workspace.root.name)}-{hashlib.sha256(bytes(workspace.root)).hexdigest()[:6]}"
    )
    place = {"workspace": str(workspace.root)}
    served: list[tuple[Any, Any, dict[str, Any]]] = [
        (nightly, _schedule(cron, settings.timezone), place | planning),
        (backfill, None, place | planning),
    ]
    if settings.border.feed_url:
        served.append((border_fetch, _schedule(border_cron, settings.timezone), place))
    with prefect_server(scheduling=True):
        deployments = [
            flow.to_deployment(
                name, schedule=schedule, parameters=parameters, entrypoint_type=EntrypointType.MODULE_PATH
            )
            for flow, schedule, parameters in served
        ]
        log.info("Serving the deployment '%s' at '%s', %s time. Stop with Ctrl-C.", name, cron, settings.timezone)
        serve(*deployments, print_starting_message=False)


def _schedule(cron: str, timezone: str) -> Any:
    if timezone.startswith(("UTC+", "UTC-")):
        raise UsageError("A schedule needs a named timezone in freightplan.toml, such as America/Mexico_City.")
    try:
        return Cron(cron, timezone=timezone)
    except ValueError:
        raise UsageError(f"'{cron}' is not a cron expression. For 02:00 each night, write '0 2 * * *'.") from None
