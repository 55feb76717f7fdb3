"""Matches a row of headers with all the keys of a mapping that name headers."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ....workspace.names import hint, keyword
from ...formats.limits import MAX_COLUMNS
from ...formats.sheet import NATIVE, as_text
from ...tables.declaration import NUMERIC
from ..column_names import names_of
from ..headers import Layout, mapped_headers, match_headers
from ..table_sources import TableSource
from .addresses import column_letters
from .band_numbers import without_thousands_marks
from .cell_texts import cell_for_setting, quoted
from .header_patterns import MatrixKeys, exact_form, matrix_column, placeholders
from .joined_headers import joined_headers
from .mistakes import names_in_unpivot

_SIGN_OF_A_BAND = re.compile(r"[+<>≤≥]|^-")
_SIMILARITY_FOR_A_HINT = 0.4
"""A loose guess is welcome, because a header that the mapping names was once there."""

# How surely a mapping knows a header.
_UNKNOWN, _BY_PATTERN, _BY_USUAL_NAME, _BY_NAME = range(4)


class MatrixHeader(NamedTuple):
    """A column of the sheet whose cells each become a row."""

    position: int
    header: str
    key: str
    stands_for: dict[str, str | None]
    """The cell that the header gives each of our columns. None keeps the column blank."""


@dataclass(frozen=True)
class MappedHeaders:
    """How a row of headers fits a mapping."""

    headers: list[str]
    layout: Layout
    """Its fields are the columns outside the matrix. A column that joins several headers has the first of them."""
    matrix: list[MatrixHeader]
    positions: dict[str, int]
    """Where the sheet has each header that `fill_down`, `where` or `columns` names."""
    unmatched_keys: list[str]
    """The keys of `unpivot` that no header matches."""
    errors: list[str]
    """What keeps the sheet from being read, beside the layout's missing and repeated columns."""

    @property
    def is_usable(self) -> bool:
        return not self.errors and not self.layout.missing and self.match_count > 0

    @property
    def match_count(self) -> int:
        """How many of the mapping's expectations the row meets. A pattern counts once, as it may fit any text."""
        named_positions = {*(field.index for field in self.layout.fields), *self.positions.values()}
        return len(named_positions) + len({column.key for column in self.matrix})

    @property
    def read_positions(self) -> list[int]:
        fields = [field.index for field in self.layout.fields]
        return sorted({*fields, *self.positions.values(), *(column.position for column in self.matrix)})


