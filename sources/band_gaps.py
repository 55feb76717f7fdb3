"""Finds the weights that fall between two bands of a rate card, and so have no rate."""

import polars as pl

from ..models.rating.tariffs import FREIGHT, WEIGHT_BASES
from .findings import where

_SERVICE = ("carrier", "origin", "destination", "mode", "service", "transit_hours", "valid_from", "valid_to")
_OTHER_BANDS = ("min_pallets", "max_pallets", "min_km", "max_km")
_RATE_CARD = (*_SERVICE, "charge", "commodity", "equipment", *_OTHER_BANDS)
"""Tariffs that agree in these columns are the bands of one rate card."""
_FLOAT_TOLERANCE = 1e-9
_LARGEST_IGNORED_GAP_KG = 0.011
"""Cards often end one band at 99.99 kg and start the next at 100. Such a step is not worth a note."""


def band_gaps(tariffs: pl.DataFrame) -> list[str]:
    """Returns one note for each file that has gaps. It shows the file's first gap, and counts the others."""
    notes = []
    for bands in _bands_after_a_gap(tariffs).partition_by("file", maintain_order=True):
        first = bands.row(0, named=True)
        gap = f"a weight between {first['covered_to_kg']:g} and {first['starts_at_kg']:g} kg has no rate"
        if first["charge"] != FREIGHT:
            gap += f" for the surcharge '{first['charge']}'"
        if len(bands) > 1:
            gap += f", and {len(bands) - 1:,} more bands follow a gap"
        remedy = "Weights are not rounded up that far: start each band where the one before it ends, or give round_kg."
        notes.append(f"{where(first['file'], first['line'])}: {gap}. {remedy}")
    return notes


def _bands_after_a_gap(tariffs: pl.DataFrame) -> pl.DataFrame:
    """Returns the bands that start above the heaviest weight that their card's lighter bands cover, in file order.

    Freight by weight counts as starting at zero, because it bills a lighter shipment at its min_kg. A band's `round_kg`
    closes the gap before it, if it rounds every weight in the gap up into the band.
    """
    min_kg = pl.col("min_kg").cast(pl.Float64).fill_null(0)
    max_kg = pl.col("max_kg").cast(pl.Float64).fill_null(float("inf"))
    takes_lighter = pl.col("basis").is_in(WEIGHT_BASES) & (pl.col("charge") == FREIGHT)
    starts_at_kg = pl.when(takes_lighter).then(0).otherwise(min_kg)
    bands = tariffs.with_columns(starts_at_kg=starts_at_kg, ends_at_kg=max_kg).sort("starts_at_kg")
    bands = bands.with_columns(covered_to_kg=pl.col("ends_at_kg").cum_max().shift().over(_RATE_CARD))

    step_kg = pl.col("round_kg").cast(pl.Float64)
    next_step_kg = ((pl.col("covered_to_kg") / step_kg + _FLOAT_TOLERANCE).floor() + 1) * step_kg
    gap_kg = pl.col("starts_at_kg") - pl.coalesce(next_step_kg, "covered_to_kg")
    return bands.filter(gap_kg > _LARGEST_IGNORED_GAP_KG).sort("file", "line")
