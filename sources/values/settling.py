"""Gives one value to each cell that has several readings, and tells the user of those that stay unclear."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

import polars as pl

from ..findings import Findings, where
from ..mapping.headers import Field
from ..tables.declaration import Table
from .ambiguity import possible_conventions, with_settled_values, with_usual_decimal_marks
from .conventions import Ambiguity, ambiguity_of
from .file_evidence import FileEvidence
from .unlikely_readings import first_of_each_file

_UNGROUPED_THOUSANDS = r"^\d{4,}$"


@dataclass(frozen=True)
class Settler:
    """Settles the parsed fields of some files of one table."""

    table: Table
    fields: Mapping[str, Field]
    rows: pl.DataFrame
    """Each row's `file`, `path`, `line` and `extract`, and whether its file has `semicolons`."""
    evidence: FileEvidence
    findings: Findings

    def settled(self, parsed_fields: Mapping[str, pl.DataFrame]) -> dict[str, pl.DataFrame]:
        """Returns each field's cells, with their `text`, `header`, `fault` and `value`."""
        settled = dict(parsed_fields)
        for ambiguity in Ambiguity:
            names = [
                name for name in settled if ambiguity_of(self.table.by_name[self.fields[name].column]) is ambiguity
            ]
            masks = possible_conventions([settled[name] for name in names], ambiguity, self.rows, self.evidence)
            for name, mask in zip(names, masks, strict=True):
                settled[name] = self._settled_field(self.fields[name], settled[name], ambiguity, mask)
        return settled

    def _settled_field(self, field: Field, parsed: pl.DataFrame, ambiguity: Ambiguity, mask: pl.Series) -> pl.DataFrame:
        settled = with_settled_values(parsed, ambiguity, mask)
        was_unclear = settled["other_value"].is_not_null()
        if was_unclear.any() and ambiguity is Ambiguity.DECIMAL_MARK:
            usual_mask = with_usual_decimal_marks(parsed, mask, self.rows["semicolons"])
            settled = with_settled_values(parsed, ambiguity, usual_mask)
            self._note_assumed_points(field, settled, was_unclear)
        if was_unclear.any():
            self._report_two_readings(field, settled, ambiguity)
        return settled.select("text", "header", "fault", "value")

    def _note_assumed_points(self, field: Field, settled: pl.DataFrame, was_unclear: pl.Series) -> None:
        """Notes a 1.340 that nothing in its file bears out, as a 1340 in its column would."""
        has_ungrouped_thousands = pl.col("text").str.contains(_UNGROUPED_THOUSANDS).any().over("extract")
        is_borne_out = has_ungrouped_thousands & pl.col("text").str.contains(".", literal=True)
        is_assumed = pl.lit(was_unclear) & pl.col("other_value").is_null() & ~is_borne_out
        for cell in first_of_each_file(settled.hstack(self.rows).filter(is_assumed)):
            with_point, with_comma = (_in_unit_of(field, cell[mark]) for mark in ".,")
            self.findings.notes.append(
                f"{where(cell['file'], cell['line'], cell['header'])}: '{cell['text']}' is read as {with_point}"
                f"{cell['others']}, but nothing in the file shows its decimal mark. If it means {with_comma}, set "
                f'decimal_mark = "," {self._where_to_set}. To confirm it, set decimal_mark = ".".'
            )

    def _report_two_readings(self, field: Field, settled: pl.DataFrame, ambiguity: Ambiguity) -> None:
        """Adds an error for the first unclear cell of a column in each file. One setting mends all of them."""
        unclear = settled.hstack(self.rows).filter(pl.col("other_value").is_not_null())
        for cell in first_of_each_file(unclear):
            readings = [cell["value"], cell["other_value"]]
            if ambiguity is Ambiguity.DATE_ORDER:
                readings = [reading.partition(" ")[0] for reading in readings]
                remedy = f'Set date_order = "dmy" or "mdy" (or "ymd"), {self._where_to_set}.'
            elif ambiguity is Ambiguity.DECIMAL_MARK:
                readings = [_in_unit_of(field, reading) for reading in readings]
                remedy = f'Set decimal_mark = "." for the first or "," for the second, {self._where_to_set}.'
            else:
                section = f"[sources.{self.table.name}.values.{field.column}]"
                remedy = f"That depends on its language. Write it in full, or translate it under {section}."
            self.findings.errors.append(
                f"{where(cell['file'], cell['line'], cell['header'])}: "
                f"'{cell['text']}' may be {' or '.join(readings)}. {remedy}"
            )

    @property
    def _where_to_set(self) -> str:
        return f"under [sources.{self.table.name}] or at the top of freightplan.toml"


def _in_unit_of(field: Field, reading: str) -> str:
    """Returns a reading in the unit of its header, as the user thinks of it, and with no trailing zeros."""
    factor = field.measure.factor
    as_written = round(Decimal(reading) * factor.denominator / factor.numerator, 4)
    return f"{as_written.normalize():f}"
