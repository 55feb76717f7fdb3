"""Adds the surcharges to one option of freight.

Each name is paid once, by the most specific of its rows that apply. In a mix of trips that is decided for each part,
as a row may be for one equipment only. A set of parts is an integer, with a bit for each place in the worksheet.
"""

from fractions import Fraction
from typing import NamedTuple

from .invoice import add_line
from .one_row import (
    cannot_be_worked_out,
    cents_for,
    count_of,
    is_for_commodity,
    least_cents_for,
    obstacle_to,
    sizes_for,
)
from .records import (
    FREIGHT_CENTS,
    NO_OBSTACLE,
    SURCHARGE_UNKNOWN,
    TRIPS,
    VOLUME,
    WEIGHT_OR_MEASURE,
    Card,
    Cargo,
    Row,
    Sizes,
    Worksheet,
)

WHOLE_CHARGES = 0
LEAST_FOR_A_TRIP = 1
"""Only what is sure to be paid again for every further trip."""
LEAST_FOR_ANY_TRIPS = 2
"""Only what is paid however many trips there are."""

_ALL_PARTS = -1
"""Every bit is set."""
_NO_ROW = -1


class _Owed(NamedTuple):
    """The parts that have yet to pay a surcharge of one name."""

    anywhere: int
    at_origin: int
    """These have paid it at the destination, and pay it again if it has a row for the origin alone."""


class _Payment(NamedTuple):
    row: int
    parts: int
    quantity: Fraction
    cents: int


def add_surcharges(card: Card, cargo: Cargo, commodity: str, sheet: Worksheet, wanted: int) -> int:
    """Adds a line for each surcharge on the worksheet's parts, and returns their cents, or SURCHARGE_UNKNOWN.

    `wanted` is WHOLE_CHARGES for a price. For a lower bound it is LEAST_FOR_A_TRIP or LEAST_FOR_ANY_TRIPS.
    """
    rows = card.surcharges
    total = 0
    owed = _Owed(_ALL_PARTS, 0)
    first = 0
    while first < len(rows):
        if first > 0 and rows[first].charge != rows[first - 1].charge:
            owed = _Owed(_ALL_PARTS, 0)
        end = _end_of_equals(card, first)
        payment = _cheapest_of_equals(card, cargo, commodity, sheet, wanted, range(first, end), owed)
        if payment.cents == SURCHARGE_UNKNOWN:
            sheet.tally.unknown_surcharge = payment.row
            return SURCHARGE_UNKNOWN
        if payment.row != _NO_ROW:
            add_line(sheet, len(card.freight) + payment.row, payment.quantity, payment.cents)
            total += payment.cents
            owed = _after_paying(owed, rows[payment.row], payment.parts)
        first = end
    return total


def _end_of_equals(card: Card, first: int) -> int:
    """The place after the last surcharge that has the name, the rank and the equipment of the first."""
    model = card.surcharges[first]
    for place in range(first + 1, len(card.surcharges)):
        row = card.surcharges[place]
        if row.charge != model.charge or row.rank != model.rank or row.equipment != model.equipment:
            return place
    return len(card.surcharges)


def _cheapest_of_equals(
    card: Card, cargo: Cargo, commodity: str, sheet: Worksheet, wanted: int, places: range, owed: _Owed
) -> _Payment:
    """The cheapest of these equally specific rows that applies to some part that still owes their name.

    Its row is _NO_ROW if none does. Its cents are SURCHARGE_UNKNOWN if one of them might, and cannot be worked out.
    """
    cheapest = _Payment(_NO_ROW, 0, Fraction(0), 0)
    for place in places:
        row = card.surcharges[place]
        owing = owed.anywhere | owed.at_origin if row.is_also_paid_at_origin else owed.anywhere
        parts = owing & _parts_it_is_for(row, card, sheet)
        if not parts or not is_for_commodity(row, commodity):
            continue
        sizes = sizes_for(row, cargo)
        obstacle = obstacle_to(row, sizes, card)
        if cannot_be_worked_out(obstacle):
            return _Payment(place, parts, Fraction(0), SURCHARGE_UNKNOWN)
        if obstacle != NO_OBSTACLE:
            continue
        count = _count_on_parts(row, sizes, card, sheet, parts)
        cents = _wanted_cents(row, count, wanted)
        # A percent cannot stand in for the second payment at the origin, so a row that covers that too comes first.
        covers_more_parts = parts > cheapest.parts
        if covers_more_parts or (parts == cheapest.parts and cents < cheapest.cents):
            cheapest = _Payment(place, parts, count, cents)
    return cheapest


def _parts_it_is_for(row: Row, card: Card, sheet: Worksheet) -> int:
    """The parts in use whose freight has this surcharge's equipment, if it names one, and a basis that goes with it.

    A surcharge by the trip is for freight by the trip, and one by volume is for any other.
    """
    is_by_volume = row.measure in (VOLUME, WEIGHT_OR_MEASURE)
    parts = 0
    for place in range(sheet.tally.parts):
        part = sheet.parts[place]
        freight = card.freight[part.row]
        fits_basis = not is_by_volume if freight.measure == TRIPS else row.measure != TRIPS
        fits_equipment = not row.equipment or row.equipment == freight.equipment
        if part.trips > 0 and fits_basis and fits_equipment:
            parts |= 1 << place
    return parts


def _count_on_parts(row: Row, sizes: Sizes, card: Card, sheet: Worksheet, parts: int) -> Fraction:
    """What the surcharge counts: the trips or the freight of these parts, or else a measure of the whole shipment."""
    if row.measure not in (TRIPS, FREIGHT_CENTS):
        return count_of(row, sizes, card)
    total = 0
    for place in range(sheet.tally.parts):
        if parts & (1 << place):
            part = sheet.parts[place]
            total += part.trips if row.measure == TRIPS else part.cents
    return total * row.scale


def _wanted_cents(row: Row, count: Fraction, wanted: int) -> int:
    """The row's charge for this count, or the part of it that a lower bound wants."""
    grows_with_trips = row.measure in (TRIPS, FREIGHT_CENTS)
    if wanted == LEAST_FOR_A_TRIP:
        return least_cents_for(row, count) if grows_with_trips else 0
    if wanted == LEAST_FOR_ANY_TRIPS and grows_with_trips:
        return 0
    return cents_for(row, count)


def _after_paying(owed: _Owed, row: Row, parts: int) -> _Owed:
    """What is still owed of a name once these parts have paid this row of it."""
    at_origin = owed.at_origin | parts if row.is_at_destination else owed.at_origin & ~parts
    return _Owed(owed.anywhere & ~parts, at_origin)
