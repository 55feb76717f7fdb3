"""Settles what kind of charge each row of a file of tariffs or surcharges is."""

import polars as pl

from ...models.rating.tariffs import FREIGHT
from ..findings import Findings, where
from ..tables.declaration import Table, fault_of, text_of
from ..tables.rates import SURCHARGES
from .blanks import ACCOUNTING_DASH
from .faults import given_or_null, with_fault
from .row_bases import with_bases_settled

UNNAMED_SURCHARGE = "unnamed surcharge"
"""The name of a rejected row that may be a surcharge, and has no usable name. A blank would make it freight."""


def with_charges_settled(frame: pl.DataFrame, table: Table, findings: Findings) -> pl.DataFrame:
    """Returns the rows with their `charge` and `basis`. The frame has only the columns that its files give."""
    absent_columns = [name for name in ("charge", "basis") if name not in frame.columns]
    frame = frame.with_columns(pl.lit(None, pl.String).alias(name) for name in absent_columns)
    frame = _with_names(frame, table)
    frame = with_bases_settled(frame, table, findings)
    frame = _with_dashes_refused(frame)
    return _without_files_that_lack_a_lane(frame, table, findings)


def _with_names(frame: pl.DataFrame, table: Table) -> pl.DataFrame:
    """Records a fault where a file of surcharges names none. A row whose name is at fault counts as a surcharge."""
    charge = pl.col("charge")
    reason = pl.lit(None, pl.String)
    if table is SURCHARGES:
        reason = (
            pl.when(charge.is_null())
            .then(pl.lit("is blank. Each surcharge needs a name, such as fuel."))
            .when(charge == FREIGHT)
            .then(pl.lit("means freight, which is no surcharge. Move the row to tariffs, or give it another name."))
        )
    frame = with_fault(frame, "charge", reason)
    is_unnamed = pl.col(fault_of("charge")).is_not_null()
    return frame.with_columns(charge=pl.when(is_unnamed).then(pl.lit(UNNAMED_SURCHARGE)).otherwise(charge))


def _with_dashes_refused(frame: pl.DataFrame) -> pl.DataFrame:
    """Records a fault where freight has no price but '$ -'. As a zero, it would beat every carrier that gave one."""
    other_amounts = [given_or_null(frame, name).str.contains("[1-9]") for name in ("minimum_charge", "base_charge")]
    has_no_other_amount = ~pl.any_horizontal(other_amounts).fill_null(False)
    is_dash = given_or_null(frame, text_of("rate")).str.contains(ACCOUNTING_DASH)
    is_freight = pl.col("charge").fill_null(FREIGHT) == FREIGHT
    reason = pl.lit("gives no price. Remove the row, or write 0 if the freight is free.")
    return with_fault(frame, "rate", pl.when(is_dash & is_freight & has_no_other_amount).then(reason))


def _without_files_that_lack_a_lane(frame: pl.DataFrame, table: Table, findings: Findings) -> pl.DataFrame:
    """Reports each file that has freight and no origin or destination column. That is one error, not many bad rows."""
    missing = [column.name for column in table.columns if column.required_unless and column.name not in frame.columns]
    if not missing:
        return frame
    freight = frame.filter(pl.col("charge").fill_null(FREIGHT) == FREIGHT)
    for file, line in freight.unique("file", keep="first", maintain_order=True).select("file", "line").iter_rows():
        findings.errors += [
            f"{where(file, line)}: the column '{name}' is missing, and this row is freight, which needs it. "
            f'Add it, or map it with {name} = "its header" under [sources.{table.name}.columns].'
            for name in missing
        ]
    return frame.filter(~pl.col("file").is_in(freight["file"].implode()))
