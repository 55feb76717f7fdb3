"""Reads the cells of one table from all the files and sheets that were matched with it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from ...workspace.errors import FreightplanError
from ...workspace.names import fold, hint
from ..findings import FileNote, Findings, summarise_file_notes, where
from ..formats.limits import UnreadableError
from ..formats.sheet import FeedPlaces, Sheet
from .as_shown import as_shown
from .extracts import Extract, read_extract
from .file_matching import FileMatch, sheet_label
from .file_opening import open_file
from .header_checks import NoTableError
from .header_messages import header_notes
from .idle_values import idle_value_notes
from .table_sources import names_sheet, table_named


class TableExtraction:
    """What the matched files give one table. A file that cannot be read is a finding, and the others are still read."""

    def __init__(self, matches: list[FileMatch]) -> None:
        self.extracts: list[Extract] = []
        self.places: dict[str, FeedPlaces] = {}
        """The places that each timetable feed describes, by the label of the feed."""
        self.findings = Findings()
        self.incomplete = False
        """Whether a file or sheet could not be read, so that the table lacks rows."""
        for match in matches:
            with self._recording_errors(match.file):
                self._read_match(match)
        self.findings.notes += summarise_file_notes(self.findings.file_notes)

    @contextmanager
    def _recording_errors(self, label: str) -> Iterator[None]:
        """Turns a failure to read one file or sheet into a finding, so that the user learns of all failures at once."""
        try:
            yield
        except UnreadableError as error:
            self.findings.errors.append(f"{where(label, error.line)}: {error}")
            self.incomplete = True
        except FreightplanError as error:
            self.findings.errors += error.problems
            self.incomplete = True

    def _read_match(self, match: FileMatch) -> None:
        if match.query_files:
            self._read_query(match)
            return
        if match.workbook is None:
            self._search_sheets(match, open_file(match.path, match.table_source))
            return
        with match.workbook.reading() as sheets:
            self._read_workbook(match, sheets)

    def _read_query(self, match: FileMatch) -> None:
        """Reads the result of a mapping's `sql`. header_row is for the query's files, as its result has no titles."""
        from .query.result_sheets import result_label, run_query

        result_sheets, input_sheets = run_query(match.table_source, match.query_files)
        for input_sheet in input_sheets:
            self._note(match, input_sheet.label, *input_sheet.notes)
        source = match.table_source.source.model_copy(update={"header_row": None})
        table_source = replace(match.table_source, source=source)
        for result in result_sheets:
            result_match = replace(match, file=result.file, table_source=table_source)
            try:
                self._read_sheet(result_match, result.sheet, label=result.label)
            except FreightplanError as error:  # A fault with no line is in the result's headers, not in the file's.
                subject = result_label(table_source)
                problems = [problem.replace(f"{result.label}:", f"{subject}:", 1) for problem in error.problems]
                raise FreightplanError(*problems) from None

    def _read_workbook(self, match: FileMatch, sheets: list[Sheet]) -> None:
        """Reads the matched sheets of a workbook. A sheet that was chosen by its name must hold the table."""
        if match.sheet_numbers is not None:
            sheets = [sheets[number] for number in match.sheet_numbers]
        if match.by_sheet_name:
            (sheet,) = sheets
            with self._recording_errors(sheet_label(match.file, sheet)):
                self._read_sheet(match, sheet)
        else:
            self._search_sheets(match, sheets)
            self._note_sheets_left_out(match, sheets)

    def _search_sheets(self, match: FileMatch, sheets: list[Sheet]) -> None:
        """Reads each sheet that holds the table. The others are only noted, unless the file then feeds nothing."""
        sheets = self._sheets_to_search(match, sheets)
        is_named = bool(match.table_source.source.sheet)
        refusals: list[tuple[str, NoTableError]] = []
        for sheet in sheets:
            label = sheet_label(match.file, sheet)
            with self._recording_errors(label):
                try:
                    self._read_sheet(match, sheet, may_be_another_table=len(sheets) > 1 and not is_named)
                except NoTableError as refusal:
                    if is_named:
                        raise
                    refusals.append((label, refusal))

        if refusals and len(refusals) == len(sheets) and not match.other_sheets_feed_tables:
            _, first_refusal = refusals[0]
            raise first_refusal
        table_name = match.table_source.table.name
        for label, _ in refusals:
            self.findings.notes.append(f"{label} feeds no table: it lacks the columns of {table_name}.")

    def _sheets_to_search(self, match: FileMatch, sheets: list[Sheet]) -> list[Sheet]:
        """Returns the sheet that the mapping names, or else the visible ones that fit. A hidden one gets a note."""
        wanted_name = match.table_source.source.sheet
        if wanted_name:
            sheets = _sheets_named(wanted_name, sheets)
        if wanted_name and "*" not in wanted_name:
            return sheets
        for sheet in sheets:
            if sheet.hidden:
                label = sheet_label(match.file, sheet)
                self._note(match, label, "a hidden sheet is read only where a mapping names it.")
        return [sheet for sheet in sheets if not sheet.hidden]

    def _read_sheet(
        self, match: FileMatch, sheet: Sheet, may_be_another_table: bool = False, label: str | None = None
    ) -> None:
        """Keeps a sheet's cells, its places and its notes. A sheet with no records gives nothing."""
        label = label or sheet_label(match.file, sheet)
        extract = read_extract(match.file, label, sheet, match.table_source, may_be_another_table)
        if extract is None:
            return
        extract, hidden_notes = as_shown(extract, sheet)
        self.extracts.append(extract)
        if sheet.places is not None:
            self.places[label] = sheet.places
        column_notes = header_notes(extract.layout, match.table_source.table, extract.source)
        self._note(match, label, *sheet.notes, *extract.notes, *hidden_notes, *column_notes, *idle_value_notes(extract))

    def _note_sheets_left_out(self, match: FileMatch, sheets: list[Sheet]) -> None:
        """Notes sheets that are named for a table, and go unread because the workbook's mappings ask for others."""
        mapped_names = {fold(name or "") for name in match.mapped_sheet_names}
        a_mapping_reads_all_sheets = "" in mapped_names
        if not mapped_names or a_mapping_reads_all_sheets:
            return
        names = [sheet.name or "" for sheet in sheets]
        left_out = [
            name for name in filter(table_named, names) if not any(names_sheet(mapped, name) for mapped in mapped_names)
        ]
        if left_out:
            note = (
                f"a mapping names this workbook, so these other sheets are not read: {', '.join(left_out)}. "
                "To read them too, give the mapping a sheet and no file."
            )
            self._note(match, match.file, note)

    def _note(self, match: FileMatch, label: str, *texts: str) -> None:
        """Records each distinct note once for a file or sheet."""
        for text in dict.fromkeys(texts):
            self.findings.file_notes.append(FileNote(match.position, label, text))


def _sheets_named(wanted_name: str, sheets: list[Sheet]) -> list[Sheet]:
    """Returns the sheets with the name that a mapping asks for. A CSV file or a feed has none, and is kept whole."""
    users_sheets = [sheet for sheet in sheets if not sheet.is_feed]
    names = [sheet.name for sheet in users_sheets if sheet.name]
    if not names:
        return sheets
    named = [sheet for sheet in sheets if names_sheet(wanted_name, sheet.name or "")]
    if not named:
        raise UnreadableError(
            f"it has no sheet '{wanted_name}'. Its sheets are: {', '.join(names)}.{hint(wanted_name, names)}"
        )
    return named
