"""The query command."""

import csv
import json
import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import Any

import duckdb

from ..warehouse.store import Connection, connect, literal
from ..workspace.config import load_settings
from ..workspace.errors import FreightplanError
from ..workspace.paths import Workspace
from .output import show_table, tell

_MOST_ROWS_IN_A_TABLE = 2000


@contextmanager
def published(workspace: Workspace) -> Iterator[Connection]:
    """Read-only, with no access to other files or the network. Times show in the workspace's zone."""
    if not workspace.plans.exists():
        raise FreightplanError(f"Nothing is published yet. First: freightplan run {workspace.root}")
    try:
        timezone = load_settings(workspace).timezone
    except FreightplanError:  # A mistake in the settings is no reason to hide the last results.
        timezone = "UTC"
    try:
        with connect(workspace.plans, read_only=True) as connection:
            if "/" in timezone:
                connection.execute(f"set TimeZone = {literal(timezone)}")
            connection.execute("set enable_external_access = false")
            yield connection
    except duckdb.Error as error:
        raise FreightplanError(str(error)) from None


def run_query(folder: Path, sql: str, style: str) -> None:
    with published(Workspace.open(folder)) as connection:
        result = connection.execute(sql)
        if not result or not result.description:
            raise FreightplanError("That is not a query. Try: show tables")
        headers = [column[0] for column in result.description]
        if style == "table":
            rows = result.fetchmany(_MOST_ROWS_IN_A_TABLE + 1)
            show_table(headers, rows[:_MOST_ROWS_IN_A_TABLE], exact=True)
            if len(rows) > _MOST_ROWS_IN_A_TABLE:
                tell(f"These are the first {_MOST_ROWS_IN_A_TABLE:,} rows. --format csv gives them all.", "yellow")
            return
        rows = (row for batch in iter(lambda: result.fetchmany(10_000), []) for row in batch)
        if style == "csv":
            writer = csv.writer(sys.stdout, lineterminator="\n")
            writer.writerow(map(_for_spreadsheet, headers))
            writer.writerows(map(_for_spreadsheet, row) for row in rows)
        else:
            keys = [
                f"{name}_{headers[:i].count(name)}" if name in headers[:i] else name for i, name in enumerate(headers)
            ]
            sys.stdout.write("[")
            for index, row in enumerate(rows):
                sys.stdout.write(f"{',' * (index > 0)}\n{_json(dict(zip(keys, row, strict=True)))}")
            sys.stdout.write("\n]\n")


def _for_spreadsheet(value: Any) -> Any:
    """A leading apostrophe keeps a spreadsheet from running text as a formula."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Decimal):
        return format(value, "f")
    return f"'{value}" if isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r")) else value


def _json(value: Any) -> str:
    """Money is written with all its digits, which the json module cannot do."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(str(key))}: {_json(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_json, value))}]"
    if isinstance(value, Decimal):
        return format(value, "f")
    if isinstance(value, float) and not math.isfinite(value):
        return "null"
    return json.dumps(value, default=lambda other: other.isoformat() if hasattr(other, "isoformat") else str(other))
