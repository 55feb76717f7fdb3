"""Warns of the legs whose price may be wrong because a row of zones, distances or narrower freight was rejected."""

from collections.abc import Iterable
from itertools import product

import polars as pl

from ...sources.findings import where
from .result_tables import Warnings

PricedLeg = tuple[str, str, str, str]
"""The subject of a warning, and then the carrier, origin and destination of a leg."""

_EFFECTS = {
    "zones": "a row of its zones was rejected ({}), so a place may have a wider zone's rate or miss a surcharge",
    "tariffs": "a freight row was rejected ({}), so a wider rate may stand in for it",
    "distances": "a row of distances was rejected ({}), so the great circle or the way back may stand in for it",
}


def rejected_rate_warnings(rejected_rates: pl.DataFrame, legs: Iterable[PricedLeg]) -> Warnings:
    """One warning for each subject that has such a leg. `rejected_rates` is of sql/network/rejected_rates.sql."""
    if rejected_rates.is_empty():
        return
    effects: dict[tuple[str, str | None, str | None], str] = {}
    for table_name, carrier, origin, destination, file, line in rejected_rates.iter_rows():
        effects.setdefault((carrier, origin, destination), _EFFECTS[table_name].format(where(file, line)))

    messages: dict[str, str] = {}
    for subject, carrier, origin, destination in legs:
        for row_origin, row_destination in product((origin, None), (destination, None)):
            effect = effects.get((carrier, row_origin, row_destination))
            if effect:
                messages.setdefault(subject, f"its price with {carrier} may be wrong, as {effect}: mend that row")
    yield from messages.items()
