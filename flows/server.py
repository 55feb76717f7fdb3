"""Reaches the user's Prefect server, or starts one for the life of this process.

Prefect can start a temporary server itself, but only after seconds of imports that are needed nowhere else, and it
leaves that server running if this process is killed.
"""

import atexit
import logging
import os
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import httpx
from filelock import FileLock
from prefect.settings import PREFECT_API_URL, get_current_settings, temporary_settings

from ..workspace.errors import FreightplanError

log = logging.getLogger(__name__)

_USUAL_PORT = 4200


@contextmanager
def prefect_server(meanwhile: Callable[[], object] = lambda: None, scheduling: bool = False) -> Iterator[None]:
    """`meanwhile` runs while a server starts. A temporary server has no scheduler, so `scheduling` gets a full one."""
    settings = get_current_settings()
    if settings.api.url:
        _require_an_answer(settings.api.url)
        yield
        return
    if not (scheduling or settings.server.ephemeral.enabled):
        raise FreightplanError(
            "Your Prefect profile names no server, and allows no temporary one. "
            "Set PREFECT_API_URL, or PREFECT_SERVER_EPHEMERAL_ENABLED=true."
        )
    log.info("Starting a Prefect server" if scheduling else "Starting Prefect's temporary server")
    settings.home.mkdir(parents=True, exist_ok=True)
    with FileLock(settings.home / "freightplan-start.lock"):  # Two servers must not both create a new database.
        port = _free_port(_USUAL_PORT if scheduling else 0)
        url = f"http://127.0.0.1:{port}"
        server = _started(port, scheduling)
        meanwhile()
        _wait_for(server, port, settings.server.ephemeral.startup_timeout_seconds)
    if scheduling:
        log.info("Prefect's interface is at %s", url)
    with temporary_settings({PREFECT_API_URL: f"{url}/api"}):
        yield


def _require_an_answer(url: str) -> None:
    from prefect.client.orchestration import get_client

    with get_client(sync_client=True) as client:
        if error := client.api_healthcheck():
            raise FreightplanError(
                f"The Prefect server at {httpx.URL(url).copy_with(userinfo=b'')} does not answer "
                f"({type(error).__name__}). Start it, or unset PREFECT_API_URL to use a temporary one."
            )


def _free_port(wanted: int) -> int:
    with socket.socket() as probe:
        try:
            probe.bind(("127.0.0.1", wanted))
        except OSError:
            probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def _started(port: int, full: bool) -> "subprocess.Popen[bytes]":
    interface = {"PREFECT_UI_API_URL": "/api"} if full else {"PREFECT_UI_ENABLED": "false"}
    output = None if os.environ.get("FREIGHTPLAN_DEBUG") else subprocess.DEVNULL
    server = subprocess.Popen(
        [sys.executable, "-P", "-m", f"{__package__}.server_process", str(port), "full" if full else "temporary"],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=output,
        env=os.environ | interface,
        start_new_session=True,  # Ctrl-C must leave it up for long enough to record the run's end.
    )
    atexit.register(server.communicate)  # This closes its input after Prefect has sent its last logs.
    return server


def _wait_for(server: "subprocess.Popen[bytes]", port: int, seconds: float) -> None:
    stop_at = time.monotonic() + seconds
    while server.poll() is None and time.monotonic() < stop_at:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.05)
    raise FreightplanError(
        "Prefect's server did not start. Its database may be from another release of Prefect: "
        "set PREFECT_HOME to a new folder, or FREIGHTPLAN_DEBUG=1 to see why."
    )
