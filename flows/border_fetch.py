"""The flow that collects border readings between runs."""

import logging

from prefect import flow

from ..tasks import steps
from ..workspace.config import load_settings
from ..workspace.errors import FreightplanError
from ..workspace.paths import Workspace
from ..workspace.settings import Settings
from .artifacts import logging_to_prefect

log = logging.getLogger(__name__)


def fetch(workspace: Workspace, settings: Settings) -> int:
    count = steps.fetch_border.with_options(retries=settings.border.feed_retries)(workspace, settings)
    log.info("Stored %d new border readings", count)
    return count


@flow(name="freightplan-border-fetch", persist_result=False)
def border_fetch(workspace: str) -> int:
    """Adds the CBP feed's current readings to inputs/border_waits/, and gives the number that were new.

    Args:
        workspace: The workspace's folder.
    """
    place = Workspace.open(workspace)
    settings = load_settings(place)
    if not settings.border.feed_url:
        raise FreightplanError("Nothing is fetched until feed_url is set under [border] in freightplan.toml.")
    with logging_to_prefect():
        return fetch(place, settings)
