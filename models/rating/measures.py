"""Which of a shipment's measures a card reads. Shipments that are alike in those have the same price on it."""

from collections.abc import Callable, Iterable
from operator import attrgetter
from typing import Literal

from .cards import has_pallet_band, measures_needed, uses_chargeable_weight
from .rules.records import SOME_VOLUME, THE_WEIGHT, THE_WHOLE_VOLUME
from .shipments import Shipment
from .tariffs import Tariff

Measure = Literal["units", "pallets", "weight_kg", "volume_cm3", "volume_is_partial", "cartons", "commodities"]
"""A field of a shipment."""


def measures_read(tariffs: Iterable[Tariff]) -> frozenset[Measure]:
    """The measures on which a price by these tariffs can depend."""
    measures: set[Measure] = set()
    for tariff in tariffs:
        needed = measures_needed(tariff)
        if tariff.basis == "unit":
            measures.add("units")
        if tariff.basis in ("pallet", "trip") or tariff.min_kg_per_pallet or has_pallet_band(tariff):
            measures.add("pallets")
        if needed & THE_WEIGHT:
            measures.add("weight_kg")
        if reads_volume(tariff):
            measures.add("volume_cm3")
        if needed & THE_WHOLE_VOLUME:
            measures.add("volume_is_partial")
        if tariff.round_cm:
            measures.add("cartons")
        if tariff.commodity:
            measures.add("commodities")
    return frozenset(measures)


def reads_volume(tariff: Tariff) -> bool:
    needs_volume = measures_needed(tariff) & (SOME_VOLUME | THE_WHOLE_VOLUME)
    return bool(needs_volume or (tariff.volumetric_divisor and uses_chargeable_weight(tariff)))


def seen_through(measures: Iterable[Measure]) -> Callable[[Shipment], object]:
    """A function that gives equal values for shipments that are alike in these measures."""
    names = sorted(measures)
    return attrgetter(*names) if names else lambda _: None
