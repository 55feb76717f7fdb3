"""Runs the queries whose rows the report shows.

The overview's queries are in sql/report, and each job's are in sql/jobs/<job>/report. Each query becomes a temporary
table with the name of its file, so a job's queries may read the overview's, and those before them in their own folder.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .. import sql
from ..warehouse.store import Connection, fetch_frame

PageData = dict[str, list[dict[str, Any]]]
"""The rows of each query, by its name."""

_ONLY_READ_BY_QUERIES = ("shown_plans",)  # This has a row for every order, which is far too many for the page.
_COLUMNS_NOT_SHOWN = ("run_id", "scenario")  # Queries need these to join, but in the page they would only take room.
_MAX_TEXT_LENGTH = 400  # This is enough for any of our messages, and stops one huge cell from filling the page.


def fetch_page_data(connection: Connection, row_limit: int) -> PageData:
    """Returns the rows of every report query, from a new connection of `connect_to_scope`.

    The queries read `row_limit` as a variable. It is the most orders or rows that one list of the page should have.
    """
    connection.execute(f"set variable row_limit = {row_limit}")
    connection.execute(sql.statement("report/helpers/definitions"))
    page_data = {}
    for name, query in _report_queries():
        connection.execute(f"create temp table {name} as {query}")
        if name not in _ONLY_READ_BY_QUERIES:
            page_data[name] = _fetch_rows(connection, name)
    return page_data


def _report_queries() -> Iterator[tuple[str, str]]:
    """Yields the name and text of the overview's queries, and then those of every job that has a report folder."""
    yield from sql.statements("report").items()
    sql_folder = Path(sql.__file__).parent
    for folder in sorted(sql_folder.glob("jobs/*/report")):
        yield from sql.statements(folder.relative_to(sql_folder).as_posix()).items()


def _fetch_rows(connection: Connection, table: str) -> list[dict[str, Any]]:
    """Returns the rows of a temporary table as the page gets them: with no internal keys, and no very long text."""
    frame = fetch_frame(connection, f"from temp.{table}").drop(_COLUMNS_NOT_SHOWN, strict=False)
    return [{column: _shorten_text(value) for column, value in row.items()} for row in frame.iter_rows(named=True)]


def _shorten_text(value: Any) -> Any:
    """Cuts a long text short with an ellipsis, also inside a list. Any other value is returned as it is."""
    if isinstance(value, list):
        return [_shorten_text(item) for item in value]
    if isinstance(value, str) and len(value) > _MAX_TEXT_LENGTH:
        return f"{value[:_MAX_TEXT_LENGTH]}…"
    return value
