"""Turns the text cells of a table's extracts into one typed frame.

Beside each column the frame keeps the file's text, its header, and the reason why a value is unusable, for validation
to report. Extracts that are laid out alike are parsed as one batch, so that a year of daily files costs little more
than one large file.
"""

from collections import defaultdict
from collections.abc import Sequence

import polars as pl
import polars.selectors as cs

from ..findings import Findings
from ..formats.sheet import NATIVE
from ..mapping.extracts import Extract
from ..mapping.headers import Field
from ..mapping.unread_cells import UNREAD_CELLS
from ..tables.declaration import WHOLE_ROW, Column, Table, fault_of, header_of, text_of
from .charges import with_charges_settled
from .column_parsing import parse_column
from .constants import with_constants
from .faults import with_fault
from .file_evidence import FileEvidence
from .remarks import with_remarks_blank
from .rounding_notes import rounding_notes
from .row_currencies import with_currencies_settled
from .settling import Settler
from .tentative_columns import foreign_currency_note, unread_note, unread_rows, with_field_among_unread
from .two_units import in_one_unit

_PROVENANCE = {"file": pl.String, "line": pl.Int64, "path": pl.String, "extract": pl.Int64}
"""Where a row is from. `file` is the label that users see, with any sheet's name, and `path` is the file alone."""

_SPACES_OF_ALL_KINDS = " \t\r\n\xa0\u2007\u202f\u200b\ufeff\u3000"
_TEXT_FORMULA = r'^="(.*)"$'
"""Exports write ="007" so that a spreadsheet keeps the zeros."""

# A parsed date is 'YYYY-MM-DD HH:MM:SS', and any offset from UTC follows.
_DATE_LENGTH = len("YYYY-MM-DD")
_DATE_AND_TIME_LENGTH = len("YYYY-MM-DD HH:MM:SS")


def typed_frame(
    table: Table, extracts: list[Extract], currency: str, evidence: FileEvidence, findings: Findings
) -> pl.DataFrame:
    """Returns the rows of all extracts, in their order, with every column of the table and with its defaults."""
    batches: dict[object, dict[int, Extract]] = defaultdict(dict)
    for number, extract in enumerate(extracts):
        how_it_is_read = (extract.table, extract.layout.fields, extract.source.model_dump_json())
        batches[how_it_is_read][number] = extract

    frames = [_Batch(batch, currency, evidence, findings).typed_frame() for batch in batches.values()]
    frame = pl.concat([empty_frame(table), *frames], how="diagonal").sort("extract", maintain_order=True)
    columns_with_defaults = [column for column in table.columns if column.default]
    return frame.with_columns(
        pl.col(column.name).fill_null(_cast(pl.lit(column.default), column)) for column in columns_with_defaults
    )


def empty_frame(table: Table) -> pl.DataFrame:
    """Returns a typed frame with no rows. Its moments are text, until `timestamps` has placed them in their zones."""
    schema = {column.name: pl.String if column.kind == "moment" else column.dtype for column in table.columns}
    return pl.DataFrame(schema={**schema, **_PROVENANCE})


class _Batch:
    """Extracts that have the same columns under the same headers, and the same mapping."""

    def __init__(
        self, extracts_by_number: dict[int, Extract], currency: str, evidence: FileEvidence, findings: Findings
    ) -> None:
        first_extract = next(iter(extracts_by_number.values()))
        self._table = first_extract.table
        self._currency = currency
        self._evidence = evidence
        self._findings = findings
        self._source = first_extract.source
        self._fields = {field.name: field for field in first_extract.layout.fields}
        self._cells = _trimmed_and_without_blank_rows(_stacked_cells(extracts_by_number), first_extract.layout.fields)

    def typed_frame(self) -> pl.DataFrame:
        """Returns the batch's rows, with only the columns that its files or its mapping's constants give."""
        frame = self._frame_of_parsed_text()
        given_columns = [column for column in self._table.columns if column.name in frame.columns]
        for column in given_columns:
            if column.time_column:
                frame = _with_time_taken_from_date(frame, column.name, column.time_column)
        frame = with_constants(frame, self._table, self._source, self._findings)
        frame = with_currencies_settled(frame, self._table, self._source, self._currency, self._findings)
        if self._table.feeds == "tariffs":
            frame = with_charges_settled(frame, self._table, self._findings)

        filled_columns = [column for column in self._table.columns if column.name in frame.columns]
        return frame.with_columns(_cast(pl.col(column.name), column) for column in filled_columns)

    def _frame_of_parsed_text(self) -> pl.DataFrame:
        """Returns each given column's value as standard text, beside its fault, its original text and its header."""
        parsed_fields = {
            name: self._parsed(field).with_columns(header=self._headers(name)) for name, field in self._fields.items()
        }
        rows = self._cells.select(*_PROVENANCE, "semicolons")
        parsed_fields = Settler(self._table, self._fields, rows, self._evidence, self._findings).settled(parsed_fields)

        fields_by_column: dict[str, list[tuple[Field, pl.DataFrame]]] = defaultdict(list)
        for name, parsed in parsed_fields.items():
            field = self._fields[name]
            if field.column == "actual_cost":
                parsed = with_remarks_blank(parsed, rows, field.header, self._findings)
            fields_by_column[field.column].append((field, parsed))
            if self._column_of(name).kind in ("number", "money"):
                cells = parsed.hstack(self._cells.select("file", "line"))
                self._findings.notes += rounding_notes(cells, self._column_of(name), field)

        frame = self._cells.select(*_PROVENANCE, fault_of(WHOLE_ROW), cs.by_name(UNREAD_CELLS, require_all=False))
        for name, fields in fields_by_column.items():
            parsed = in_one_unit(fields)
            frame = frame.with_columns(
                parsed["value"].alias(name),
                parsed["fault"].alias(fault_of(name)),
                parsed["text"].str.strip_prefix(NATIVE).alias(text_of(name)),
                parsed["header"].alias(header_of(name)),
            )
        return frame

    def _headers(self, field_name: str) -> pl.Series | pl.Expr:
        """Returns the header over each of a field's cells. In a matrix it differs from row to row."""
        header = self._fields[field_name].header
        if header_of(field_name) in self._cells.columns:
            return self._cells[header_of(field_name)].fill_null(header)
        return pl.lit(header)

    def _column_of(self, field_name: str) -> Column:
        return self._table.by_name[self._fields[field_name].column]

    def _parsed(self, field: Field) -> pl.DataFrame:
        """Returns a field's parsed cells. A tentative one is blank in the files where it holds no readable value."""
        column = self._column_of(field.name)
        parsed = parse_column(self._cells[field.name], self._table, column, field.measure, self._source)
        if not field.is_tentative:
            return parsed
        note = foreign_currency_note(field, self._table, self._currency, self._cells["file"])
        if note:
            self._findings.notes.append(note)
            return parsed.clear(len(parsed))
        is_unread = unread_rows(field, parsed, self._cells["extract"])
        if not is_unread.any():
            return parsed
        self._findings.notes.append(unread_note(field, self._table.name, self._cells["file"].filter(is_unread)))
        self._cells = with_field_among_unread(self._cells, field, is_unread)
        return parsed.select(pl.when(~is_unread).then(pl.all()))


