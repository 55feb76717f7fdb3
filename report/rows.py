"""Reads the rows of a query without holding them all in memory."""

from collections.abc import Iterator
from typing import Any

from ..warehouse.store import Connection

Row = tuple[Any, ...]

_ROWS_IN_A_BATCH = 10_000  # So many rows take a few megabytes, and make the cost of each fetch negligible.


def stream_rows(result: Connection) -> Iterator[Row]:
    """Yields the rows of the query that the connection last ran, fetching them a batch at a time."""
    while batch := result.fetchmany(_ROWS_IN_A_BATCH):
        yield from batch
