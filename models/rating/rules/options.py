"""Prices a shipment on one service: the cheapest of the options that its narrowest freight rows give."""

import math
from fractions import Fraction

from .invoice import keep_lines
from .mixes import cheapest_mix
from .one_row import cents_for, count_of, is_for_commodity, obstacle_to, sizes_for, trips_filled
from .records import (
    NO_FREIGHT_RATE,
    NO_OBSTACLE,
    SURCHARGE_UNKNOWN,
    TOO_DEAR,
    TRIPS,
    Card,
    Cargo,
    Row,
    Sizes,
    Worksheet,
)
from .totals import total_of_option

_NO_RANK = -1


def price(card: Card, cargo: Cargo, sheet: Worksheet) -> int:
    """The cents of the invoice, whose lines are left in `sheet.best_lines`, or else a negative code for why not.

    A shipment of several commodities is priced whole as each in turn, and pays the dearest.
    """
    sheet.tally.commodity = 0
    if len(cargo.commodities) > 1:
        sheet.tally.commodity = _deciding_commodity(card, cargo, sheet)
    return _cheapest_option(card, cargo, cargo.commodities[sheet.tally.commodity], sheet)


def price_by_only_row(card: Card, cargo: Cargo) -> int:
    """What `price` gives for a card that has one row of freight for any goods, and no surcharge. It writes no lines.

    Such cards are common, and a search prices them several times as fast this way.
    """
    row = card.freight[0]
    sizes = sizes_for(row, cargo)
    if obstacle_to(row, sizes, card) != NO_OBSTACLE:
        return NO_FREIGHT_RATE
    count = Fraction(_trips_alone(row, sizes)) if row.measure == TRIPS else count_of(row, sizes, card)
    cents = cents_for(row, count)
    return NO_FREIGHT_RATE if cents >= TOO_DEAR else cents


def has_only_one_row(card: Card) -> bool:
    if len(card.freight) != 1 or len(card.surcharges) != 0:
        return False
    return not card.freight[0].commodity and not card.freight[0].is_for_other_transit


def _deciding_commodity(card: Card, cargo: Cargo, sheet: Worksheet) -> int:
    """The place of the first commodity that has no price, or else of the dearest."""
    dearest = 0
    dearest_cents = 0
    for place in range(len(cargo.commodities)):
        cents = _cheapest_option(card, cargo, cargo.commodities[place], sheet)
        if cents < 0:
            return place
        if cents > dearest_cents:
            dearest = place
            dearest_cents = cents
    return dearest


def _cheapest_option(card: Card, cargo: Cargo, commodity: str, sheet: Worksheet) -> int:
    """The least total of any one freight row or mix of trips.

    If the surcharges of one option are unknown, so is which option is cheapest, and there is no price.
    """
    rank = narrowest_rank(card, commodity)
    best_cents = TOO_DEAR
    rows_with_equipment = 0
    for place in range(len(card.freight)):
        row = card.freight[place]
        if not _is_an_option(row, rank, card, cargo, commodity):
            continue
        _try_alone(row, place, cargo, sheet)
        cents = total_of_option(card, cargo, commodity, sheet)
        if cents == SURCHARGE_UNKNOWN:
            return SURCHARGE_UNKNOWN
        if cents < best_cents:
            best_cents = cents
            keep_lines(sheet)
        if row.equipment:
            rows_with_equipment += 1

    if rows_with_equipment > 1:
        _list_parts_of_mixes(rank, card, cargo, commodity, sheet)
        if sheet.tally.parts > 1:
            best_cents = cheapest_mix(card, cargo, commodity, sheet, best_cents)
    return NO_FREIGHT_RATE if best_cents == TOO_DEAR else best_cents


def narrowest_rank(card: Card, commodity: str) -> int:
    """The rank of the most specific freight for this commodity. It shuts out all wider rows, whatever their bands."""
    for place in range(len(card.freight)):
        if is_for_commodity(card.freight[place], commodity):
            return card.freight[place].rank
    return _NO_RANK


def is_in_the_running(row: Row, rank: int, commodity: str) -> bool:
    """Whether this freight row is among the narrowest for the commodity, and prices this very service."""
    return row.rank == rank and is_for_commodity(row, commodity) and not row.is_for_other_transit


def _is_an_option(row: Row, rank: int, card: Card, cargo: Cargo, commodity: str) -> bool:
    return is_in_the_running(row, rank, commodity) and obstacle_to(row, sizes_for(row, cargo), card) == NO_OBSTACLE


def _try_alone(row: Row, place: int, cargo: Cargo, sheet: Worksheet) -> None:
    """Makes this row the worksheet's only part, with as many trips as the shipment needs."""
    part = sheet.parts[0]
    part.row = place
    part.trips = _trips_alone(row, sizes_for(row, cargo)) if row.measure == TRIPS else 1
    sheet.tally.parts = 1


def _trips_alone(row: Row, sizes: Sizes) -> int:
    """The whole trips that the shipment needs of this row's vehicles. Even one of no size needs one."""
    return max(1, math.ceil(trips_filled(row, sizes)))


def _list_parts_of_mixes(rank: int, card: Card, cargo: Cargo, commodity: str, sheet: Worksheet) -> None:
    """Lists the options that may be mixed as the worksheet's parts, each with no trips yet.

    An equipment that holds the whole shipment in one trip is left out, as nothing would be added to it.
    """
    sheet.tally.parts = 0
    for place in range(len(card.freight)):
        row = card.freight[place]
        may_be_mixed = row.measure == TRIPS and row.equipment and _is_an_option(row, rank, card, cargo, commodity)
        if may_be_mixed and trips_filled(row, sizes_for(row, cargo)) > 1:
            part = sheet.parts[sheet.tally.parts]
            part.row = place
            part.trips = 0
            sheet.tally.parts += 1
