"""Drafts the query that joins a file of order headers with a file of their items."""

from pathlib import Path

from ...workspace.settings import Settings
from ..formats.limits import UnreadableError
from .blocks import Block, find_blocks
from .drafts import Draft, quoted
from .grids import open_grids
from .plain_tables import add_statuses
from .table_choice import column_headers, header_with

_MOST_FILES_TO_TRY = 30
_SHORTEST_PADDED_NUMBER = 15
"""SAP pads material numbers to 18 digits. A barcode, whose zeros count, has at most 14."""


def join_draft(file: str, block: Block, files: dict[str, Path], settings: Settings) -> Draft | None:
    """Returns the mapping of a block and its other half, if it is half of some orders and another file has the rest."""
    half = _half_of_orders(block)
    if half is None:
        return None
    others = sorted(files.keys() - {file}, key=lambda other: (Path(other).parent != Path(file).parent, other))
    for other_file in others[:_MOST_FILES_TO_TRY]:
        other = _only_block(files[other_file], settings)
        if other and _half_of_orders(other) not in (None, half) and _order_ids(block) & _order_ids(other):
            if half == "head":
                return _draft({"head": file, "item": other_file}, head=block, item=other)
            return _draft({"head": other_file, "item": file}, head=other, item=block)
    return None


def _half_of_orders(block: Block) -> str | None:
    """Returns 'head' for orders with no products, 'item' for products with no date or place, and else None."""
    columns = column_headers(block, "orders")
    if "order_id" not in columns or block.header_rows != range(1):
        return None
    if "product" not in columns:
        return "head"
    return "item" if "order_date" not in columns or "destination" not in columns else None


def _order_ids(block: Block) -> set[str]:
    return set(block.columns[column_headers(block, "orders")["order_id"]])


def _only_block(path: Path, settings: Settings) -> Block | None:
    try:
        grids = open_grids(path, settings)
    except UnreadableError:
        return None
    blocks = find_blocks(grids[0]) if len(grids) == 1 else []
    return blocks[0] if len(blocks) == 1 else None


def _draft(tables: dict[str, str], head: Block, item: Block) -> Draft:
    draft = Draft("orders", f"{tables['head']} has a row for each order, and {tables['item']} one for each item.")
    draft.set("tables", tables, "they share order numbers")
    blocks = {"item": item, "head": head}
    headers = {alias: column_headers(block, "orders") for alias, block in blocks.items()}

    selected = {name: _reference("item", header) for name, header in headers["item"].items()}
    for name, header in headers["head"].items():
        if name in ("actual_cost", "volume_cbm") or name.startswith("weight_"):
            draft.doubts.append(f"'{header}' is the whole order's, so it is not read for each item.")
        elif name == "order_date" or name not in selected:
            selected[name] = _reference("head", header)
    products = item.columns[headers["item"]["product"]]
    if all(product.startswith("0") and len(product) >= _SHORTEST_PADDED_NUMBER for product in products):
        selected["product"] = f"ltrim({selected['product']}, '0')"
        draft.doubts.append("The products' leading zeros are dropped. Remove ltrim if your other files keep them.")

    keys = [_reference(alias, headers[alias]["order_id"]) for alias in blocks]
    lines = ["select", ",\n".join(f"    {value} as {name}" for name, value in selected.items())]
    lines.append(f"from item left join head on {keys[0]} = {keys[1]}")
    marks = {alias: header_with(block, "deleted") for alias, block in blocks.items()}
    conditions = [f"coalesce({_reference(alias, mark)}, '') = ''" for alias, mark in marks.items() if mark]
    if conditions:
        lines.append(f"where {' and '.join(conditions)}")
    reason = "each item gets its order's columns" + (", and rows marked as deleted are left out" if conditions else "")
    draft.set("sql", "\n".join(lines) + "\n", reason)

    for alias, block in blocks.items():
        if selected.get("status", "").startswith(alias):
            add_statuses(draft, block.columns[headers[alias]["status"]])
        unread = [header for header in block.columns if header not in (*headers[alias].values(), marks[alias])]
        if unread:
            draft.doubts.append(f"These columns of {tables[alias]} are not read, nor filter rows: {quoted(unread)}.")
    for name in ("order_date", "quantity", "origin", "destination"):
        if name not in selected:
            draft.ask(name, "no header is known to give it. Give its value here, or select it in the query")
    return draft


def _reference(alias: str, header: str) -> str:
    """Returns a column's name in SQL, quoted so that a header stays a name whatever it holds."""
    escaped = header.replace('"', '""')
    return f'{alias}."{escaped}"'
