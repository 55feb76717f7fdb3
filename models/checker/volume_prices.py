"""The checkers' own price for a volume of goods on one service."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence

from ..rating.tariffs import Tariff
from ..rating.volumes import Product, TariffByUnitWeight

OVERLOAD_TOLERANCE = 2e-5
"""A load may miss a limit by this share of one vehicle's or shipment's, as a solver's quantities are not exact."""


def booking_cost(
    offered: Sequence[Tariff], tariff: Tariff, units: Mapping[Product, float], vehicles: int | None
) -> float:
    """Returns what the carrier charges for these units under the tariff.

    A booking that cannot be made costs infinity, which no plan's stated cost can match. That is so if the tariff is
    not among those offered, if it needs a weight that is unknown, if the weight is outside its band, or if the
    vehicles are too few.
    """
    depends_on_weight = tariff.basis == "kg" or bool(tariff.min_kg) or tariff.max_kg is not None
    lacks_a_weight = any(product.weight_kg is None for product in units)
    if tariff not in offered or (depends_on_weight and lacks_a_weight):
        return math.inf

    kg = _chargeable_kg(tariff, units)
    if isinstance(tariff, TariffByUnitWeight):
        kg = sum(_chargeable_kg(tariff, {product: count}) for product, count in units.items())
    pallets = sum(count / float(product.units_per_pallet) for product, count in units.items())
    if tariff.basis == "trip":
        if not vehicles or pallets > (vehicles + OVERLOAD_TOLERANCE) * float(tariff.pallets_per_trip or 0):
            return math.inf
        # The vehicles are handed over as a shipment each, or all as one.
        if not _is_in_band(tariff, kg, shipments=vehicles) and not _is_in_band(tariff, kg, shipments=1):
            return math.inf
        return vehicles * _charge(tariff, count=1)

    if tariff.basis == "kg":
        kg = max(kg, float(tariff.min_kg or 0))
    if not _is_in_band(tariff, kg, shipments=1):
        return math.inf
    counts = {"shipment": 1, "unit": sum(units.values()), "pallet": pallets, "kg": kg}
    return _charge(tariff, counts[tariff.basis])


def splits_a_rate_card(bookings: Iterable[tuple[Hashable, Tariff]]) -> bool:
    """Returns whether these pairs of service and tariff book one service twice on one basis, with a weight band.

    Trips are exempt, because each vehicle may be a shipment of its own.
    """
    tariffs_by_card: dict[tuple[Hashable, str], list[Tariff]] = defaultdict(list)
    for service, tariff in bookings:
        if tariff.basis != "trip":
            tariffs_by_card[service, tariff.basis].append(tariff)
    split_cards = [tariffs for tariffs in tariffs_by_card.values() if len(tariffs) > 1]
    return any(tariff.min_kg or tariff.max_kg is not None for tariffs in split_cards for tariff in tariffs)


def _charge(tariff: Tariff, count: float) -> float:
    """Returns the rate times the count, or else the minimum charge, in the result's currency."""
    return max(float(tariff.rate) * count, float(tariff.minimum_charge)) * float(tariff.exchange_rate)


def _is_in_band(tariff: Tariff, kg: float, shipments: int) -> bool:
    """Returns whether this weight, shared evenly among the shipments, puts each within the tariff's band."""
    if kg < (shipments - OVERLOAD_TOLERANCE) * float(tariff.min_kg or 0):
        return False
    return tariff.max_kg is None or kg <= (shipments + OVERLOAD_TOLERANCE) * float(tariff.max_kg)


def _chargeable_kg(tariff: Tariff, units: Mapping[Product, float]) -> float:
    """Returns the units' weight, or what their volume counts as if the tariff has a divisor and that is more."""
    kg = sum(count * float(product.weight_kg or 0) for product, count in units.items())
    if not tariff.volumetric_divisor:
        return kg
    cm3 = sum(count * float(product.volume_cm3) for product, count in units.items())
    return max(kg, cm3 / float(tariff.volumetric_divisor))
