"""Surcharges, bases, commodities and zone legs in flows and imports, against worked figures and brute force."""

import math
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import product as combinations
from random import Random

import pytest

from freightplan.models import consolidation, flow
from freightplan.models.checker.volume_prices import Booked, VolumePricer
from freightplan.models.consolidation.search.whole_model import solve_whole
from freightplan.models.rating import Shipment, Tariff, quote
from freightplan.models.rating.tariffs import ANY_PLACE, Match
from freightplan.models.rating.volumes import RateFinder, ServiceRates
from freightplan.models.rating.volumes.bookings import bills_of
from freightplan.models.rating.volumes.caveats import left_out
from support.brute_flows import flow_problem, leg, product

CRATE = product("crate", weight_kg=Decimal(100), volume_cm3=Decimal(500_000), units_per_pallet=Decimal(2))
DRUM = product("drum", weight_kg=Decimal(400), volume_cm3=Decimal(200_000), commodity="chemicals")
UNMEASURED = product("unmeasured")
KM = Decimal("160.9344")
AT_ORIGIN = Match(destination_width=ANY_PLACE)
AT_DESTINATION = Match(origin_width=ANY_PLACE)
ANYWHERE = Match(ANY_PLACE, ANY_PLACE)


def row(rate, basis="shipment", charge="freight", **terms):
    exact_terms = {name: Decimal(value) if type(value) is int else value for name, value in terms.items()}
    return Tariff(rate=Decimal(rate), basis=basis, charge=charge, **exact_terms)


BY_UNIT = row(10, "unit")
TRUCK = row(100, "trip", pallets_per_trip=4, equipment="40'HC")
FUEL = row(10, "percent", "fuel")


def least_cost_as_one_booking(tariffs, units, km=KM, exact_rates=False):
    """The engine's price, on which the checker must agree."""
    costs = [math.inf]
    for rate in RateFinder(units, exact_rates).rates_of(tariffs, km):
        if all(map(rate.takes, units)):
            (bill,) = bills_of([(rate, units)], vehicle_noise=1e-9)
            checked = VolumePricer(tariffs, km, exact_rates).costs([Booked(rate.tariff, units, bill.vehicles)])
            assert checked == [pytest.approx(bill.cost)]
            costs.append(bill.cost)
    return min(costs)


@pytest.mark.parametrize(
    ("tariffs", "cost"),
    [
        ([row("0.45359237", "lb")], 1000),
        ([row("45.359237", "cwt", exchange_rate=2)], 2000),
        ([row(30, "tonne", kg_per_cbm=300)], 45),
        ([row(3, "kg", per=100, min_kg_per_pallet=400)], 60),
        ([row(7, "cbm")], 35),
        ([row(7, "wm")], 35),
        ([row(2, "mile", base_charge=5, included=40)], 125),
        ([row(1, "km", max_km=100), row(2, "km", min_km=100)], 321.8688),
        ([row(8, "pallet", max_pallets=2), row(5, "pallet", min_pallets=3)], 40),
        ([row(1, "kg", minimum_charge=5000, round_kg=300), row("0.5", "kg", min_kg=500)], 1000),
        ([row(10, "unit", base_charge=20), FUEL], 132),
        ([BY_UNIT, FUEL, row(25, charge="docs"), row("0.01", "kg", "security", minimum_charge=99)], 145),
        ([BY_UNIT, row(50, "trip", "toll")], 100),
        ([TRUCK, FUEL, row(5, "trip", "toll"), row(1, "pallet", "wrap"), row(9, "wm", "lcl")], 235),
        ([TRUCK, row(5, "trip", "thc"), row(7, "trip", "thc", equipment="40 hc")], 214),
        ([TRUCK, row(7, "trip", "thc", equipment="20GP")], 200),
        ([row(100, "trip", pallets_per_trip=9, kg_per_trip=300)], 400),
        ([row(100, "trip", cbm_per_trip=2)], 300),
        ([row(200), FUEL, row(2, "unit", "labels")], 240),
        ([BY_UNIT, row(3, charge="thc", match=AT_ORIGIN), row(4, charge="THC", match=AT_DESTINATION)], 107),
        ([BY_UNIT, row(3, charge="thc", match=ANYWHERE), row(9, charge="thc"), row(8, charge="thc")], 108),
        ([BY_UNIT, row(3, charge="docs", max_kg=50), row(6, charge="docs", min_kg=50)], 106),
        ([BY_UNIT, row(1, "unit", match=Match(destination_width=5))], 100),
        ([BY_UNIT, row(1, "unit", commodity="chemicals"), row(9, charge="dg", commodity="chemicals")], 100),
        ([BY_UNIT, replace(FUEL, exchange_rate=None)], 110),
        ([BY_UNIT, row(1, charge="docs"), row(1, charge="docs", match=ANYWHERE, exchange_rate=None)], 101),
    ],
)
def test_ten_crates_of_a_tonne_and_five_cubic_metres_cost_what_was_worked_out(tariffs, cost):
    assert least_cost_as_one_booking(tariffs, {CRATE: 10}) == pytest.approx(cost)


