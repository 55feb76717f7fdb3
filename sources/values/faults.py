"""Records in a frame why a value is unusable. Validation later rejects the row with that reason."""

import polars as pl

from ..tables.declaration import fault_of


def with_fault(frame: pl.DataFrame, column: str, reason: pl.Expr) -> pl.DataFrame:
    """Records a reason in the rows where it is not null. A value keeps its first fault, which may cause later ones."""
    fault_column = fault_of(column)
    if fault_column in frame.columns:
        return frame.with_columns(pl.coalesce(fault_column, reason).alias(fault_column))
    return frame.with_columns(reason.cast(pl.String).alias(fault_column))
