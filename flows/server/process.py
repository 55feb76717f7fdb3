"""A Prefect server on the loopback address that ends when its standard input closes, so it never outlives its parent.

Usage: python -m freightplan.flows.server.process PORT temporary|full
"""

import os
import sys
import threading
import time
from typing import Any

_SECONDS_TO_FINISH = 5


def main() -> None:
    """Serves until the parent ends. The watch on the parent starts first, because the imports take seconds."""
    port = int(sys.argv[1])
    is_temporary = sys.argv[2] == "temporary"
    started_servers: list[Any] = []
    threading.Thread(target=_end_with_the_parent, args=(started_servers,), daemon=True).start()

    import uvicorn
    from prefect.server.api.server import create_app

    app = create_app(ephemeral=is_temporary, final=True)
    server = uvicorn.Server(uvicorn.Config(app, host="127.0.0.1", port=port, log_level="error", lifespan="on"))
    started_servers.append(server)
    server.run()
    os._exit(0)


def _end_with_the_parent(started_servers: list[Any]) -> None:
    """Waits until standard input closes. A server that has started then gets a few seconds to store what it holds."""
    os.read(sys.stdin.fileno(), 1)
    for server in started_servers:
        server.should_exit = True
        time.sleep(_SECONDS_TO_FINISH)
    os._exit(0)


if __name__ == "__main__":
    main()
