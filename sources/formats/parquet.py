"""Reads Parquet files. A row's number stands for its line."""

import io
from collections.abc import Iterator
from functools import partial

import pyarrow as pa
import pyarrow.parquet as pq

from .limits import MAX_ROWS, MAX_UNZIPPED_BYTES, UnreadableError, refuse_too_large, refuse_too_many
from .parquet_cells import column_cells
from .sheet import KEYS_LINE, Row, Sheet

_ROWS_IN_A_BATCH = 20_000


def read_parquet(data: bytes) -> Sheet:
    """Returns a Parquet file as text cells, so that its values pass the same checks as those of any other file."""
    try:
        _refuse_oversized(data)
        table = pq.ParquetFile(io.BytesIO(data)).read()
        table.validate(full=True)
    except (pa.ArrowException, OSError, ValueError) as error:
        raise _unsound(error) from None
    return Sheet(partial(_rows, table))


def _unsound(error: Exception) -> UnreadableError:
    reason = str(error).strip().partition("\n")[0]
    return UnreadableError(f"it is not a sound Parquet file ({reason}). Export it again.")


def _refuse_oversized(data: bytes) -> None:
    """Checks the rows and bytes that the file's footer declares, because a small file can unpack to a huge table."""
    metadata = pq.read_metadata(io.BytesIO(data))
    refuse_too_many(metadata.num_rows, MAX_ROWS, "rows")
    unpacked_bytes = sum(metadata.row_group(group).total_byte_size for group in range(metadata.num_row_groups))
    refuse_too_large(unpacked_bytes, MAX_UNZIPPED_BYTES, "unpacked, it")


def _rows(table: pa.Table) -> Iterator[Row]:
    yield KEYS_LINE, table.column_names
    first_line = 1
    for batch in table.to_batches(_ROWS_IN_A_BATCH):
        try:
            columns = [column_cells(column) for column in batch.columns]
        except pa.ArrowException as error:
            raise _unsound(error) from None
        yield from enumerate(map(list, zip(*columns, strict=True)), first_line)
        first_line += len(batch)
