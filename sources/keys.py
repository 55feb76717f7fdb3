"""Applies a table's key: the last file wins, and identical rows count once. Conflicts are left for validation."""

import polars as pl

from .declaration import Table, fault_of
from .findings import Findings

KEY = "key"
"""Until validation, this column numbers the distinct keys. It is null where a row's key could not be read."""


def with_key_applied(table: Table, frame: pl.DataFrame, findings: Findings) -> pl.DataFrame:
    """A bad row overrides too: an older row of its key would be a plausible wrong answer."""
    if not table.key:
        return frame
    readable = pl.all_horizontal(
        pl.col("line").is_not_null(),
        *(pl.col(name).is_not_null() for name in table.key if table.by_name[name].required),
        *(pl.col(fault_of(name)).is_null() for name in table.key if fault_of(name) in frame.columns),
    )
    frame = frame.with_row_index(KEY).with_columns(
        pl.when(readable).then(pl.col(KEY).first().over(readable, *table.key)).alias(KEY)
    )
    if frame[KEY].drop_nulls().is_unique().all():
        return frame
    keyless = pl.col(KEY).is_null()
    file_rank = pl.col("path").rank("dense")
    latest = frame.with_columns(rank=file_rank).filter(keyless | (pl.col("rank") == pl.col("rank").max().over(KEY)))
    findings.overrides[table.name] += len(frame) - len(latest)
    content = [KEY, *table.by_name, *(name for name in frame.columns if name.startswith(fault_of("")))]
    return latest.drop("rank").filter(keyless | pl.struct(content).is_first_distinct())
