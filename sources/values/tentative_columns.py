"""Leaves a tentative column unread in each file where it holds no readable value.

The first release did not read headers such as `per` and `included`, so a workspace may use them for something else.
"""

import polars as pl

from ..formats.sheet import NATIVE
from ..mapping.headers import Field
from ..mapping.unread_cells import UNREAD_CELLS, UNREAD_CELLS_TYPE
from ..tables.declaration import Table
from .price_terms import currencies_in_header

_NO_NAME_OF_A_CHARGE = (
    r"(?i)^(?:[\W\d]*|(?:[a-z]{0,2}[$€£]|usd|eur|mxn|cad|gbp)[\W\d]+|[\W\d]+(?:usd|eur|mxn|cad|gbp)"
    r"|yes|no|y|n|true|false|prepaid|collect|flat|(?:per|por) .*)$"
)
"""What else a column called `charge` is seen to hold: amounts, yes or no, who pays, or the basis."""


def unread_rows(field: Field, parsed: pl.DataFrame, extract_numbers: pl.Series) -> pl.Series:
    """Marks the rows of each file in which the field has values, and none that can be read."""
    is_readable = pl.any_horizontal(pl.exclude("text", "fault").is_not_null())
    is_filled = is_readable | pl.col("fault").is_not_null()
    if field.column == "charge":
        is_readable &= ~pl.col("value").str.contains(_NO_NAME_OF_A_CHARGE)
    return parsed.select((is_filled.any() & ~is_readable.any()).over(pl.lit(extract_numbers))).to_series()


def unread_note(field: Field, table_name: str, files: pl.Series) -> str:
    """Returns the note for a field that stays unread in these files."""
    return (
        f"{_named(files)}: the column '{field.header}' is not read, as none of its values can be read as "
        f"{field.name}. If it is meant so, mend them, or map it under [sources.{table_name}.columns]."
    )


def foreign_currency_note(field: Field, table: Table, currency: str, files: pl.Series) -> str | None:
    """Returns the note for a field such as 'Cost (EUR)' that stays unread. Only tariffs have their own currency."""
    is_in_workspace_currency = table.by_name[field.column].kind == "money" and table.feeds != "tariffs"
    stated = currencies_in_header(field.header)
    if not is_in_workspace_currency or not stated or currency in stated or files.is_empty():
        return None
    return f"{_named(files)}: the column '{field.header}' is not read, as {field.name} must be in {currency}."


def _named(files: pl.Series) -> str:
    first_file, *other_files = files.unique(maintain_order=True)
    return f"{first_file} and {len(other_files):,} more" if other_files else first_file


def with_field_among_unread(cells: pl.DataFrame, field: Field, is_unread: pl.Series) -> pl.DataFrame:
    """Adds the field's cells in the marked rows to their unread cells, if the table keeps those."""
    if UNREAD_CELLS not in cells.columns:
        return cells
    cell = pl.struct(header=pl.lit(field.header), cell=pl.col(field.name).str.strip_prefix(NATIVE).fill_null(""))
    with_cell = pl.concat_list(pl.col(UNREAD_CELLS).fill_null(pl.lit([], UNREAD_CELLS_TYPE)), cell)
    return cells.with_columns(pl.when(is_unread).then(with_cell).otherwise(UNREAD_CELLS).alias(UNREAD_CELLS))
