"""Decides which files and sheets feed which table, without reading their data.

A mapping that names a file comes first. Any other file feeds the table that it, or its folder, is named for. A workbook
that no mapping names is opened, because each of its sheets may be named for a table too. A name that is
only tentative, such as zones, counts where the headers bear it out.
"""

from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from ...workspace.names import fold, hint, nearest
from ...workspace.settings import Settings
from ..feeds.unread_formats import UNREAD_FEEDS_BY_SUFFIX
from ..findings import Findings, where
from ..formats.limits import UnreadableError
from ..formats.sheet import Sheet
from ..tables import SOURCE_TABLES, TABLES
from .input_files import READABLE_SUFFIXES, REFUSED_SUFFIXES, WORKBOOK_SUFFIXES
from .query.named_files import NamedFiles, named_files
from .shared_workbook import SharedWorkbook
from .table_sources import TableSource, TableSources
from .tentative_names import fed_in_first_release, why_file_is_not, why_sheet_is_not

_TIMETABLE_FEED_SUFFIXES = (".zip", ".json")
"""GTFS and DCSA feeds come in these formats, and describe places as well as legs."""

_MISSPELT_TABLE_SIMILARITY = 0.75
"""How like a table's name a file's name must be for a hint. It is strict, as many files are not meant as inputs."""


@dataclass(frozen=True)
class FileMatch:
    """A file, or some sheets of a workbook, that is to be read for one table."""

    position: int
    """The match's place among those of all tables."""
    file: str
    path: Path
    table_source: TableSource
    workbook: SharedWorkbook | None = None
    sheet_numbers: tuple[int, ...] | None = None
    """The workbook's sheets in which to look for the table. None stands for all of them."""
    by_sheet_name: bool = False
    """Whether the match is one sheet that was chosen by its name, and so must hold the table."""
    other_sheets_feed_tables: bool = False
    """Whether the workbook is of use even if none of these sheets holds the table."""
    mapped_sheet_names: tuple[str | None, ...] = ()
    """The `sheet` of each mapping that names the workbook. Only its first match has them, to note the other sheets."""
    query_files: tuple[NamedFiles, ...] = ()
    """For a mapping with `sql`: all the files that it reads. `file` is the last of them by name."""


@dataclass(frozen=True)
class FileMatches:
    """Which files and sheets feed which table."""

    by_table: dict[str, list[FileMatch]]
    incomplete_tables: frozenset[str]
    """The tables that a workbook is named for which could not be opened."""
    findings: Findings
    """Files that feed nothing, mappings that name no file, and workbooks whose sheets could not be listed."""
    currency: str
    timezone: str

    @property
    def tables(self) -> list[str]:
        """The names of the tables that may get rows, or that lack some, in the order of TABLES."""
        names = {*self.by_table, *self.incomplete_tables}
        timetable_files = self.by_table.get("timetables", [])
        if any(match.path.suffix.lower() in _TIMETABLE_FEED_SUFFIXES for match in timetable_files):
            names.add("locations")
        return [name for name in TABLES if name in names]


def match_files(files: dict[str, Path], settings: Settings) -> FileMatches:
    """Returns which files feed which table. A mapping of an unknown table or column is a FreightplanError."""
    matcher = _FileMatcher(TableSources(settings))
    matcher.find_files_of_queries(files)
    for file, path in files.items():
        matcher.match_file(file, path)
    matcher.report_mappings_without_files(list(files))

    by_table: dict[str, list[FileMatch]] = {}
    for match in matcher.matches:
        by_table.setdefault(match.table_source.table.feeds, []).append(match)
        if match.workbook:
            match.workbook.expect_reader()
    incomplete_tables = frozenset(matcher.incomplete_tables)
    return FileMatches(by_table, incomplete_tables, matcher.findings, settings.currency, settings.timezone)


def sheet_label(file: str, sheet: Sheet) -> str:
    """Returns the name by which messages know a sheet, such as 'rates.xlsx[Ocean]'."""
    return f"{file}[{sheet.name}]" if sheet.name else file


def _name_counts(by_sheet_name: TableSource, sheet: Sheet, by_file_name: TableSource | None) -> bool:
    """Says whether a sheet's name chooses its table. A tentative one needs the columns, and yields to the file's."""
    if not by_sheet_name.is_tentative:
        return True
    if by_file_name and fed_in_first_release(by_file_name, sheet):
        return False
    return why_sheet_is_not(by_sheet_name, sheet) is None


