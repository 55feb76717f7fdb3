"""Warns of the rates and services that a product cannot use in flows or imports, and of what their prices leave out."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple, Protocol

from ...models.rating import Tariff
from ...models.rating.rules.records import SOME_VOLUME, THE_DISTANCE, THE_WEIGHT
from ...models.rating.volumes import Product, ServiceRates
from ...models.rating.volumes.caveats import effects_of_no_volume, rates_that_need_weight
from ...models.rating.volumes.products import Kind
from ...models.rating.volumes.selection import by_kind
from .network_warnings import leg_name
from .result_tables import Warnings

_MOST_PRODUCTS_NAMED = 3


class _Service(Protocol):
    """A service of flows or of imports."""

    @property
    def carrier(self) -> str: ...
    @property
    def origin(self) -> str: ...
    @property
    def destination(self) -> str: ...
    @property
    def tariffs(self) -> tuple[Tariff, ...]: ...
    @property
    def km(self) -> Decimal | None: ...


class Unmeasured(NamedTuple):
    """What the lack of a weight or a volume does to one kind of goods."""

    rates_by_weight: list[str]
    """Words for the rates that it cannot use."""
    effects_of_no_volume: list[str]


class UnusableRates:
    """Looks at each service's tariffs for each kind of goods, but at the same tariffs only once."""

    def __init__(self, services: Iterable[_Service], products: Iterable[Product], exact_rates: bool) -> None:
        self._products = by_kind(products)
        self._legs_by_tariffs: dict[tuple[tuple[Tariff, ...], Decimal | None], dict[str, None]] = {}
        for service in services:
            legs = self._legs_by_tariffs.setdefault((service.tariffs, service.km), {})
            legs[leg_name(service.carrier, service.origin, service.destination)] = None
        self._rates = [ServiceRates(tariffs, km, exact_rates) for tariffs, km in self._legs_by_tariffs]

    def by_product(self) -> dict[Product, Unmeasured]:
        unmeasured = {}
        for kind, products in self._products.items():
            unmeasured |= dict.fromkeys(products, self._unmeasured(kind))
        return unmeasured

    def by_service(self) -> Warnings:
        """Warns once of each service that is withheld from some products, or whose distance is lacking."""
        warnings = {}
        for rates, legs in zip(self._rates, self._legs_by_tariffs.values(), strict=True):
            for message in self._faults(rates):
                warnings |= dict.fromkeys((leg, message) for leg in legs)
        yield from warnings

    def _unmeasured(self, kind: Kind) -> Unmeasured:
        if kind.known_measures & THE_WEIGHT and kind.known_measures & SOME_VOLUME:
            return Unmeasured([], [])
        bands = [band for rates in self._rates for band in rates.bands_for(kind)]
        return Unmeasured(
            rates_by_weight=[] if kind.known_measures & THE_WEIGHT else sorted(rates_that_need_weight(bands)),
            effects_of_no_volume=[] if kind.known_measures & SOME_VOLUME else sorted(effects_of_no_volume(bands, kind)),
        )

    def _faults(self, rates: ServiceRates) -> Iterator[str]:
        withheld: dict[str, list[Product]] = {}
        for kind, products in self._products.items():
            if reason := rates.why_withheld(kind):
                withheld.setdefault(reason, []).extend(products)
        for reason, products in withheld.items():
            yield f"for {_names(products)} {reason}"
        if any(rates.measures_lacking(kind) & THE_DISTANCE for kind in self._products):
            yield "it has no distance, so its rates that depend on one are left out: add the leg to distances"


def _names(products: Sequence[Product]) -> str:
    names = sorted({product.name for product in products})
    listed = ", ".join(names[:_MOST_PRODUCTS_NAMED])
    others = len(names) - _MOST_PRODUCTS_NAMED
    return f"{listed} and {others:,} more" if others > 0 else listed
