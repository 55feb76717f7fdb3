"""Finds the tables on a sheet: each one's header rows, its last row, and the text around it."""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise

from ..mapping.column_names import header_key, own_names_by_key, synonyms_by_key
from ..tables import TABLES
from .cell_kinds import is_amount, is_date, is_nothing
from .grids import Grid, distinct_cells
from .header_meanings import meaning_of
from .matrix_headers import matrix_header
from .vocabulary import CHARGES, HEADERS, TOTAL, is_one_of, mentions

TITLE_LABELS = ("valid_from", "valid_to", "currency", "carrier", "origin", "service")
"""What a label in a title block may name."""
_FEWEST_CELLS_OF_A_SERIES = 3
_MOST_HEADER_ROWS = 3
_GROUP_WORDS = ", ".join([*CHARGES.values(), HEADERS["zone"], HEADERS["pallets"], "kg, lb"])


@dataclass(frozen=True)
class Block:
    """One table on a sheet. Rows are given by their index in the grid, which counts from 0."""

    grid: Grid
    title_rows: range
    """The rows above the headers, up to the top of the sheet or the table before."""
    header_rows: range
    data_rows: range

    @cached_property
    def headers(self) -> list[str]:
        """Each column's header. Labels under the empty corner of a matrix go by their letter, as in a mapping."""
        headers = joined_headers([self.grid.rows[index] for index in self.header_rows])
        has_labels = all(self.grid.rows[index][0] for index in self.data_rows)
        if has_labels and not headers[0] and not any(map(meaning_of, headers)):
            headers[0] = "column A"
        return headers

    @cached_property
    def columns(self) -> dict[str, list[str]]:
        """The cells under each header, without empty rows and repeats of the headers."""
        header_cells = self.grid.rows[self.header_rows[-1]]
        rows = [self.grid.rows[index] for index in self.data_rows]
        rows = [cells for cells in rows if any(cells) and cells != header_cells]
        return {header: [cells[index] for cells in rows] for index, header in enumerate(self.headers) if header}

    def holds_amounts(self, header: str) -> bool:
        """Says whether a column has amounts, and more of them than of different words."""
        cells = [cell for cell in self.columns[header] if not is_nothing(cell)]
        amounts = sum(map(is_amount, cells))
        return amounts > 0 and amounts >= len({cell for cell in cells if not is_amount(cell)})


def find_blocks(grid: Grid) -> list[Block]:
    blocks = []
    top = 0
    index = 0
    while index < len(grid.rows) - 1:
        if not _starts_a_table(grid.rows, index):
            index += 1
            continue
        header_rows = _header_rows_around(grid.rows, index, top)
        end = _end_of_data(grid.rows, header_rows)
        if end > header_rows.stop:
            blocks.append(Block(grid, range(top, header_rows.start), header_rows, range(header_rows.stop, end)))
            top = end
        index = max(end, index + 1)
    return blocks


def joined_headers(rows: list[list[str]]) -> list[str]:
    """Returns each column's header. A group's name reaches over the blanks to its right, as it did when merged."""
    headers = []
    groups = [""] * len(rows)
    for cells in zip(*rows, strict=True):
        for level, cell in enumerate(cells):
            if cell and cell != groups[level]:
                groups[level:] = [cell] + [""] * (len(rows) - level - 1)
        if not any(cells):
            groups = [""] * len(rows)
        headers.append(" ".join(distinct_cells([*groups[:-1], cells[-1]])))
    return headers


@cache
def _readers_header_keys() -> set[str]:
    return {key for table in TABLES.values() for key in (*own_names_by_key(table), *synonyms_by_key(table))}


def _is_known_header(cell: str) -> bool:
    return bool(meaning_of(cell) or matrix_header(cell)) or header_key(cell) in _readers_header_keys()


def _is_series(cells: list[str]) -> bool:
    """Says whether the cells are rising whole numbers or dates, as across the top of a matrix."""
    if len(cells) < _FEWEST_CELLS_OF_A_SERIES:
        return False
    if all(cell.isdecimal() for cell in cells):
        return all(float(earlier) < float(later) for earlier, later in pairwise(cells))
    return all(map(is_date, cells))


def _values(cells: list[str]) -> list[str]:
    return [cell for cell in cells if is_amount(cell) or is_date(cell)]


def _is_surely_headers(cells: list[str]) -> bool:
    filled = distinct_cells(cells)
    if _values(filled):
        return False
    known_headers = sum(map(_is_known_header, filled))
    return known_headers > 1 and known_headers * 2 > len(filled)


