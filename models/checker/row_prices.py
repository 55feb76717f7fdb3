"""One tariff row on its own: whether it applies to a shipment, what it counts, and what it charges."""

from decimal import Decimal
from enum import Enum
from fractions import Fraction

from ..rating.shipments import Shipment
from ..rating.tariffs import Tariff
from .exact import as_decimal, rounded_up, settled, whole_cents

ZERO = Decimal(0)
ONE = Decimal(1)
KG_IN_A_POUND = Decimal("0.45359237")
CM3_IN_A_CUBIC_INCH = Decimal("16.387064")
CM3_IN_A_CBM = Decimal(1_000_000)
KG_IN = {"kg": ONE, "lb": KG_IN_A_POUND, "cwt": Decimal("45.359237"), "tonne": Decimal(1000)}
"""The weight bases, each with the kg in its unit."""
KM_IN = {"km": ONE, "mile": Decimal("1.609344")}
"""The distance bases, each with the km in its unit."""


class Miss(Enum):
    """Why a row gives no charge."""

    OUT_OF_BAND = "a band rules the shipment out"
    UNKNOWN = "it needs a measure or an exchange rate that is unknown, or it was rejected"


def row_count(row: Tariff, shipment: Shipment, km: Decimal | None) -> Decimal | Miss:
    """Returns how many of the row's basis the shipment counts for, or why the row gives no charge.

    Trips and percents depend on the freight that is chosen. They count 1 here, and the caller puts in the true count.
    """
    kg = _chargeable_kg(row, shipment) if reads_chargeable_weight(row) else None
    if kg is not None and row.min_kg and row.is_freight and row.basis in KG_IN:
        kg = max(kg, Decimal(row.min_kg))  # The weight-break rule.

    in_bands = []
    if row.min_kg or row.max_kg is not None:
        in_bands.append(_is_within(kg, row.min_kg, row.max_kg))
    if row.min_pallets or row.max_pallets is not None:
        in_bands.append(_is_within(shipment.pallets, row.min_pallets, row.max_pallets))
    if row.min_km or row.max_km is not None:
        in_bands.append(_is_within(km, row.min_km, row.max_km))
    if False in in_bands:
        return Miss.OUT_OF_BAND
    if None in in_bands or row.is_rejected or _lacks_exchange_rate(row):
        return Miss.UNKNOWN
    count = _count_of_basis(row, shipment, kg, km)
    return Miss.UNKNOWN if count is None else count


def row_cents(row: Tariff, count: Decimal | int) -> int:
    """Returns the row's charge for this count, converted and then rounded. A percent's rate is not converted."""
    exchange_rate = row.exchange_rate or ZERO
    rate = row.rate if row.basis == "percent" else row.rate * exchange_rate
    charged_count = max(ZERO, Decimal(count) - row.included)
    amount = row.base_charge * exchange_rate + rate * charged_count / row.per
    return whole_cents(max(amount, Decimal(row.minimum_charge * exchange_rate)))


def share_of_one_trip(row: Tariff, shipment: Shipment) -> Fraction | None:
    """Returns the share of the shipment that one trip carries, at most 1, or None if a limit's measure is unknown."""
    cbm = _volume_cm3(row, shipment) / CM3_IN_A_CBM if shipment.volume_cm3 else None
    limits = (row.pallets_per_trip, shipment.pallets), (row.kg_per_trip, shipment.weight_kg), (row.cbm_per_trip, cbm)
    share = Fraction(1)
    for limit, measure in limits:
        if not limit:
            continue
        if measure is None:
            return None
        if measure > 0:
            share = min(share, Fraction(limit) / Fraction(measure))
    return share


def reads_chargeable_weight(row: Tariff) -> bool:
    return row.basis in KG_IN or bool(row.min_kg) or row.max_kg is not None