def _stacked_cells(extracts_by_number: dict[int, Extract]) -> pl.DataFrame:
    """Returns the cells of all extracts in one frame, with where each row is from and whether its file has semicolons.

    Those columns are gathered for all rows at once, which is much quicker than adding them to many small frames.
    """
    extracts = extracts_by_number.values()
    about_extracts = pl.DataFrame(
        {
            "extract": list(extracts_by_number),
            "file": [extract.label for extract in extracts],
            "path": [extract.file for extract in extracts],
            "semicolons": [extract.delimiter == ";" for extract in extracts],
        }
    )
    cells = pl.concat([extract.cells for extract in extracts], how="diagonal", rechunk=True)
    end_of_each_extract = pl.Series([len(extract.cells) for extract in extracts]).cum_sum()
    extract_of_each_row = end_of_each_extract.search_sorted(pl.int_range(len(cells), eager=True), side="right")
    return cells.hstack(about_extracts[extract_of_each_row])


def _trimmed_and_without_blank_rows(cells: pl.DataFrame, fields: Sequence[Field]) -> pl.DataFrame:
    """Trims the cells, makes empty ones null, and drops the rows that have neither a value nor a fault.

    A cell such as ="007", which exports write to keep a spreadsheet from dropping the zeros, becomes its text.
    One tentative cell alone does not make a row, as it may hold a heading or a total.
    """
    if not fields:  # All values come from the mapping's constants, so no row counts as blank.
        return cells
    texts = pl.col([field.name for field in fields])
    sure_names = [field.name for field in fields if not field.is_tentative]
    has_a_sure_value = pl.any_horizontal((pl.col(sure_names) if sure_names else texts).is_not_null())
    has_several_values = pl.sum_horizontal(texts.is_not_null()) > 1
    unwrapped = texts.str.strip_chars(_SPACES_OF_ALL_KINDS).str.replace(_TEXT_FORMULA, "$1")
    trimmed = unwrapped.str.strip_chars(_SPACES_OF_ALL_KINDS)
    has_content = has_a_sure_value | has_several_values | pl.col(fault_of(WHOLE_ROW)).is_not_null()
    return cells.with_columns(trimmed.replace("", None)).filter(has_content)


def _with_time_taken_from_date(frame: pl.DataFrame, date_column: str, time_column: str) -> pl.DataFrame:
    """Lets a date such as '2026-01-05 13:30' fill in its time column, and records a fault where the two disagree.

    If all of a file's dates are at 00:00, they are plain dates, and not departures or arrivals at midnight.
    """
    parsed_date = pl.col(date_column)
    hour_and_minute = parsed_date.str.slice(_DATE_LENGTH + 1, len("HH:MM"))
    file_has_times = (hour_and_minute != "00:00").any().over("extract")
    time_in_date = pl.when(file_has_times).then(hour_and_minute + ":00")
    given_time = pl.col(time_column) if time_column in frame.columns else pl.lit(None, pl.String)

    has_offset = parsed_date.str.len_bytes() > _DATE_AND_TIME_LENGTH
    times_disagree = (time_in_date != given_time) & (time_in_date != "00:00:00")
    reason = (
        pl.when(has_offset)
        .then(pl.lit("has an offset from UTC. Write the local time alone, or put the offset in the timezone column."))
        .when(times_disagree)
        .then(pl.lit(f"has another time of day than {time_column}. Keep one."))
    )
    frame = with_fault(frame, date_column, reason)
    return frame.with_columns(pl.coalesce(given_time, time_in_date).alias(time_column))


def _cast(parsed_text: pl.Expr, column: Column) -> pl.Expr:
    """Returns a parser's standard text as the column's type. A moment stays text until its time zone is known."""
    if column.kind == "date":
        return parsed_text.str.head(_DATE_LENGTH).str.to_date("%Y-%m-%d")
    if column.kind == "time":
        return parsed_text.str.to_time("%H:%M:%S")
    if column.kind == "flag":
        return parsed_text == "true"
    if column.kind == "moment":
        return parsed_text
    return parsed_text.cast(column.dtype)
