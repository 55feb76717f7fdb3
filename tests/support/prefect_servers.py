"""Prefect servers of the tests' own."""

import os
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager

from support.servers import running, wait_until


@contextmanager
def starting_server(home, kind):
    """Starts a `full` or a `temporary` server, without waiting for it, on a port that the system chooses."""
    environment = {name: value for name, value in os.environ.items() if name != "PREFECT_API_URL"}
    environment["PREFECT_HOME"] = str(home)
    command = [sys.executable, "-m", "freightplan.flows.server.process", 0, kind]
    with (
        (home / "port").open("w") as port_file,
        (home / "server.log").open("w") as log,
        running(*command, stdin=subprocess.PIPE, stdout=port_file, stderr=log, env=environment) as server,
    ):
        try:
            yield server
        finally:
            server.kill()  # Nothing will read what it has yet to store.


def server_url(home):
    """Waits until the server with this home is listening, and returns the address of its API."""
    port_file = home / "port"
    try:
        wait_until(lambda: port_file.exists() and port_file.read_text().endswith("\n"))
    except AssertionError:
        raise AssertionError(f"Prefect's server did not start: {(home / 'server.log').read_text()}") from None
    return f"http://127.0.0.1:{int(port_file.read_text())}/api"


def copy_database(from_home, to_home):
    """Gives a home a copy of a running server's database. Making a new one takes as long as starting a server."""
    server_url(from_home)
    with (
        closing(sqlite3.connect(from_home / "prefect.db", timeout=60)) as source,
        closing(sqlite3.connect(to_home / "prefect.db")) as copy,
    ):
        source.backup(copy)
    return to_home
