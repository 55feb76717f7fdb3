"""Finds the surcharges that one kind of goods pays with one freight tariff, by the engine's ranks."""

from collections.abc import Sequence
from itertools import groupby

from ..cards import row_of
from ..rules.one_row import is_for_commodity, obstacle_to
from ..rules.records import NO_OBSTACLE, OUTSIDE_KM, TRIPS, VOLUME, WEIGHT_OR_MEASURE, Card, Row
from ..tariffs import Tariff
from .amounts import base_charge_of, linear_price, price_paid_once, rate_of
from .bands import PAID_ONCE, standing_surcharges, without_size_bands
from .products import Kind, Measures

ONCE, BY_THE_TRIP, PERCENT, LINEAR = range(4)
"""How a surcharge grows with the volume. Of equally specific ones, the first in this order is taken as the cheapest."""

Rivals = tuple[Tariff, ...]
"""Equally specific surcharges that grow alike. Goods pay the cheapest of them."""


class UnknownSurchargeError(Exception):
    """A surcharge is owed, and cannot be worked out."""

    def __init__(self, tariff: Tariff) -> None:
        self.tariff = tariff


def growth_of(surcharge: Tariff) -> int:
    if surcharge.basis in PAID_ONCE:
        return ONCE
    return {"trip": BY_THE_TRIP, "percent": PERCENT}.get(surcharge.basis, LINEAR)


def surcharges_owed(surcharges: Sequence[Tariff], freight: Row, kind: Kind, leg: Card) -> list[Rivals]:
    """Returns the most specific surcharges of each name. `surcharges` are in the order of the engine's cards."""
    fitting = [tariff for tariff in surcharges if _fits(tariff, freight, kind, leg)]
    owed = []
    for _, of_one_name in groupby(fitting, lambda tariff: row_of(tariff).charge):
        levels = [list(equals) for _, equals in groupby(of_one_name, lambda tariff: row_of(tariff).rank)]
        most_specific = levels[0]
        owed.append(_rivals_among(most_specific, kind, leg))
        if row_of(most_specific[0]).is_at_destination:
            at_origin = _most_specific_at_origin(levels)
            if at_origin:
                owed.append(_rivals_among(at_origin, kind, leg))
    return owed


def _most_specific_at_origin(levels: Sequence[Sequence[Tariff]]) -> list[Tariff]:
    """Returns the rows that are paid at the origin as well, from the first level that has any."""
    for level in levels:
        at_origin = [tariff for tariff in level if row_of(tariff).is_also_paid_at_origin]
        if at_origin:
            return at_origin
    return []


def cheapest(rivals: Rivals, unit: Measures, leg: Card) -> Tariff:
    """Returns the rival with the least rate for goods of this size, and of those the least base charge."""

    def price(tariff: Tariff) -> tuple[float, float]:
        growth = growth_of(tariff)
        if growth == ONCE:
            return price_paid_once(tariff, leg), 0.0
        rate = linear_price(tariff).of(unit) if growth == LINEAR else rate_of(tariff)
        return rate, base_charge_of(tariff)

    return rivals[0] if len(rivals) == 1 else min(rivals, key=price)


def _fits(surcharge: Tariff, freight: Row, kind: Kind, leg: Card) -> bool:
    """Returns whether the surcharge is for these goods and this distance, and goes with the freight."""
    row = row_of(without_size_bands(surcharge))
    is_by_volume = row.measure in (VOLUME, WEIGHT_OR_MEASURE)
    fits_basis = not is_by_volume if freight.measure == TRIPS else row.measure != TRIPS
    fits_equipment = row.equipment in ("", freight.equipment)
    fits_distance = obstacle_to(row, kind.sizes(), leg) != OUTSIDE_KM
    return fits_basis and fits_equipment and fits_distance and is_for_commodity(row, kind.commodity)


def _rivals_among(equals: Sequence[Tariff], kind: Kind, leg: Card) -> Rivals:
    standing = standing_surcharges(equals)
    for tariff in standing:
        if obstacle_to(row_of(tariff), kind.sizes(), leg) != NO_OBSTACLE:
            raise UnknownSurchargeError(tariff)
    least_growth = min(map(growth_of, standing))
    return tuple(tariff for tariff in standing if growth_of(tariff) == least_growth)
