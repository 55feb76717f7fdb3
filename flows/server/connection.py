"""Gives the flows a Prefect server: the user's if one is configured, or else our own."""

import logging
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ...workspace.errors import FreightplanError
from .own_server import OwnServer

log = logging.getLogger(__name__)


@contextmanager
def prefect_server(meanwhile: Callable[[], object] = lambda: None, scheduling: bool = False) -> Iterator[None]:
    """Makes sure that the flows in the block have a server.

    `meanwhile` is called while ours starts. A temporary server has no scheduler, so `scheduling` starts a full one.
    """
    # Only Prefect can tell whether a profile names a server, and importing it takes seconds. Ours gets a head start.
    own_server = None if os.environ.get("PREFECT_API_URL") else OwnServer(full=scheduling)
    from prefect.settings import PREFECT_API_URL, get_current_settings, temporary_settings

    settings = get_current_settings()
    may_start_one = scheduling or settings.server.ephemeral.enabled
    if settings.api.url or not may_start_one or own_server is None:
        if own_server:
            own_server.stop()
        _require_an_answer(settings.api.url)
        yield
        return

    log.info("Starting a Prefect server" if scheduling else "Starting Prefect's temporary server")
    meanwhile()
    address = own_server.address(settings.server.ephemeral.startup_timeout_seconds)
    if scheduling:
        log.info("Prefect's interface is at http://%s", address)
    with temporary_settings({PREFECT_API_URL: f"http://{address}/api"}):
        yield


def _require_an_answer(url: str | None) -> None:
    """Stops early, and plainly, if the user's server is down. The message leaves out any password in its address."""
    import httpx
    from prefect.client.orchestration import get_client

    if not url:
        raise FreightplanError(
            "Your Prefect profile names no server, and allows no temporary one. "
            "Set PREFECT_API_URL, or PREFECT_SERVER_EPHEMERAL_ENABLED=true."
        )
    with get_client(sync_client=True) as client:
        error = client.api_healthcheck()
    if error:
        raise FreightplanError(
            f"The Prefect server at {httpx.URL(url).copy_with(userinfo=b'')} does not answer "
            f"({type(error).__name__}). Start it, or unset PREFECT_API_URL to use a temporary one."
        )
