"""Drafts the keys that any table needs: where it is, its columns, and the cells to fill down or split."""

import glob
import re

from .blocks import Block
from .cell_kinds import evident_date_order
from .drafts import Draft, quoted
from .header_meanings import meaning_of

_SPACED_SLASH = re.compile(r"\s/\s")
_CODES_WITH_SLASHES = re.compile(r"[A-Z]{3,5}(?:/[A-Z]{3,5})+")


def located_draft(file: str, block: Block, table: str) -> Draft:
    """Returns a draft that says where a block is."""
    sheet = block.grid.sheet
    of_sheet = f" of the sheet '{sheet.name}'" if sheet.name else ""
    rows = f"Rows {block.data_rows.start + 1} to {block.data_rows.stop}"
    draft = file_draft(file, block, table, f"{rows}{of_sheet} look like {table}.")
    if block.grid.has_keys:
        return draft

    numbers = [index + 1 for index in block.header_rows]
    if len(numbers) == 1:
        draft.set("header_row", numbers[0], f"it starts with '{next(iter(block.columns))}'")
    else:
        draft.set("header_row", numbers, "each column's cells in these rows are joined")
    rows_below = block.grid.rows[block.data_rows.stop :]
    if any(map(any, rows_below)) and not block.grid.is_cut_short:
        has_gaps = not all(any(block.grid.rows[index]) for index in block.data_rows)
        if has_gaps or any(rows_below[0]):
            draft.set("last_row", block.data_rows.stop, "what follows is not part of the table")
        else:
            draft.set("last_row", "blank", f"the table ends at row {block.data_rows.stop}, and other text follows")
    return draft


def file_draft(file: str, block: Block, table: str, about: str) -> Draft:
    """Returns a draft that names a block's file and sheet."""
    draft = Draft(table, about)
    sheet = block.grid.sheet
    draft.set("file", glob.escape(file), "a * in the name takes in later files too")
    if sheet.name:
        draft.set("sheet", sheet.name, "")
    if sheet.delimiter and sheet.delimiter != ",":
        draft.set("delimiter", sheet.delimiter, "it separates the most known headers")
    date_order = evident_date_order(cell for cells in block.grid.rows for cell in cells)
    if date_order:
        draft.set("date_order", date_order, "some of the sheet's dates can be read only so")
    return draft


def add_columns(draft: Draft, block: Block, headers: dict[str, str]) -> None:
    for name, header in headers.items():
        example = next(filter(None, block.columns[header]), "")
        draft.add("columns", name, header, f"by its header; such as '{example}'")


def add_fill_down(draft: Draft, block: Block, names: tuple[str, ...]) -> None:
    """Fills down those of our columns that are filled in the first row and have gaps further down."""
    headers = [draft.columns[name] for name in names if name in draft.columns]
    with_gaps = [header for header in headers if block.columns[header][0] and not all(block.columns[header])]
    if with_gaps:
        filled = [*draft.keys.get("fill_down", []), *with_gaps]
        draft.set("fill_down", filled, "an empty cell seems to repeat the one above")


def add_splits(draft: Draft, block: Block, names: tuple[str, ...]) -> None:
    """Splits the cells that list several places. 'Frankfurt/Main' and 'Austin, TX' are one place each."""
    for name in names:
        for cell in block.columns.get(draft.columns.get(name, ""), []):
            separator = _separator_of(cell, lists_codes=name in ("postcode", "country"))
            if separator:
                draft.add("split", name, separator, f"'{cell}' lists several")
                break


def note_unread(draft: Draft, block: Block, read_headers: list[str]) -> None:
    """Says which headers are left out, and which columns cannot be told apart."""
    used = {*read_headers, *draft.columns.values(), *draft.keys.get("where", {})}
    unread = [header for header in block.columns if header not in used and any(block.columns[header])]
    for header in unread:
        if meaning_of(header) in ("transit", "weight", "length", "width", "height"):
            draft.doubts.append(f"'{header}' is not read. If it is needed, map it with its unit, such as _days or _kg.")
    if unread:
        draft.doubts.append(f"These columns are not read: {quoted(unread)}.")
    repeated = [header for header in block.columns if block.headers.count(header) > 1]
    if repeated:
        draft.doubts.append(f"Several columns have the header {quoted(repeated)}. Give each its own.")


def _separator_of(cell: str, lists_codes: bool) -> str | None:
    if lists_codes:
        return next((separator for separator in ",;/" if separator in cell), None)
    if _SPACED_SLASH.search(cell) or _CODES_WITH_SLASHES.fullmatch(cell):
        return "/"
    return ";" if ";" in cell else None
