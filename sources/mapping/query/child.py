"""Runs one query, in a process of its own. It reads a pickled Request from standard input, and writes its reply."""

import os
import pickle
import re
import sys
import threading
from typing import NamedTuple

import duckdb
import pyarrow as pa

from ....workspace.names import hint
from ...formats.limits import MEGABYTE
from ...formats.sheet import NATIVE
from .guards import refuse_outside_reach
from .limits import QueryError, QueryLimits
from .origins import ORIGINS_PREFIX, traced_sql
from .syntax import Node, parse_select, quoted, without_semicolons

_CLOSED_CONNECTION = {
    "enable_external_access": "false",
    "autoinstall_known_extensions": "false",
    "autoload_known_extensions": "false",
    "allow_persistent_secrets": "false",
    "temp_directory": "",  # Nothing spills to disk, so the limit on memory is a true limit.
    "threads": "1",  # One thread gives the same rows in the same order each time.
}
_MEGABYTES_FOR_THE_LIBRARIES = 1024
_NUMBER_TYPE = re.compile(r"U?(TINY|SMALL|BIG|HUGE)INT|U?INTEGER|FLOAT|DOUBLE|DECIMAL\(.*\)")
_UNKNOWN_COLUMN = re.compile(r'column (?:named )?"(?P<name>[^"]+)"(?: not found| does not exist|$)', re.I | re.M)
_LONGEST_QUOTED_ERROR = 300


class Request(NamedTuple):
    sql: str
    tables: dict[str, pa.Table]
    limits: QueryLimits


class Result(NamedTuple):
    headers: list[str]
    cells: pa.Table
    """A column of text for each header."""
    origins: pa.ChunkedArray | None
    """For each row, the numbers of its input rows, counted through all tables. None if they cannot be traced."""
    is_ordered: bool
    """Whether the query ends in an ORDER BY."""


def serve() -> None:
    """Answers one request with a Result or a QueryError."""
    request: Request = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _limit_memory(request.limits)
    try:
        reply = run(request)
    except QueryError as error:
        reply = error
    pickle.dump(reply, sys.stdout.buffer)
    sys.stdout.buffer.flush()


def run(request: Request) -> Result:
    """Returns the result of a query. Whatever goes wrong is a QueryError."""
    settings = {**_CLOSED_CONNECTION, "memory_limit": f"{request.limits.memory_megabytes}MiB"}
    try:
        with duckdb.connect(config={**settings}) as connection:
            query = parse_select(connection, request.sql)
            refuse_outside_reach(query, list(request.tables))
            _load_and_lock(connection, request.tables)
            return _result(connection, query, request)
    except (duckdb.OutOfMemoryException, MemoryError):
        raise request.limits.too_much_memory() from None
    except duckdb.Error as error:
        raise _explained(error, request) from None
    except RecursionError:
        raise QueryError("is nested too deep. Simplify it.") from None


