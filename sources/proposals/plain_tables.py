"""Drafts the mappings of all tables but the tariffs: orders, zones, timetables, products and the rest."""

from ..mapping.column_names import names_of
from ..mapping.placeholders import FILL_IN
from ..mapping.reshaping.matrix_units import stated_units
from ..tables import TABLES
from .blocks import Block
from .cell_kinds import is_nothing
from .drafts import Draft, quoted
from .layout_keys import add_columns, add_fill_down, add_splits, located_draft, note_unread
from .table_choice import column_headers, header_with, headers_across
from .titles import Surroundings, add_title_cells
from .vocabulary import MODES, STATUSES, TOTAL, first_mentioned, is_one_of, meaning_of_value, mentions

_MATRICES = {"distances": ("destination", "km"), "forecasts": ("period_start", "pallets")}
"""For a table that may come as a matrix: the column across its top, and the one in its cells."""
_OF_THE_WHOLE_ORDER = ("order_date", "status", "origin", "destination", "due_date")
_YES = "true, yes, y, 1, sí, ja, oui, sim"
_MOST_VALUES_TO_TRANSLATE = 30


def plain_draft(file: str, around: Surroundings, table: str) -> Draft:
    block = around.block
    draft = located_draft(file, block, table)
    add_columns(draft, block, column_headers(block, table))
    if table == "orders":
        _add_order_keys(draft, block)
    elif table == "zones":
        _add_zone_keys(draft, around)
    elif table == "timetables":
        _add_timetable_keys(draft, around)
    elif table in _MATRICES:
        _add_matrix(draft, around)
    _ask_for_required_columns(draft)
    note_unread(draft, block, list(draft.keys.get("unpivot", {})))
    return draft


def zone_headers(block: Block) -> dict[str, str]:
    """Returns the headers by which a table of rates lists each zone's places. A postcode may name its own zone."""
    found = {name: header_with(block, name) for name in ("zone", "postcode", "postcode_to", "country")}
    headers = {name: header for name, header in found.items() if header}
    places = headers.get("postcode") or headers.get("country")
    if places is None or ("zone" not in headers and header_with(block, "destination")):
        return {}
    return {"zone": places} | headers


def zones_of_a_rate_table(file: str, around: Surroundings) -> list[Draft]:
    """Returns a mapping of zones, if a table of rates also lists each zone's postcodes or countries."""
    block = around.block
    headers = zone_headers(block)
    if not headers:
        return []
    draft = located_draft(file, block, "zones")
    draft.about = "The table of rates also says which places are in each zone."
    add_columns(draft, block, headers)
    add_fill_down(draft, block, ("zone",))
    add_splits(draft, block, ("postcode", "country"))
    add_title_cells(draft, around, ("carrier",))
    _ask_for_country(draft)
    return [draft]


def add_statuses(draft: Draft, cells: list[str]) -> None:
    """Translates the file's statuses into ours. An unknown one is left to fill in."""
    statuses = [cell for cell in dict.fromkeys(cells) if cell and cell.lower() not in STATUSES]
    translations = {status: meaning_of_value(status, STATUSES) or FILL_IN for status in statuses}
    translations = dict(list(translations.items())[:_MOST_VALUES_TO_TRANSLATE])
    if translations:
        draft.add("values", "status", translations, "an open order is planned again each day")
    unknown = [status for status, ours in translations.items() if ours == FILL_IN]
    if unknown:
        draft.doubts.append(f"status: say whether {quoted(unknown)} is open, shipped or cancelled.")


