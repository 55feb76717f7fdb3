"""Adds up the option that stands in the worksheet's parts."""

from fractions import Fraction

from .invoice import add_line
from .one_row import cents_for, count_of, sizes_for
from .records import SURCHARGE_UNKNOWN, TRIPS, Card, Cargo, Worksheet
from .surcharges import WHOLE_CHARGES, add_surcharges


def total_of_option(card: Card, cargo: Cargo, commodity: str, sheet: Worksheet) -> int:
    """Writes the option's lines, and returns its cents with surcharges, or SURCHARGE_UNKNOWN."""
    sheet.tally.lines = 0
    freight_cents = 0
    for place in range(sheet.tally.parts):
        part = sheet.parts[place]
        if part.trips == 0:
            continue
        row = card.freight[part.row]
        count = Fraction(part.trips) if row.measure == TRIPS else count_of(row, sizes_for(row, cargo), card)
        part.cents = cents_for(row, count)
        add_line(sheet, part.row, count, part.cents)
        freight_cents += part.cents

    if len(card.surcharges) == 0:
        return freight_cents
    surcharge_cents = add_surcharges(card, cargo, commodity, sheet, WHOLE_CHARGES)
    if surcharge_cents == SURCHARGE_UNKNOWN:
        return SURCHARGE_UNKNOWN
    return freight_cents + surcharge_cents
