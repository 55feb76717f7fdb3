"""One kind of doubt about an input table."""

from dataclasses import dataclass

import polars as pl

MOST_ZEROS_LOST = 2
"""Some postcodes start with two zeros, as 00501 does."""
ZERO_REMEDY = "A spreadsheet drops leading zeros: format the column as text, and write them again."


@dataclass(frozen=True, eq=False, kw_only=True)
class Doubt:
    table_name: str
    column_name: str
    expected: str
    """What holds of a sound table, as a sentence."""
    rows: pl.DataFrame
    """The rows in doubt, each with its `row` number in the table, its `file`, its `line` and a `remark`."""
    warns: bool = True
    """Whether the plan of an order that it concerns gets a warning."""
    explains: bool = True
    """Whether it may be why such an order is unplanned, and so belongs in its reason."""


def with_remarks(rows: pl.DataFrame, column: str, remarks: dict[str, str]) -> pl.DataFrame:
    """The rows whose value in this column has a remark, each with that `remark`."""
    if not remarks:
        return rows.clear()
    remarked = rows.filter(pl.col(column).is_in(list(remarks)))
    return remarked.with_columns(remark=pl.col(column).replace_strict(remarks, return_dtype=pl.String))
