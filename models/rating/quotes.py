"""Prices shipments on one service in plain Python, line by line."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from ..money import from_cents
from .cards import cargo_of, sorted_rows
from .reasons import why_no_price
from .rules.options import price
from .rules.records import THE_DISTANCE, Card, Line, Part, Tally, Worksheet
from .shipments import Shipment
from .tariffs import Tariff

_COUNT_PLACES = 6


@dataclass(frozen=True, kw_only=True, slots=True)
class Charge:
    """A line of an invoice."""

    tariff: Tariff
    count: Decimal
    """What the tariff counted, in the unit of its basis, to six decimal places."""
    amount: Decimal
    """In the result's currency."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Quote:
    """What a carrier will invoice for a shipment, or else the reason why there is no price."""

    cost: Decimal | None = None
    charges: tuple[Charge, ...] = ()
    """The freight and then the surcharges. Their amounts add up to the cost."""
    reason: str | None = None


def quote(tariffs: Sequence[Tariff], shipment: Shipment, km: Decimal | None = None) -> Quote:
    """The price of the shipment on a service that has these tariffs, and whose leg is so many km long."""
    return RateCard(tariffs, km).quote(shipment)


class RateCard:
    """The tariffs of one service, made ready to price many shipments."""

    def __init__(self, tariffs: Sequence[Tariff], km: Decimal | None = None) -> None:
        rows, places, freight_count = sorted_rows(tariffs)
        self.tariffs = [tariffs[place] for place in places]
        """In the order of the card's rows."""
        self.card = Card(
            freight=rows[:freight_count],
            surcharges=rows[freight_count:],
            km=Fraction(km or 0),
            known_measures=0 if km is None else THE_DISTANCE,
        )
        self._roundings = {row.rounding for row in rows if row.rounding}
        self._most_parts = max(1, sum(bool(row.equipment) for row in self.card.freight))

    def cents(self, shipment: Shipment) -> int | None:
        """The price alone, which is quicker than a quote. None if there is none."""
        cents = price(self.card, cargo_of(shipment, self._roundings), self._worksheet())
        return cents if cents >= 0 else None

    def quote(self, shipment: Shipment, leg: str = "") -> Quote:
        """The price with its lines. `leg` goes into a reason, in words such as "from A to B with C"."""
        cargo = cargo_of(shipment, self._roundings)
        sheet = self._worksheet()
        cents = price(self.card, cargo, sheet)
        if cents < 0:
            return Quote(reason=why_no_price(cents, self.card, self.tariffs, cargo, sheet.tally, leg))
        lines = sheet.best_lines[: sheet.tally.best_lines]
        return Quote(cost=from_cents(cents), charges=tuple(self._charge(line) for line in lines))

    def _worksheet(self) -> Worksheet:
        most_lines = self._most_parts + len(self.card.surcharges)
        return Worksheet(
            parts=[Part() for _ in range(self._most_parts)],
            lines=[Line() for _ in range(most_lines)],
            best_lines=[Line() for _ in range(most_lines)],
            tally=Tally(),
        )

    def _charge(self, line: Line) -> Charge:
        count = Decimal(f"{line.count:.{_COUNT_PLACES}f}")
        return Charge(tariff=self.tariffs[line.row], count=count, amount=from_cents(line.cents))
