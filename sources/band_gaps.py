"""Finds the weights that fall between two bands of a rate card, and so have no rate."""

import polars as pl

from .findings import where

_CARD = ("carrier", "origin", "destination", "mode", "service", "transit_hours", "valid_from", "valid_to")
_SMALLEST_GAP_KG = 0.011


def band_gaps(tariffs: pl.DataFrame) -> list[str]:
    """One note for each file. A rate by weight leaves no gap below it, as it bills a lighter shipment at its least."""
    least, most = (
        pl.col("min_kg").cast(pl.Float64).fill_null(0),
        pl.col("max_kg").cast(pl.Float64).fill_null(float("inf")),
    )
    least = pl.when(pl.col("basis").is_in(["kg", "lb", "cwt"])).then(0).otherwise(least)
    bands = tariffs.with_columns(least=least, most=most).sort("least")
    bands = bands.with_columns(below=pl.col("most").cum_max().shift().over(_CARD))
    gaps = bands.filter(pl.col("least") - pl.col("below") > _SMALLEST_GAP_KG).sort("file", "line")
    return [
        f"{where(file, own['line'][0])}: a weight between {own['below'][0]:g} and {own['least'][0]:g} kg has no rate"
        + (f", and {len(own) - 1:,} more bands follow a gap" if len(own) > 1 else "")
        + ". Weights are not rounded up: start each band where the one before it ends."
        for (file,), own in ((tuple(map(str, key)), own) for key, own in gaps.group_by("file", maintain_order=True))
    ]
