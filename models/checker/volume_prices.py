"""The checkers' own price for volumes of goods on one service."""

import math
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple, cast

from ..rating.shipments import Shipment
from ..rating.tariffs import Tariff
from ..rating.volumes import Product
from .row_prices import CM3_IN_A_CBM, KG_IN, Miss, row_count, share_of_one_trip
from .surcharges import Surcharge, level_of, levels_paid
from .volume_bands import FIXED, ONCE, for_any_size, freight_terms, may_cover, rate_card_of, surcharges_for_a_volume

OVERLOAD_TOLERANCE = 2e-5
"""A load may miss a limit by this share of one vehicle's or shipment's, as a solver's quantities are not exact."""


class Booked(NamedTuple):
    """What travels under one freight tariff."""

    tariff: Tariff
    units: Mapping[Product, float]
    vehicles: int | None


@dataclass
class _Owed:
    """What one product pays along with one freight tariff."""

    terms: Tariff
    """The freight, with just the limits that hold for a volume."""
    freight_factor: Decimal = Decimal(1)
    """One, plus the percents."""
    for_each_vehicle: float = 0.0
    for_each_unit: float = 0.0
    fees: dict[Hashable, float] = field(default_factory=dict)
    """What is paid only once on the service, by the rows that charge it."""


class VolumePricer:
    """Prices the bookings on one service."""

    def __init__(self, tariffs: Sequence[Tariff], km: Decimal | None, exact_rates: bool) -> None:
        self._tariffs = tariffs
        self._km = km
        self._exact_rates = exact_rates
        self._owed_by_product: dict[Product, dict[Tariff, _Owed]] = {}

    def costs(self, bookings: Sequence[Booked]) -> list[float]:
        """Returns what the carrier charges for each booking. What is paid only once is on the first that owes it.

        A booking that cannot be made costs infinity, which no plan's stated cost can match. That is so if the tariff
        is not for its goods, if a charge cannot be worked out, if it breaks a band, or if the vehicles are too few.
        """
        costs = []
        fees: dict[Hashable, float] = {}
        for booking in bookings:
            owed = self._owed_on(booking)
            if not owed or not self._keeps_its_limits(owed[0].terms, booking):
                costs.append(math.inf)
                continue
            new_fees = {rows: fee for of_product in owed for rows, fee in of_product.fees.items() if rows not in fees}
            fees |= new_fees
            linear = sum(count * dues.for_each_unit for count, dues in zip(booking.units.values(), owed, strict=True))
            dearest = max(self._freight_and_vehicle_charges(booking, of_product) for of_product in owed)
            costs.append(dearest + linear + sum(new_fees.values()))
        return costs

    def splits_a_rate_card(self, bookings: Sequence[Booked]) -> bool:
        """Returns whether goods that pay alike are booked twice on one rate card that has a band.

        Trips are exempt, because each vehicle may be a shipment of its own.
        """
        terms_by_card: dict[Hashable, list[Tariff]] = defaultdict(list)
        for booking in bookings:
            owed = self._owed_on(booking)
            if owed and booking.tariff.basis != "trip":
                percents = None if booking.tariff.basis in FIXED else owed[0].freight_factor
                terms_by_card[rate_card_of(booking.tariff), percents].append(owed[0].terms)
        split_bands = [terms for card in terms_by_card.values() if len(card) > 1 for terms in card]
        return any(terms.min_kg or terms.max_kg is not None or terms.max_pallets for terms in split_bands)

    def _owed_on(self, booking: Booked) -> list[_Owed]:
        """Returns what each of the booking's products owes, or nothing if any of them cannot use its tariff."""
        owed = []
        for product in booking.units:
            if product not in self._owed_by_product:
                self._owed_by_product[product] = self._options_of(product)
            if booking.tariff not in self._owed_by_product[product]:
                return []
            owed.append(self._owed_by_product[product][booking.tariff])
        return owed

    def _options_of(self, product: Product) -> dict[Tariff, _Owed]:
        """Returns the freight that the product can use. There is none if any option meets an unknown surcharge."""
        unit = _shipment_of({product: 1})
        surcharges = [
            Surcharge(level_of(row), row, Decimal(1))  # Whether it can be counted is asked once its band is chosen.
            for row in self._tariffs
            if not row.is_freight and row.commodity in (None, product.commodity) and may_cover(row, self._km)
        ]
        options = {}
        for freight, terms in freight_terms(self._tariffs, product.commodity, self._km, self._exact_rates).items():
            if not self._can_measure(terms, unit):
                continue
            levels = levels_paid(freight, surcharges)
            if levels is None:
                return {}
            owed = _Owed(terms)
            if freight.basis not in ONCE:
                owed.fees[freight] = _base_charge(freight)
            for equals in levels.values():
                rivals = surcharges_for_a_volume([surcharge.row for surcharge in equals])
                if not all(self._can_measure(row, unit) for row in rivals):
                    return {}
                self._add_surcharge(owed, min(rivals, key=lambda row: self._dearness(row, unit)), freight, unit)
            options[freight] = owed
        return options

    def _can_measure(self, row: Tariff, unit: Shipment) -> bool:
        if _has_kg_band(row) and math.isnan(self._count(replace(row, basis="kg"), unit)):
            return False
        if row.is_freight and row.basis == "trip" and share_of_one_trip(row, unit) is None:
            return False
        return not math.isnan(self._count(row, unit))

    def _dearness(self, surcharge: Tariff, unit: Shipment) -> tuple[int, float, float]:
        """Orders equally specific surcharges: first by how slowly they grow with the volume, and then by price."""
        if surcharge.basis in ONCE:
            return 0, self._whole_charge(surcharge, unit), 0
        growth = {"trip": 1, "percent": 2}.get(surcharge.basis, 3)
        return growth, _rate(surcharge) * self._count(surcharge, unit), _base_charge(surcharge)

    def _add_surcharge(self, owed: _Owed, surcharge: Tariff, freight: Tariff, unit: Shipment) -> None:
        if surcharge.basis in ONCE:
            owed.fees[surcharge] = self._whole_charge(surcharge, unit)
            return
        owed.fees[surcharge] = _base_charge(surcharge)
        if surcharge.basis == "percent":
            share = Decimal(surcharge.rate) / surcharge.per / 100
            owed.freight_factor += share
            owed.fees[surcharge, freight] = owed.fees.get(freight, 0) * float(share)
        elif surcharge.basis == "trip":
            owed.for_each_vehicle += _rate(surcharge)
        else:
            owed.for_each_unit += _rate(surcharge) * self._count(surcharge, unit)

    def _freight_and_vehicle_charges(self, booking: Booked, owed: _Owed) -> float:
        """Returns the freight with its percents and its surcharges by the trip, all priced as this product."""
        terms = owed.terms
        factor = float(owed.freight_factor)
        whole = _shipment_of(booking.units)
        if terms.basis in ONCE:
            return factor * self._whole_charge(terms, whole)

        least = _minimum_charge(terms) - _base_charge(terms)
        if terms.basis == "trip":
            return (booking.vehicles or 0) * (factor * max(_rate(terms), least) + owed.for_each_vehicle)
        if self._exact_rates:
            count = self._count(terms, whole)
        else:
            count = sum(self._count(terms, _shipment_of({product: units})) for product, units in booking.units.items())
        if terms.basis in KG_IN:
            count = max(count, float((terms.min_kg or 0) / KG_IN[terms.basis]))
        return factor * max(_rate(terms) * count, least)

    def _keeps_its_limits(self, terms: Tariff, booking: Booked) -> bool:
        whole = _shipment_of(booking.units)
        vehicles = 1
        loads_and_limits = [(whole.pallets, terms.max_pallets)]
        if terms.basis == "trip":
            if not booking.vehicles:
                return False
            vehicles = booking.vehicles
            loads_and_limits += [
                (whole.pallets, terms.pallets_per_trip),
                (whole.weight_kg or 0, terms.kg_per_trip),
                (whole.volume_cm3 / CM3_IN_A_CBM, terms.cbm_per_trip),
            ]
        room = vehicles + OVERLOAD_TOLERANCE
        if any(limit and float(load) > room * float(limit) for load, limit in loads_and_limits):
            return False
        if not _has_kg_band(terms):
            return True

        kg = self._count(replace(terms, basis="kg"), whole)
        if terms.basis in KG_IN:
            kg = max(kg, float(terms.min_kg or 0))
        # Vehicles are handed over as a shipment each, or all as one.
        return _is_in_band(terms, kg, shipments=vehicles) or _is_in_band(terms, kg, shipments=1)

    def _count(self, row: Tariff, goods: Shipment) -> float:
        """Returns the count of the row's basis with no rounding, whatever its bands, or NaN if that is unknown."""
        count = row_count(for_any_size(row), goods, self._km)
        return math.nan if isinstance(count, Miss) else float(count)

    def _whole_charge(self, row: Tariff, goods: Shipment) -> float:
        charged_count = max(0.0, self._count(row, goods) - float(row.included))
        return max(_minimum_charge(row), _base_charge(row) + _rate(row) * charged_count)


