"""A Prefect server on the loopback address that ends when its standard input closes, so it never outlives its parent.

Usage: python -m freightplan.flows.server.process PREFERRED_PORT temporary|full

It prints its port once it is listening. If another program has locked the database, it prints LOCKED and that file's
path, and ends. If it cannot start for another reason, it prints nothing.
"""

import gc
import os
import socket
import sys
import threading
import time
from typing import Any, TextIO

from .database_lock import locked_database

ANY_PORT = 0
LOCKED = "locked "
HOST = "127.0.0.1"

_SECONDS_TO_FINISH = 5
_RECORD_TASKS_IN_BATCHES = {
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_BATCH_SIZE": "200",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_FLUSH_INTERVAL": "1",
}
"""By default each state of each task is a transaction of its own, which takes a sixth of a backfill's time."""


def main() -> None:
    """Serves until the parent ends. The watch on the parent starts first, because the imports take seconds."""
    listener = _bound_socket(preferred_port=int(sys.argv[1]))
    is_temporary = sys.argv[2] == "temporary"
    started_servers: list[Any] = []
    threading.Thread(target=_end_with_the_parent, args=(started_servers,), daemon=True).start()

    to_parent = sys.stdout
    sys.stdout = sys.stderr  # Whatever a library prints must not be taken for the port.
    server = _built_server(is_temporary, to_parent)
    started_servers.append(server)
    server.run(sockets=[listener])
    os._exit(0)


def _bound_socket(preferred_port: int) -> socket.socket:
    """Reserves the preferred port if nothing uses it, or else one that the system chooses."""
    listener = socket.socket()
    try:
        listener.bind((HOST, preferred_port))
    except OSError:
        listener.bind((HOST, ANY_PORT))
    return listener


def _built_server(is_temporary: bool, to_parent: TextIO) -> Any:
    """Builds the server with the garbage collector off: what is made here lasts, and searching it takes seconds."""
    for name, value in _RECORD_TASKS_IN_BATCHES.items():
        os.environ.setdefault(name, value)
    gc.disable()
    import uvicorn
    from filelock import FileLock
    from prefect.server.api.server import create_app
    from prefect.settings import get_current_settings

    class AnnouncingServer(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            """Starts under a lock, as two servers must not both create a new database, and then prints its port."""
            prefect_home = get_current_settings().home
            prefect_home.mkdir(parents=True, exist_ok=True)
            with FileLock(prefect_home / "freightplan-start.lock"):
                # Only now is a lock surely another program's. Our own start holds one while it creates the tables.
                database = locked_database()
                if database:
                    print(f"{LOCKED}{database}", file=to_parent, flush=True)
                    os._exit(1)
                await super().startup(sockets)
            if self.started and sockets:
                _, port = sockets[0].getsockname()
                print(port, file=to_parent, flush=True)

    app = create_app(ephemeral=is_temporary, final=True)
    gc.freeze()
    gc.enable()
    return AnnouncingServer(uvicorn.Config(app, log_level="error", lifespan="on"))


def _end_with_the_parent(started_servers: list[Any]) -> None:
    """Waits until standard input closes. A server that has started then gets a few seconds to store what it holds."""
    os.read(sys.stdin.fileno(), 1)
    for server in started_servers:
        server.should_exit = True
        time.sleep(_SECONDS_TO_FINISH)
    os._exit(0)


if __name__ == "__main__":
    main()
