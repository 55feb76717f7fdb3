"""Reads small files without validating them, which is much quicker than a whole `space.read()`."""

import polars as pl

from freightplan.sources.mapping.input_files import input_files
from freightplan.sources.read import link_table, match_files, read_table
from freightplan.workspace.config import load_settings


def linked(space, table):
    matches = match_files(input_files(space.workspace.inputs), load_settings(space.workspace))
    return link_table(table, {table: read_table(matches, table)}, {})


def outcomes(table, *columns):
    """Each row's values, or its faults if it has any."""
    faults = table.frame.select(pl.concat_str(pl.col("^fault:.*$"), separator=" & ", ignore_nulls=True)).to_series()
    return [fault or values for fault, values in zip(faults, table.frame.select(columns).rows(), strict=True)]
