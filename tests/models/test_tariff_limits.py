"""Weight bands, minimum charges and volumetric weight in flows and imports, against brute force."""

import math
from dataclasses import replace
from datetime import date
from decimal import Decimal
from random import Random

import pytest

from freightplan.models import consolidation, flow
from freightplan.models.checker.volume_prices import Booked, VolumePricer
from freightplan.models.consolidation.search.in_parts import solve_in_parts
from freightplan.models.consolidation.search.whole_model import solve_whole
from freightplan.models.flow.network import Network
from freightplan.models.flow.optimiser import sweep
from freightplan.models.rating.tariffs import Tariff
from support.brute_flows import brute_force_frontier, flow_problem, least_charge, leg, product, random_tariff

DENSE = product("dense", weight_kg=Decimal(3), volume_cm3=Decimal(1000))
BULKY = product("bulky", weight_kg=Decimal(1), volume_cm3=Decimal(4000), units_per_pallet=Decimal(2))
UNWEIGHED = product("unweighed")
AMPLE_SECONDS = 60
EXACT_IMPORTS = consolidation.Settings(exact_rates=True)


def priced(origin, destination, hours, *tariffs):
    return replace(leg(origin, destination, 0, hours), tariffs=tariffs)


@pytest.mark.parametrize("seed", range(12))
def test_flows_agree_with_brute_force(seed):
    chance = Random(seed)
    services = [
        priced(origin, destination, chance.randint(1, 4), *(random_tariff(chance) for _ in range(chance.randint(1, 3))))
        for origin, destination in ["AC", "AC", "AB", "BC"]
    ]
    other_goods = chance.choice([BULKY, BULKY, UNWEIGHED])
    problem = flow_problem(services, (DENSE, 2, "A", "C"), (other_goods, 2, chance.choice("AB"), "C"))
    settings = flow.Settings(whole_units=True, exact_rates=True)

    result = flow.solve(problem, settings)

    assert flow.check(problem, settings, result) == []
    assert [(float(plan.cost), plan.unit_hours) for plan in result.plans] == brute_force_frontier(problem)
    assert result.complete


def test_with_too_many_paths_a_flow_still_finds_a_service_with_room(monkeypatch):
    van = priced("A", "B", 1, Tariff(rate=Decimal(1), max_kg=Decimal(3)))
    truck = priced("A", "B", 5, Tariff(rate=Decimal(1000)))
    monkeypatch.setattr(sweep, "MOST_LISTED_FOR_INTEGER", 0)
    network = Network(flow_problem([van, truck], (DENSE, 10, "A", "B")), whole_units=False, exact_rates=True)

    *_, outcome = sweep.sweep(network, flow.Settings(points=2))

    assert sum(outcome.solutions[0].flows.path_units.values()) == pytest.approx(10)
    assert outcome.status == "feasible"
    assert outcome.bound <= 1000


def test_a_band_that_cannot_bind_leaves_the_frontier_linear():
    services = [priced("A", "B", 5, Tariff(rate=Decimal(1), basis="kg", max_kg=Decimal(30))), leg("A", "B", 9, 1)]
    result = flow.solve(flow_problem(services, (DENSE, 10, "A", "B")), flow.Settings(exact_rates=True))
    assert (result.method, result.complete, len(result.plans)) == ("corners", True, 2)


def test_by_default_each_unit_pays_by_its_own_chargeable_weight_and_with_exact_rates_they_pool_it():
    by_kg = priced("A", "B", 1, Tariff(rate=Decimal(1), basis="kg", volumetric_divisor=Decimal(1000)))
    problem = flow_problem([by_kg], (DENSE, 1, "A", "B"), (BULKY, 1, "A", "B"))
    for exact_rates, cost in [(False, 3 + 4), (True, 1 + 4)]:
        settings = flow.Settings(exact_rates=exact_rates)
        result = flow.solve(problem, settings)
        assert (result.plans[0].cost, flow.check(problem, settings, result)) == (cost, [])


def one_lane_of_imports(tariffs, units):
    """One period, in which a plant needs these units from one supplier."""
    goods = list(dict.fromkeys(units))
    return consolidation.Problem(
        periods=(date(2026, 1, 1),),
        items=tuple(consolidation.Item(product=product) for product in goods),
        services=(consolidation.Service(period=0, origin="S", destination="M", lead=0, tariffs=tuple(tariffs)),),
        forecasts=tuple(
            consolidation.Forecast(location="M", product=unit.name, period=0, pallets=1 / float(unit.units_per_pallet))
            for unit in units
        ),
        supplies=tuple(consolidation.Supply(location="S", product=product.name) for product in goods),
    )


