"""Starts a Prefect server for the life of this process. It does not import Prefect, so it can start before that.

Prefect can start a temporary server itself, but only after seconds of imports that are needed nowhere else, and it
leaves that server running if this process is killed.
"""

import atexit
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time

from ...workspace.errors import FreightplanError
from . import process

_USUAL_PORT = 4200

_FULL_SERVER_SETTINGS = {"PREFECT_UI_API_URL": "/api"}
_TEMPORARY_SERVER_SETTINGS = {"PREFECT_UI_ENABLED": "false", "PREFECT_SERVER_REGISTER_BLOCKS_ON_START": "false"}
"""The flows use no blocks, and registering their types would import every Prefect plug-in."""


class DatabaseLockedError(Exception):
    """The server did not start, because another program has locked the database. The message is its path."""


class OwnServer:
    """A child process that serves Prefect's API. A full server also has the scheduler and the web interface."""

    def __init__(self, full: bool, with_own_database: bool = False) -> None:
        self.is_full = full
        arguments = [str(_USUAL_PORT), "full"] if full else [str(process.ANY_PORT), "temporary"]
        settings = _FULL_SERVER_SETTINGS if full else _TEMPORARY_SERVER_SETTINGS
        if with_own_database:
            settings = settings | _settings_for_a_new_database()
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-m", process.__name__, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if os.environ.get("FREIGHTPLAN_DEBUG") else subprocess.DEVNULL,
            env=os.environ | settings,
            start_new_session=True,  # Ctrl-C must leave it up for long enough to record the run's end.
        )
        atexit.register(self._child.communicate)  # This closes its input after Prefect has sent its last logs.

    def address(self, seconds_to_wait: float) -> str:
        """Waits until the server is listening, and returns its host and port."""
        assert self._child.stdout
        deadline = time.monotonic() + seconds_to_wait
        time_limit = threading.Timer(seconds_to_wait, self.stop)
        time_limit.start()
        try:
            port = self._child.stdout.readline().decode().strip()
        finally:
            time_limit.cancel()
        if port.startswith(process.LOCKED):
            raise DatabaseLockedError(port.removeprefix(process.LOCKED))
        if not port and time.monotonic() >= deadline:
            raise FreightplanError(
                f"Prefect's server did not start within {seconds_to_wait:g} s. "
                "Run again when the machine is less busy, or raise PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS."
            )
        if not port:
            raise FreightplanError(
                "Prefect's server did not start. Its database may be from another release of Prefect: "
                "set PREFECT_HOME to a new folder, or FREIGHTPLAN_DEBUG=1 to see why."
            )
        return f"{process.HOST}:{port}"

    def stop(self) -> None:
        self._child.kill()


def _settings_for_a_new_database() -> dict[str, str]:
    """Settings for an empty Prefect home and database, which are removed when this process ends."""
    folder = tempfile.mkdtemp(prefix="freightplan-prefect-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    url = f"sqlite+aiosqlite:///{folder}/prefect.db"
    return {"PREFECT_HOME": folder, "PREFECT_SERVER_DATABASE_CONNECTION_URL": url}
