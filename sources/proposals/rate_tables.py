"""Drafts the mappings of a table of rates. Whatever would change a price and cannot be told is left to fill in."""

from copy import deepcopy

from .blocks import Block
from .cell_kinds import currency_in, is_amount, is_nothing
from .drafts import Draft, quoted
from .layout_keys import add_columns, add_fill_down, add_splits, located_draft, note_unread
from .matrix_headers import matrix_header
from .plain_tables import zone_headers
from .price_columns import PriceColumns
from .table_choice import column_headers, header_with
from .titles import Surroundings, add_minimum_charge, add_title_cells, add_weight_terms, states_a_divisor
from .vocabulary import DIRECTIONS, INCLUDED, MODES, first_mentioned, is_one_of, meaning_of_value

_LANE = ("origin", "destination")
_NAMES = (*_LANE, "carrier", "service", "charge", "commodity")


def freight_containers(blocks: list[Block]) -> list[str]:
    """Returns the container types that a file's freight is quoted for."""
    containers = []
    for block in blocks:
        for found in filter(None, map(matrix_header, block.columns)):
            if found.size and not found.charge and not header_with(block, "charge"):
                containers += found.equipment or [f"{found.size}GP"]
    return list(dict.fromkeys(containers))


def rate_drafts(file: str, around: Surroundings, containers: list[str]) -> list[Draft]:
    """Returns the mapping of a table of rates, or one for each direction if it lists charges by port."""
    block = around.block
    draft = located_draft(file, block, "tariffs")
    headers = column_headers(block, "tariffs")
    if matrix_header(headers.get("rate", "")):
        del headers["rate"]
    headers = {name: header for name, header in headers.items() if not _is_price(block, name, header)}
    add_columns(draft, block, headers)
    _add_row_labels(draft, block)
    add_minimum_charge(draft, around)

    prices = PriceColumns(draft, around, containers)
    prices.add_to_draft()
    _add_blank_words(draft, block, prices)
    add_fill_down(draft, block, ("carrier", "currency", *(_LANE if prices.freight else ())))
    for end in _LANE:
        if not prices.freight and end in draft.columns and not all(block.columns[draft.columns[end]]):
            draft.ask(end, f"remove this line if a blank {end} means any. If it repeats the one above, use fill_down")
    add_splits(draft, block, _LANE)
    if any("/" in meaning.get("equipment", "") for meaning in prices.meanings.values()):
        draft.add("split", "equipment", "/", "one price serves several types of container")

    if prices.freight or "rate" in draft.columns:
        add_title_cells(draft, around)
        _add_freight_terms(draft, around, prices)
    else:
        dated_rows = draft.gives("valid_from")
        add_title_cells(draft, around, ("carrier", "currency", *(() if dated_rows else ("valid_from", "valid_to"))))
    _add_currency(draft, around, prices)

    drafts = [draft] if prices.freight else _by_direction(draft, block)
    for each_draft in drafts:
        note_unread(each_draft, block, [*prices.headers, *zone_headers(block).values()])
    return drafts


def _is_price(block: Block, name: str, header: str) -> bool:
    """Says whether a header such as 'Charge' stands over amounts, and so gives no names."""
    return name in ("charge", "basis") and block.holds_amounts(header)


def _add_row_labels(draft: Draft, block: Block) -> None:
    """Deals with a first column whose header says too little, such as 'From / To', or 'Weight' with no unit."""
    weight = header_with(block, "weight") or header_with(block, "max_weight")
    if weight and weight not in draft.columns.values():
        draft.ask("max_kg", f"'{weight}' has no unit. Remove this line, and map it as max_kg or max_lb under columns")
        return
    first = next(iter(block.columns))
    is_free = first not in draft.columns.values() and not block.holds_amounts(first) and not matrix_header(first)
    if is_free and not any(map(draft.gives, (*_LANE, "charge"))) and not header_with(block, "port"):
        has_matrix = any(map(matrix_header, block.columns))
        draft.add("columns", "destination" if has_matrix else "origin", first, "a guess: it labels the rows")