def _is_labels_and_values(cells: list[str]) -> bool:
    """Says whether a row is like 'Carrier, Acme, Currency, EUR'."""
    filled = distinct_cells(cells)
    labels_fit = all(meaning_of(cell) in TITLE_LABELS or cell.endswith(":") for cell in filled[::2])
    return labels_fit and not any(map(meaning_of, filled[1::2])) and not any(map(_is_matrix_part, filled[1::2]))


def _is_matrix_part(cell: str) -> bool:
    found = matrix_header(cell)
    return found is not None and bool(found.size or found.zone or found.band_unit or found.charge)


def _starts_a_table(rows: list[list[str]], index: int) -> bool:
    filled = distinct_cells(rows[index])
    if len(filled) < 2 or _is_labels_and_values(filled):
        return False
    values = _values(filled)
    known_headers = sum(_is_known_header(cell) for cell in filled if cell not in values)
    if values:
        return _is_series(values) and (known_headers > 0 or len(values) == len(filled))

    below = rows[index + 1]
    if _is_surely_headers(below) and not _continues_headers(rows[index], below):
        return False
    if known_headers > 1:
        return True
    is_wide = len(filled) >= _FEWEST_CELLS_OF_A_SERIES or known_headers == 1
    return is_wide and bool(_values(below)) and sum(map(bool, below)) >= len(filled) and meaning_of(below[0]) is None


def _continues_headers(upper: list[str], lower: list[str]) -> bool:
    """Says whether a row divides the headers above it, as 20' and 40' divide BAF."""
    new_cells = [below for above, below in zip(upper, lower, strict=True) if below and below != above]
    first_column = next(index for index, cell in enumerate(upper) if cell)
    is_merged_down = lower[first_column] in ("", upper[first_column])
    has_groups = any(
        below and above in ("", left) for (left, above), below in zip(pairwise(upper), lower[1:], strict=True)
    )
    if _values(new_cells):
        return is_merged_down and has_groups and _is_series(_values(new_cells))
    is_units = all(cell.startswith("(") or _is_known_header(cell) for cell in new_cells)
    has_matrix_parts = sum(map(_is_matrix_part, new_cells)) > 1
    return bool(new_cells) and ((is_merged_down and (is_units or has_groups)) or (has_groups and has_matrix_parts))


def _names_groups(cells: list[str], headers: list[str]) -> bool:
    """Says whether a row above the headers names groups of them. A title starts further left than a group."""
    first_header = next(index for index, cell in enumerate(headers) if cell)
    names = [cell for cell in cells if cell]
    if not names or _values(names) or _is_labels_and_values(names):
        return False
    starts_left = any(cells[: first_header + 1]) and not is_amount(headers[first_header])
    return not starts_left and any(mentions(name, _GROUP_WORDS) for name in names)


def _header_rows_around(rows: list[list[str]], index: int, top: int) -> range:
    first = index - 1 if index > top and _names_groups(rows[index - 1], rows[index]) else index
    last = index
    while last + 1 < min(len(rows), first + _MOST_HEADER_ROWS) and _continues_headers(rows[last], rows[last + 1]):
        last += 1
    return range(first, last + 1)


def _end_of_data(rows: list[list[str]], header_rows: range) -> int:
    """Returns the index after the last row of data. The table goes on past a gap or a heading if like rows follow."""
    headers = rows[header_rows[-1]]
    end = header_rows.stop
    for index in range(header_rows.stop, len(rows)):
        cells = rows[index]
        filled = distinct_cells(cells)
        is_one_text = len(filled) == 1 and not (_values(filled) and sum(map(bool, cells)) > 1)
        if not filled or is_one_text or cells == headers:
            continue
        if is_one_of(filled[0], TOTAL):
            break
        follows_a_gap = index > end > header_rows.stop and rows[index - 1] != headers
        if follows_a_gap and (_is_surely_headers(cells) or not _is_like(cells, rows[header_rows.stop : end])):
            break
        end = index + 1
    return end


def _is_like(cells: list[str], data_rows: list[list[str]]) -> bool:
    """Says whether a row has numbers just where the fullest row so far has them, but for one."""
    model = max(data_rows, key=lambda row: sum(map(bool, row)))
    differences = 0
    for cell, model_cell in zip(cells, model, strict=True):
        differences += any(map(str.isdigit, cell)) != any(map(str.isdigit, model_cell))
    return differences <= 1 and bool(_values(cells)) == bool(_values(model))