def _add_order_keys(draft: Draft, block: Block) -> None:
    cells = {name: block.columns[header] for name, header in draft.columns.items()}
    order_ids = cells.get("order_id", [])
    first_rows = [row for row, order in enumerate(order_ids) if order and (row == 0 or order != order_ids[row - 1])]
    on_first_rows = [
        name for name in _OF_THE_WHOLE_ORDER if name in cells and all(cells[name][row] for row in first_rows)
    ]
    if first_rows:
        add_fill_down(draft, block, ("order_id", *on_first_rows))

    needs_shipping = header_with(block, "needs_shipping")
    shipped = [cell for cell in dict.fromkeys(block.columns.get(needs_shipping or "", [])) if is_one_of(cell, _YES)]
    if needs_shipping and shipped:
        draft.add("where", needs_shipping, shipped, "the other items are not shipped")
    add_statuses(draft, cells.get("status", []))
    lines = list(zip(order_ids, cells.get("product", []), strict=False))
    if len(set(lines)) < len(lines) and "line_id" not in cells:
        draft.set("repeated", "add", "a product is twice on one order, and both lines count")
    for end in ("origin", "destination"):
        if end not in cells:
            draft.ask(
                end, f"the orders name no {end}. Give it, map it under columns, or remove it if they are only packed"
            )


def _add_zone_keys(draft: Draft, around: Surroundings) -> None:
    """Adds what a zone chart needs. One with a column for each service is read for the first."""
    block = around.block
    unread = [header for header in block.columns if header not in draft.columns.values()]
    is_chart = "zone" not in draft.columns and bool(unread)
    if is_chart:
        draft.add("columns", "zone", unread[0], "the first service. Each other one needs a mapping of its own")
    cells = block.columns.get(draft.columns.get("zone", ""), [])
    zones = sorted({cell for cell in cells if not is_nothing(cell)})
    if any(cell and is_nothing(cell) for cell in cells):
        draft.add("where", draft.columns["zone"], zones, "a dash means that there is no service")
    else:
        add_fill_down(draft, block, ("zone",))
    unpadded = {
        zone: zone.lstrip("0") for zone in zones if zone.isdecimal() and zone.startswith("0") and zone.strip("0")
    }
    if unpadded:
        draft.add("values", "zone", unpadded, "rate sheets write zones with no leading zeros")
    add_splits(draft, block, ("postcode", "country", "location"))
    add_title_cells(draft, around, ("carrier", "origin"))
    if is_chart and not draft.gives("origin"):
        draft.ask("origin", "a zone chart holds for one origin. Name it as your orders do")


def _ask_for_country(draft: Draft) -> None:
    if draft.gives("postcode") and not draft.gives("country"):
        draft.ask("country", "the country of these postcodes. Without it, they match those of any country")


def _add_timetable_keys(draft: Draft, around: Surroundings) -> None:
    add_fill_down(draft, around.block, ("origin", "destination", "voyage"))
    add_title_cells(draft, around, ("carrier", "origin", "service"))
    mode = first_mentioned(f"{around.text} {' '.join(around.block.columns)}", MODES)
    if mode and not draft.gives("mode"):
        draft.add("constants", "mode", mode, "from the sheet's words")


def _add_matrix(draft: Draft, around: Surroundings) -> None:
    across, in_cells = _MATRICES[draft.table]
    if draft.gives(across):
        return
    block = around.block
    if draft.table == "distances" and not draft.gives("origin"):
        draft.add("columns", "origin", next(iter(block.columns)), "it labels the rows")
    is_unit_read = bool(stated_units(draft.columns.get("origin", ""), in_cells))
    if mentions(f"{around.text} {block.headers[0]}", "miles, millas") and not is_unit_read:
        draft.ask("km", "the cells seem to be miles, but a matrix is read in km. Convert them, and remove this line")
    for header in headers_across(block):
        if header not in draft.columns.values() and not is_one_of(header, TOTAL):
            draft.add("unpivot", header, {across: header}, f"its cells are read as {in_cells}")


def _ask_for_required_columns(draft: Draft) -> None:
    table = TABLES[draft.table]
    given = {meaning.column for name, meaning in names_of(table).items() if draft.gives(name)} | {"order_id"}
    if "arrival_date" in given or "arrival_time" in given:
        given.add("transit_hours")
    if "unpivot" in draft.keys:
        given.add(_MATRICES[draft.table][1])
    for column in table.columns:
        if column.required and column.name not in given:
            draft.ask(column.name, "no header is known to give it. Give its value here, or map it under columns")