@pytest.mark.parametrize(
    ("tariffs", "reason"),
    [
        ([BY_UNIT, row(1, "kg", "security")], "'security' cannot be worked out without a weight"),
        ([BY_UNIT, row(1, "cbm", "lcl")], "without a volume"),
        ([BY_UNIT, row(1, "km", "toll")], "without a distance"),
        ([BY_UNIT, row(1, charge="docs", exchange_rate=None)], "has no exchange rate"),
        ([BY_UNIT, row(1, charge="docs"), row(0, charge="docs", match=ANYWHERE, is_rejected=True)], "was rejected"),
        ([BY_UNIT, TRUCK, row(1, "trip", "toll", exchange_rate=None)], "has no exchange rate"),
        ([row(1, exchange_rate=None), row(1, match=Match(origin_width=5))], "add the exchange rate"),
        ([row(1, commodity="chemicals")], "other commodities"),
        ([row(1, "trip", cbm_per_trip=9)], "without a volume"),
    ],
)
def test_what_cannot_be_worked_out_withholds_the_service(tariffs, reason):
    assert least_cost_as_one_booking(tariffs, {UNMEASURED: 1}, km=None) == math.inf
    assert VolumePricer(tariffs, None, False).costs([Booked(tariffs[0], {UNMEASURED: 1}, 1)]) == [math.inf]
    assert reason in ServiceRates(tariffs, None, False).why_no_rate(UNMEASURED)


def test_exact_rates_keep_the_minimum_of_freight_under_its_percent_and_warn_of_a_surcharge_s():
    tariffs = [row(1, "kg", minimum_charge=2000), FUEL]
    assert least_cost_as_one_booking(tariffs, {CRATE: 10}, exact_rates=True) == pytest.approx(2200)
    assert left_out([tariffs], exact_rates=True) is None
    assert "minimum charges of surcharges" in left_out([[row(1, "kg", "fuel", minimum_charge=9)]], exact_rates=True)


def random_tariffs(chance):
    """Freight of two bases, with surcharges whose price has no minimum, band or rounding."""
    freight = [
        row(chance.randint(40, 90), "trip", pallets_per_trip=3, kg_per_trip=chance.choice([None, 500]), equipment="A"),
        row(chance.randint(10, 60), chance.choice(["unit", "pallet", "wm", "tonne", "shipment"])),
        row(chance.randint(10, 90), "pallet", commodity="chemicals", base_charge=10),
    ]
    surcharges = [
        row(
            chance.randint(1, 30),
            chance.choice(bases),
            name,
            commodity=chance.choice([None, "chemicals"]),
            equipment=chance.choice([None, None, "A"]),
            match=chance.choice([ANYWHERE, AT_ORIGIN, AT_DESTINATION]),
        )
        for name, bases in [("a", ["percent"]), ("b", ["trip"]), ("c", ["shipment", "mile"]), ("d", ["cbm", "unit"])]
        for _ in range(chance.randint(0, 2))
    ]
    return (*freight[: chance.choice([2, 2, 3])], *surcharges)


@pytest.mark.parametrize("seed", range(40))
def test_whole_pallets_of_one_product_cost_what_the_engine_quotes_for_a_shipment(seed):
    tariffs = random_tariffs(Random(seed))
    shipment = Shipment(
        units=5, pallets=5, weight_kg=Decimal(2000), volume_cm3=Decimal(10**6), commodities=("chemicals",)
    )
    quoted = quote(tariffs, shipment, km=KM)
    assert least_cost_as_one_booking(tariffs, {DRUM: 5}) == pytest.approx(float(quoted.cost), abs=0.03)


