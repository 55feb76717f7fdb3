"""Matches a row of headers with a table's columns."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

from ...workspace.names import keyword, nearest
from ...workspace.settings import Source
from ..formats.sheet import as_text
from ..tables.declaration import Table
from ..values.units import Measure
from .column_names import ColumnMeasure, header_key, names_of, own_names_by_key, synonyms_by_key
from .later_headers import later_meaning

_LIKENESS_OF_A_MISSPELLING = 0.85


@dataclass(frozen=True)
class Field:
    """Where a file gives one of our columns, and in which unit."""

    column: str
    measure: Measure
    index: int
    header: str
    is_tentative: bool = False
    """Whether the header may mean something else: the first release left it unread, and no mapping asks for it."""

    @property
    def name(self) -> str:
        """Our name for the column in this unit, such as weight_lb. No two fields of a file have the same."""
        return self.measure.name


@dataclass(frozen=True)
class Layout:
    """How a row of headers fits a table."""

    fields: tuple[Field, ...]
    """A column has several if the file gives it in several units."""
    missing: tuple[str, ...]
    """The columns that the file must have and lacks."""
    repeated: tuple[tuple[Field, Field], ...]
    """Pairs of headers that have an equal claim to one column, in one unit."""
    unknown: tuple[str, ...]
    """The headers that feed no column."""
    width: int
    """The number of cells up to the last header."""

    @property
    def is_complete(self) -> bool:
        """Whether the row is surely the headers. One match alone is not enough, as a title could be that word."""
        return not self.missing and len(self.fields) > 1


class _Precedence(IntEnum):
    """Why a header stands for a column. Where several headers stand for one column, the lowest reason wins."""

    MAPPED = 0
    OWN_NAME = 1
    SYNONYM = 2
    LATER = 3


def match_headers(table: Table, source: Source, cells: Sequence[str]) -> Layout:
    """Returns how a row fits the table, if its cells are taken for headers."""
    trimmed_cells = [as_text(cell).strip() for cell in cells]
    headers = {index: header for index, header in enumerate(trimmed_cells) if header}
    best_fields = _best_fields_by_name(table, source, headers)
    found_columns = {fields[0].column for fields in best_fields.values()}
    used_indexes = {field.index for fields in best_fields.values() for field in fields}
    unknown = tuple(header for index, header in headers.items() if index not in used_indexes)
    return Layout(
        fields=tuple(fields[0] for fields in best_fields.values()),
        missing=_missing_columns(table, source, found_columns, unknown),
        repeated=tuple((fields[0], fields[1]) for fields in best_fields.values() if len(fields) > 1),
        unknown=unknown,
        width=max(headers, default=-1) + 1,
    )


def mapped_headers(table: Table, source: Source) -> dict[str, str]:
    """Returns the header that the mapping gives for each of our columns, leaving out the columns that it ignores."""
    return {names_of(table)[name].column: header for name, header in source.first_headers.items() if header}


def _best_fields_by_name(table: Table, source: Source, headers: dict[int, str]) -> dict[str, list[Field]]:
    """Returns the headers with the best claim to each column, by our name for their unit. Two of them are a tie.

    Tentative headers that tie are left out, so that they stay unread.
    """
    candidates: dict[str, dict[_Precedence, list[Field]]] = defaultdict(lambda: defaultdict(list))
    for index, header in headers.items():
        for precedence, (column, measure) in _meanings_of(header, table, source):
            is_mapped = precedence is _Precedence.MAPPED or column in source.values or measure.name in source.values
            is_later_header = precedence is _Precedence.LATER and not table.by_name[column].required
            is_tentative = (table.by_name[column].is_later or is_later_header) and not is_mapped
            candidates[column][precedence].append(Field(column, measure, index, header, is_tentative))

    best_fields: dict[str, list[Field]] = defaultdict(list)
    for by_precedence in candidates.values():
        for field in by_precedence[min(by_precedence)]:
            best_fields[field.name].append(field)
    return {name: fields for name, fields in best_fields.items() if len(fields) == 1 or not fields[0].is_tentative}


def _meanings_of(header: str, table: Table, source: Source) -> list[tuple[_Precedence, ColumnMeasure]]:
    """Returns the columns that a header stands for. A mapping may give it several, and then it stands for no other."""
    names = names_of(table)
    mapped_names = [
        name for name, mapped_header in source.first_headers.items() if _is_same_header(mapped_header, header)
    ]
    if mapped_names:
        return [(_Precedence.MAPPED, names[name]) for name in mapped_names]

    key = header_key(header)
    meaning = own_names_by_key(table).get(key)
    precedence = _Precedence.OWN_NAME
    if meaning is None:
        meaning = synonyms_by_key(table).get(key)
        precedence = _Precedence.SYNONYM
    if meaning is None:
        meaning = later_meaning(header, table, source)
        precedence = _Precedence.LATER

    ignored_columns = {names[name].column for name, mapped_header in source.first_headers.items() if not mapped_header}
    if meaning is None or meaning.column in ignored_columns:
        return []
    if table.by_name[meaning.column].needs_exact_header and header != meaning.column:
        return []
    return [(precedence, meaning)]


def _is_same_header(mapped_header: str, header: str) -> bool:
    """Compares headers by their letters and digits. One that has none, such as '#', must be written exactly."""
    if not keyword(mapped_header):
        return mapped_header == header
    return keyword(mapped_header) == keyword(header)


def _missing_columns(table: Table, source: Source, found_columns: set[str], unknown: Sequence[str]) -> tuple[str, ...]:
    """Returns the columns that a file must have, and that neither its headers nor the mapping's constants give."""
    given = found_columns | {names_of(table)[name].column for name in source.constants}
    if "arrival_time" in given or "arrival_date" in given:  # An arrival may replace the transit time.
        given.add("transit_hours")
    if table.name == "orders" and "order_id" not in given and _may_do_without_order_ids(source, unknown):
        given.add("order_id")

    # A wait may be blank in a row, but a file of border waits with no such column would give nothing.
    needed = [column.name for column in table.columns if column.required or column.name == "wait_minutes"]
    for column in table.columns:
        if column.required_unless and column.required_unless not in given:
            needed.append(column.name)
    if given.isdisjoint(table.needs_one_of):
        needed += table.needs_one_of[:1]
    if source.file:  # A mapping that was written for this very file must fit it.
        needed += mapped_headers(table, source)
    return tuple(column for column in dict.fromkeys(needed) if column not in given)


def _may_do_without_order_ids(source: Source, unknown_headers: Sequence[str]) -> bool:
    """Says whether each row can be taken for an order. It cannot if the column is mapped, or seems to be misspelt."""
    if "order_id" in source.columns:
        return not source.columns["order_id"]
    usual_headers = ("order_id", "order", "order no", "order number", "pedido")
    return not any(nearest(header, unknown_headers, _LIKENESS_OF_A_MISSPELLING) for header in usual_headers)


def has_no_order_ids(layout: Layout, source: Source) -> bool:
    """Says whether neither a file of orders nor its mapping gives an order_id, so that each row is an order."""
    is_in_the_file = any(field.column == "order_id" for field in layout.fields)
    return not is_in_the_file and "order_id" not in source.constants and "order_id" not in source.cells
