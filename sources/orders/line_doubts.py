"""Writes the warnings and remedies for an order that has one product on several rows, not all of which count."""

import re
from collections.abc import Mapping, Sequence

import polars as pl

from ..keys import KEY, row_content
from ..mapping.unread_cells import UNREAD_CELLS
from ..tables.goods import ORDERS

FEWER_LINES = "doubt: fewer lines"
REPEATED = "doubt: repeated"
REPEATED_BUT_FOR_UNREAD = "doubt: repeated but for unread cells"
"""Until validation, each of these columns holds a warning for the rows that it concerns. They may be absent."""
CONFLICT_REMEDY = "conflict remedy"
"""Until validation, this column says how to make rows that conflict count as several lines."""

_ORDER_AND_PRODUCT = ("order_id", "product")
_ADD_REMEDY = 'set repeated = "add" under [sources.orders]'
_HEADER_OF_LINE_NUMBERS = re.compile(r"line|l[ií]nea|ligne|linha|pos|item|rengl[oó]n|partida|zeile|seq|ebelp", re.I)
_MOST_HEADERS_NAMED = 3

_UnreadCells = Sequence[Mapping[str, str]] | None


def with_doubt_on_fewer_lines(rows: pl.DataFrame, is_replaced: pl.Series) -> pl.DataFrame:
    """Warns where a later file leaves fewer lines of a product than there were. It may be meant for only one."""
    rows = rows.with_columns(
        lines_in_file=pl.col(KEY).n_unique().over(*_ORDER_AND_PRODUCT, "path"),
        standing_key=pl.when(~is_replaced).then(KEY),
    )
    most_lines = pl.col("lines_in_file").max().over(_ORDER_AND_PRODUCT)
    fullest_file = pl.col("file").get(pl.col("lines_in_file").arg_max()).over(_ORDER_AND_PRODUCT)
    standing_lines = pl.col("standing_key").drop_nulls().n_unique().over(_ORDER_AND_PRODUCT)
    warning = pl.format(
        "order {} has {} lines of {} in {}, and this later file replaces them with {}. "
        "To change only some of them, repeat the others here, or give both files a line_id.",
        *("order_id", most_lines, "product", fullest_file, standing_lines),
    )
    doubt = pl.when(standing_lines < most_lines).then(warning)
    return rows.with_columns(doubt.alias(FEWER_LINES)).drop("lines_in_file", "standing_key")


def with_doubt_on_repeats(rows: pl.DataFrame) -> pl.DataFrame:
    """Warns, on the first of some rows that are read alike, that the others do not count."""
    rows = rows.with_row_index("position")
    content = row_content(ORDERS, rows)
    repeats = rows.filter(content.is_duplicated())
    groups = repeats.group_by(content.alias("content")).agg(
        pl.col("position", "order_id", "product").first(),
        lines="line",
        unread=_unread_cells(rows),
    )
    doubts = []
    for position, order_id, product, lines, unread in groups.drop("content").iter_rows():
        others = f" and {len(lines) - 2:,} more" if len(lines) > 2 else ""
        repeat = f"order {order_id} has {product} again on line {lines[1]}{others}, which is dropped as a repeat"
        headers = _differing_headers(unread)
        if headers:
            cause = f"it differs only in {_listed(headers)}, which is not read"
            doubts.append((position, None, f"{repeat}: {cause}. To ship each, {_remedy(unread)}."))
        else:
            doubts.append((position, f"{repeat}. To ship each, {_ADD_REMEDY}.", None))
    schema = {"position": pl.UInt32, REPEATED: pl.String, REPEATED_BUT_FOR_UNREAD: pl.String}
    doubts_by_position = pl.DataFrame(doubts, schema, orient="row")
    return rows.join(doubts_by_position, on="position", how="left", maintain_order="left").drop("position")


def with_conflicts_explained(lines: pl.DataFrame) -> pl.DataFrame:
    """Adds CONFLICT_REMEDY to the rows that share a KEY."""
    conflicts = lines.filter(pl.col(KEY).is_duplicated()).group_by(KEY).agg(unread=_unread_cells(lines))
    remedies = pl.Series(CONFLICT_REMEDY, [_remedy(unread) for unread in conflicts["unread"].to_list()], pl.String)
    return lines.join(conflicts.select(KEY, remedies), on=KEY, how="left", maintain_order="left")


def _unread_cells(rows: pl.DataFrame) -> pl.Expr:
    """Each row's cells in the columns that are not read. If none were kept, a null for each row: no KEY is null."""
    if UNREAD_CELLS in rows.columns:
        return pl.col(UNREAD_CELLS)
    return pl.when(pl.col(KEY).is_null()).then(pl.lit(""))


def _cells_by_header(unread_by_row: Sequence[_UnreadCells]) -> dict[str, list[str]]:
    cells: dict[str, list[str]] = {}
    for unread in unread_by_row:
        for entry in unread or ():
            cells.setdefault(entry["header"], []).append(entry["cell"])
    return cells


def _differing_headers(unread_by_row: Sequence[_UnreadCells]) -> list[str]:
    """The headers of the unread columns in which these rows differ, with any that may number lines first."""
    headers = [header for header, cells in _cells_by_header(unread_by_row).items() if len(set(cells)) > 1]
    return sorted(headers, key=lambda header: not _HEADER_OF_LINE_NUMBERS.search(header))


def _remedy(unread_by_row: Sequence[_UnreadCells]) -> str:
    """How to make each of these rows count: by a column that numbers them, if there is one, or else by adding them."""
    for header, cells in _cells_by_header(unread_by_row).items():
        numbers = {cell.lstrip("0") for cell in cells if cell.isdigit()}
        if len(numbers) == len(unread_by_row) and _HEADER_OF_LINE_NUMBERS.search(header):
            quoted = header.replace("\\", "\\\\").replace('"', '\\"')
            return f'map line_id = "{quoted}" under [sources.orders.columns], or {_ADD_REMEDY}'
    return _ADD_REMEDY


def _listed(headers: Sequence[str]) -> str:
    named = ", ".join(f"'{header}'" for header in headers[:_MOST_HEADERS_NAMED])
    not_named = len(headers) - _MOST_HEADERS_NAMED
    return f"{named} and {not_named:,} more" if not_named > 0 else named
