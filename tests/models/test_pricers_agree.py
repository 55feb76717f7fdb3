"""The plain engine, the compiled engine, the checkers' pricer and brute force give one price for any rate card."""

from collections import Counter
from dataclasses import replace
from decimal import Decimal
from random import Random

import numpy as np
import pytest

from freightplan.models.checker.row_prices import measures_read
from freightplan.models.checker.shipment_prices import shipment_cents
from freightplan.models.rating import Cartons, Shipment, Tariff, compiled, quote
from freightplan.models.rating.cards import rounding_of
from freightplan.models.rating.tariffs import ANY_PLACE, Match
from support.brute_prices import brute_cents
from support.random_tariffs import POUND, random_card, random_shipment

SEEDS = range(1000)


def compiled_prices(cards, shipments):
    """The cents of each card for the shipment in the same place, and the sum of its lines. Both are None for none."""
    roundings = sorted({rounding_of(tariff) for tariffs, _ in cards for tariff in tariffs if tariff.round_cm})
    places = np.arange(len(cards))
    pairs = (compiled.card_table(cards), places, compiled.shipment_table(shipments, roundings), places)
    lines = compiled.invoices(*pairs)
    sums = Counter()
    for invoice, cents in zip(lines.invoice.tolist(), lines.cents.tolist(), strict=True):
        sums[invoice] += cents
    prices = compiled.prices(*pairs).tolist()
    return [(None if cents < 0 else cents, sums.get(place)) for place, cents in enumerate(prices)]


def disagreements(seeds):
    """The seeds on which the pricers differ, with their prices, and a count of the kinds of invoice that were met."""
    cards = [random_card(Random(f"card {seed}")) for seed in seeds]
    shipments = [random_shipment(Random(f"shipment {seed}")) for seed in seeds]
    differing = {}
    met = Counter()
    cases = zip(seeds, cards, shipments, compiled_prices(cards, shipments), strict=True)
    for seed, (tariffs, km), shipment, (compiled_cents, compiled_lines) in cases:
        quoted = quote(tariffs, shipment, km)
        prices = {
            "brute force": brute_cents(tariffs, shipment, km),
            "checker": shipment_cents(tariffs, shipment, km),
            "plain": None if quoted.reason else quoted.cost * 100,
            "plain lines": None if quoted.reason else sum(charge.amount for charge in quoted.charges) * 100,
            "compiled": compiled_cents,
            "compiled lines": compiled_lines,
        }
        if len(set(prices.values())) > 1:
            differing[seed] = prices
        names = Counter(charge.tariff.charge.lower() for charge in quoted.charges)
        met.update({charge.tariff.basis for charge in quoted.charges})
        met.update({"no price": not names, "mix": names["freight"] > 1, "paid twice": names["thc"] > 1})
    return differing, met


def test_all_pricers_agree_on_random_cards_and_their_lines_add_up():
    differing, met = disagreements(SEEDS)
    assert differing == {}
    assert len(met) == 13 + 3, "every basis, and the three kinds of invoice"
    assert min(met.values()) >= 20


def test_a_price_depends_only_on_the_measures_that_the_checker_says_its_card_reads():
    fields = {
        "units": ["units"],
        "pallets": ["pallets"],
        "weight": ["weight_kg"],
        "volume": ["volume_cm3", "volume_is_partial", "cartons"],
        "commodities": ["commodities"],
    }
    for seed in range(1000):
        random = Random(seed)
        tariffs, km = random_card(random)
        tariffs = tariffs[:2]
        shipment = random_shipment(random)
        read = [field for tariff in tariffs for measure in measures_read(tariff) for field in fields[measure]]
        alike = replace(random_shipment(random), **{field: getattr(shipment, field) for field in read})
        assert shipment_cents(tariffs, alike, km) == shipment_cents(tariffs, shipment, km), seed