class _FileMatcher:
    """Collects the matches and findings of one file after another."""

    def __init__(self, table_sources: TableSources) -> None:
        self.matches: list[FileMatch] = []
        self.incomplete_tables: set[str] = set()
        self.findings = Findings()
        self._table_sources = table_sources
        self._mappings_with_files: set[TableSource] = set()
        self._files_by_query: dict[TableSource, tuple[NamedFiles, ...]] = {}

    def find_files_of_queries(self, files: dict[str, Path]) -> None:
        """Finds the files of each mapping with `sql`. Their names then choose no table."""
        for mapping in self._table_sources.mappings:
            if mapping.source.sql:
                self._files_by_query[mapping] = tuple(named_files(mapping, files, self.findings))

    def match_file(self, file: str, path: Path) -> None:
        """Matches a file with the tables whose mappings name it, or else with the table that it is named for."""
        mappings = self._table_sources.naming_file(file)
        self._mappings_with_files.update(mappings)
        feeds_a_query = self._match_queries(file, path)
        if feeds_a_query and not mappings:
            return
        name = PurePosixPath(file)
        by_name = self._table_sources.for_name(*name.parent.parts, name.stem)
        suffix = path.suffix.lower()

        if suffix in WORKBOOK_SUFFIXES and mappings:
            self._match_mapped_workbook(file, path, mappings)
        elif suffix in WORKBOOK_SUFFIXES:
            self._match_unmapped_workbook(file, path, by_name)
        elif not mappings and by_name is None:
            self._note_unused(file, name.stem)
        elif suffix not in (*READABLE_SUFFIXES, *REFUSED_SUFFIXES):
            self._report_unknown_format(file, mappings)
        elif mappings:
            for mapping in mappings:
                self.matches.append(FileMatch(len(self.matches), file, path, mapping))
        elif by_name:
            self._match_file_by_name(file, path, by_name)

    def report_mappings_without_files(self, files: list[str]) -> None:
        """Reports each mapping whose `file` fits no file. For a glob that is only a note: its files may come later."""
        for mapping in self._table_sources.unused_repeats():
            self.findings.notes.append(
                f"freightplan.toml: a second [[sources.{mapping.table.name}]] with no file is not used. "
                "Give each a file."
            )
        for mapping in self._table_sources.mappings:
            pattern = mapping.source.file
            if not pattern or mapping in self._mappings_with_files:
                continue
            message = f"freightplan.toml: [sources.{mapping.table.name}] names '{pattern}', which is not in inputs."
            message += hint(pattern, files)
            if "*" in pattern:
                self.findings.notes.append(message)
            else:
                self.findings.errors.append(message)

    def _match_queries(self, file: str, path: Path) -> bool:
        """Says whether a query reads the file. A query is matched at its last file, and overrides as that one would."""
        feeds_a_query = False
        for mapping, entries in self._files_by_query.items():
            query_files = [name for entry in entries for name in entry.files]
            feeds_a_query |= file in query_files
            if all(entry.files for entry in entries) and file == max(query_files):
                self.matches.append(FileMatch(len(self.matches), file, path, mapping, query_files=entries))
        return feeds_a_query

    def _match_file_by_name(self, file: str, path: Path, by_name: TableSource) -> None:
        objection = why_file_is_not(by_name, path) if by_name.is_tentative else None
        if objection:
            self.findings.notes.append(f"{file} feeds no table: {objection}")
            return
        for table_source in self._table_sources.with_repeats(by_name):
            self.matches.append(FileMatch(len(self.matches), file, path, table_source))

    def _match_mapped_workbook(self, file: str, path: Path, mappings: list[TableSource]) -> None:
        """Matches a workbook with each mapping that names it. The names of its sheets then choose no table."""
        workbook = SharedWorkbook(path)
        all_sheet_names = tuple(mapping.source.sheet for mapping in mappings)
        for mapping in mappings:
            sheet_names = all_sheet_names if mapping is mappings[0] else ()
            match = FileMatch(len(self.matches), file, path, mapping, workbook, mapped_sheet_names=sheet_names)
            self.matches.append(match)

    def _match_unmapped_workbook(self, file: str, path: Path, by_file_name: TableSource | None) -> None:
        """Matches sheets that are named for a table with it, and the rest with the table that the file is named for."""
        workbook = SharedWorkbook(path)
        try:
            sheets = workbook.sheets()
        except UnreadableError as error:
            self.findings.errors.append(f"{where(file, error.line)}: {error}")
            if by_file_name:
                self.incomplete_tables.add(by_file_name.table.feeds)
            return

        unmatched = self._match_sheets_by_name(file, path, workbook, by_file_name)
        some_matched = len(unmatched) < len(sheets)
        if by_file_name is None or (some_matched and by_file_name.source.sheet):
            for number in unmatched:
                self._note_unused_sheet(file, sheets[number])
            return
        if by_file_name.is_tentative:
            unmatched = self._sheets_that_hold(by_file_name, file, {number: sheets[number] for number in unmatched})
        if not unmatched:
            return
        for table_source in self._table_sources.with_repeats(by_file_name):
            match = FileMatch(
                len(self.matches), file, path, table_source, workbook, unmatched, other_sheets_feed_tables=some_matched
            )
            self.matches.append(match)

    def _match_sheets_by_name(
        self, file: str, path: Path, workbook: SharedWorkbook, by_file_name: TableSource | None
    ) -> tuple[int, ...]:
        """Matches each visible sheet whose name chooses a table, and returns the numbers of the other sheets."""
        unmatched = []
        for number, sheet in enumerate(workbook.sheets()):
            table_sources = self._table_sources.for_sheet(sheet.name or "")
            if sheet.hidden or not table_sources or not _name_counts(table_sources[0], sheet, by_file_name):
                unmatched.append(number)
                continue
            for table_source in table_sources:
                match = FileMatch(len(self.matches), file, path, table_source, workbook, (number,), by_sheet_name=True)
                self.matches.append(match)
        return tuple(unmatched)

    def _sheets_that_hold(self, table_source: TableSource, file: str, sheets: dict[int, Sheet]) -> tuple[int, ...]:
        """Returns the numbers of the sheets that have the table's columns, and notes the others."""
        numbers = []
        for number, sheet in sheets.items():
            objection = why_sheet_is_not(table_source, sheet)
            if objection:
                self.findings.notes.append(f"{sheet_label(file, sheet)} feeds no table: {objection}")
            else:
                numbers.append(number)
        return tuple(numbers)

    def _note_unused_sheet(self, file: str, sheet: Sheet) -> None:
        by_name = self._table_sources.for_name(sheet.name or "")
        if by_name and by_name.is_tentative:
            self.findings.notes.append(f"{sheet_label(file, sheet)} feeds no table: {why_sheet_is_not(by_name, sheet)}")
        else:
            self._note_unused(sheet_label(file, sheet), sheet.name or "")

    def _report_unknown_format(self, file: str, mappings: list[TableSource]) -> None:
        """Reports a file such as orders.pdf. It is an error only if a mapping asks for that very file by its name."""
        formats = ", ".join(READABLE_SUFFIXES)
        file_name = fold(PurePosixPath(file).name)
        is_asked_for = any(fold(mapping.source.file or "").endswith(file_name) for mapping in mappings)
        unread_feed = UNREAD_FEEDS_BY_SUFFIX.get(PurePosixPath(file_name).suffix)
        if unread_feed:
            messages = self.findings.errors if is_asked_for else self.findings.notes
            messages.append(f"{file} feeds no table: {unread_feed}")
        elif is_asked_for:
            self.findings.errors.append(f"{file}: its format is unknown. Name it as one of {formats}.")
        else:
            self.findings.notes.append(f"{file} feeds no table: the formats read are {formats}.")

    def _note_unused(self, label: str, name: str) -> None:
        """Notes that a file or sheet feeds no table, with a hint where its name looks like a misspelt table."""
        similar_table = nearest(name, SOURCE_TABLES, _MISSPELT_TABLE_SIMILARITY)
        if similar_table:
            advice = f"Did you mean '{similar_table}'?"
        else:
            advice = "Name it for a table, or map it under [sources.<table>]."
        self.findings.notes.append(f"{label} feeds no table. {advice}")
