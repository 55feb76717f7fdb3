"""The Prefect flows. Importing this package first turns off tracking, unless the user has said otherwise."""

import os

for _name, _value in {
    "DO_NOT_TRACK": "1",
    "GX_ANALYTICS_ENABLED": "false",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS": "180",  # Its first start can take longer than the usual 20 s.
    "PREFECT_SERVER_LOGGING_LEVEL": "CRITICAL",  # The temporary server prints tracebacks as it stops.
}.items():
    os.environ.setdefault(_name, _value)
