"""Limits on input, far above real use. Input that is over one is refused before it can take the machine's memory."""

MEGABYTE = 2**20
MAX_FILE_BYTES = 1024 * MEGABYTE
MAX_DOCUMENT_BYTES = 256 * MEGABYTE
"""JSON and XML documents have a lower limit than other files, because they are parsed whole."""
MAX_UNZIPPED_BYTES = 1024 * MEGABYTE
MAX_NESTING = 64
MAX_ROWS = 20_000_000
MAX_COLUMNS = 1024
MAX_SHEET_CELLS = 50_000_000
MAX_MERGED_CELLS = MAX_SHEET_CELLS // 10
"""Each merged cell is listed one by one, which takes more memory than a plain cell."""
MAX_CELL_CHARACTERS = 131_072
"""This is the limit of Python's csv module, which enforces it."""
HEADER_SEARCH_ROWS = 100
"""How many filled rows at the top of a sheet are searched for its headers."""


class UnreadableError(Exception):
    """A file cannot be read. The message is shown after the file's name and, if there is one, the line."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.line = line


def refuse_too_many(count: int, limit: int, things: str) -> None:
    """Refuses a file that has more `things`, such as rows or columns, than the limit."""
    if count > limit:
        raise UnreadableError(f"it has more than the limit of {limit:,} {things}. Split it into smaller files.")


def refuse_too_large(size_bytes: int, limit_bytes: int, subject: str = "it") -> None:
    """Refuses a file that takes more bytes than the limit. `subject` starts the message, as in 'unzipped, it'."""
    if size_bytes > limit_bytes:
        raise UnreadableError(
            f"{subject} takes {size_bytes / MEGABYTE:,.0f} MB, over the limit of {limit_bytes // MEGABYTE:,} MB. "
            "Split it into smaller files."
        )


def nested_too_deep() -> UnreadableError:
    return UnreadableError(f"it is nested deeper than the limit of {MAX_NESTING} levels. Export it as flat rows.")
