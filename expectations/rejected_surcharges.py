"""Widens each rejected surcharge, so that it fits every service that it may have been meant for.

Such a row is never charged. It withholds the price wherever it fits, as no price is published with a part left out.
"""

import polars as pl

from ..models.rating.tariffs import FREIGHT
from ..sources.tables.declaration import WHOLE_ROW
from ..sources.tables.rates import DIVISORS, RANGES, TARIFFS
from ..sources.values.charges import UNNAMED_SURCHARGE

HAS_UNKNOWN_TERMS = "has_unknown_terms"
"""This column marks the rows that lost a cell other than a price or a date. No later row can be said to replace one."""

_PRICE_AND_DATES = ("rate", "minimum_charge", "base_charge", "currency", "valid_from", "valid_to")
_TERMS_OF_THE_CHARGEABLE_WEIGHT = (*DIVISORS, "min_kg_per_pallet", "round_kg", "round_cm")
_HARMLESS_VALUES = {"rate": 0, "minimum_charge": 0, "basis": "shipment"}
"""What stands for a bad cell in the columns that planning needs filled in. In all others a blank does."""


def with_rejected_surcharges_widened(tariffs: pl.DataFrame, bad_values: pl.DataFrame) -> pl.DataFrame:
    """Returns the tariffs without the surcharges' bad cells. `bad_values` has the `row` and `column` of each."""
    if bad_values.is_empty():
        return tariffs.with_columns(pl.lit(False).alias(HAS_UNKNOWN_TERMS))

    # Only a surcharge can be a percent, so such a row is one whose name was left out.
    is_unnamed_percent = (pl.col("basis") == "percent") & (pl.col("charge") == FREIGHT)
    charge = pl.when(is_unnamed_percent).then(pl.lit(UNNAMED_SURCHARGE)).otherwise("charge")
    tariffs = tariffs.with_columns(charge=charge)

    def has_bad_cell(*columns: str) -> pl.Expr:
        bad_rows = bad_values.filter(pl.col("column").is_in(columns))["row"]
        return pl.col("row").is_in(bad_rows.implode()) & (pl.col("charge") != FREIGHT)

    # In a row with too many cells, any cell may have shifted. Only a carrier that has freight is believed.
    carriers = tariffs.filter(pl.col("charge") == FREIGHT)["carrier"].drop_nulls()
    is_unknown = {name: has_bad_cell(WHOLE_ROW, *_cells_behind(name)) for name in TARIFFS.by_name if name != "charge"}
    is_unknown["carrier"] &= ~pl.col("carrier").is_in(carriers.implode())

    terms = [name for name in TARIFFS.by_name if name not in _PRICE_AND_DATES]
    return tariffs.with_columns(
        *(
            pl.when(unknown).then(pl.lit(_HARMLESS_VALUES.get(name), tariffs.schema[name])).otherwise(name).alias(name)
            for name, unknown in is_unknown.items()
        ),
        has_bad_cell(WHOLE_ROW, *terms).alias(HAS_UNKNOWN_TERMS),
    )


def _cells_behind(column: str) -> list[str]:
    """The columns in which a bad cell leaves this one in doubt.

    A range that is upside down is reported at its upper end, though either may be wrong. A band of weights means
    nothing where the chargeable weight cannot be worked out.
    """
    columns = [column, *(high for low, high in RANGES if low == column)]
    if column in ("min_kg", "max_kg", *_TERMS_OF_THE_CHARGEABLE_WEIGHT):
        columns += _TERMS_OF_THE_CHARGEABLE_WEIGHT
    return columns