@pytest.mark.parametrize(
    ("terms", "shipment", "cents"),
    [
        ({"basis": "cwt", "rate": "12.34"}, Shipment(weight_kg=44_000 * POUND), 542_960),
        ({"basis": "lb", "rate": "1.5", "round_kg": POUND}, Shipment(weight_kg=7 * POUND), 1050),
        # A third of a kg at 0.015 is exactly half a cent, although no decimal is a third.
        (
            {"basis": "kg", "rate": "0.015", "volumetric_divisor": 6000},
            Shipment(weight_kg=Decimal(0), volume_cm3=Decimal(2000)),
            1,
        ),
    ],
)
def test_the_checkers_divisions_lose_nothing(terms, shipment, cents):
    tariff = Tariff(**{field: value if field == "basis" else Decimal(value) for field, value in terms.items()})
    assert shipment_cents([tariff], shipment, None) == cents


@pytest.mark.parametrize(
    "rates_by_pallets",
    [
        {10: 1800, 21: 3000, 23: 3100, 26: 3500},
        {10: 1000, 20: 2000, 30: 3000, 40: 4000},
        {10: 1001, 21: 2101, 23: 2302, 26: 2600},
    ],
)
def test_the_checker_finds_the_best_mix_for_thousands_of_pallets(rates_by_pallets):
    """With fuel of 10%, every price is whole, so the answer is that of a knapsack."""
    pallets = 5001
    least = [0]
    for carried in range(1, pallets + 1):
        least.append(min(rate + least[max(0, carried - size)] for size, rate in rates_by_pallets.items()))
    tariffs = [
        Tariff(rate=Decimal(rate), basis="trip", equipment=f"box {size}", pallets_per_trip=Decimal(size))
        for size, rate in rates_by_pallets.items()
    ]
    tariffs.append(Tariff(charge="fuel", rate=Decimal(10), basis="percent"))
    tariffs.append(Tariff(charge="documents", rate=Decimal(45)))
    assert shipment_cents(tariffs, Shipment(pallets=pallets), None) == least[pallets] * 110 + 4500


def test_a_percent_on_one_equipment_does_not_excuse_another_from_handling_at_the_origin():
    """The small box pays at the destination, and so also the 500 at the origin, for which a percent cannot stand in."""
    at_origin = Match(destination_width=ANY_PLACE)
    tariffs = [
        Tariff(rate=Decimal(1000), basis="trip", equipment="20GP", pallets_per_trip=Decimal(10)),
        Tariff(rate=Decimal(1900), basis="trip", equipment="40HC", pallets_per_trip=Decimal(20)),
        Tariff(charge="THC", rate=Decimal(10), equipment="20GP", match=Match(origin_width=ANY_PLACE)),
        Tariff(charge="THC", rate=Decimal(500), match=at_origin),
        Tariff(charge="THC", rate=Decimal(1), basis="percent", match=at_origin),
    ]
    for pricer in (brute_cents, shipment_cents):
        assert pricer(tariffs, Shipment(pallets=30), None) == (1000 + 1900 + 10 + 500) * 100
    assert quote(tariffs, Shipment(pallets=30)).cost == 1000 + 1900 + 10 + 500


def test_a_flat_surcharge_does_not_make_the_search_of_mixes_endless():
    rates_by_pallets = {10: 1001, 21: 2101, 23: 2302, 26: 2600}
    tariffs = [
        Tariff(rate=Decimal(rate), basis="trip", equipment=f"box {size}", pallets_per_trip=Decimal(size))
        for size, rate in rates_by_pallets.items()
    ]
    tariffs.append(Tariff(charge="documents", rate=Decimal(250)))
    shipment = Shipment(pallets=1601)
    assert quote(tariffs, shipment).cost * 100 == shipment_cents(tariffs, shipment, None)


def test_a_rounding_is_the_same_however_many_zeros_it_is_written_with():
    cartons = (Cartons(Decimal(1), Decimal(99), Decimal(99), Decimal(99)),)
    shipment = Shipment(volume_cm3=Decimal(99**3), cartons=cartons)
    for step in ("2.5", "2.50"):
        assert quote([Tariff(rate=Decimal(70), basis="cbm", round_cm=Decimal(step))], shipment).cost == 70