def _shipment_of(units: Mapping[Product, float]) -> Shipment:
    """Returns the goods as one shipment, whose pallets are not rounded up."""
    counts = {product: Decimal(max(count, 0)) for product, count in units.items()}
    kg = sum((count * (product.weight_kg or 0) for product, count in counts.items()), Decimal(0))
    return Shipment(
        units=sum(counts.values()),
        pallets=cast(int, sum(count / product.units_per_pallet for product, count in counts.items())),
        weight_kg=None if any(product.weight_kg is None for product in units) else kg,
        volume_cm3=sum((count * product.volume_cm3 for product, count in counts.items()), Decimal(0)),
    )


def _rate(row: Tariff) -> float:
    """Returns the price of one of the row's count. A percent is not converted."""
    exchange_rate = 1 if row.basis == "percent" else row.exchange_rate or 0
    return float(row.rate * exchange_rate / row.per)


def _base_charge(row: Tariff) -> float:
    return float(row.base_charge * (row.exchange_rate or 0))


def _minimum_charge(row: Tariff) -> float:
    return float(row.minimum_charge * (row.exchange_rate or 0))


def _has_kg_band(row: Tariff) -> bool:
    return bool(row.min_kg) or row.max_kg is not None


def _is_in_band(tariff: Tariff, kg: float, shipments: int) -> bool:
    """Returns whether this weight, shared evenly among the shipments, puts each within the tariff's band."""
    if kg < (shipments - OVERLOAD_TOLERANCE) * float(tariff.min_kg or 0):
        return False
    return tariff.max_kg is None or kg <= (shipments + OVERLOAD_TOLERANCE) * float(tariff.max_kg)