class HeaderMatcher:
    """Tries rows as the headers of one mapping."""

    def __init__(self, table_source: TableSource) -> None:
        source = table_source.source
        self._table_source = table_source
        self._table = table_source.table
        self._matrix_keys = MatrixKeys(table_source.table, source)
        self._in_columns = [header for name in source.columns for header in source.headers_of(name)]
        self._named = list(dict.fromkeys((*self._in_columns, *source.where, *source.fill_down)))
        self._cell_column = matrix_column(self._table) if source.unpivot else None

        # `match_headers` takes one header for a column, and asks for no header where a constant gives the column.
        self.plain_source = source.model_copy(update={"columns": source.first_headers})
        given_elsewhere = [*source.cells, *names_in_unpivot(source), *filter(None, [self._cell_column])]
        constants = dict.fromkeys(given_elsewhere, "") | source.constants
        self._source_for_matching = self.plain_source.model_copy(update={"constants": constants})

    def match(self, rows: Sequence[Sequence[str]], are_merges_known: bool) -> MappedHeaders:
        """Returns how one row fits the mapping, or several whose cells are joined."""
        cells = joined_headers([cells[: MAX_COLUMNS + 1] for cells in rows], are_merges_known, self._familiarity)
        headers = self._with_columns_named_by_letter([as_text(cell) for cell in cells])
        places = {wanted: _positions_of(wanted, headers) for wanted in self._named}
        reserved = {
            position for wanted in (*self._in_columns, *self._table_source.source.where) for position in places[wanted]
        }
        matrix = list(self._matrix_headers(cells, reserved))
        self._settle_thousands(matrix)

        layout = self._layout(headers, matrix, places)
        matched_keys = {column.key for column in matrix}
        unmatched_keys = [key for key in self._table_source.source.unpivot if key not in matched_keys]
        errors = [*self._named_header_errors(places, headers, layout), *_repeated_header_errors(matrix)]
        if unmatched_keys and not matrix:
            errors.append(f"{unmatched_key_message(unmatched_keys[0], layout.unknown)} Nor does any other key.")
        positions = {wanted: found[0] for wanted, found in places.items() if found}
        return MappedHeaders(headers, layout, matrix, positions, unmatched_keys, errors)

    def _familiarity(self, cell: str) -> int:
        header = as_text(cell)
        if self._matrix_keys.exact_key(header) or any(_positions_of(wanted, [header]) for wanted in self._named):
            return _BY_NAME
        if self._usual_columns(header):
            return _BY_USUAL_NAME
        return _BY_PATTERN if self._matrix_keys.pattern_key(header) else _UNKNOWN

    def _usual_columns(self, header: str) -> set[str]:
        """Returns the columns that a header gives by its name alone, and that the mapping takes from no other."""
        fields = match_headers(self._table, self.plain_source, [header]).fields
        mapped_columns = {names_of(self._table)[name].column for name in self.plain_source.columns}
        return {field.column for field in fields} - mapped_columns - {self._cell_column}

    def _with_columns_named_by_letter(self, headers: list[str]) -> list[str]:
        """Lets a mapping say "column A" for a column with no header, as the corner of a matrix often is."""
        named = set(map(exact_form, self._named))
        by_letter = [f"column {column_letters(position)}" for position in range(len(headers))]
        pairs = zip(headers, by_letter, strict=True)
        return [name if not header and exact_form(name) in named else header for header, name in pairs]

    def _matrix_headers(self, cells: list[str], reserved: set[int]) -> Iterator[MatrixHeader]:
        unpivot = self._table_source.source.unpivot
        for position, cell in enumerate(cells):
            match = self._key_and_parts(cell) if unpivot and cell and position not in reserved else None
            if match:
                key, parts = match
                listed = {name: cell_for_setting(text, name, self._table_source) for name, text in unpivot[key].items()}
                yield MatrixHeader(position, as_text(cell), key, {**parts, **listed})

    def _settle_thousands(self, matrix: list[MatrixHeader]) -> None:
        """Drops the thousands marks from the numbers that each pattern takes, where their order proves them."""
        source = self._table_source.source
        for key in source.unpivot:
            meanings = [column.stands_for for column in matrix if column.key == key]
            for name in placeholders(key):
                column = self._table.by_name[names_of(self._table)[name].column]
                if column.kind not in NUMERIC or name in source.values or column.name in source.values:
                    continue
                bands = without_thousands_marks([meaning[name] or "" for meaning in meanings])
                for meaning, band in zip(meanings, bands, strict=True):
                    meaning[name] = band

    def _key_and_parts(self, cell: str) -> tuple[str, dict[str, str]] | None:
        """Returns the key of `unpivot` for a header. No pattern takes a header such as `origin` or `currency`."""
        header = as_text(cell)
        exact_key = self._matrix_keys.exact_key(header)
        if exact_key:
            return exact_key, {}
        match = self._matrix_keys.pattern_key(header)
        if match is None:
            return None
        key, parts = match
        if self._usual_columns(header) - {names_of(self._table)[name].column for name in parts}:
            return None
        mark = NATIVE if cell.startswith(NATIVE) else ""
        return key, {name: mark + part for name, part in parts.items()}

    def _layout(self, headers: list[str], matrix: list[MatrixHeader], places: dict[str, list[int]]) -> Layout:
        """Returns how the headers outside the matrix fit the table."""
        in_columns = {position for wanted in self._in_columns for position in places[wanted]}
        first_headers = self.plain_source.first_headers.values()
        offered = {position for wanted in filter(None, first_headers) for position in places[wanted]}
        mapped_keywords = set(map(keyword, self._in_columns)) - {""}
        taken = {column.position for column in matrix} | in_columns
        for position, header in enumerate(headers):
            if position not in taken and keyword(header) not in mapped_keywords:
                offered.add(position)

        offered_headers = [header if position in offered else "" for position, header in enumerate(headers)]
        layout = match_headers(self._table, self._source_for_matching, offered_headers)
        fields = tuple(field for field in layout.fields if field.column != self._cell_column)
        used = taken | {field.index for field in fields}
        filled = {position: header for position, header in enumerate(headers) if header}
        found_columns = {field.column for field in fields}
        mapped_columns = mapped_headers(self._table, self.plain_source)
        return replace(
            layout,
            fields=fields,
            missing=tuple(
                dict.fromkeys((*layout.missing, *(name for name in mapped_columns if name not in found_columns)))
            ),
            repeated=tuple(pair for pair in layout.repeated if pair[0].column != self._cell_column),
            unknown=tuple(header for position, header in filled.items() if position not in used),
            width=max(filled, default=-1) + 1,
        )

    def _named_header_errors(self, places: dict[str, list[int]], headers: list[str], layout: Layout) -> Iterator[str]:
        """Yields an error for each named header that is absent or there twice, unless the layout has that error."""
        source = self._table_source.source
        later_headers = [header for name in source.columns for header in source.headers_of(name)[1:]]
        for key, named in (("fill_down", source.fill_down), ("where", source.where), ("columns", later_headers)):
            for wanted in named:
                if not places[wanted]:
                    advice = _nearest_or_all(wanted, layout.unknown or headers)
                    yield f"{key} names the header '{wanted}', which is not there.{advice}"
                elif len(places[wanted]) > 1:
                    yield f"{key} names the header '{wanted}', which is there twice. Rename one of them."


def unmatched_key_message(key: str, unread_headers: Sequence[str]) -> str:
    return f"unpivot names '{key}', which matches no header.{_nearest_or_all(key, unread_headers)}"


def _nearest_or_all(wanted: str, headers: Sequence[str]) -> str:
    headers = list(filter(None, headers))
    if not headers:
        return ""
    own_text = re.sub(r"\{[^{}]*\}", "", wanted)
    return hint(own_text, headers, _SIMILARITY_FOR_A_HINT) or f" The other headers are: {quoted(headers)}."


def _positions_of(wanted: str, headers: Sequence[str]) -> list[int]:
    """Returns where a header is. Punctuation counts only where it tells two headers apart, or is the sign of a band."""
    exact = [position for position, header in enumerate(headers) if header and exact_form(header) == exact_form(wanted)]
    if exact or not keyword(wanted):
        return exact
    return [position for position, header in enumerate(headers) if _loose_form(header) == _loose_form(wanted)]


def _loose_form(header: str) -> tuple[str, list[str]]:
    return keyword(header), _SIGN_OF_A_BAND.findall(exact_form(header))


def _repeated_header_errors(matrix: list[MatrixHeader]) -> Iterator[str]:
    first_columns: dict[str, MatrixHeader] = {}
    for column in matrix:
        first = first_columns.setdefault(exact_form(column.header), column)
        if first is not column:
            yield (
                f"unpivot's '{column.key}' matches '{column.header}' in both column {column_letters(first.position)} "
                f"and {column_letters(column.position)}. If the row above tells them apart, list both in header_row."
            )
