"""A Prefect server on the loopback address that ends when its standard input closes, so it never outlives its parent.

Usage: python -m freightplan.flows.server_process PORT temporary|full
"""

import os
import sys
import threading
import time

_SECONDS_TO_FINISH = 5


def main() -> None:
    port, temporary, servers = int(sys.argv[1]), sys.argv[2] == "temporary", []

    def end_with_the_parent() -> None:
        os.read(0, 1)
        for server in servers:
            server.should_exit = True
            time.sleep(_SECONDS_TO_FINISH)
        os._exit(0)

    threading.Thread(target=end_with_the_parent, daemon=True).start()
    import uvicorn
    from prefect.server.api.server import create_app

    app = create_app(ephemeral=temporary, final=True)
    servers.append(uvicorn.Server(uvicorn.Config(app, host="127.0.0.1", port=port, log_level="error", lifespan="on")))
    servers[0].run()
    os._exit(0)


if __name__ == "__main__":
    main()
