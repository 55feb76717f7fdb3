"""Prices every leg again with `models.checker`.

A night has millions of legs, but far fewer prices. Services that share their tariffs and distance share a *card*, and
orders that are alike in the measures that a card reads have one price on it. Each such price is worked out once.
"""

from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from operator import attrgetter

import polars as pl

from ...checker.row_prices import measures_read
from ...checker.shipment_prices import ServicePricer
from ..problem import Order, Problem, Service

_MEASURES = {
    "units": attrgetter("units"),
    "pallets": attrgetter("pallets"),
    "weight": attrgetter("weight_kg"),
    "volume": attrgetter("volume_cm3", "volume_is_partial", "cartons"),
    "commodities": attrgetter("commodities"),
}
"""How to get each measure of `measures_read` from an order."""

_CLAIM = ["card", *_MEASURES, "freight_cents"]
"""The columns that are equal in legs which are all priced rightly, or all wrongly."""


def mispriced(problem: Problem, legs: pl.DataFrame) -> pl.DataFrame:
    """The legs whose freight is not their service's price for the order, including those for which it has none."""
    cards = _Cards(problem.services, legs["service"].unique().to_list())
    claims = (
        legs.lazy()
        .select("order_id", "order_number", "service", "freight_cents")
        .join(cards.table.lazy(), on="service")
        .join(_measures_table(problem.orders, cards.measures_in_use).lazy(), on="order_number")
        .with_columns(pl.when(f"reads_{measure}").then(measure).otherwise(0).alias(measure) for measure in _MEASURES)
    )
    distinct_claims = claims.group_by(_CLAIM).agg(pl.col("order_number").first()).sort("order_number")
    distinct_claims = distinct_claims.collect(engine="streaming")

    # The claims come sorted by order, so only the last shipment is worth keeping.
    shipment_of = lru_cache(maxsize=1)(lambda order_number: problem.orders[order_number].shipment)
    is_wrong = [
        cards.pricers[card].cents(shipment_of(order_number)) != cents or cents is None
        for card, order_number, cents in distinct_claims.select("card", "order_number", "freight_cents").iter_rows()
    ]
    if not any(is_wrong):
        return legs.clear()
    wrong_claims = distinct_claims.filter(pl.Series(is_wrong))
    return claims.join(wrong_claims.lazy(), on=_CLAIM, how="semi", nulls_equal=True).collect()


class _Cards:
    """The cards of the services that are in use."""

    def __init__(self, services: Sequence[Service], numbers_in_use: Iterable[int]) -> None:
        self.pricers: list[ServicePricer] = []
        """By the card's number."""
        card_numbers: dict[tuple[int, Decimal | None], int] = {}
        measures_by_card: list[set[str]] = []
        rows = []
        for number in numbers_in_use:
            service = services[number]
            key = (id(service.tariffs), service.km)
            if key not in card_numbers:
                card_numbers[key] = len(self.pricers)
                self.pricers.append(ServicePricer(service.tariffs, service.km))
                measures_by_card.append(set().union(*map(measures_read, service.tariffs)))
            card = card_numbers[key]
            rows.append((number, card, *(measure in measures_by_card[card] for measure in _MEASURES)))

        schema = {"service": pl.Int64, "card": pl.UInt32, **{f"reads_{measure}": pl.Boolean for measure in _MEASURES}}
        self.table = pl.DataFrame(rows, schema, orient="row")
        """Each service with its card, and whether that reads each measure."""
        self.measures_in_use: set[str] = set().union(*measures_by_card)


def _measures_table(orders: Sequence[Order], measures_in_use: set[str]) -> pl.DataFrame:
    """Each order's number, and a code for each of its measures. Equal measures have equal codes."""
    columns = {}
    for measure, measure_of in _MEASURES.items():
        codes = _codes(map(measure_of, orders)) if measure in measures_in_use else [0] * len(orders)
        columns[measure] = pl.Series(codes, dtype=pl.UInt32)
    return pl.DataFrame(columns).with_row_index("order_number")


def _codes(values: Iterable[Hashable]) -> list[int]:
    code_of: dict[Hashable, int] = {}
    return [code_of.setdefault(value, len(code_of)) for value in values]
