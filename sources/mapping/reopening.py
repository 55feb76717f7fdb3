"""Opens a matched file a second time, for a look at the cells that its table does not take."""

from ..formats.sheet import Sheet
from .file_matching import FileMatch
from .file_opening import open_file, open_workbook
from .query.input_headers import names_in
from .query.input_tables import open_input


def sheets_of(matches: list[FileMatch], file: str) -> list[Sheet]:
    """Returns all sheets of a file that one of the matches reads, directly or through its `sql`."""
    for match in matches:
        for entry in match.query_files:
            if file in entry.files:
                return open_input(entry.files[file], match.table_source, names_in(match.table_source.source))
        if match.file == file:
            return open_workbook(match.path) if match.workbook else open_file(match.path, match.table_source)
    return []
