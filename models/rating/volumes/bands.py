"""Finds the bands that stand for a rate card.

A volume may travel as many shipments, whose sizes the plan does not fix. So each rate card is taken at the one band
that does not undercharge: the lightest for a rate that grows with the quantity, and the heaviest for a fixed price.
With exact rates, freight keeps all its weight bands, and the model chooses among them.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from ..cards import has_kg_band, has_pallet_band, row_of
from ..tariffs import DISTANCE_BASES, Tariff

PAID_ONCE = ("shipment", *DISTANCE_BASES)
FIXED = ("trip", *PAID_ONCE)
"""The bases whose price does not grow with each unit."""

_NO_LIMIT = Decimal("Infinity")


class Band(NamedTuple):
    """A freight tariff that stands for its card."""

    tariff: Tariff
    terms: Tariff
    """The tariff with just the limits that hold for a volume."""


def card_of(freight: Tariff) -> Hashable:
    """Returns what the bands of one rate card share: what they count, their goods, and their vehicle."""
    row = row_of(freight)
    vehicle = (row.trips_per_pallet, row.trips_per_kg, row.trips_per_cm3) if freight.basis == "trip" else None
    return row.measure, row.rank, row.commodity, row.equipment, vehicle


def standing_freight(freight: Sequence[Tariff], exact_rates: bool) -> list[Band]:
    """Returns, in their order, the freight tariffs that stand for their rate cards."""
    cards: dict[Hashable, list[Tariff]] = defaultdict(list)
    for tariff in freight:
        cards[card_of(tariff)].append(tariff)
    bands = {}
    for card in cards.values():
        standing = _heaviest(card, exact_rates) if card[0].basis in FIXED else _lightest(card, exact_rates)
        bands.update((band.tariff, band) for band in standing)
    return [bands[tariff] for tariff in freight if tariff in bands]


def standing_surcharges(equals: Sequence[Tariff]) -> list[Tariff]:
    """Returns those of some equally specific surcharges that stand for them all. Their bands then limit nothing."""
    heaviest = max(map(_upper_ends, equals), default=None)
    lightest = min((_lower_ends(tariff) for tariff in equals if tariff.basis not in FIXED), default=None)

    def stands(tariff: Tariff) -> bool:
        return _upper_ends(tariff) == heaviest if tariff.basis in FIXED else _lower_ends(tariff) == lightest

    return [without_size_bands(tariff) for tariff in equals if stands(tariff)]


def without_size_bands(tariff: Tariff) -> Tariff:
    """Returns the tariff for any weight and any number of pallets."""
    if not has_kg_band(tariff) and not has_pallet_band(tariff):
        return tariff
    return replace(tariff, min_kg=None, max_kg=None, min_pallets=None, max_pallets=None)


def _lightest(card: Sequence[Tariff], exact_rates: bool) -> Iterator[Band]:
    least_pallets, least_kg = min(map(_lower_ends, card))
    for tariff in card:
        pallets, kg = _lower_ends(tariff)
        if pallets != least_pallets:
            continue
        if exact_rates:
            yield Band(tariff, replace(tariff, min_pallets=None, max_pallets=None))
        elif kg == least_kg:
            terms = without_size_bands(tariff)
            yield Band(tariff, replace(terms, minimum_charge=Decimal(0)) if terms.minimum_charge else terms)


def _heaviest(card: Sequence[Tariff], exact_rates: bool) -> Iterator[Band]:
    most_pallets, most_kg = max(map(_upper_ends, card))
    least_kg = min(tariff.min_kg or 0 for tariff in card)
    for tariff in card:
        pallets, kg = _upper_ends(tariff)
        if pallets != most_pallets:
            continue
        if exact_rates:
            yield Band(tariff, replace(tariff, min_pallets=None))
        elif kg == most_kg:
            # It stands for the whole card, so it takes the weights that any of the card's bands takes.
            yield Band(tariff, replace(tariff, min_pallets=None, min_kg=least_kg or None))


def _lower_ends(tariff: Tariff) -> tuple[Decimal, Decimal]:
    return tariff.min_pallets or Decimal(0), tariff.min_kg or Decimal(0)


def _upper_ends(tariff: Tariff) -> tuple[Decimal, Decimal]:
    most_pallets = _NO_LIMIT if tariff.max_pallets is None else tariff.max_pallets
    most_kg = _NO_LIMIT if tariff.max_kg is None else tariff.max_kg
    return most_pallets, most_kg