def measures_read(row: Tariff) -> set[str]:
    """Returns which of units, pallets, weight, volume and commodities can change what this row charges."""
    by_weight = reads_chargeable_weight(row)
    has_divisor = row.volumetric_divisor or row.dim_factor or row.kg_per_cbm
    has_pallet_band = row.min_pallets or row.max_pallets is not None
    is_read = {
        "units": row.basis == "unit",
        "pallets": row.basis in ("pallet", "trip") or has_pallet_band or row.min_kg_per_pallet,
        "weight": by_weight or row.basis == "wm" or row.kg_per_trip,
        "volume": (by_weight and has_divisor) or row.basis in ("cbm", "wm") or row.cbm_per_trip,
        "commodities": row.commodity is not None,
    }
    return {measure for measure in is_read if is_read[measure]}


def _is_within(measure: Decimal | int | None, least: Decimal | None, most: Decimal | None) -> bool | None:
    """Returns whether the measure is in the band, or None if it is unknown."""
    if measure is None:
        return None
    return measure >= (least or 0) and (most is None or measure <= most)


def _lacks_exchange_rate(row: Tariff) -> bool:
    if row.exchange_rate is not None:
        return False
    return row.basis != "percent" or bool(row.minimum_charge or row.base_charge)


def _count_of_basis(row: Tariff, shipment: Shipment, kg: Decimal | None, km: Decimal | None) -> Decimal | None:
    """Returns the count of the row's basis, or None if it is unknown. The kg are the chargeable ones."""
    if row.basis in KG_IN:
        return None if kg is None else kg / KG_IN[row.basis]
    if row.basis in KM_IN:
        return None if km is None else km / KM_IN[row.basis]
    if row.basis == "unit":
        return Decimal(shipment.units)
    if row.basis == "pallet":
        return Decimal(shipment.pallets)
    if row.basis not in ("cbm", "wm"):
        return ONE

    if not shipment.volume_cm3 or shipment.volume_is_partial:
        return None
    cbm = _volume_cm3(row, shipment) / CM3_IN_A_CBM
    if row.basis == "cbm":
        return cbm
    if shipment.weight_kg is None:
        return None
    return max(cbm, as_decimal(shipment.weight_kg) / KG_IN["tonne"])


def _chargeable_kg(row: Tariff, shipment: Shipment) -> Decimal | None:
    """Returns the weight that the row bills, or None if it is unknown.

    Goods of unknown volume pay by their weight under a `volumetric_divisor`, but have no price under the other two.
    """
    if shipment.weight_kg is None:
        return None
    if not shipment.volume_cm3 and (row.dim_factor or row.kg_per_cbm):
        return None

    kg = as_decimal(shipment.weight_kg)
    if row.volumetric_divisor:
        kg = max(kg, _volume_cm3(row, shipment) / row.volumetric_divisor)
    if row.dim_factor:
        kg = max(kg, _volume_cm3(row, shipment) / CM3_IN_A_CUBIC_INCH / row.dim_factor * KG_IN_A_POUND)
    if row.kg_per_cbm:
        kg = max(kg, _volume_cm3(row, shipment) / CM3_IN_A_CBM * row.kg_per_cbm)
    if row.min_kg_per_pallet:
        kg = max(kg, Decimal(shipment.pallets) * row.min_kg_per_pallet)
    return rounded_up(kg, row.round_kg) if row.round_kg else settled(kg)


def _volume_cm3(row: Tariff, shipment: Shipment) -> Decimal:
    """Returns the volume that is known, with each side of each carton rounded up as the row says."""
    volume = Decimal(shipment.volume_cm3)
    if not row.round_cm:
        return volume
    for cartons in shipment.cartons:
        length = rounded_up(Decimal(cartons.length_cm), row.round_cm)
        width = rounded_up(Decimal(cartons.width_cm), row.round_cm)
        height = rounded_up(Decimal(cartons.height_cm), row.round_cm)
        growth = length * width * height - cartons.length_cm * cartons.width_cm * cartons.height_cm
        volume += cartons.quantity * growth
    return volume
