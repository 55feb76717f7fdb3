"""Finds the tariffs whose limits a model of volumes must keep, and puts those limits into words."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence

from ..money import figure
from .tariffs import Tariff
from .volumes import (
    FIXED,
    Product,
    TariffByUnitWeight,
    Units,
    can_carry,
    chargeable_kg,
    has_band,
    least_kg,
    needs_weight,
    real_kg,
    volumetric_kg,
)


def limited_tariffs(tariffs: Sequence[Tariff], most_units: Units) -> set[Tariff]:
    """Returns those of a service's tariffs whose limits could matter to a booking of at most these units.

    The tariffs of one basis are the bands of one rate card, and a shipment pays by one of them. So if one is limited,
    all are. That is not so for trips, where each vehicle may be a shipment of its own.
    """
    limited = {tariff for tariff in tariffs if _is_limited(tariff, most_units)}
    rate_cards = {tariff.basis for tariff in limited} - {"trip"}
    rate_cards |= _cards_with_several_bands(tariffs)
    return limited | {tariff for tariff in tariffs if tariff.basis in rate_cards}


def _cards_with_several_bands(tariffs: Sequence[Tariff]) -> set[str]:
    """Returns the linear bases that have several tariffs, of which at least one has a weight band.

    These count as limited even if no limit can bind. Otherwise each product of a shipment could pick its own band.
    """
    counts = Counter(tariff.basis for tariff in tariffs if tariff.basis not in FIXED)
    return {tariff.basis for tariff in tariffs if counts[tariff.basis] > 1 and has_band(tariff)}


def _is_limited(tariff: Tariff, most_units: Units) -> bool:
    """Returns whether some booking of at most these units is refused, or does not pay the tariff's plain rate."""
    is_linear = tariff.basis not in FIXED
    has_minimum = bool(tariff.min_kg) or (is_linear and bool(tariff.minimum_charge))
    if not has_minimum and not needs_weight(tariff):
        return False
    carried = {product: units for product, units in most_units.items() if can_carry(tariff, product)}
    if not is_linear and len(carried) < len(most_units):
        return True  # A plain vehicle would take any product.
    if not carried:
        return False
    return has_minimum or _may_exceed_max_kg(tariff, carried) or mixes_dense_and_bulky(tariff, carried)


def _may_exceed_max_kg(tariff: Tariff, most_units: Units) -> bool:
    """Returns whether the units could make a shipment, or fill a vehicle, that is over the tariff's max_kg."""
    if tariff.max_kg is None or chargeable_kg(tariff, most_units) <= tariff.max_kg:
        return False
    if tariff.basis != "trip":
        return True
    pallets = tariff.pallets_per_trip or 0
    full_vehicles = ({product: float(pallets * product.units_per_pallet)} for product in most_units)
    return any(chargeable_kg(tariff, vehicle) > tariff.max_kg for vehicle in full_vehicles)


def mixes_dense_and_bulky(tariff: Tariff, products: Iterable[Product]) -> bool:
    """Returns whether a rate by the kg bills some products by weight and some by volume. Together they pay less."""
    if tariff.basis != "kg" or not tariff.volumetric_divisor or isinstance(tariff, TariffByUnitWeight):
        return False
    excess_kg = [volumetric_kg(tariff, product) - real_kg(product) for product in products]
    return min(excess_kg, default=0) < 0 < max(excess_kg, default=0)


def rates_that_need_weight(tariffs: Iterable[Tariff]) -> list[str]:
    """Returns words for each kind of rate among these tariffs that goods of unknown weight cannot use."""
    bases = {tariff.basis for tariff in tariffs if needs_weight(tariff)}
    return sorted({"rates by the kg" if basis == "kg" else "rates with a weight band" for basis in bases})


def weight_limits(tariffs: Iterable[Tariff], product: Product) -> str | None:
    """Returns words for the weights that a service's tariffs take of the product, or None if one takes any weight."""
    bands = set()
    for tariff in tariffs:
        if can_carry(tariff, product):
            most_kg = math.inf if tariff.max_kg is None else float(tariff.max_kg)
            if not least_kg(tariff) and (most_kg == math.inf or tariff.basis == "trip"):
                return None
            bands.add((least_kg(tariff), most_kg))
    if not bands:
        return None

    lightest = min(least for least, _ in bands)
    heaviest = max(most for _, most in bands)
    if _have_a_gap(bands):
        return "only in bands that have gaps between them (min_kg, max_kg)"
    if heaviest == math.inf:
        return f"only from {figure(lightest)} kg (min_kg)" if lightest else None
    if not lightest:
        return f"only up to {figure(heaviest)} kg (max_kg)"
    return f"only from {figure(lightest)} to {figure(heaviest)} kg (min_kg, max_kg)"


def _have_a_gap(bands: set[tuple[float, float]]) -> bool:
    """Returns whether some weight between the lightest and the heaviest of these bands is in none of them."""
    covered_to, _ = min(bands)
    for least, most in sorted(bands):
        if least > covered_to:
            return True
        covered_to = max(covered_to, most)
    return False
