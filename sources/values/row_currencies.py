"""Settles the currency of each row from the signs in its cells and headers, so that €5 is never taken for 5 dollars.

A tariff has a currency of its own. Every other amount must be in the workspace's.
"""

from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from ...workspace.settings import Source
from ..findings import Findings
from ..tables.declaration import Table, fault_of, header_of, text_of
from .currencies import CURRENCY_SIGN, KNOWN_CODES, currencies_of
from .faults import given_or_null, report_header_errors, with_fault
from .price_terms import PER, currencies_in_header, is_in_cents


class _Amount(NamedTuple):
    """One filled cell of money in a row."""

    column: str
    sign: str | None
    header: str | None
    is_zero: bool


class _Verdict(NamedTuple):
    currency: str | None
    """The row's currency, if its amounts give another than it has."""
    faulty_column: str | None = None
    fault: str | None = None
    header_error: str | None = None


def with_currencies_settled(
    frame: pl.DataFrame, table: Table, source: Source, workspace_currency: str, findings: Findings
) -> pl.DataFrame:
    """Returns the rows with the currency that their amounts state, and a fault where the statements disagree."""
    columns = [column.name for column in table.columns if column.kind == "money" and text_of(column.name) in frame]
    if not columns:
        return frame
    is_tariff = table.feeds == "tariffs"
    given_currency = given_or_null(frame, "currency") if is_tariff else pl.lit(None, pl.String)
    statements = frame.select(
        *(_amount(frame, table, column) for column in columns),
        given=given_currency,
        is_from_file=given_or_null(frame, text_of("currency")).is_not_null(),
        is_unreadable=given_or_null(frame, fault_of("currency")).is_not_null(),
    )
    distinct = statements.unique()
    judge = _Judge(table, source, workspace_currency)
    verdicts = []
    for *cells, given, is_from_file, is_unreadable in distinct.iter_rows():
        amounts = [_Amount(column, **cell) for column, cell in zip(columns, cells, strict=True) if cell]
        verdicts.append(_Verdict(None) if is_unreadable else judge.verdict(amounts, given, is_from_file))
    if not any(map(any, verdicts)):
        return frame

    distinct = distinct.hstack(pl.DataFrame(verdicts, dict.fromkeys(_Verdict._fields, pl.String), orient="row"))
    found = statements.join(distinct, on=statements.columns, how="left", nulls_equal=True, maintain_order="left")
    report_header_errors(frame, found["header_error"], findings)
    for column in columns:
        frame = with_fault(frame, column, pl.when(found["faulty_column"] == column).then(found["fault"]))
    return frame.with_columns(currency=pl.coalesce(found["currency"], given_currency)) if is_tariff else frame


def _amount(frame: pl.DataFrame, table: Table, column: str) -> pl.Expr:
    """Returns what a cell of money says of its currency, or null if it has no value."""
    text = pl.col(text_of(column))
    # A cell with no digit got its value from the mapping, or is a dash. A dash for a rate has a fault of its own.
    is_read_as_written = text.str.contains(r"\d" if column == "rate" else r"[\d-]")
    amount = pl.when(is_read_as_written & text.str.contains(r"[^\d.,]")).then(text)
    sign = amount.str.replace(f"{PER}.*", "").str.extract_all(CURRENCY_SIGN).list.last()
    header = given_or_null(frame, header_of(column))
    if table.name == "exchange_rates":  # There a header such as EUR or EUR/USD names the foreign currency.
        header = pl.lit(None, pl.String)
    cell = pl.struct(sign=sign, header=header, is_zero=~pl.col(column).str.contains("[1-9]"))
    return pl.when(pl.col(column).is_not_null()).then(cell).alias(column)


class _Judge:
    """Decides the currency of rows that one mapping reads."""

    def __init__(self, table: Table, source: Source, workspace_currency: str) -> None:
        self._table = table
        self._source = source
        self._workspace_currency = workspace_currency

    def verdict(self, amounts: Sequence[_Amount], given: str | None, is_from_file: bool) -> _Verdict:
        """Returns the verdict on a row. `given` is its currency by a column, a title cell or a constant."""
        possible: frozenset[str] = frozenset()
        stating: list[_Amount] = []
        for amount in amounts:
            if amount.column != "rate" and is_in_cents(amount.header or ""):
                error = f"the header '{amount.header}' is in cents, which only a rate may be. Convert the amounts."
                return _Verdict(None, header_error=error)
            in_cell = currencies_of(amount.sign) if amount.sign else frozenset()
            in_header = currencies_in_header(amount.header or "")
            if in_cell and in_header and not in_cell & in_header:
                return _fault(amount, f"is not in {_named(in_header)}, as its header says. Correct one of them.")
            stated = (in_cell & in_header) or in_cell or in_header
            if not stated or (amount.is_zero and stating):  # Nothing is the same in any currency.
                continue
            if stating and not stated & possible:
                problem = f"is in {_named(stated)}, but {stating[0].column} is in {_named(possible)}."
                return _fault(amount, f"{problem} Give all amounts of a row in one currency.")
            possible = stated & possible if stating else stated
            stating.append(amount)

        if not stating or (given or self._workspace_currency) in possible:
            return _Verdict(None)
        unsigned = [amount for amount in amounts if amount not in stating and not amount.is_zero]
        return self._on_other_currency(stating[0], possible, unsigned, given, is_from_file)

    def _on_other_currency(
        self, amount: _Amount, possible: frozenset[str], unsigned: list[_Amount], given: str | None, is_from_file: bool
    ) -> _Verdict:
        """Returns the verdict on a row whose amounts are not in the currency that it would otherwise have."""
        expected = given or self._workspace_currency
        is_by_header = bool(currencies_in_header(amount.header or ""))
        header_says = f"the header '{amount.header}' is in {_named(possible)}"
        if self._table.feeds != "tariffs":
            if not is_by_header:
                return _fault(amount, f"is not in {expected}. Convert it.")
            section = f"[sources.{self._table.name}.columns]"
            remedy = f'Convert the amounts, or leave them out with {amount.column} = "" under {section}.'
            return _Verdict(None, header_error=f"{header_says}, but {amount.column} must be in {expected}. {remedy}")

        if given and not is_from_file and is_by_header:
            return _Verdict(None, header_error=f"{header_says}, but the constant currency is {given}. Correct one.")
        is_from_title = "currency" in self._source.cells
        is_for_many_cells = not is_from_file or is_from_title or (bool(self._source.unpivot) and not is_by_header)
        if given and not is_for_many_cells:
            return _fault(amount, f"is not in {given}, the row's currency, but in {_named(possible)}. Correct one.")
        codes = possible & KNOWN_CODES
        if len(codes) != 1:
            return _fault(amount, f"is not in {expected}. Give the row's currency in the currency column.")
        if given and unsigned:
            problem = f"is in {_named(codes)}, but {unsigned[0].column} has no sign, and so is in {given}."
            return _fault(amount, f"{problem} Give all amounts of a row in one currency.")
        return _Verdict(min(codes))


def _fault(amount: _Amount, reason: str) -> _Verdict:
    return _Verdict(None, amount.column, reason)


def _named(currencies: frozenset[str]) -> str:
    """Returns a name for a currency, or for those that share a sign."""
    return "dollars or pesos" if {"USD", "MXN"} <= currencies else " or ".join(sorted(currencies))
