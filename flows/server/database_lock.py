"""Tells whether another program keeps Prefect's SQLite database locked, which would stall a server."""

import sqlite3
from contextlib import closing
from pathlib import Path

_SECONDS_TO_WAIT_FOR_THE_DATABASE = 3


def locked_database() -> Path | None:
    """The path of Prefect's SQLite database if another program keeps it locked. Otherwise None."""
    from prefect.settings import get_current_settings

    url = get_current_settings().server.database.connection_url
    driver, _, file = (url.get_secret_value() if url else "").partition(":///")
    if not (driver.startswith("sqlite") and Path(file).is_file()):
        return None
    try:
        with closing(sqlite3.connect(file, timeout=_SECONDS_TO_WAIT_FOR_THE_DATABASE)) as database:
            database.execute("begin immediate")
    except sqlite3.Error as error:
        if error.sqlite_errorname.startswith("SQLITE_BUSY"):
            return Path(file)
    return None
