"""The checkers' own reading of which tariffs price a volume of goods, and with which of their limits."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import replace
from decimal import Decimal

from ..rating.tariffs import Tariff
from .row_prices import KG_IN, KM_IN
from .shipment_prices import narrowest_freight
from .surcharges import equipment_of

ONCE = ("shipment", *KM_IN)
FIXED = ("trip", *ONCE)


def rate_card_of(freight: Tariff) -> Hashable:
    """Returns what the bands of one rate card have in common."""
    measure = freight.basis
    if freight.basis in KG_IN:
        measure = "weight"
    elif freight.basis in KM_IN:
        measure = "distance"
    sizes = [freight.pallets_per_trip, freight.kg_per_trip, freight.cbm_per_trip] if measure == "trip" else []
    return measure, freight.commodity, equipment_of(freight), tuple(size or None for size in sizes)


def freight_terms(
    tariffs: Sequence[Tariff], commodity: str | None, km: Decimal | None, exact: bool
) -> dict[Tariff, Tariff]:
    """Returns the freight that may price the commodity, each with a copy that has just the limits which still hold."""
    usable = []
    for row in narrowest_freight(tariffs, commodity):
        if row.exchange_rate is not None and row.max_pallets != 0 and may_cover(row, km):
            usable.append(row)

    terms = {}
    for row in usable:
        card = [band for band in usable if rate_card_of(band) == rate_card_of(row)]
        limited_row = _fixed_terms(row, card, exact) if row.basis in FIXED else _linear_terms(row, card, exact)
        if limited_row:
            terms[row] = limited_row
    return terms


def surcharges_for_a_volume(equals: Sequence[Tariff]) -> list[Tariff]:
    """Returns, of equally specific surcharges, the fixed ones at the heaviest band and the others at the lightest."""
    linear = [row for row in equals if row.basis not in FIXED]
    heaviest = [row for row in equals if row.basis in FIXED and _upper_ends(row) == max(map(_upper_ends, equals))]
    lightest = [row for row in linear if _lower_ends(row) == min(map(_lower_ends, linear))]
    return [for_any_size(row) for row in heaviest + lightest]


def may_cover(row: Tariff, km: Decimal | None) -> bool:
    """Returns False if the distance is known to be outside the row's band."""
    return km is None or ((row.min_km or 0) <= km and (row.max_km is None or km <= row.max_km))


def for_any_size(row: Tariff) -> Tariff:
    """Returns the row with no rounding, and no band of weight or pallets."""
    return replace(row, min_kg=None, max_kg=None, min_pallets=None, max_pallets=None, round_kg=None, round_cm=None)


def _fixed_terms(row: Tariff, card: Sequence[Tariff], exact: bool) -> Tariff | None:
    """Returns a fixed price with the limits that still hold, or None if a heavier band of its card stands for it."""
    most_pallets, most_kg = max(map(_upper_ends, card))
    if exact:
        return row if _upper_ends(row)[0] == most_pallets else None
    if _upper_ends(row) != (most_pallets, most_kg):
        return None
    return replace(row, min_kg=min(band.min_kg or Decimal(0) for band in card))


def _linear_terms(row: Tariff, card: Sequence[Tariff], exact: bool) -> Tariff | None:
    """Returns a linear rate with the limits that still hold, or None if a lighter band of its card stands for it."""
    least_pallets, least_kg = min(map(_lower_ends, card))
    if exact:
        return replace(row, max_pallets=None) if _lower_ends(row)[0] == least_pallets else None
    if _lower_ends(row) != (least_pallets, least_kg):
        return None
    return replace(for_any_size(row), minimum_charge=Decimal(0))


def _lower_ends(row: Tariff) -> tuple[float, float]:
    return float(row.min_pallets or 0), float(row.min_kg or 0)


def _upper_ends(row: Tariff) -> tuple[float, float]:
    pallets = math.inf if row.max_pallets is None else float(row.max_pallets)
    kg = math.inf if row.max_kg is None else float(row.max_kg)
    return pallets, kg
