"""The map command: proposes a mapping for a file. All that it prints on stdout is valid TOML."""

import os
from pathlib import Path

from ..sources.mapping.input_files import input_files
from ..sources.mapping.placeholders import FILL_IN
from ..sources.mapping.table_sources import pattern_names_file
from ..sources.proposals.drafts import Draft, Proposal
from ..sources.proposals.file_proposal import propose
from ..sources.proposals.preview import Preview, preview
from ..sources.proposals.settings_file import write_proposal
from ..sources.proposals.toml_text import comment, proposal_text
from ..workspace.config import load_settings
from ..workspace.errors import FreightplanError, UsageError
from ..workspace.names import hint
from ..workspace.paths import Workspace
from ..workspace.settings import Settings
from .output import say, tell


def map_file(folder: Path, typed_file: str, write: bool) -> None:
    """Prints the proposal for a file and its first rows, and adds it to freightplan.toml if asked."""
    workspace = Workspace.open(folder)
    settings = load_settings(workspace)
    files = input_files(workspace.inputs)
    file = _name_under_inputs(typed_file, workspace, files)
    proposal = propose(file, files, settings)
    if not proposal.drafts:
        advice = "Write its mapping under [sources.<table>], as docs/sheets.md shows."
        raise FreightplanError(" ".join([f"{file}: no input table was recognised.", *proposal.doubts, advice]))

    text = proposal_text(proposal)
    say(text)
    for draft in proposal.drafts:
        _show_preview(draft, preview(draft, files if "sql" in draft.keys else {file: files[file]}, settings))

    mapped = _mapped_files(proposal, settings)
    if mapped:
        tell(f"freightplan.toml already maps {mapped[0]}, and is unchanged. To replace that mapping, remove it first.")
        return
    if write:
        write_proposal(workspace.settings, proposal)
        tell(f"Added to {workspace.settings}. Read it over, then run: freightplan check {folder}")
    else:
        tell("Nothing is changed. --write adds this mapping to freightplan.toml.")
    if f'"{FILL_IN}"' in text:
        tell(f'No run reads the mapping until each "{FILL_IN}" is given its value or removed.', "yellow")


def _name_under_inputs(typed_file: str, workspace: Workspace, files: dict[str, Path]) -> str:
    """Returns the input file that was meant, by its name under inputs/ or by its path."""
    path = Path(typed_file).expanduser()
    for candidate in (workspace.inputs / path, path, workspace.root / path):
        if candidate.is_dir():
            raise UsageError(f"{typed_file} is a folder. Name one of its files.")
        if not candidate.exists():
            continue
        same_files = [name for name, known in files.items() if known.resolve() == candidate.resolve()]
        if same_files:
            return min(same_files, key=lambda name: files[name] != Path(os.path.normpath(candidate)))
        raise UsageError(f"{typed_file} is not among the inputs. Copy it into {workspace.inputs}, and map it there.")
    raise UsageError(f"There is no file {typed_file} in {workspace.inputs}.{hint(path.name, files)}")


def _mapped_files(proposal: Proposal, settings: Settings) -> list[str]:
    """Returns the proposal's files that a mapping already names. A second mapping would read their rows twice."""
    proposed = [proposal.file, *(name for draft in proposal.drafts for name in draft.keys.get("tables", {}).values())]
    sources = [source for table_sources in settings.sources.values() for source in table_sources]
    queried = [name for source in sources for name in source.tables.values()]
    patterns = [*(source.file for source in sources if source.file), *queried]
    return [file for file in proposed if any(pattern_names_file(pattern, file) for pattern in patterns)]


def _show_preview(draft: Draft, read: Preview) -> None:
    say(comment(f"{draft.about} Rows read: {read.row_count:,}. The first:" if read.rows else draft.about), "bold")
    table = [read.headers, *read.rows] if read.rows else []
    widths = [max(map(len, cells)) for cells in zip(*table, strict=True)]
    for cells in table:
        say(comment("  " + "  ".join(cell.ljust(width) for cell, width in zip(cells, widths, strict=True))))
    for problem in read.problems:
        say(comment(f"Problem: {problem}"), "yellow")
    say()
