"""Records in a frame why a value is unusable. Validation later rejects the row with that reason."""

from collections.abc import Iterable

import polars as pl

from ..findings import Findings
from ..tables.declaration import fault_of


def with_fault(frame: pl.DataFrame, column: str, reason: pl.Expr) -> pl.DataFrame:
    """Records a reason in the rows where it is not null. A value keeps its first fault, which may cause later ones."""
    fault_column = fault_of(column)
    if fault_column in frame.columns:
        return frame.with_columns(pl.coalesce(fault_column, reason).alias(fault_column))
    return frame.with_columns(reason.cast(pl.String).alias(fault_column))


def given_or_null(frame: pl.DataFrame, name: str) -> pl.Expr:
    """Returns a column of text, or nulls where no file gives it."""
    if name in frame.columns:
        return pl.col(name)
    return pl.repeat(None, pl.len(), dtype=pl.String)


def has_fault(frame: pl.DataFrame, columns: Iterable[str]) -> pl.Expr:
    """Marks the rows in which one of these values is unusable. What follows from that is no fault of its own."""
    faults = [fault_of(column) for column in columns if fault_of(column) in frame.columns]
    return pl.any_horizontal(pl.col(faults).is_not_null()) if faults else pl.lit(False)


def report_header_errors(frame: pl.DataFrame, errors: pl.Series, findings: Findings) -> None:
    """Stops the run with each error that the rows of a file have. It is the header's, so it is given once."""
    distinct = frame.select("file", error=errors).drop_nulls("error").unique(maintain_order=True)
    findings.errors += [f"{file}: {error}" for file, error in distinct.iter_rows()]
