"""Settles the basis of each tariff from its rate's cell and header, such as '18%', '2.50/kg' or 'EUR/100 kg'."""

from decimal import Decimal
from typing import NamedTuple

import polars as pl

from ..findings import Findings
from ..tables.declaration import Table, fault_of, header_of, text_of
from .faults import given_or_null, report_header_errors, with_fault
from .price_terms import PER, Basis, basis_in, is_in_cents

_IN_SMALLER_UNITS = {"tonne": Basis("kg", 1000), "cwt": Basis("lb", 100)}
_CENTS_IN_A_UNIT = 100
_WIDER_BASES = {("trip", "shipment"), ("shipment", "trip")}
"""A user may price 'per truck' as one shipment, and 'per shipment' as one truck."""


class _Statements(NamedTuple):
    """All that a row says about its basis."""

    end_of_cell: str | None
    header: str | None
    basis: str | None
    per: str | None
    is_from_file: bool
    is_unreadable: bool


class _Verdict(NamedTuple):
    new_basis: str | None = None
    new_per: str | None = None
    fault: str | None = None
    header_error: str | None = None


def with_bases_settled(frame: pl.DataFrame, table: Table, findings: Findings) -> pl.DataFrame:
    """Returns the rows with the `basis` and `per` that their rates state, and a fault where the row has others."""
    if text_of("rate") not in frame.columns:
        return frame
    statements = frame.select(
        end_of_cell=pl.col(text_of("rate")).str.extract(rf"\d.*?({PER}.*|%)$"),
        header=given_or_null(frame, header_of("rate")),
        basis=given_or_null(frame, "basis"),
        per=given_or_null(frame, "per"),
        is_from_file=given_or_null(frame, text_of("basis")).is_not_null(),
        is_unreadable=pl.coalesce(given_or_null(frame, fault_of(name)) for name in ("rate", "basis")).is_not_null(),
    )
    distinct = statements.unique()
    verdicts = [_verdict(_Statements(*row), table) for row in distinct.iter_rows()]
    if not any(map(any, verdicts)):
        return frame

    distinct = distinct.hstack(pl.DataFrame(verdicts, dict.fromkeys(_Verdict._fields, pl.String), orient="row"))
    found = statements.join(distinct, on=statements.columns, how="left", nulls_equal=True, maintain_order="left")
    report_header_errors(frame, found["header_error"], findings)
    frame = with_fault(frame, "rate", pl.lit(found["fault"]))
    return frame.with_columns(
        basis=found["new_basis"].fill_null(found["basis"]), per=found["new_per"].fill_null(found["per"])
    )


def _verdict(row: _Statements, table: Table) -> _Verdict:
    """Returns what a row's statements come to. A percentage stands under any header, as surcharges share a column."""
    in_cell = basis_in(row.end_of_cell or "")
    in_header = basis_in(row.header or "")
    if in_header == Basis("unit") and (row.basis or in_cell):  # 'Rate per unit' is said of any basis.
        in_header = None
    if in_cell == Basis("percent") or (row.basis == "percent" and row.is_from_file):
        in_header = None
    if is_in_cents(row.header or "") and not in_cell and row.basis != "percent":
        name, per = in_header or Basis(row.basis or "shipment")
        in_header = Basis(name, per * _CENTS_IN_A_UNIT)  # 12 cents for one pound are 12 dollars for a hundred.
    stated = in_cell or in_header
    if stated is None or row.is_unreadable:
        return _Verdict()
    if in_cell and in_header and _size(in_cell) != _size(in_header):
        return _Verdict(fault=f"is {in_cell}, but its header says {in_header}. Correct one of them.")

    if not stated.is_known:
        if row.basis:
            return _Verdict()
        problem = f"is {stated}, which is no basis."
        advice = 'basis = "tonne" for 1,000 kg, or basis = "lb" and per = 2000' if "ton" in stated.name else "basis"
        remedy = f"Give {advice} in the file, or under [sources.{table.name}.constants]."
        if in_cell:
            return _Verdict(fault=f"{problem} {remedy}")
        return _Verdict(header_error=f"the header '{row.header}' {problem} {remedy}")

    verdict = _fitted(stated, row)
    if verdict:
        return verdict
    given = row.basis or stated.name
    given += f", per {Decimal(row.per).normalize():f}" if row.per else ""
    if in_cell:
        return _Verdict(fault=f"is {stated}, but the basis is {given}. Correct one of them.")
    if row.is_from_file:
        return _Verdict(fault=f"is {stated} by its header, but the basis is {given}. Correct one of them.")
    return _Verdict(header_error=f"the header '{row.header}' says {stated}, but the basis is {given}. Correct one.")


def _fitted(stated: Basis, row: _Statements) -> _Verdict | None:
    """Returns what the stated basis adds to the row's own, or None if they disagree."""
    basis = row.basis or stated.name
    if (stated.name, basis) in _WIDER_BASES:
        return _Verdict()
    if basis == stated.name and row.per is None:
        return _Verdict(basis, str(stated.per) if stated.per != 1 else None)
    given_unit, given_count = _size(Basis(basis))
    if (given_unit, given_count * Decimal(row.per or 1)) == _size(stated):
        return _Verdict(basis)
    return None


def _size(basis: Basis) -> tuple[str, int]:
    """Returns a basis in its smallest unit, so that 'per tonne' and 'per 1000 kg' are equal."""
    smaller = _IN_SMALLER_UNITS.get(basis.name, Basis(basis.name))
    return smaller.name, smaller.per * basis.per
