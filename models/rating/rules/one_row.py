"""Whether one row applies to a shipment, what it counts, and what it charges for that."""

import math
from fractions import Fraction

from .records import (
    DISTANCE,
    MAX_CENTS,
    NO_EXCHANGE_RATE,
    NO_OBSTACLE,
    OUTSIDE_KG,
    OUTSIDE_KM,
    OUTSIDE_PALLETS,
    PALLETS,
    REJECTED,
    SHIPMENT,
    SOME_VOLUME,
    THE_DISTANCE,
    THE_WEIGHT,
    TOO_DEAR,
    UNITS,
    UNKNOWN_MEASURE,
    VOLUME,
    WEIGHT,
    Card,
    Cargo,
    Row,
    Sizes,
)

_CM3_CHARGED_AS_A_KG_AT_SEA = 1000
"""Weight or measure charges a m³ as a tonne."""


def is_for_commodity(row: Row, commodity: str) -> bool:
    return not row.commodity or row.commodity == commodity


def sizes_for(row: Row, cargo: Cargo) -> Sizes:
    """The cargo's measures, with its cartons rounded as the row rounds them."""
    place = 0
    while cargo.sizes[place].rounding != row.rounding:
        place += 1
    return cargo.sizes[place]


def missing_measures(row: Row, sizes: Sizes, card: Card) -> int:
    """The measures that the row needs and that are unknown."""
    return row.needs & ~(sizes.known_measures | card.known_measures)


def obstacle_to(row: Row, sizes: Sizes, card: Card) -> int:
    """What keeps the row from applying, or NO_OBSTACLE.

    The bands come first. A row that one of them rules out is not meant for the shipment, whatever else is unknown.
    """
    missing = missing_measures(row, sizes, card)
    if row.has_bands:
        obstacle = _band_missed(row, sizes, card, missing)
        if obstacle != NO_OBSTACLE:
            return obstacle
    if missing:
        return UNKNOWN_MEASURE
    return row.fault


def cannot_be_worked_out(obstacle: int) -> bool:
    """Whether a row with this obstacle may be meant for the shipment, though its charge is unknown."""
    return obstacle in (UNKNOWN_MEASURE, NO_EXCHANGE_RATE, REJECTED)


def _band_missed(row: Row, sizes: Sizes, card: Card, missing: int) -> int:
    """The first band that the shipment is known to be outside of, or NO_OBSTACLE."""
    if row.has_kg_band and not missing & (THE_WEIGHT | SOME_VOLUME):
        kg = billed_kg(row, sizes)
        if kg > row.max_kg or kg < row.min_kg:
            return OUTSIDE_KG
    if sizes.pallets < row.min_pallets or sizes.pallets > row.max_pallets:
        return OUTSIDE_PALLETS
    if card.known_measures & THE_DISTANCE and (card.km < row.min_km or card.km > row.max_km):
        return OUTSIDE_KM
    return NO_OBSTACLE


def chargeable_kg(row: Row, sizes: Sizes) -> Fraction:
    """The greatest of the real weight, the volumetric weight and the least for so many pallets, rounded up."""
    kg = Fraction(sizes.kg)
    if row.kg_per_cm3:
        kg = max(kg, sizes.cm3 * row.kg_per_cm3)
    if row.min_kg_per_pallet:
        kg = max(kg, sizes.pallets * row.min_kg_per_pallet)
    if row.round_kg:
        kg = math.ceil(kg / row.round_kg) * row.round_kg
    return kg


def billed_kg(row: Row, sizes: Sizes) -> Fraction:
    """The chargeable weight, which freight by weight raises to the start of its band. That is the weight-break rule."""
    kg = chargeable_kg(row, sizes)
    if row.has_kg_band and row.is_freight and row.measure == WEIGHT:
        return max(kg, row.min_kg)
    return kg


def count_of(row: Row, sizes: Sizes, card: Card) -> Fraction:
    """What the row counts in the shipment, in the unit of its basis. Trips and percents are counted elsewhere."""
    if row.measure == SHIPMENT:
        return Fraction(1)
    if row.measure == UNITS:
        return Fraction(sizes.units)
    if row.measure == PALLETS:
        return Fraction(sizes.pallets)
    if row.measure == WEIGHT:
        return billed_kg(row, sizes) * row.scale
    if row.measure == VOLUME:
        return sizes.cm3 * row.scale
    if row.measure == DISTANCE:
        return card.km * row.scale
    return max(sizes.kg, sizes.cm3 / _CM3_CHARGED_AS_A_KG_AT_SEA) * row.scale


def trips_filled(row: Row, sizes: Sizes) -> Fraction:
    """How many of the row's vehicles the shipment fills by the tightest of their limits, before rounding up."""
    filled = sizes.pallets * row.trips_per_pallet
    if row.trips_per_kg:
        filled = max(filled, sizes.kg * row.trips_per_kg)
    if row.trips_per_cm3:
        filled = max(filled, sizes.cm3 * row.trips_per_cm3)
    return filled


def cents_for(row: Row, count: Fraction) -> int:
    """The row's charge for this count, rounded half up to cents, or TOO_DEAR."""
    if row.included:
        count = max(count - row.included, Fraction(0))
    cents = row.cents_per_count * count
    if row.base_cents:
        cents = cents + row.base_cents
    if float(cents) > MAX_CENTS:
        return TOO_DEAR
    rounded_half_up = (math.floor(2 * cents) + 1) // 2
    return max(rounded_half_up, row.minimum_cents)


def least_cents_for(row: Row, count: Fraction) -> int:
    """Whole cents such that the row charges at least n times as much for n times this count."""
    if row.included:
        return 0
    return math.floor(min(row.cents_per_count * count, Fraction(TOO_DEAR)))