def _add_blank_words(draft: Draft, block: Block, prices: PriceColumns) -> None:
    """Lists the words that stand in place of a price.

    A surcharge that is 'on request' beside a priced freight is unknown, not zero. Such a word is not listed, so that
    its rows are rejected and the service has no price.
    """
    words = []
    unknown_surcharges = []
    for header in [*prices.headers, *filter(None, [draft.columns.get("minimum_charge")])]:
        for row, cell in enumerate(block.columns[header]):
            if is_nothing(cell) or any(map(str.isdigit, cell)):
                continue
            words.append(cell)
            has_freight = not prices.freight or any(is_amount(block.columns[other][row]) for other in prices.freight)
            if header not in prices.freight and has_freight and not is_one_of(cell, INCLUDED):
                unknown_surcharges.append(cell)
    names = {cell for name in _NAMES if name in draft.columns for cell in block.columns[draft.columns[name]]}
    unsafe = {*unknown_surcharges, *names}  # `blank` holds in every column, and its * is any text.
    blanks = [word for word in dict.fromkeys(words) if word not in unsafe and "*" not in word]
    if blanks:
        draft.set("blank", blanks, "these stand where a price would, and make no row")
    if unknown_surcharges:
        listed = quoted(list(dict.fromkeys(unknown_surcharges)))
        draft.doubts.append(
            f"{listed} stands for a charge of unknown size, so it is rejected. Add it to blank if it is 0."
        )


def _add_freight_terms(draft: Draft, around: Surroundings, prices: PriceColumns) -> None:
    for column in _LANE:
        if not draft.gives(column) and not any(column in meaning for meaning in prices.meanings.values()):
            draft.ask(column, f"the sheet does not name the {column} of its rates")
    mode = first_mentioned(f"{around.text} {' '.join(around.block.columns)}", MODES)
    if any(found.size for found in prices.headers.values()) and mode not in ("train", "truck"):
        mode = "ship"
    if mode and not draft.gives("mode"):
        draft.add("constants", "mode", mode, "from the sheet's words")

    bases = {meaning.get("basis") for meaning in prices.meanings.values()}
    if bases != {"trip"}:
        add_weight_terms(draft, around)
    has_weights = bases & {"kg", "lb"} or draft.gives("max_kg") or draft.gives("max_lb")
    if has_weights and mode in ("air", "parcel", None) and not states_a_divisor(draft):
        draft.ask("volumetric_divisor", "the cm³ that count as a kg, such as 6000. Remove it if only weight counts")
    if not any(draft.gives(f"transit_{unit}") for unit in ("days", "hours", "minutes")):
        draft.doubts.append(
            "No transit time is read. Add transit_days to constants, unless a timetable has these lanes."
        )


def _add_currency(draft: Draft, around: Surroundings, prices: PriceColumns) -> None:
    """Gives a currency to the prices that carry none. Left out, it would be taken for the workspace's."""
    if "currency" in draft.columns or "currency" in draft.keys.get("cells", {}):
        return
    headers = [header for header, meaning in prices.meanings.items() if "currency" not in meaning]
    amounts = [cell for header in headers for cell in around.block.columns[header] if is_amount(cell)]
    has_bare_amounts = any(not currency_in(cell) and "$" not in cell and "%" not in cell for cell in amounts)
    currency = currency_in(around.heading) or currency_in(around.text)
    has_dollars = any("$" in cell and not currency_in(cell) for cell in amounts)
    if currency and (has_bare_amounts or has_dollars):
        draft.add("constants", "currency", currency, "the one currency that the sheet's text names")
    elif has_bare_amounts:
        draft.ask("currency", "the sheet does not name one currency for its prices")
    elif has_dollars:
        draft.doubts.append("$ is read as the workspace's currency. Add currency to constants if it is another dollar.")


def _by_direction(draft: Draft, block: Block) -> list[Draft]:
    """Returns a mapping for each direction of local charges. The port is the origin on export only."""
    port = header_with(block, "port")
    if port is None:
        return [draft]
    direction = header_with(block, "direction")
    values_by_end: dict[str | None, list[str]] = {}
    for value in dict.fromkeys(filter(None, block.columns.get(direction or "", []))):
        values_by_end.setdefault(meaning_of_value(value, DIRECTIONS), []).append(value)
    if direction is None or None in values_by_end:
        draft.ask("origin", f"remove this line, and map '{port}' as origin or as destination under columns")
        return [draft]

    drafts = []
    for end, values in values_by_end.items():
        one_way = deepcopy(draft)
        one_way.about += f" These are the rows where the port is the {end}."
        if not all(block.columns[direction]):
            one_way.set("fill_down", [*one_way.keys.get("fill_down", []), direction], "it is given once for a group")
        one_way.add("where", direction, values, "the other direction has its own mapping")
        add_columns(one_way, block, {str(end): port})
        add_fill_down(one_way, block, (str(end),))
        add_splits(one_way, block, (str(end),))
        drafts.append(one_way)
    return drafts
