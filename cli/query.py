"""The query command runs a user's SQL on the published tables, and prints the rows as a table, CSV or JSON."""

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

from ..report.rows import stream_rows
from ..warehouse.display_zone import shown_in_zone
from ..warehouse.store import Connection, connect
from ..workspace.config import load_settings
from ..workspace.errors import FreightplanError
from ..workspace.paths import Workspace
from .options import QueryFormat
from .output import show_table, tell

_MAX_TABLE_ROWS = 2000  # A table is laid out whole before it prints, which is slow for more rows than anyone reads.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")  # A spreadsheet may run a cell that starts with one of these.


def run_query(folder: Path, sql: str, output_format: QueryFormat) -> None:
    """Prints the result of the SQL on stdout, in the chosen format."""
    printers = {QueryFormat.TABLE: _print_table, QueryFormat.CSV: _print_csv, QueryFormat.JSON: _print_json}
    with open_published(Workspace.open(folder)) as connection:
        result = connection.execute(sql)
        if not result or not result.description:
            raise FreightplanError("That is not a query. Try: show tables")
        headers = [name for name, *_ in result.description]
        printers[output_format](headers, result)


@contextmanager
def open_published(workspace: Workspace) -> Iterator[Connection]:
    """Opens the published tables for reading, with no access to other files or the network.

    Times show in the workspace's zone. DuckDB's errors, such as a mistake in a user's SQL, become plain messages.
    """
    if not workspace.plans.exists():
        raise FreightplanError(f"Nothing is published yet. First: freightplan run {workspace.root}")
    timezone = _display_timezone(workspace)
    try:
        with connect(workspace.plans, read_only=True) as connection, shown_in_zone(connection, timezone):
            connection.execute("set enable_external_access = false")
            yield connection
    except duckdb.Error as error:
        raise FreightplanError(str(error)) from None


def _display_timezone(workspace: Workspace) -> str:
    """Returns the workspace's zone. A mistake in the settings is no reason to hide the last results, so then UTC."""
    try:
        return load_settings(workspace).timezone
    except FreightplanError:
        tell("The settings cannot be read, so times and their dates are in UTC.", "yellow")
        return "UTC"


def _print_table(headers: list[str], result: Connection) -> None:
    """Prints the first rows for a person to read, and says so if there are more."""
    rows = result.fetchmany(_MAX_TABLE_ROWS + 1)
    show_table(headers, rows[:_MAX_TABLE_ROWS], exact=True)
    if len(rows) > _MAX_TABLE_ROWS:
        tell(f"These are the first {_MAX_TABLE_ROWS:,} rows. --format csv gives them all.", "yellow")


def _print_csv(headers: list[str], result: Connection) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(map(_to_csv_cell, headers))
    for row in stream_rows(result):
        writer.writerow(map(_to_csv_cell, row))


def _to_csv_cell(value: Any) -> Any:
    """Returns a value as a spreadsheet should get it. A leading apostrophe keeps text from being run as a formula."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Decimal):
        return format(value, "f")  # This never uses an exponent.
    if isinstance(value, str) and value.startswith(_FORMULA_STARTS):
        return f"'{value}"
    return value


def _print_json(headers: list[str], result: Connection) -> None:
    """Prints an array with an object for each row. It is written row by row, so a large result needs little memory."""
    keys = _unique_keys(headers)
    sys.stdout.write("[")
    separator = "\n"
    for row in stream_rows(result):
        record = dict(zip(keys, row, strict=True))
        sys.stdout.write(separator + _to_json(record))
        separator = ",\n"
    sys.stdout.write("\n]\n")


def _unique_keys(headers: list[str]) -> list[str]:
    """Returns the headers with repeats numbered, as in cost, cost_1, because a JSON object can hold a key only once."""
    keys: list[str] = []
    for header in headers:
        key = header
        repeat = 0
        while key in keys:
            repeat += 1
            key = f"{header}_{repeat}"
        keys.append(key)
    return keys


def _to_json(value: Any) -> str:
    """Returns a value as JSON text. Money is written as a number with all its digits, which `json` cannot do."""
    if isinstance(value, dict):
        members = [f"{json.dumps(str(key))}: {_to_json(item)}" for key, item in value.items()]
        return "{" + ", ".join(members) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_to_json, value)) + "]"
    if isinstance(value, Decimal):
        return format(value, "f")
    if isinstance(value, float) and not math.isfinite(value):
        return "null"  # JSON has no infinity and no NaN.
    return json.dumps(value, default=_to_json_text)


def _to_json_text(value: Any) -> str:
    """Returns the text for a value whose type JSON lacks. Dates and times take their ISO form."""
    return value.isoformat() if hasattr(value, "isoformat") else str(value)
