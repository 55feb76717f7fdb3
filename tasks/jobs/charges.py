"""Builds the table `charges`, in which every line of a recommended price leads to a file and line."""

from collections.abc import Iterable

import polars as pl

from ...models.rating import Tariff

COUNT = pl.Decimal(38, 6)

_TARIFFS_SCHEMA = {
    "charge": pl.String,
    "basis": pl.String,
    "equipment": pl.String,
    "file": pl.String,
    "line": pl.Int64,
}


def tariff_columns(tariffs: Iterable[Tariff]) -> pl.DataFrame:
    """The columns of `charges` that describe a tariff, with a row for each of these."""
    rows = [(tariff.charge, tariff.basis, tariff.equipment, tariff.file, tariff.line) for tariff in tariffs]
    return pl.DataFrame(rows, _TARIFFS_SCHEMA, orient="row")
