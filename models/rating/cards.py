"""Turns tariffs and shipments into the records that the rules work on. All conversions of units are here, and exact."""

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from .rules import records
from .rules.records import Cargo, Row, Sizes
from .shipments import Shipment
from .tariffs import ANY_PLACE, DISTANCE_BASES, WEIGHT_BASES, Tariff

KG_IN_A_POUND = Fraction("0.45359237")
KM_IN_A_MILE = Fraction("1.609344")
CM3_IN_A_M3 = 10**6
_CM3_IN_A_CUBIC_INCH = Fraction("2.54") ** 3
_CENTS_IN_A_PERCENT_OF_ONE = 100 * 100
"""A percent counts hundredths of the freight in whole currency, and the freight is given in cents."""

_TERMS_CACHED = 4096
"""Fractions are slow to make, and most tariffs of a rate book repeat the same few numbers."""
_ZERO = Fraction(0)
_ONE = Fraction(1)
_NO_UPPER_END = Fraction(10**30)

_MEASURE_AND_SCALE = {
    "shipment": (records.SHIPMENT, _ONE),
    "unit": (records.UNITS, _ONE),
    "pallet": (records.PALLETS, _ONE),
    "trip": (records.TRIPS, _ONE),
    "kg": (records.WEIGHT, _ONE),
    "lb": (records.WEIGHT, 1 / KG_IN_A_POUND),
    "cwt": (records.WEIGHT, 1 / (100 * KG_IN_A_POUND)),
    "tonne": (records.WEIGHT, Fraction(1, 1000)),
    "cbm": (records.VOLUME, Fraction(1, CM3_IN_A_M3)),
    "wm": (records.WEIGHT_OR_MEASURE, Fraction(1, 1000)),
    "km": (records.DISTANCE, _ONE),
    "mile": (records.DISTANCE, 1 / KM_IN_A_MILE),
    "percent": (records.FREIGHT_CENTS, Fraction(1, _CENTS_IN_A_PERCENT_OF_ONE)),
}
"""For each basis: the measure that it counts, and what turns that measure into the basis's own unit."""


class SortedRows(NamedTuple):
    """A service's tariffs in the order of a card: the freight, and then the surcharges."""

    rows: list[Row]
    places: list[int]
    """Where each row's tariff stands among those given."""
    freight_count: int


def sorted_rows(tariffs: Sequence[Tariff]) -> SortedRows:
    rows = [row_of(tariff) for tariff in tariffs]
    places = sorted(range(len(rows)), key=lambda place: _place_in_card(rows[place]))
    return SortedRows([rows[place] for place in places], places, sum(row.is_freight for row in rows))


def _place_in_card(row: Row) -> tuple[bool, str, int, str]:
    return not row.is_freight, row.charge, row.rank, row.equipment


@lru_cache(maxsize=65536)
def row_of(tariff: Tariff) -> Row:
    """The tariff as a row. It is cached because a backfill meets each tariff every day."""
    measure, scale = _MEASURE_AND_SCALE[tariff.basis]
    exchange_rate = tariff.exchange_rate
    cents_per_count = _in_cents(tariff.rate, 1 if tariff.basis == "percent" else exchange_rate, tariff.per)
    has_origin = tariff.match.origin_width != ANY_PLACE
    has_destination = tariff.match.destination_width != ANY_PLACE
    return Row(
        rank=_rank(tariff),
        commodity=tariff.commodity or "",
        is_for_other_transit=tariff.match.is_for_other_transit,
        needs=measures_needed(tariff),
        fault=_fault(tariff),
        has_bands=has_kg_band(tariff) or has_pallet_band(tariff) or has_km_band(tariff),
        rounding=rounding_of(tariff),
        measure=measure,
        minimum_cents=_minimum_cents(tariff.minimum_charge, exchange_rate),
        scale=scale,
        included=_exact(tariff.included),
        cents_per_count=cents_per_count,
        base_cents=_in_cents(tariff.base_charge, exchange_rate),
        is_freight=tariff.is_freight,
        kg_per_cm3=_kg_per_cm3(tariff.volumetric_divisor, tariff.dim_factor, tariff.kg_per_cbm),
        min_kg_per_pallet=_exact(tariff.min_kg_per_pallet),
        round_kg=_exact(tariff.round_kg),
        has_kg_band=has_kg_band(tariff),
        min_kg=_exact(tariff.min_kg),
        max_kg=_upper_end(tariff.max_kg),
        min_pallets=_exact(tariff.min_pallets),
        max_pallets=_upper_end(tariff.max_pallets),
        min_km=_exact(tariff.min_km),
        max_km=_upper_end(tariff.max_km),
        equipment=equipment_key(tariff.equipment or ""),
        trips_per_pallet=_one_over(tariff.pallets_per_trip),
        trips_per_kg=_one_over(tariff.kg_per_trip),
        trips_per_cm3=_one_over(tariff.cbm_per_trip and tariff.cbm_per_trip * CM3_IN_A_M3),
        charge=_charge_key(tariff),
        is_at_destination=has_destination and not has_origin,
        is_also_paid_at_origin=has_origin and not has_destination and tariff.basis != "percent",
    )


def equipment_key(equipment: str) -> str:
    """The letters and digits of an equipment's name, so that 40'HC, 40 HC and 40hc are one."""
    return "".join(filter(str.isalnum, equipment)).casefold()


def has_kg_band(tariff: Tariff) -> bool:
    return bool(tariff.min_kg) or tariff.max_kg is not None


def has_pallet_band(tariff: Tariff) -> bool:
    return bool(tariff.min_pallets) or tariff.max_pallets is not None


def has_km_band(tariff: Tariff) -> bool:
    return bool(tariff.min_km) or tariff.max_km is not None


