"""The types in which a lane's prices and reasons are given."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from ...models.rating import Quote, Shipment, Tariff
from ...models.rating.book import UNSPECIFIED_MODE
from ..jobs.rates import LegRates
from .lane_tables import Row


class ServiceName(NamedTuple):
    """What tells one service of a lane from another. Departures that share it have the same tariffs."""

    carrier: str
    mode: str
    service: str | None
    minutes: int | None
    """The transit time that the files give, before any scenario."""
    crossing: str | None = None

    @classmethod
    def of(cls, row: Row) -> "ServiceName":
        """The name of the service that a row of timetables or tariffs describes."""
        mode = row["mode"] or UNSPECIFIED_MODE
        return cls(row["carrier"], mode, row["service"], row["minutes"], row.get("crossing"))

    def is_priced_by(self, tariff_row: Row) -> bool:
        """Whether the tariff is this carrier's, and its mode, service and transit time are each this one's or blank."""
        return (
            tariff_row["carrier"] == self.carrier
            and tariff_row["mode"] in (None, self.mode)
            and tariff_row["service"] in (None, self.service)
            and tariff_row["minutes"] in (None, self.minutes)
        )


@dataclass(frozen=True)
class ServiceQuote:
    """A service's price, or the reason why it has none."""

    name: ServiceName
    quote: Quote
    transit_minutes: int | None
    """For a service that runs, this follows the scenario."""
    rates: LegRates | None = None
    """The tariffs that were tried, if it came to that."""

    @property
    def tariffs(self) -> tuple[Tariff, ...]:
        return self.rates.tariffs if self.rates else ()


@dataclass(frozen=True, kw_only=True)
class LaneQuotes:
    """The answer for one order."""

    shipment: Shipment
    priced: list[ServiceQuote]
    """Cheapest first, and of equals the fastest."""
    unpriced: list[ServiceQuote]
    currencies: dict[tuple[str | None, int | None, Decimal | None], str]
    """The currency of each tariff, by its file, line and exchange rate. A line of a matrix may have several."""


def no_price(name: ServiceName, reason: str) -> ServiceQuote:
    return ServiceQuote(name, Quote(reason=reason), name.minutes)
