"""Parquet files. A row has its number for a line."""

import io
from collections.abc import Iterator

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

from .limits import MAX_ROWS, MAX_UNZIPPED_BYTES, UnreadableError, refuse_above, refuse_larger
from .sheet import Row, Sheet, to_cell


def read_parquet(data: bytes) -> Sheet:
    try:
        about = pq.read_metadata(io.BytesIO(data))
        refuse_above(about.num_rows, MAX_ROWS, "rows")
        size = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
        refuse_larger(size, MAX_UNZIPPED_BYTES, "unpacked, it")
        frame = pl.read_parquet(io.BytesIO(data))
    except (pa.ArrowException, pl.exceptions.PolarsError, OSError) as error:
        raise UnreadableError(f"it is not a sound Parquet file ({error}). Export it again.") from None
    # A 32-bit 1.7 is 1.7000000477 in 64 bits, so it goes through its shortest spelling.
    frame = frame.with_columns(pl.col(pl.Float32).cast(pl.String).cast(pl.Float64))

    def rows() -> Iterator[Row]:
        yield 0, frame.columns
        for line, values in enumerate(frame.iter_rows(), 1):
            yield line, [to_cell(value) for value in values]

    return Sheet(rows)