def uses_chargeable_weight(tariff: Tariff) -> bool:
    return tariff.basis in WEIGHT_BASES or has_kg_band(tariff)


def measures_needed(tariff: Tariff) -> int:
    """The measures without which the tariff does not apply, as bits.

    A `volumetric_divisor` needs none: goods with no volume pay by their weight, which workspaces rely on.
    """
    buys_trips = tariff.is_freight and tariff.basis == "trip"
    is_by_weight = uses_chargeable_weight(tariff)
    needed = 0
    if is_by_weight or tariff.basis == "wm" or (buys_trips and tariff.kg_per_trip):
        needed |= records.THE_WEIGHT
    if (is_by_weight and (tariff.dim_factor or tariff.kg_per_cbm)) or (buys_trips and tariff.cbm_per_trip):
        needed |= records.SOME_VOLUME
    if tariff.basis in ("cbm", "wm"):
        needed |= records.THE_WHOLE_VOLUME
    if tariff.basis in DISTANCE_BASES or has_km_band(tariff):
        needed |= records.THE_DISTANCE
    return needed


def rounding_of(tariff: Tariff) -> str:
    """The name of the sizes that the tariff reads, which is its `round_cm` as the text of a fraction."""
    return str(_exact(tariff.round_cm)) if tariff.round_cm else ""


def _rank(tariff: Tariff) -> int:
    """One number that orders rival tariffs by destination, origin and commodity, the most specific first.

    Surcharges are then also ordered by whether they name the service, the mode and the equipment.
    """
    match = tariff.match
    rank = match.destination_width * (ANY_PLACE + 1) + match.origin_width
    named = [tariff.commodity]
    if not tariff.is_freight:
        named += [match.names_service, match.names_mode, tariff.equipment]
    for is_named in named:
        rank = 2 * rank + (0 if is_named else 1)
    return rank


def _fault(tariff: Tariff) -> int:
    """Why the tariff gives no charge for any shipment, if it does not. A bare percent needs no exchange rate."""
    if tariff.is_rejected:
        return records.REJECTED
    is_bare_percent = tariff.basis == "percent" and not tariff.minimum_charge and not tariff.base_charge
    if tariff.exchange_rate is None and not is_bare_percent:
        return records.NO_EXCHANGE_RATE
    return records.NO_OBSTACLE


def _charge_key(tariff: Tariff) -> str:
    """The name under which surcharges are rivals. A rejected one has no rivals, as it may be the most specific."""
    if tariff.is_rejected:
        return f"\0rejected {tariff.file} {tariff.line}"
    return tariff.charge.casefold()


@lru_cache(maxsize=_TERMS_CACHED)
def _in_cents(amount: Decimal, exchange_rate: Decimal | int | None, per: Decimal | int = 1) -> Fraction:
    """An amount in a tariff's currency for so many counts, as cents of the result's currency for one."""
    return _exact(amount) * _exact(exchange_rate) * 100 / _exact(per)


@lru_cache(maxsize=_TERMS_CACHED)
def _minimum_cents(minimum_charge: Decimal, exchange_rate: Decimal | None) -> int:
    rounded_half_up = math.floor(_in_cents(minimum_charge, exchange_rate) + Fraction(1, 2))
    return min(rounded_half_up, records.TOO_DEAR)


@lru_cache(maxsize=_TERMS_CACHED)
def _kg_per_cm3(volumetric_divisor: Decimal | None, dim_factor: Decimal | None, kg_per_cbm: Decimal | None) -> Fraction:
    """What a cm³ is charged as, by whichever of the three is given, or zero."""
    if volumetric_divisor:
        return _one_over(volumetric_divisor)
    if dim_factor:
        return KG_IN_A_POUND / (_exact(dim_factor) * _CM3_IN_A_CUBIC_INCH)
    return _exact(kg_per_cbm) / CM3_IN_A_M3


@lru_cache(maxsize=_TERMS_CACHED)
def _exact(number: Decimal | Fraction | int | None) -> Fraction:
    return Fraction(*number.as_integer_ratio()) if number else _ZERO


def _upper_end(number: Decimal | None) -> Fraction:
    return _NO_UPPER_END if number is None else _exact(number)


def _one_over(number: Decimal | None) -> Fraction:
    return 1 / _exact(number) if number else _ZERO


def cargo_of(shipment: Shipment, roundings: Iterable[str]) -> Cargo:
    """The shipment as cargo, with its sizes for each of these roundings besides its own."""
    known = 0
    if shipment.weight_kg is not None:
        known |= records.THE_WEIGHT
    if shipment.volume_cm3:
        known |= records.SOME_VOLUME
    if shipment.volume_cm3 and not shipment.volume_is_partial:
        known |= records.THE_WHOLE_VOLUME
    measured = Sizes(
        rounding="",
        known_measures=known,
        units=_exact(shipment.units),
        pallets=_exact(shipment.pallets),
        kg=Fraction(shipment.weight_kg or 0),
        cm3=_exact(shipment.volume_cm3),
    )
    sizes = [measured]
    for rounding in roundings:
        cm3 = measured.cm3 + _cm3_added_by_rounding(shipment, Fraction(rounding))
        sizes.append(measured._replace(rounding=rounding, cm3=cm3))
    return Cargo(sizes, [commodity or "" for commodity in shipment.commodities])


def _cm3_added_by_rounding(shipment: Shipment, step_cm: Fraction) -> Fraction:
    added = _ZERO
    for quantity, *sides_cm in shipment.cartons:
        sides = [_exact(side) for side in sides_cm]
        rounded_sides = [math.ceil(side / step_cm) * step_cm for side in sides]
        added += _exact(quantity) * (math.prod(rounded_sides) - math.prod(sides))
    return added
