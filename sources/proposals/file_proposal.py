"""Proposes the mappings of one file, sheet by sheet and table by table."""

from pathlib import Path, PurePosixPath

from ...workspace.errors import FreightplanError
from ...workspace.settings import Settings
from ..findings import where
from ..formats.limits import UnreadableError
from ..mapping.table_sources import table_named
from .blocks import Block, find_blocks
from .drafts import Draft, Proposal, quoted
from .grids import MOST_ROWS, Grid, open_grids
from .loose_surcharges import loose_surcharge_drafts
from .order_joins import join_draft
from .plain_tables import plain_draft, zones_of_a_rate_table
from .rate_tables import freight_containers, rate_drafts
from .table_choice import choose_table
from .titles import Surroundings, carrier_in_title

_MOST_FOOTNOTES = 10


def propose(file: str, files: dict[str, Path], settings: Settings) -> Proposal:
    """Returns the proposal for one of the input files. It has no drafts if no table was recognised."""
    try:
        grids = open_grids(files[file], settings)
    except UnreadableError as error:
        raise FreightplanError(f"{where(file, error.line)}: {error}") from None

    proposal = Proposal(file)
    blocks_by_sheet = [_blocks_of(grid, proposal) for grid in grids]
    blocks = [block for sheet_blocks in blocks_by_sheet for block in sheet_blocks]
    joined = join_draft(file, blocks[0], files, settings) if len(blocks) == 1 else None
    if joined:
        proposal.drafts.append(joined)
        return proposal

    carrier = carrier_in_title(blocks[0]) if blocks else None
    containers = freight_containers(blocks)
    sheets = [_surroundings(sheet_blocks, carrier) for sheet_blocks in blocks_by_sheet if sheet_blocks]
    rate_sheets = []
    for sheet in sheets:
        drafts = [draft for around in sheet for draft in _drafts_of_block(proposal, around, containers)]
        proposal.drafts += drafts
        if any(draft.table == "tariffs" for draft in drafts):
            rate_sheets.append(sheet)
    for sheet in rate_sheets:
        proposal.drafts += loose_surcharge_drafts(file, sheet[0], proposal.drafts)
        _note_footnotes(proposal, sheet[-1])
    return proposal


def _blocks_of(grid: Grid, proposal: Proposal) -> list[Block]:
    """Returns a sheet's tables, and says so where it has none or is not looked at whole."""
    subject = f"The sheet '{grid.sheet.name}'" if grid.sheet.name else "The file"
    if grid.sheet.is_feed:
        proposal.remarks.append("This is a feed, which needs no mapping. Name it for its table, such as timetables.")
        return []
    if grid.sheet.hidden:
        proposal.remarks.append(f"{subject} is hidden, and is left out.")
        return []
    if grid.is_cut_short:
        proposal.remarks.append(f"{subject} is long, and only its first {MOST_ROWS:,} rows were looked at.")
    blocks = find_blocks(grid)
    if not blocks:
        proposal.remarks.append(f"{subject} has no row of headers with data below it.")
    return blocks


def _surroundings(blocks: list[Block], files_carrier: str | None) -> list[Surroundings]:
    """Returns the surroundings of each of one sheet's tables."""
    rows = blocks[0].grid.rows
    in_tables = {index for block in blocks for index in (*block.header_rows, *block.data_rows)}
    loose_rows = [index for index, cells in enumerate(rows) if any(cells) and index not in in_tables]
    carrier = files_carrier or carrier_in_title(blocks[0])
    return [Surroundings(block, loose_rows, blocks[0].title_rows, carrier) for block in blocks]


def _drafts_of_block(proposal: Proposal, around: Surroundings, containers: list[str]) -> list[Draft]:
    block = around.block
    file = proposal.file
    name = PurePosixPath(file)
    named = table_named(block.grid.sheet.name or "", name.stem, *name.parent.parts)
    table = choose_table(block, f"{name.stem} {around.text}", named.feeds if named else None)
    if table is None:
        place = f"row {block.header_rows.start + 1} of {block.grid.sheet.name or file}"
        proposal.remarks.append(f"The headers in {place} fit no input table: {quoted(list(block.columns))}.")
        return []
    if table == "tariffs":
        return [*rate_drafts(file, around, containers), *zones_of_a_rate_table(file, around)]
    return [plain_draft(file, around, table)]


def _note_footnotes(proposal: Proposal, last_table: Surroundings) -> None:
    """Quotes the text below a sheet's last table, as its terms may change a price."""
    footnotes = [index for index in last_table.loose_rows if index >= last_table.block.data_rows.stop]
    of_sheet = f" of '{last_table.block.grid.sheet.name}'" if last_table.block.grid.sheet.name else ""
    for index in footnotes[:_MOST_FOOTNOTES]:
        if " " in last_table.text_of(index):
            proposal.remarks.append(f"Row {index + 1}{of_sheet} may hold other terms: {last_table.text_of(index)}")
