"""Exports the plans to a workbook, with a sheet for each table. Text is always written as text."""

import itertools
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

import xlsxwriter

from ..warehouse.catalogue import result_tables
from ..warehouse.swap import replacing
from ..workspace.errors import FreightplanError
from .scope import Scope, opened

_ROWS_IN_A_SHEET, _MOST_ROWS = 1_000_000, 5_000_000


def write_workbook(plans: Path, scope: Scope, path: Path) -> None:
    """Times that have a zone are in UTC."""
    names = sorted(result_tables(), key=lambda name: (name != "order_plans", name))
    queries = {name: f"select * exclude (run_id) from {name} semi join shown_runs using (run_id)" for name in names}
    queries["rejected_rows"] = "select * exclude (run_id) from rejected_rows"
    with opened(plans, scope) as connection:
        counts = {
            name: connection.execute(f"select count(*) from ({query})").fetchall()[0][0]
            for name, query in queries.items()
        }
        if sum(counts.values()) > _MOST_ROWS:
            raise FreightplanError(
                f"A workbook takes up to {_MOST_ROWS:,} rows. Choose one --date, or use the Parquet files."
            )
        options = {"constant_memory": True, "remove_timezone": True, "nan_inf_to_errors": True}
        with replacing(path) as file, file.open("wb") as output, xlsxwriter.Workbook(output, options) as book:
            formats = {
                kind: book.add_format({"num_format": pattern})
                for kind, pattern in ((datetime, "yyyy-mm-dd hh:mm"), (date, "yyyy-mm-dd"), (Decimal, "#,##0.00####"))
            }
            for name, query in ((name, query) for name, query in queries.items() if counts[name]):
                result = connection.execute(query)
                headers = [f"{n} (UTC)" if "TIME ZONE" in str(kind) else n for n, kind, *_ in result.description or ()]
                rows = (row for batch in iter(lambda result=result: result.fetchmany(10_000), []) for row in batch)
                for part in range(-(-counts[name] // _ROWS_IN_A_SHEET)):
                    sheet = book.add_worksheet(f"{name} {part + 1}" if part else name)
                    sheet.freeze_panes(1, 0)
                    sheet.set_column(0, len(headers) - 1, 18)
                    sheet.write_row(0, 0, headers, book.add_format({"bold": True}))
                    _fill(sheet, itertools.islice(rows, _ROWS_IN_A_SHEET), formats)


def _fill(sheet: Any, rows: Any, formats: dict[Any, Any]) -> None:
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row):
            if isinstance(value, str) and value.startswith("<r>"):  # The library would take it for its own markup.
                sheet.write_rich_string(number, column, "<", "r", value[2:])
            elif isinstance(value, str):
                sheet.write_string(number, column, value)
            elif value is not None:
                sheet.write(number, column, value, formats.get(type(value)))
