"""The flow that collects border readings between runs."""

from prefect import flow

from ..tasks.fetch import fetch
from ..workspace.config import load_settings
from ..workspace.errors import FreightplanError
from ..workspace.paths import Workspace
from .artifacts import logging_to_prefect


@flow(name="freightplan-border-fetch", persist_result=False)
def border_fetch(workspace: str) -> int:
    """Adds the CBP feed's current readings to inputs/border_waits/, and gives the number that were new.

    Args:
        workspace: The workspace's folder.
    """
    folder = Workspace.open(workspace)
    border = load_settings(folder).border
    if not border.feed_url:
        raise FreightplanError("Nothing is fetched until feed_url is set under [border] in freightplan.toml.")
    with logging_to_prefect():
        return fetch.with_options(retries=border.feed_retries)(folder, border)
