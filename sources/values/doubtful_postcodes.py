"""Notes the cells of zones that are read as one postcode with a hyphen, but may be a mistyped range."""

import polars as pl

from ..findings import where

_COUNTRIES_BY_FORM = {
    "00-000": ("pl", "pol", "poland", "polska", "polonia"),
    "000-0000": ("jp", "jpn", "japan", "japón"),
    "0000-000": ("pt", "prt", "portugal"),
    "00000-000": ("br", "bra", "brazil", "brasil"),
    "00000-0000": ("us", "usa", "united states", "united states of america", "estados unidos", "pr", "puerto rico"),
}
"""Each digit of a form is written as 0."""

_FEWEST_CELLS_OF_A_HABIT = 3
_LEAST_SHARE_OF_A_HABIT = 0.1
"""A form is no slip if a file has both so many different postcodes of it, and such a share of its postcodes."""


def doubtful_postcodes(zones: pl.DataFrame) -> list[str]:
    """Returns a note for each file that has such cells. The ranges of `zones` are already split in two columns."""
    form = pl.col("postcode").str.replace_all(r"\d", "0")
    cells = zones.drop_nulls("postcode").select("file", "line", "country", "postcode", "postcode_to", form=form)
    alike = pl.col("postcode").n_unique().over("file", "form")
    share = alike / pl.col("postcode").n_unique().over("file")
    is_a_habit = (alike >= _FEWEST_CELLS_OF_A_HABIT) & (share >= _LEAST_SHARE_OF_A_HABIT)
    country = pl.col("country").fill_null("").str.to_lowercase()
    is_foreign = pl.any_horizontal(
        (pl.col("form") == form) & ~country.is_in(countries) for form, countries in _COUNTRIES_BY_FORM.items()
    )
    doubtful = cells.filter(pl.col("postcode_to").is_null(), is_foreign, ~is_a_habit)

    notes = []
    for rows in doubtful.partition_by("file"):
        first = rows.row(0, named=True)
        others = f" The file has {len(rows) - 1:,} more like it." if len(rows) > 1 else ""
        notes.append(
            f"{where(first['file'], first['line'])}, column postcode: '{first['postcode']}' is read as one postcode. "
            f"If it is a range, give both ends the same length. If not, write it without the hyphen.{others}"
        )
    return notes
