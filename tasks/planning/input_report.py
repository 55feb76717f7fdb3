"""What a run tells the user about the inputs."""

from dataclasses import dataclass

import polars as pl

from ...warehouse.store import Connection, fetch_frame
from ...workspace.errors import FreightplanError

REJECTED_VALUES_SHOWN = 50


@dataclass(frozen=True)
class InputReport:
    summary: pl.DataFrame
    """The counts of each table that has rows."""
    rejected: pl.DataFrame
    """The first bad values."""
    notes: list[str]


class InputError(FreightplanError):
    """The inputs cannot be planned on."""

    report: InputReport | None = None


def stored_input_report(connection: Connection) -> InputReport:
    """The report on the inputs that the warehouse holds."""
    return InputReport(
        summary=fetch_frame(connection, "from staging.load_summary where rows_read > 0"),
        rejected=fetch_frame(connection, f"from staging.rejected_rows limit {REJECTED_VALUES_SHOWN}"),
        notes=[note for (note,) in connection.execute("from staging.input_notes").fetchall()],
    )


def tables_with_rows(connection: Connection) -> frozenset[str]:
    """The input tables that have at least one sound row."""
    query = "select table_name from staging.load_summary where rows_read > rows_rejected"
    return frozenset(name for (name,) in connection.execute(query).fetchall())
