"""Limits on input, far above real use. Whatever passes one is refused before it is parsed."""

MEGABYTE = 2**20
MAX_FILE_BYTES = 1024 * MEGABYTE
MAX_DOCUMENT_BYTES = 256 * MEGABYTE
"""For JSON and XML documents, which are parsed whole."""
MAX_UNZIPPED_BYTES = 1024 * MEGABYTE
MAX_NESTING = 64
MAX_ROWS = 20_000_000
MAX_COLUMNS = 1024
MAX_SHEET_CELLS = 50_000_000
MAX_CELL_CHARACTERS = 131_072
HEADER_SEARCH_ROWS = 100


class UnreadableError(Exception):
    """A file cannot be read. The message follows the file's name and, if there is one, the line."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.line = line


def refuse_above(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise UnreadableError(f"it has more than the limit of {limit:,} {what}. Split it into smaller files.")


def refuse_larger(size: int, limit: int, what: str = "it") -> None:
    if size > limit:
        raise UnreadableError(
            f"{what} takes {size / MEGABYTE:,.0f} MB, over the limit of {limit // MEGABYTE:,} MB. "
            "Split it into smaller files."
        )


def too_deep() -> UnreadableError:
    return UnreadableError(f"it is nested deeper than the limit of {MAX_NESTING} levels. Export it as flat rows.")
