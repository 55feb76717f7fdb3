"""Gives a cell that is merged across to each column that it spans. The workbook's reader has filled merges down."""

from collections.abc import Iterable, Iterator, Sequence

from ...formats.sheet import Row, Sheet


def spread_across(cells: Sequence[str], spans: Iterable[range]) -> list[str]:
    """Returns a row with the first cell of each span in all of its columns."""
    spread = list(cells)
    for span in spans:
        for position in range(span.start + 1, min(span.stop, len(spread))):
            spread[position] = spread[span.start]
    return spread


def with_merges_spread(rows: Iterator[Row], sheet: Sheet) -> Iterator[Row]:
    """Yields the rows below the headers. A merged cell that is alone in its row is a heading, and stays one cell."""
    for line, cells in rows:
        spans = sheet.merged_across.get(line)
        if spans and sum(bool(cell.strip()) for cell in cells) > 1:
            cells = spread_across(cells, spans)
        yield line, cells
