"""Goes through the input files, and gathers the parts of every table."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PurePosixPath

from ..workspace.errors import FreightplanError
from ..workspace.names import fold, hint, nearest
from ..workspace.settings import Settings, Source
from .claims import Claim, Claims, table_named
from .files import READABLE, UNREADABLE_TABLES, WORKBOOKS, open_sheets
from .findings import Findings, where
from .formats.sheet import Place, Sheet
from .headers import unread_columns
from .limits import UnreadableError
from .parts import NoTableError, Part, header_fit, read_part
from .tables import TABLES


class Gathered:
    def __init__(self, files: dict[str, Path], settings: Settings, findings: Findings) -> None:
        self.parts: dict[str, list[Part]] = defaultdict(list)
        self.places: list[tuple[str, Place]] = []
        self._claims, self._findings = Claims(settings), findings
        self._files_with_note: dict[str, list[str]] = defaultdict(list)
        for name, path in files.items():
            self._file(name, path)
        named = [claim for name in files for claim in self._claims.mapped(name)]
        for claim in self._claims.mappings:
            if (pattern := claim.source.file) and not any(claim is other for other in named):
                message = f"freightplan.toml: [sources.{claim.table.name}] names '{pattern}', which is not in inputs."
                (findings.notes if "*" in pattern else findings.errors).append(message + hint(pattern, files))
        for note, labels in self._files_with_note.items():
            findings.notes.append(f"{labels[0]}{f' and {len(labels) - 1:,} more' if labels[1:] else ''}: {note}")

    def _note(self, label: str, *notes: str) -> None:
        for note in dict.fromkeys(notes):
            self._files_with_note[note].append(label)

    def _unused(self, label: str, name: str) -> None:
        close = nearest(name, TABLES, 0.75)
        advice = f"Did you mean '{close}'?" if close else "Name it for a table, or map it under [sources.<table>]."
        self._findings.notes.append(f"{label} feeds no table. {advice}")

    @contextmanager
    def _reporting(self, label: str, claims: list[Claim]) -> Iterator[None]:
        try:
            yield
        except UnreadableError as error:
            self._findings.errors.append(f"{where(label, error.line)}: {error}")
        except FreightplanError as error:
            self._findings.errors += error.problems
        else:
            return
        self._findings.incomplete |= {claim.table.name for claim in claims}

    def _file(self, name: str, path: Path) -> None:
        suffix, pure = path.suffix.lower(), PurePosixPath(name)
        mapped, own = self._claims.mapped(name), self._claims.by_name(table_named(*pure.parts[:-1], pure.stem))
        claims = mapped or ([own] if own else [])
        named_exactly = any(fold(claim.source.file or "").endswith(fold(pure.name)) for claim in mapped)
        if suffix not in (*READABLE, *UNREADABLE_TABLES) and named_exactly:
            self._findings.errors.append(f"{name}: its format is unknown. Name it as one of {', '.join(READABLE)}.")
        elif suffix in WORKBOOKS and not mapped:
            with self._reporting(name, claims):
                self._workbook(name, open_sheets(path, Source.model_validate({}), lambda _: 0), own)
        elif claims and suffix in (*READABLE, *UNREADABLE_TABLES):
            for claim in claims:
                with self._reporting(name, [claim]):
                    sheets = open_sheets(path, claim.source, partial(header_fit, claim))
                    self._claimed(name, sheets, claim)
                    if suffix in WORKBOOKS and claim is claims[0]:
                        self._passed_over(name, sheets, claims)
        elif claims:
            self._findings.notes.append(f"{name} feeds no table: the formats read are {', '.join(READABLE)}.")
        else:
            self._unused(name, pure.stem)

    def _passed_over(self, file: str, sheets: list[Sheet], claims: list[Claim]) -> None:
        mapped = {fold(claim.source.sheet or "") for claim in claims}
        names = [
            sheet.name for sheet in sheets if sheet.name and table_named(sheet.name) and fold(sheet.name) not in mapped
        ]
        if names and "" not in mapped:
            self._note(
                file,
                f"a mapping names this workbook, so these other sheets are not read: {', '.join(names)}. "
                "To read them too, give the mapping a sheet and no file.",
            )

    def _workbook(self, file: str, sheets: list[Sheet], own: Claim | None) -> None:
        """Sheets that are named for a table feed it. The others feed the table that the file is named for."""
        rest = []
        for sheet in sheets:
            claims = [] if sheet.hidden else self._claims.by_sheet(sheet.name or "")
            rest += [] if claims else [sheet]
            for claim in claims:
                with self._reporting(_label(file, sheet), [claim]):
                    self._read(file, sheet, claim)
        fed = len(rest) < len(sheets)
        if own and rest and not (fed and own.source.sheet):
            self._claimed(file, rest, own, fed)
        else:
            for sheet in rest:
                self._unused(_label(file, sheet), sheet.name or "")

    def _claimed(self, file: str, sheets: list[Sheet], claim: Claim, fed: bool = False) -> None:
        names = [sheet.name for sheet in sheets if sheet.name and not sheet.own_layout]
        if claim.source.sheet and names:
            sheets = [sheet for sheet in sheets if fold(sheet.name or "") == fold(claim.source.sheet)]
            if not sheets:
                wanted = claim.source.sheet
                raise UnreadableError(
                    f"it has no sheet '{wanted}'. Its sheets are: {', '.join(names)}.{hint(wanted, names)}"
                )
        tried, refusals = 0, []
        for sheet in sheets:
            label = _label(file, sheet)
            if sheet.hidden and not claim.source.sheet:
                self._note(label, "a hidden sheet is read only where a mapping names it.")
                continue
            tried += 1
            with self._reporting(label, [claim]):
                try:
                    self._read(file, sheet, claim)
                except NoTableError as refusal:
                    refusals.append((label, refusal))
        if refusals and len(refusals) == tried and not fed:
            raise refusals[0][1]
        for label, _ in refusals:
            self._findings.notes.append(f"{label} feeds no table: it lacks the columns of {claim.table.name}.")

    def _read(self, file: str, sheet: Sheet, claim: Claim) -> None:
        label = _label(file, sheet)
        if part := read_part(file, label, sheet, claim):
            self.parts[claim.table.name].append(part)
            self.places += [(label, place) for place in sheet.places]
            self._note(label, *sheet.notes, *unread_columns(part.layout, claim.table, part.source))


def _label(file: str, sheet: Sheet) -> str:
    return f"{file}[{sheet.name}]" if sheet.name else file
