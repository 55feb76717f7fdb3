"""Finds a service's rates for each product: the narrowest freight for its commodity, with the surcharges on that."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction

from ..cards import row_of, sorted_rows
from ..reasons import why_no_price
from ..rules import records
from ..rules.one_row import obstacle_to
from ..rules.options import is_in_the_running, narrowest_rank
from ..rules.records import NO_OBSTACLE, OUTSIDE_KM, THE_DISTANCE, Card, Cargo, Row, Tally
from ..tariffs import Tariff
from .bands import Band, standing_freight, without_size_bands
from .products import Kind, Product, kind_of, measures_of
from .rates import Extras, Rate, extras_of, rates_of
from .surcharges import Rivals, UnknownSurchargeError, cheapest, surcharges_owed

ProductsByKind = dict[Kind, list[Product]]


def by_kind(products: Iterable[Product]) -> ProductsByKind:
    grouped: ProductsByKind = {}
    for product in dict.fromkeys(products):
        grouped.setdefault(kind_of(product), []).append(product)
    return grouped


class ServiceRates:
    """The tariffs of one service, as they price volumes."""

    def __init__(self, tariffs: Sequence[Tariff], km: Decimal | None, exact_rates: bool) -> None:
        self._exact_rates = exact_rates
        self._freight = _without_repeats(tariff for tariff in tariffs if tariff.is_freight)
        order = sorted_rows(tariffs)
        self._surcharges = [tariffs[place] for place in order.places[order.freight_count :]]
        self._sorted_freight = [tariffs[place] for place in order.places[: order.freight_count]]
        self._leg = Card(
            freight=[_row_for_any_size(tariff) for tariff in self._sorted_freight],
            surcharges=(),
            km=Fraction(km or 0),
            known_measures=0 if km is None else THE_DISTANCE,
        )

    def rates_for(self, products: ProductsByKind) -> list[Rate]:
        """Returns the rates that take any of these products, in the order of their tariffs."""
        extras_by_band: dict[Band, dict[Product, Extras]] = {}
        for kind, products_of_kind in products.items():
            try:
                options = self._options(kind)
            except UnknownSurchargeError:
                continue
            for band, owed in options:
                extras_by_band.setdefault(band, {}).update(self._extras(band, owed, products_of_kind))
        bands = sorted(extras_by_band, key=lambda band: self._freight.index(band.tariff))
        return [rate for band in bands for rate in rates_of(band, extras_by_band[band], self._exact_rates)]

    def why_withheld(self, kind: Kind, leg_name: str = "") -> str | None:
        """Returns the reason if such goods owe a surcharge that cannot be worked out, and so have no rate."""
        try:
            if self._surcharges:
                self._options(kind)
        except UnknownSurchargeError as unknown:
            card = self._leg._replace(freight=(), surcharges=[_row_for_any_size(unknown.tariff)])
            return why_no_price(records.SURCHARGE_UNKNOWN, card, [unknown.tariff], _cargo(kind), Tally(), leg_name)
        return None

    def why_no_rate(self, product: Product, leg_name: str = "") -> str:
        """Returns why no rate takes the product."""
        kind = kind_of(product)
        if reason := self.why_withheld(kind, leg_name):
            return reason
        if self._options(kind):
            return "its rates apply only up to 0 kg (max_kg)"
        if self.measures_lacking(kind) & records.THE_WEIGHT:
            return "its rates depend on weight: give weight_kg for the order or its product"
        if any(tariff.max_pallets == 0 for tariff in self._narrowest(kind)):
            return "its rates apply only up to 0 pallets (max_pallets)"
        return why_no_price(records.NO_FREIGHT_RATE, self._leg, self._sorted_freight, _cargo(kind), Tally(), leg_name)

    def measures_lacking(self, kind: Kind) -> int:
        """Returns, as bits, the unknown measures that keep such goods from some of their freight."""
        needed = 0
        for band in self.bands_for(kind):
            needed |= row_of(band.terms).needs
        return needed & ~(kind.known_measures | self._leg.known_measures)

    def bands_for(self, kind: Kind) -> list[Band]:
        """Returns the freight that stands for the goods' rate cards on this leg, even if they lack a measure."""
        usable = []
        for tariff in self._narrowest(kind):
            is_for_this_distance = obstacle_to(_row_for_any_size(tariff), kind.sizes(), self._leg) != OUTSIDE_KM
            if is_for_this_distance and tariff.exchange_rate is not None and tariff.max_pallets != 0:
                usable.append(tariff)
        return standing_freight(usable, self._exact_rates)

    def _narrowest(self, kind: Kind) -> list[Tariff]:
        rank = narrowest_rank(self._leg, kind.commodity)
        return [tariff for tariff in self._freight if is_in_the_running(row_of(tariff), rank, kind.commodity)]

    def _options(self, kind: Kind) -> list[tuple[Band, list[Rivals]]]:
        """Returns each band that such goods can use, with their surcharges. One that is unknown raises an error."""
        options = []
        for band in self.bands_for(kind):
            row = _row_for_any_size(band.terms)
            if obstacle_to(row, kind.sizes(), self._leg) == NO_OBSTACLE:
                options.append((band, surcharges_owed(self._surcharges, row, kind, self._leg)))
        return options

    def _extras(self, band: Band, owed: Sequence[Rivals], products: Sequence[Product]) -> dict[Product, Extras]:
        """Returns what each product of one kind pays. They differ only where their sizes decide between rivals."""

        def extras_for(product: Product) -> Extras:
            surcharges = [cheapest(rivals, measures_of(product), self._leg) for rivals in owed]
            return extras_of(band.tariff, surcharges, self._leg)

        if all(len(rivals) == 1 for rivals in owed):
            return dict.fromkeys(products, extras_for(products[0]))
        return {product: extras_for(product) for product in products}


def _without_repeats(tariffs: Iterable[Tariff]) -> list[Tariff]:
    """Returns the first of each set of tariffs that differ only in where they were written."""
    first_by_row: dict[Row, Tariff] = {}
    tariffs = list(tariffs)
    if len(tariffs) == 1:
        return tariffs
    for tariff in tariffs:
        first_by_row.setdefault(row_of(tariff), tariff)
    return list(first_by_row.values())


def _row_for_any_size(tariff: Tariff) -> Row:
    """Returns the tariff's row with no band but that of distance. It still needs the measures that the tariff does."""
    return row_of(without_size_bands(tariff))._replace(needs=row_of(tariff).needs, rounding="")


def _cargo(kind: Kind) -> Cargo:
    return Cargo([kind.sizes()], [kind.commodity])
