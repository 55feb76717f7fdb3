"""The data that the rules work on. `rating.cards` makes it from tariffs and shipments.

A blank name is "", and a blank number is zero unless its field says otherwise.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

# What a row counts.
SHIPMENT, UNITS, PALLETS, WEIGHT, VOLUME, WEIGHT_OR_MEASURE, DISTANCE, TRIPS, FREIGHT_CENTS = range(9)

# The measures that may be unknown. Each is a bit, so that one integer holds a set of them.
THE_WEIGHT = 1
SOME_VOLUME = 2
THE_WHOLE_VOLUME = 4
THE_DISTANCE = 8

# What keeps a row from applying. The first three say that it is not meant for the shipment, and the rest that its
# charge cannot be worked out.
NO_OBSTACLE, OUTSIDE_KG, OUTSIDE_PALLETS, OUTSIDE_KM, UNKNOWN_MEASURE, NO_EXCHANGE_RATE, REJECTED = range(7)

# A price is in cents. These stand in its place where there is none.
NO_FREIGHT_RATE = -1
SURCHARGE_UNKNOWN = -2
TOO_MANY_MIXES = -3

MAX_CENTS = 10**13
"""A dearer option is not offered. Below this, compiled rounding is exact and no sum overflows."""
TOO_DEAR = MAX_CENTS + 1


class Row(NamedTuple):
    """A tariff in the result's currency, and in kg, cm³ and km. The fields that every price reads come first."""

    rank: int
    """Lower is more specific."""
    commodity: str
    is_for_other_transit: bool
    needs: int
    """The measures without which the row cannot be worked out."""
    fault: int
    """NO_EXCHANGE_RATE, REJECTED or NO_OBSTACLE."""
    has_bands: bool
    rounding: str
    """The row's `round_cm`, as the name of the `Sizes` that are rounded so."""
    measure: int
    """What the row counts."""
    minimum_cents: int
    scale: Fraction
    """Turns the measure that the row counts into the unit of its basis, such as kg into pounds."""
    included: Fraction
    cents_per_count: Fraction
    base_cents: Fraction

    is_freight: bool
    kg_per_cm3: Fraction
    min_kg_per_pallet: Fraction
    round_kg: Fraction
    has_kg_band: bool
    min_kg: Fraction
    max_kg: Fraction
    """A blank upper end of a band is a number that nothing reaches."""
    min_pallets: Fraction
    max_pallets: Fraction
    min_km: Fraction
    max_km: Fraction

    equipment: str
    trips_per_pallet: Fraction
    trips_per_kg: Fraction
    trips_per_cm3: Fraction

    charge: str
    is_at_destination: bool
    """A surcharge with a destination and no origin."""
    is_also_paid_at_origin: bool
    """A surcharge with an origin and no destination that is not a percent. It is paid beside one at the destination."""


class Card(NamedTuple):
    """The rows that price one service, and its distance."""

    freight: Sequence[Row]
    """The most specific first."""
    surcharges: Sequence[Row]
    """By name, then the most specific first, then by equipment."""
    km: Fraction
    known_measures: int
    """THE_DISTANCE, if that is known."""


class Sizes(NamedTuple):
    """A shipment's measures, with the sides of its cartons rounded in one way."""

    rounding: str
    known_measures: int
    units: Fraction
    pallets: Fraction
    kg: Fraction
    cm3: Fraction


class Cargo(NamedTuple):
    """A shipment."""

    sizes: Sequence[Sizes]
    """First with no rounding, and then for each rounding that some row asks for."""
    commodities: Sequence[str]


@dataclass(slots=True)
class Part:
    """One row of freight in the option that is being tried. Only a mix of trips has more than one."""

    row: int = 0
    """Its place in the card's freight."""
    trips: int = 0
    """Freight that is not by the trip has 1 here. A part with 0 is not used."""
    cents: int = 0
    least_cents_a_trip: int = 0


@dataclass(slots=True)
class Line:
    """A line of an invoice."""

    row: int = 0
    """Its place in the card, where the surcharges follow the freight."""
    count: float = 0.0
    cents: int = 0


@dataclass(slots=True)
class Tally:
    parts: int = 0
    lines: int = 0
    best_lines: int = 0
    """How many items of each of the worksheet's lists are in use."""
    commodity: int = 0
    """The place in the cargo of the commodity that set the price, or that has none."""
    unknown_surcharge: int = 0
    """With SURCHARGE_UNKNOWN: the place of that row among the card's surcharges."""


class Worksheet(NamedTuple):
    """The memory in which a price is worked out. Once that is done, `best_lines` are its invoice."""

    parts: Sequence[Part]
    lines: Sequence[Line]
    best_lines: Sequence[Line]
    tally: Tally
