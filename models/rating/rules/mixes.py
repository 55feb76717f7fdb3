"""Finds the cheapest mix of trips of several equipments, such as one 40-foot and one 20-foot container.

One equipment is the cheapest for what it carries, and is called the bulk. The trips of the others are counted up like
the wheels of an odometer, and the bulk takes what they leave. A wheel turns back to zero when its next trip would not
be needed, or when a lower bound shows that the mix cannot beat the best. Both only get worse with more trips, so no
better mix is passed over.
"""

import math
from fractions import Fraction

from .invoice import keep_lines
from .one_row import least_cents_for, sizes_for, trips_filled
from .records import TOO_DEAR, TOO_MANY_MIXES, Card, Cargo, Worksheet
from .surcharges import LEAST_FOR_A_TRIP, LEAST_FOR_ANY_TRIPS, add_surcharges
from .totals import total_of_option

MOST_EQUIPMENTS = 60
"""A set of parts must fit into the bits of one integer."""
MOST_MIXES = 100_000
_HALF_A_CENT = 0.5
"""A better mix is a whole cent cheaper, so this margin covers the floating-point error of a bound."""


def cheapest_mix(card: Card, cargo: Cargo, commodity: str, sheet: Worksheet, best_cents: int) -> int:
    """The cents of the cheapest mix of the worksheet's parts if that is below `best_cents`, or else `best_cents`.

    It is TOO_MANY_MIXES if the search would pass its limits. Each part must have been priced alone before, which
    shows that all the surcharges can be worked out.
    """
    if sheet.tally.parts > MOST_EQUIPMENTS:
        return TOO_MANY_MIXES
    _note_least_cents_a_trip(card, cargo, commodity, sheet)
    least_flat_cents = _least_flat_cents(card, cargo, commodity, sheet)
    bulk = _cheapest_for_what_it_carries(card, cargo, sheet)
    bulk_trips_filled = _trips_filled(card, cargo, sheet, bulk)

    mixes_tried = 0
    wheel = 0
    while wheel < sheet.tally.parts:
        if wheel == bulk:
            wheel += 1
            continue
        sheet.parts[bulk].trips = 0
        share_left = 1 - _share_carried(card, cargo, sheet)
        is_needed = share_left > 0
        sheet.parts[wheel].trips += 1
        share_for_bulk = max(share_left - 1 / _trips_filled(card, cargo, sheet, wheel), Fraction(0))
        bulk_trips = share_for_bulk * bulk_trips_filled
        least_bulk_cents = float(bulk_trips) * sheet.parts[bulk].least_cents_a_trip
        least_cents = least_flat_cents + _least_cents(sheet) + least_bulk_cents
        if not is_needed or least_cents > best_cents - _HALF_A_CENT:
            sheet.parts[wheel].trips = 0
            wheel += 1
            continue

        mixes_tried += 1
        if mixes_tried > MOST_MIXES:
            return TOO_MANY_MIXES
        sheet.parts[bulk].trips = math.ceil(bulk_trips)
        cents = total_of_option(card, cargo, commodity, sheet)
        if cents < best_cents:
            best_cents = cents
            keep_lines(sheet)
        wheel = 0
    return best_cents


def _note_least_cents_a_trip(card: Card, cargo: Cargo, commodity: str, sheet: Worksheet) -> None:
    """Gives each part the least that each of its trips adds to a price, surcharges included."""
    for place in range(sheet.tally.parts):
        part = sheet.parts[place]
        part.trips = 1
        part.cents = least_cents_for(card.freight[part.row], Fraction(1))
        sheet.tally.lines = 0
        part.least_cents_a_trip = part.cents + add_surcharges(card, cargo, commodity, sheet, LEAST_FOR_A_TRIP)
        part.trips = 0


def _least_flat_cents(card: Card, cargo: Cargo, commodity: str, sheet: Worksheet) -> int:
    """The least that any mix pays in surcharges that do not grow with its trips. It pays those of each of its parts."""
    least = TOO_DEAR
    for place in range(sheet.tally.parts):
        sheet.parts[place].trips = 1
        sheet.tally.lines = 0
        least = min(least, add_surcharges(card, cargo, commodity, sheet, LEAST_FOR_ANY_TRIPS))
        sheet.parts[place].trips = 0
    return least


def _cheapest_for_what_it_carries(card: Card, cargo: Cargo, sheet: Worksheet) -> int:
    """The place of the part that would carry the whole shipment for the least, if part of a trip could be bought."""
    cheapest = 0
    least_cents = math.inf
    for place in range(sheet.tally.parts):
        cents = float(_trips_filled(card, cargo, sheet, place)) * sheet.parts[place].least_cents_a_trip
        if cents < least_cents:
            cheapest = place
            least_cents = cents
    return cheapest


def _trips_filled(card: Card, cargo: Cargo, sheet: Worksheet, place: int) -> Fraction:
    row = card.freight[sheet.parts[place].row]
    return trips_filled(row, sizes_for(row, cargo))


def _share_carried(card: Card, cargo: Cargo, sheet: Worksheet) -> Fraction:
    """The share of the shipment that the parts' trips can carry together."""
    share = Fraction(0)
    for place in range(sheet.tally.parts):
        if sheet.parts[place].trips > 0:
            share = share + sheet.parts[place].trips / _trips_filled(card, cargo, sheet, place)
    return share


def _least_cents(sheet: Worksheet) -> float:
    """The least that the parts' trips cost together."""
    cents = 0.0
    for place in range(sheet.tally.parts):
        cents += float(sheet.parts[place].trips) * sheet.parts[place].least_cents_a_trip
    return cents
