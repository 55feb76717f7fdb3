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

from ...workspace.errors import FreightplanError

log = logging.getLogger(__name__)

_USUAL_PORT = 4200
_ANY_PORT = 0
_SECONDS_BETWEEN_PROBES = 0.05


@contextmanager
def prefect_server(meanwhile: Callable[[], object] = lambda: None, scheduling: bool = False) -> Iterator[None]:
    """Makes sure that the flows in the block have a server: the user's if one is configured, or else our own.

    `meanwhile` is called while ours starts. A temporary server has no scheduler, so `scheduling` starts a full one.
    """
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
        port = _free_port(_USUAL_PORT if scheduling else _ANY_PORT)
        server = _start_server(port, scheduling)
        meanwhile()
        _wait_until_listening(server, port, settings.server.ephemeral.startup_timeout_seconds)
    url = f"http://127.0.0.1:{port}"
    if scheduling:
        log.info("Prefect's interface is at %s", url)
    with temporary_settings({PREFECT_API_URL: f"{url}/api"}):
        yield


def _require_an_answer(url: str) -> None:
    """Stops early, and plainly, if the user's server is down. The message leaves out any password in its address."""
    from prefect.client.orchestration import get_client

    with get_client(sync_client=True) as client:
        error = client.api_healthcheck()
    if error:
        raise FreightplanError(
            f"The Prefect server at {httpx.URL(url).copy_with(userinfo=b'')} does not answer "
            f"({type(error).__name__}). Start it, or unset PREFECT_API_URL to use a temporary one."
        )


def _free_port(preferred: int) -> int:
    """The preferred port if nothing uses it, or else one that the system chooses."""
    with socket.socket() as probe:
        try:
            probe.bind(("127.0.0.1", preferred))
        except OSError:
            probe.bind(("127.0.0.1", _ANY_PORT))
        return probe.getsockname()[1]


def _start_server(port: int, full: bool) -> "subprocess.Popen[bytes]":
    """Starts `process.py`, which ends when this process does. Only a full server has Prefect's web interface."""
    interface = {"PREFECT_UI_API_URL": "/api"} if full else {"PREFECT_UI_ENABLED": "false"}
    server = subprocess.Popen(
        [sys.executable, "-P", "-m", f"{__package__}.process", str(port), "full" if full else "temporary"],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=None if os.environ.get("FREIGHTPLAN_DEBUG") else subprocess.DEVNULL,
        env=os.environ | interface,
        start_new_session=True,  # Ctrl-C must leave it up for long enough to record the run's end.
    )
    atexit.register(server.communicate)  # This closes its input after Prefect has sent its last logs.
    return server


def _wait_until_listening(server: "subprocess.Popen[bytes]", port: int, seconds: float) -> None:
    """Returns once the server accepts connections. It raises an error if the server ends or the time runs out."""
    deadline = time.monotonic() + seconds
    while server.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(_SECONDS_BETWEEN_PROBES)
    raise FreightplanError(
        "Prefect's server did not start. Its database may be from another release of Prefect: "
        "set PREFECT_HOME to a new folder, or FREIGHTPLAN_DEBUG=1 to see why."
    )
