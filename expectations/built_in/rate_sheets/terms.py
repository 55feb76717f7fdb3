"""The columns that say what a tariff is for, as opposed to its price and its dates."""

import polars as pl

ENDS = ("origin", "destination")
DIVISORS = ("volumetric_divisor", "dim_factor", "kg_per_cbm")
VEHICLE = ("equipment", "pallets_per_trip", "kg_per_trip", "cbm_per_trip")

_SCOPE = ("carrier", "charge", *ENDS, "mode", "service", "transit_hours", "commodity")
_BANDS = ("min_kg", "max_kg", "min_pallets", "max_pallets", "min_km", "max_km")
_COUNTING = ("basis", "included", "per", "min_kg_per_pallet", "round_kg", "round_cm", *DIVISORS)
_VALUE_OF_A_BLANK = {"min_kg": 0, "min_pallets": 0, "min_km": 0, "included": 0, "per": 1, "min_kg_per_pallet": 0}

TERMS = (*_SCOPE, *_BANDS, *_COUNTING, *VEHICLE)
PURPOSE = (*_SCOPE, *_BANDS, "equipment")
"""The terms that say which shipments pay a tariff, whichever way it counts them."""


def with_group_of_equals(tariffs: pl.DataFrame, columns: tuple[str, ...]) -> pl.DataFrame:
    """Adds `group`, a number that the rows share which agree in these columns. A blank equals what it stands for."""
    columns_in_use = [name for name in columns if name == "carrier" or tariffs[name].count()]
    values = [
        pl.col(name).fill_null(_VALUE_OF_A_BLANK[name]) if name in _VALUE_OF_A_BLANK else pl.col(name)
        for name in columns_in_use
    ]
    return tariffs.with_columns(group=pl.col("row").min().over(values))