@pytest.mark.parametrize("seed", range(20))
def test_imports_under_one_rate_card_agree_with_brute_force(seed):
    """With one basis other than trips the cargo is one shipment, so fractions of a pallet gain nothing."""
    chance = Random(seed)
    tariffs = [random_tariff(chance) for _ in range(3)]
    basis = tariffs[0].basis
    tariffs = tariffs[:1] if basis == "trip" else [replace(tariff, basis=basis) for tariff in tariffs]
    tariffs[0] = replace(tariffs[0], max_kg=tariffs[0].max_kg or Decimal(12))
    units = [DENSE] * chance.randint(1, 2) + [BULKY] * chance.randint(0, 2)
    problem = one_lane_of_imports(tariffs, units)
    settings = consolidation.Settings(exact_rates=True, formulation=chance.choice(["tight", "plain"]))

    attempt = next(solve_whole(problem, settings, AMPLE_SECONDS))

    cost = float(attempt.plan.cost) if attempt.plan else math.inf
    assert cost == pytest.approx(least_charge(tariffs, units))
    assert consolidation.check(problem, settings, consolidation.Result(status="optimal", plan=attempt.plan)) == []


def network_of_imports(seed):
    """Two suppliers reach a plant directly or through a hub, over two periods."""
    chance = Random(seed)
    services = []
    for origin, destination in ["SH", "TH", "HM", "SM", "TM"]:
        tariffs = (random_tariff(chance), random_tariff(chance))
        for period in range(2):
            services.append(
                consolidation.Service(period=period, origin=origin, destination=destination, lead=0, tariffs=tariffs)
            )
    goods = [DENSE, BULKY, UNWEIGHED]
    return consolidation.Problem(
        periods=(date(2026, 1, 1), date(2026, 2, 1)),
        items=tuple(consolidation.Item(product=product, holding_cost=1, expedite_cost=60) for product in goods),
        services=tuple(services),
        forecasts=tuple(
            consolidation.Forecast(location="M", product=product.name, period=period, pallets=chance.randint(0, 5) / 2)
            for product in goods
            for period in range(2)
        ),
        supplies=tuple(
            consolidation.Supply(location=supplier, product=product.name)
            for supplier, product in zip("STS", goods, strict=True)
        ),
    )


@pytest.mark.parametrize("seed", range(3))
def test_the_tight_and_the_plain_import_model_agree_under_limits(seed):
    problem = network_of_imports(seed)
    tight = next(solve_whole(problem, EXACT_IMPORTS, AMPLE_SECONDS))
    plain = next(solve_whole(problem, replace(EXACT_IMPORTS, formulation="plain"), AMPLE_SECONDS))
    first_in_parts = next(solve_in_parts(problem, EXACT_IMPORTS, AMPLE_SECONDS))

    assert float(tight.plan.cost) == pytest.approx(float(plain.plan.cost), abs=0.05)
    assert float(tight.plan.cost) == pytest.approx(tight.bound, abs=0.05)
    for attempt in (tight, plain, first_in_parts):
        result = consolidation.Result(status="feasible", plan=attempt.plan)
        assert consolidation.check(problem, EXACT_IMPORTS, result) == []


@pytest.mark.parametrize(
    ("terms", "goods", "vehicles", "cost"),
    [
        ({"max_kg": 29}, DENSE, None, math.inf),
        ({"max_kg": 30}, DENSE, None, 7),
        ({"max_kg": 30}, UNWEIGHED, None, math.inf),
        ({"max_kg": 30, "volumetric_divisor": 1000}, BULKY, None, math.inf),
        ({"basis": "unit", "min_kg": 31}, DENSE, None, math.inf),
        ({"basis": "kg", "min_kg": 40}, DENSE, None, 280),
        ({"basis": "pallet", "minimum_charge": 99}, DENSE, None, 99),
        ({"basis": "trip", "pallets_per_trip": 10, "max_kg": 20}, DENSE, 1, math.inf),
        ({"basis": "trip", "pallets_per_trip": 10, "max_kg": 20}, DENSE, 2, 14),
    ],
)
def test_the_checkers_replay_each_limit_on_ten_units(terms, goods, vehicles, cost):
    tariff = Tariff(rate=7, **terms)
    assert VolumePricer([tariff], None, exact_rates=True).costs([Booked(tariff, {goods: 10}, vehicles)]) == [cost]


def test_the_checkers_refuse_a_shipment_that_is_split_between_two_bands():
    light = Tariff(rate=Decimal(1), max_kg=Decimal(10))
    heavy = Tariff(rate=Decimal(2), min_kg=Decimal(10))
    pricer = VolumePricer([light, heavy], None, exact_rates=True)
    assert pricer.splits_a_rate_card([Booked(light, {DENSE: 1}, None), Booked(heavy, {DENSE: 4}, None)])
    assert not pricer.splits_a_rate_card([Booked(heavy, {DENSE: 5}, None)])