def _end_with_parent() -> None:
    """Waits for standard input to close, which it does when the parent ends, however it ends."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


def _limit_memory(limits: QueryLimits) -> None:
    """Has the system enforce the limit too, because DuckDB does not count what it takes for long texts and lists."""
    if sys.platform == "linux":
        import resource

        most_bytes = (limits.memory_megabytes + _MEGABYTES_FOR_THE_LIBRARIES) * MEGABYTE
        current_limit, hard_limit = resource.getrlimit(resource.RLIMIT_DATA)
        if current_limit == resource.RLIM_INFINITY or current_limit > most_bytes:
            resource.setrlimit(resource.RLIMIT_DATA, (most_bytes, hard_limit))


def _load_and_lock(connection: duckdb.DuckDBPyConnection, tables: dict[str, pa.Table]) -> None:
    for name, cells in tables.items():
        connection.register("freightplan_cells", cells)
        connection.execute(f"create table {quoted(name)} as from freightplan_cells").fetchall()
        connection.unregister("freightplan_cells")
    for setting in ("TimeZone = 'UTC'", "enable_progress_bar = false", "lock_configuration = true"):
        connection.execute(f"set {setting}").fetchall()


def _result(connection: duckdb.DuckDBPyConnection, query: Node, request: Request) -> Result:
    """Runs the query as written, and again with its rows traced. The second run counts if it gives the same rows."""
    relation = connection.sql(without_semicolons(request.sql))
    headers = relation.columns
    cells = _fetched(relation, list(range(len(headers))), request.limits)
    if len(cells) > request.limits.rows:
        raise request.limits.too_many_rows()
    is_ordered = any(modifier["type"] == "ORDER_MODIFIER" for modifier in query["modifiers"])

    traced = _traced_cells(connection, query, request)
    if traced is not None:
        traced_cells = traced.drop_columns("origins")
        if _have_the_same_rows(connection, cells, traced_cells):
            return Result(headers, traced_cells, traced["origins"], is_ordered)
    return Result(headers, cells, None, is_ordered)


def _traced_cells(connection: duckdb.DuckDBPyConnection, query: Node, request: Request) -> pa.Table | None:
    """Returns the rows with their `origins`, or None where the query does not bear the added column."""
    first_row_numbers = {}
    row_count = 0
    for name, cells in request.tables.items():
        first_row_numbers[name] = row_count
        row_count += len(cells)
    try:
        sql, origins_column = traced_sql(connection, query, first_row_numbers)
        relation = connection.sql(sql)
        places = [place for place, name in enumerate(relation.columns) if not name.startswith(ORIGINS_PREFIX)]
        return _fetched(relation, places, request.limits, f"{origins_column} as origins")
    except (duckdb.Error, MemoryError):
        return None


def _fetched(relation: duckdb.DuckDBPyRelation, places: list[int], limits: QueryLimits, *extra_sql: str) -> pa.Table:
    """Returns the columns at these places as cells, followed by a column for each expression in `extra_sql`.

    It stops one row past the limit, which is enough to tell that the limit was passed.
    """
    cells = [f"{_as_cell(place, str(relation.types[place]))} as cell_{number}" for number, place in enumerate(places)]
    return relation.limit(limits.rows + 1).project(", ".join([*cells, *extra_sql])).to_arrow_table()


def _as_cell(place: int, column_type: str) -> str:
    """Returns the SQL for a column's text. A number that the query worked out is marked as typed."""
    text = f"#{place + 1}::varchar"
    if _NUMBER_TYPE.fullmatch(column_type):
        return rf"chr({ord(NATIVE)}) || regexp_replace({text}, '\.0+$', '')"
    return text


def _have_the_same_rows(connection: duckdb.DuckDBPyConnection, cells: pa.Table, other_cells: pa.Table) -> bool:
    if cells.shape != other_cells.shape:
        return False
    if cells.equals(other_cells):
        return True
    connection.register("freightplan_rows", cells)
    connection.register("freightplan_other_rows", other_cells)
    return not connection.execute("from freightplan_rows except all from freightplan_other_rows limit 1").fetchall()


def _explained(error: duckdb.Error, request: Request) -> QueryError:
    """Returns DuckDB's error in one line. For an unknown column it names the nearest header of the files."""
    message = str(error)
    if "bad_alloc" in message or "Out of Memory" in message:
        return request.limits.too_much_memory()
    first_line, _, _ = message.partition("\n")
    without_error_kind = first_line.split(" Error: ", 1)[-1]
    cause = without_error_kind[:_LONGEST_QUOTED_ERROR].rstrip(".!")
    unknown_column = _UNKNOWN_COLUMN.search(message)
    if unknown_column:
        headers = [header for cells in request.tables.values() for header in cells.column_names]
        is_in_some_file = any(header.lower() == unknown_column["name"].lower() for header in headers)
        suggestion = "" if is_in_some_file else hint(unknown_column["name"], headers)
        return QueryError(f"fails: {cause}.{suggestion or _columns_of(request.tables)}")
    return QueryError(f"fails: {cause}. All cells are text, and an empty one is NULL. Correct the query.")


def _columns_of(tables: dict[str, pa.Table]) -> str:
    return "".join(f" {name} has: {', '.join(cells.column_names)}." for name, cells in tables.items())
