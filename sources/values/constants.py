"""Fills in the values that a mapping sets under [sources.<table>.constants], wherever a file gives none."""

import polars as pl

from ...workspace.settings import Source
from ..findings import Findings
from ..formats.sheet import NATIVE
from ..mapping.column_names import ColumnMeasure, names_of
from ..tables.declaration import Table, text_of
from .column_parsing import parse_column
from .conventions import Ambiguity, ambiguity_of
from .faults import given_or_null, has_fault


def with_constants(frame: pl.DataFrame, table: Table, source: Source, findings: Findings) -> pl.DataFrame:
    """Returns the frame with each constant in its column's blanks. A constant that is bad or unclear is an error."""
    for name, text in source.constants.items():
        target = names_of(table)[name]
        values, fault = _parse_constant(text, table, target, source)
        if len(values) > 1:
            fault = "can be read in two ways. Write it like 2026-01-31 or 1250.5."
        if fault:
            findings.errors.append(f"freightplan.toml: {name} = '{text}' in [sources.{table.name}.constants] {fault}")

        if table.by_name[target.column].kind == "money":  # Its text may state a currency or a basis.
            is_blank = given_or_null(frame, target.column).is_null() & ~has_fault(frame, [target.column])
            texts = pl.when(is_blank).then(pl.lit(text)).otherwise(given_or_null(frame, text_of(target.column)))
            frame = frame.with_columns(texts.alias(text_of(target.column)))
        value = pl.lit(min(values, default=None), pl.String)
        if target.column in frame.columns:
            value = pl.coalesce(target.column, value)
        frame = frame.with_columns(value.alias(target.column))
    return frame


def _parse_constant(text: str, table: Table, target: ColumnMeasure, source: Source) -> tuple[set[str], str | None]:
    """Returns the distinct readings of a constant, and its fault if it has one.

    A number such as 1.250 counts as typed, because TOML has a decimal point whatever the file's decimal mark is.
    """
    column = table.by_name[target.column]
    is_toml_number = text.replace(".", "", 1).isdigit()
    if is_toml_number and ambiguity_of(column) is Ambiguity.DECIMAL_MARK:
        text = NATIVE + text
    parsed = parse_column(pl.Series([text]), table, column, target.measure, source)
    readings = parsed.drop("text", "fault").row(0)
    return set(filter(None, readings)), parsed["fault"].item()
