"""The form in which the checker's tests report what they find."""

import polars as pl


def faults_of(rows: pl.DataFrame, fault: str) -> pl.DataFrame:
    """A table of order_id and fault, which charges the order of each of these rows with this fault."""
    return rows.select("order_id").with_columns(fault=pl.lit(fault))