def cheapest_by_brute_force(tariffs, units, exact_rates):
    """Puts each unit under each freight tariff, in one of two bookings, with any number of vehicles."""
    pricer = VolumePricer(tariffs, KM, exact_rates)
    freight = [tariff for tariff in tariffs if tariff.is_freight]
    slots = [(tariff, number) for tariff in freight for number in range(2)]
    loadings = set()
    for choice in combinations(slots, repeat=len(units)):
        loads = [
            (slot[0], tuple(unit for unit, its in zip(units, choice, strict=True) if its == slot)) for slot in slots
        ]
        loadings.add(tuple(load for load in loads if load[1]))

    def with_fewest_vehicles(tariff, load):
        options = [Booked(tariff, {unit: load.count(unit) for unit in load}, vehicles) for vehicles in (1, 2, 3)]
        return next((option for option in options if pricer.costs([option]) != [math.inf]), options[0])

    booked = {load: with_fewest_vehicles(*load) for load in set().union(*loadings)}
    return min(sum(pricer.costs([booked[load] for load in loading])) for loading in loadings)


def imports_of(services, needs, supplies):
    goods = {item for item, _, _ in needs}
    return consolidation.Problem(
        periods=(date(2026, 1, 1),),
        items=tuple(consolidation.Item(product=item) for item in goods),
        services=tuple(services),
        forecasts=tuple(
            consolidation.Forecast(location=plant, product=item.name, period=0, pallets=pallets)
            for item, plant, pallets in needs
        ),
        supplies=tuple(consolidation.Supply(location=place, product=item.name) for item, place in supplies),
    )


def import_leg(origin, destination, *tariffs, **terms):
    return consolidation.Service(period=0, origin=origin, destination=destination, lead=0, tariffs=tariffs, **terms)


def checked_import_cost(problem, **settings):
    settings = consolidation.Settings(single_outlet=False, **settings)
    attempt = next(solve_whole(problem, settings, 60))
    assert consolidation.check(problem, settings, consolidation.Result(status="optimal", plan=attempt.plan)) == []
    assert attempt.bound == pytest.approx(float(attempt.plan.cost), abs=0.05)
    return float(attempt.plan.cost)


@pytest.mark.parametrize("seed", range(8))
def test_flows_and_imports_agree_with_brute_force(seed):
    tariffs = random_tariffs(Random(seed))
    exact_rates = seed % 2 == 1
    least = cheapest_by_brute_force(tariffs, [CRATE, CRATE, DRUM], exact_rates)

    service = replace(leg("S", "M", 0, 1), tariffs=tariffs, km=KM)
    problem = flow_problem([service], (CRATE, 2, "S", "M"), (DRUM, 1, "S", "M"))
    settings = flow.Settings(whole_units=True, exact_rates=exact_rates)
    result = flow.solve(problem, settings)
    assert flow.check(problem, settings, result) == []
    assert float(result.plans[0].cost) == pytest.approx(least, abs=0.006)

    imports = imports_of(
        [import_leg("S", "M", *tariffs, km=KM)], [(CRATE, "M", 1), (DRUM, "M", 1)], [(CRATE, "S"), (DRUM, "S")]
    )
    assert checked_import_cost(imports, exact_rates=exact_rates) <= least + 0.006  # Imports may divide a unit.


def test_a_fee_is_paid_once_on_a_service_that_is_used_under_two_tariffs():
    service = import_leg("S", "M", TRUCK, row(40, "pallet"), row(50, charge="docs"))
    assert checked_import_cost(imports_of([service], [(DRUM, "M", 9)], [(DRUM, "S")])) == 200 + 40 + 50


@pytest.mark.parametrize(("flag", "place"), [("own_origin_only", 1), ("own_destination_only", 0)])
def test_no_goods_go_by_way_of_another_customer(flag, place):
    lanes = [("A", "B", 1), ("B", "C", 1), ("A", "C", 9)]
    orders = [("A", "C"), ("A", "B"), ("B", "C")]
    services = [leg(origin, destination, rate, 1) for origin, destination, rate in lanes]
    open_problem = flow_problem(services, *((DRUM, 1, *ends) for ends in orders))
    services[place] = replace(services[place], **{flag: True})
    problem = replace(open_problem, services=tuple(services))
    assert flow.solve(problem).plans[0].cost == 11
    assert "another customer" in flow.check(problem, flow.Settings(), flow.solve(open_problem))[0]

    legs = [import_leg(origin, destination, row(rate, "pallet")) for origin, destination, rate in lanes]
    legs[place] = replace(legs[place], **{flag: True})
    other = replace(DRUM, name="other")
    imports = imports_of(legs, [(DRUM, "C", 1), (DRUM, "B", 1), (other, "C", 1)], [(DRUM, "A"), (other, "B")])
    assert checked_import_cost(imports) == 11
