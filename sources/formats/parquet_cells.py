"""Turns a Parquet column of any type into cells. A value that Python cannot hold spoils only its own cell."""

from uuid import UUID

import polars as pl
import pyarrow as pa

from .sheet import BROKEN, to_cell

_OUT_OF_RANGE = f"{BROKEN}is outside the years 1 to 9999, or too long a time. Correct it."


def column_cells(column: pa.Array) -> list[str]:
    """Returns the cell for each value of a column."""
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    if pa.types.is_float16(column.type) or pa.types.is_float32(column.type):
        # A 32-bit 1.7 is 1.7000000477 in 64 bits, so it goes through its shortest spelling.
        column = column.cast(pa.float32()).cast(pa.string()).cast(pa.float64())
    if _is_plain(column.type):
        return list(map(to_cell, pl.Series(column).to_list()))  # Polars makes Python's values faster than Arrow.

    column = _in_microseconds(column)
    if pa.types.is_temporal(column.type):  # Dates repeat, so each distinct one is converted once.
        encoded = column.dictionary_encode(null_encoding="encode")
        distinct_cells = [_cell(value) for value in encoded.dictionary]
        return [distinct_cells[index] for index in encoded.indices.to_pylist()]
    return [_cell(value) for value in column]


def _is_plain(kind: pa.DataType) -> bool:
    is_text = pa.types.is_string(kind) or pa.types.is_large_string(kind)
    return is_text or pa.types.is_integer(kind) or pa.types.is_float64(kind) or pa.types.is_boolean(kind)


def _in_microseconds(column: pa.Array) -> pa.Array:
    """Drops the nanoseconds that Python has no place for. A moment in an unknown zone is the same moment in UTC."""
    kind = column.type
    if pa.types.is_timestamp(kind):
        zone = kind.tz if not kind.tz or _is_known_zone(kind.tz) else "UTC"
        return column.cast(pa.timestamp("us" if kind.unit == "ns" else kind.unit, zone), safe=False)
    if kind == pa.time64("ns"):
        return column.cast(pa.time64("us"), safe=False)
    if kind == pa.duration("ns"):
        return column.cast(pa.duration("us"), safe=False)
    return column


def _is_known_zone(zone: str) -> bool:
    try:
        pa.scalar(0, pa.timestamp("s", zone)).as_py()
    except (ValueError, LookupError, OSError):
        return False
    return True


def _cell(scalar: pa.Scalar) -> str:
    try:
        value = scalar.as_py()
    except (OverflowError, ValueError, LookupError):
        return _OUT_OF_RANGE
    if isinstance(value, UUID):
        return str(value)
    if isinstance(value, bytes):  # Some programs do not mark their texts as such.
        try:
            return value.decode()
        except UnicodeDecodeError:
            return f"{BROKEN}is binary data, not text. Export it as text."
    return to_cell(value)
