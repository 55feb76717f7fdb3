"""Reads Parquet files. A row's number stands for its line."""

import io
from collections.abc import Iterator
from functools import partial

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

from .limits import MAX_ROWS, MAX_UNZIPPED_BYTES, UnreadableError, refuse_too_large, refuse_too_many
from .sheet import KEYS_LINE, Row, Sheet, to_cell


def read_parquet(data: bytes) -> Sheet:
    """Returns a Parquet file as text cells, so that its values pass the same checks as those of any other file."""
    try:
        _refuse_oversized(data)
        frame = pl.read_parquet(io.BytesIO(data))
    except (pa.ArrowException, pl.exceptions.PolarsError, OSError) as error:
        raise UnreadableError(f"it is not a sound Parquet file ({error}). Export it again.") from None
    # A 32-bit 1.7 is 1.7000000477 in 64 bits, so it goes through its shortest spelling.
    frame = frame.with_columns(pl.col(pl.Float32).cast(pl.String).cast(pl.Float64))
    return Sheet(partial(_rows, frame))


def _refuse_oversized(data: bytes) -> None:
    """Checks the rows and bytes that the file's footer declares, because a small file can unpack to a huge table."""
    metadata = pq.read_metadata(io.BytesIO(data))
    refuse_too_many(metadata.num_rows, MAX_ROWS, "rows")
    unpacked_bytes = sum(metadata.row_group(group).total_byte_size for group in range(metadata.num_row_groups))
    refuse_too_large(unpacked_bytes, MAX_UNZIPPED_BYTES, "unpacked, it")


def _rows(frame: pl.DataFrame) -> Iterator[Row]:
    yield KEYS_LINE, frame.columns
    for line, values in enumerate(frame.iter_rows(), 1):
        yield line, [to_cell(value) for value in values]
