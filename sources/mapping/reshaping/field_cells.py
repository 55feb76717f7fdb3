"""A table's cells under our own column names, while the later keys of a mapping add to them."""

from dataclasses import dataclass, replace

import polars as pl

from ...tables.declaration import Table, header_of
from ..column_names import names_of
from ..headers import Field

_NOT_IN_THE_HEADER_ROW = -1


@dataclass(frozen=True)
class FieldCells:
    table: Table
    fields: dict[str, Field]
    """By name. A column has several if it comes in several units."""
    frame: pl.DataFrame
    """The text of each field. Where its rows come from different headers, `header_of` its name has each one's."""

    def names_for(self, name: str) -> list[str]:
        """Returns the fields that give the same column as this name, in any unit."""
        column = names_of(self.table)[name].column
        return [field.name for field in self.fields.values() if field.column == column]

    def with_value(self, name: str, rows: pl.Expr, cell: pl.Expr, header: pl.Expr | None = None) -> "FieldCells":
        """Returns the cells with a new value in the marked rows, which replaces what they had in any unit."""
        column, measure = names_of(self.table)[name]
        field = self.fields.get(name) or Field(column, measure, _NOT_IN_THE_HEADER_ROW, name)
        other_units = [other for other in self.names_for(name) if other != name]
        old_cell = pl.col(name) if name in self.fields else pl.lit(None, pl.String)
        changes: dict[str, pl.Expr] = {other: pl.when(~rows).then(other) for other in other_units}
        changes[name] = pl.when(rows).then(cell).otherwise(old_cell)
        if header is not None:
            old_header = pl.col(header_of(name)) if header_of(name) in self.frame.columns else pl.lit(field.header)
            changes[header_of(name)] = pl.when(rows).then(header).otherwise(old_header)
        fields = {**self.fields, name: replace(field, is_tentative=False)}
        return FieldCells(self.table, fields, self.frame.with_columns(**changes))
