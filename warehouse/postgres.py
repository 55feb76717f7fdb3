"""Copies the published tables to PostgreSQL in one transaction. Tables are kept, so views and grants on them last."""

from pathlib import Path
from typing import Any

from ..workspace.errors import FreightplanError
from .store import connect

_CONNECT_TIMEOUT_SECONDS = 15  # Without one, a host that drops packets would hold up the night for minutes.


def publish_to_postgres(plans: Path, url: str, schema: str) -> None:
    """Makes a PostgreSQL schema hold the same rows as the published file. If that fails, it keeps what it had.

    No error shows the address or its password, because errors reach logs and Prefect's UI.
    """
    try:
        import psycopg
    except ImportError:
        raise FreightplanError("Publishing to PostgreSQL needs freightplan's postgres extra. Install it.") from None
    from .postgres_mirror import PostgresMirror

    parameters = _connection_parameters(url)
    try:
        # psycopg commits when this block ends, and rolls back if it raises.
        with psycopg.connect(**parameters) as postgres, connect(plans, read_only=True) as published:
            PostgresMirror(published, postgres, schema).update()
    except psycopg.Error as error:
        reason = _describe_without_password(error, parameters.get("password"))
        raise FreightplanError(f"PostgreSQL keeps its earlier tables, as publishing failed: {reason}") from None


def _connection_parameters(url: str) -> dict[str, Any]:
    """Returns the host, user and other parts of an address, or raises an error that does not repeat the address."""
    import psycopg
    from psycopg.conninfo import conninfo_to_dict

    bad_address = FreightplanError(
        "publish.postgres_url is not an address like postgresql://user:password@host/database. "
        "In a password, write @ as %40, / as %2F and % as %25."
    )
    try:
        parameters = conninfo_to_dict(url)
    except psycopg.Error:  # Its message quotes the address.
        raise bad_address from None
    # An unescaped @ or / in a password puts the rest of it into a field that error messages show.
    if any("@" in str(parameters.get(field, "")) for field in ("host", "port", "dbname")):
        raise bad_address
    return {"connect_timeout": _CONNECT_TIMEOUT_SECONDS, **parameters}


def _describe_without_password(error: Exception, password: str | None) -> str:
    """Returns the error's message on one line, with the password starred out."""
    message = " ".join(str(error).split())
    return message.replace(password, "***") if password else message
