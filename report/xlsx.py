"""Exports the plans to a workbook, with a sheet for each table. Text is always written as text."""

import itertools
import math
from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from ..warehouse.catalogue import result_tables
from ..warehouse.store import Connection
from ..warehouse.swap import replacing
from ..workspace.errors import FreightplanError
from .rows import Row, stream_rows
from .scope import Scope, connect_to_scope

_ROWS_IN_A_SHEET = 1_000_000  # Excel stops at 1,048,576 rows.
_MAX_ROWS = 5_000_000  # A larger workbook takes many minutes to write, and spreadsheets struggle to open it.
_COLUMN_WIDTH = 18  # So many characters show a date with its time.
_NUMBER_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", Decimal: "#,##0.00####"}
_WORKBOOK_OPTIONS = {"constant_memory": True, "remove_timezone": True, "nan_inf_to_errors": True}


def write_workbook(plans: Path, scope: Scope, path: Path) -> None:
    """Writes a workbook with each result table that has rows in the scope, their caveats, and the rejected rows."""
    with connect_to_scope(plans, scope) as connection:
        queries = _queries_by_table(connection)
        row_counts = {table: _count_rows(connection, query) for table, query in queries.items()}
        if sum(row_counts.values()) > _MAX_ROWS:
            raise FreightplanError(
                f"A workbook takes up to {_MAX_ROWS:,} rows. Choose one --date, or use the Parquet files."
            )
        with replacing(path) as file, file.open("wb") as output, Workbook(output, _WORKBOOK_OPTIONS) as workbook:
            for table, query in queries.items():
                if row_counts[table]:
                    _write_table(workbook, table, connection.execute(query), row_counts[table])


def _queries_by_table(connection: Connection) -> dict[str, str]:
    """Returns the query of each sheet, in the workbook's order. order_plans is first, as it sums up the others.

    Where the plan dates differ in currency, each row ends with its own, so that no one adds them up unawares.
    """
    has_several_currencies = _count_rows(connection, "select distinct currency from shown_runs") > 1
    # Tables that an earlier release published lack the newer ones until the next run.
    published = {name for (name,) in connection.execute("select table_name from duckdb_tables()").fetchall()}
    details = sorted((result_tables().keys() & published) - {"order_plans"})
    queries = {}
    for table in ["order_plans", "plan_caveats", *details]:
        currency = ", shown_runs.currency" if has_several_currencies and table != "runs" else ""
        join = "join" if currency else "semi join"
        queries[table] = f"select {table}.* exclude (run_id){currency} from {table} {join} shown_runs using (run_id)"
    # Rejected rows belong to today's inputs, not to a plan date, so the scope does not narrow them.
    queries["rejected_rows"] = "select * exclude (run_id) from rejected_rows"
    return queries


def _count_rows(connection: Connection, query: str) -> int:
    [(row_count,)] = connection.execute(f"select count(*) from ({query})").fetchall()
    return row_count


def _write_table(workbook: Workbook, table: str, result: Connection, row_count: int) -> None:
    """Writes a query's result to a sheet named for the table. Rows that do not fit go on to "<table> 2" and so on."""
    headers = _headers(result)
    rows = stream_rows(result)
    cell_formats = {kind: workbook.add_format({"num_format": pattern}) for kind, pattern in _NUMBER_FORMATS.items()}
    sheet_count = math.ceil(row_count / _ROWS_IN_A_SHEET)
    for sheet_number in range(1, sheet_count + 1):
        sheet = workbook.add_worksheet(table if sheet_number == 1 else f"{table} {sheet_number}")
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, len(headers) - 1, _COLUMN_WIDTH)
        sheet.write_row(0, 0, headers, workbook.add_format({"bold": True}))
        _write_rows(sheet, itertools.islice(rows, _ROWS_IN_A_SHEET), cell_formats)


def _headers(result: Connection) -> list[str]:
    """Returns the names of a result's columns. Excel has no time zones, so a zoned time's header says it is in UTC."""
    return [
        f"{name} (UTC)" if "TIME ZONE" in str(column_type) else name
        for name, column_type, *_ in result.description or ()
    ]


def _write_rows(sheet: Worksheet, rows: Iterable[Row], cell_formats: dict[type, Format]) -> None:
    """Writes the rows under the header, each value in the format of its type. A null leaves its cell empty."""
    for row_index, row in enumerate(rows, start=1):
        for column_index, value in enumerate(row):
            if isinstance(value, str):
                _write_text(sheet, row_index, column_index, value)
            elif value is not None:
                sheet.write(row_index, column_index, value, cell_formats.get(type(value)))


def _write_text(sheet: Worksheet, row_index: int, column_index: int, text: str) -> None:
    """Writes a text so that it is never taken for a formula, a link or markup.

    XlsxWriter copies a text that starts with <r> into the file unescaped, as its own markup for rich text. Such a text
    is therefore handed over in pieces, which it does escape.
    """
    if text.startswith("<r>"):
        sheet.write_rich_string(row_index, column_index, "<", "r", text.removeprefix("<r"))
    else:
        sheet.write_string(row_index, column_index, text)
