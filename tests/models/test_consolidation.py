"""The tight consolidation model against the plain one, and against plans worked out on paper.

S and T are suppliers, H and J are hubs, M and N are plants, and A and B are products.
"""

import math
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import product as all_pairs
from random import Random

import pytest

from freightplan.models.consolidation import (
    Facility,
    Forecast,
    Item,
    Problem,
    Product,
    Result,
    Service,
    Settings,
    Stock,
    Supply,
    check,
    solve,
)
from freightplan.models.consolidation.search.in_parts import solve_in_parts
from freightplan.models.consolidation.search.whole_model import solve_whole
from freightplan.models.consolidation.shortage import find_shortage
from freightplan.models.rating.tariffs import Tariff
from support.time_limits import with_enough_time

MONTHS = tuple(date(2026, month, 1) for month in range(1, 5))
EVERY_PERIOD = range(len(MONTHS))
AMPLE_SECONDS = 60


def per(basis, rate):
    return Tariff(basis=basis, rate=Decimal(rate))


def per_trip(rate, pallets):
    return Tariff(basis="trip", rate=Decimal(rate), pallets_per_trip=Decimal(pallets))


def lane(origin, destination, *tariffs, lead=0, periods=EVERY_PERIOD):
    """The same service in each of the periods."""
    return tuple(
        Service(period=period, origin=origin, destination=destination, lead=lead, tariffs=tariffs) for period in periods
    )


def item(name, holding_cost=1, expedite_cost=None, **sizes):
    return Item(product=Product(name=name, **sizes), holding_cost=holding_cost, expedite_cost=expedite_cost)


def demand(product, pallets_by_period, plant="M", outlook=None):
    return tuple(
        Forecast(location=plant, product=product, period=period, pallets=pallets, outlook=outlook)
        for period, pallets in enumerate(pallets_by_period)
    )


def supply(location, product, pallets_total=math.inf):
    return Supply(location=location, product=product, pallets_total=pallets_total)


def solved(problem, **settings):
    """The result, which must have a plan that passes the checker."""
    result = solve(problem, Settings(**settings))
    assert result.plan, result.reason
    assert check(problem, Settings(**settings), result) == []
    return result


def without_shortage(problem, settings):
    return next(find_shortage(problem, settings, AMPLE_SECONDS)).feasible_problem


def two_suppliers():
    """Two suppliers send 5 pallets each through a hub, from which a container of 10 takes one period."""
    return Problem(
        periods=MONTHS,
        items=(item("A"), item("B")),
        services=(
            *lane("S", "H", per("pallet", 1)),
            *lane("T", "H", per("pallet", 1)),
            *lane("H", "M", per_trip(100, pallets=10), lead=1),
        ),
        forecasts=demand("A", [0, 5]) + demand("B", [0, 5]),
        supplies=(supply("S", "A"), supply("T", "B")),
        facilities=(Facility(location="H", fixed_cost=7),),
    )


def random_services(random):
    """Most lanes from suppliers to hubs to plants, and some that skip a stage or stay within one."""
    pairs = [*all_pairs("ST", "HJ"), *all_pairs("HJ", "MN"), "HJ", "JH", "SM", "MN", "TS"]
    services = ()
    for origin, destination in pairs:
        if random.random() >= 0.7:
            continue
        all_tariffs = [
            per_trip(random.randint(20, 90), pallets=random.choice([4, 7, 10])),
            per(random.choice(["pallet", "unit", "kg"]), random.randint(5, 14)),
            per("shipment", 150),
        ]
        tariffs = random.sample(all_tariffs, random.randint(1, 2))
        lead = random.choice([0, 0, 1])
        first_period = random.randint(0, 1)
        services += lane(origin, destination, *tariffs, lead=lead, periods=EVERY_PERIOD[first_period:])
    return services


def random_forecasts(random, outlooks):
    """Whole and half pallets, in every period but the first."""
    forecasts = ()
    for product, plant in [("A", "M"), ("A", "N"), ("B", "M")]:
        for outlook in outlooks or [None]:
            later_pallets = [random.randint(0, 18) / 2 for _ in EVERY_PERIOD[1:]]
            forecasts += demand(product, [0, *later_pallets], plant, outlook)
    return forecasts


def random_hub(random, location):
    fixed_cost = random.randint(0, 40)
    pallets_per_period = random.randint(8, 25)
    return Facility(location=location, fixed_cost=fixed_cost, pallets_per_period=pallets_per_period, pallets_total=45)


def random_problem(seed):
    """Two plants, two suppliers of one product, lead times that differ, cargo in transit, and now and then outlooks."""
    random = Random(seed)
    services = random_services(random)
    outlooks = {"low": 0.6, "high": 0.4} if seed % 3 == 0 else {}
    sizes = {"units_per_pallet": Decimal(2), "weight_kg": Decimal("0.4")}
    return Problem(
        periods=MONTHS,
        services=services,
        items=(
            item("A", holding_cost=random.randint(1, 6), expedite_cost=70),
            item("B", holding_cost=random.randint(1, 6), expedite_cost=random.choice([90, None]), **sizes),
        ),
        forecasts=random_forecasts(random, outlooks),
        supplies=(supply("S", "A", pallets_total=random.randint(5, 30)), supply("T", "A"), supply("T", "B")),
        facilities=(random_hub(random, "H"), random_hub(random, "J")),
        stock=(
            Stock(location="M", product="A", pallets=3, period=random.randint(0, 2)),
            Stock(location="H", product="A", pallets=random.randint(0, 6), period=1),
        ),
        outlooks=outlooks,
    )


@pytest.mark.parametrize("seed", range(16))
def test_the_tight_and_the_plain_model_have_the_same_optimum(seed):
    settings = Settings(formulation="tight", single_outlet=seed % 2 == 0)
    problem = without_shortage(random_problem(seed), settings)
    tight = next(solve_whole(problem, settings, AMPLE_SECONDS))
    plain = next(solve_whole(problem, replace(settings, formulation="plain"), AMPLE_SECONDS))

    assert tight.proven and plain.proven
    plain_cost = pytest.approx(float(plain.plan.cost), abs=0.05)
    assert float(tight.plan.cost) == plain_cost
    assert tight.bound == plain_cost
    for attempt in (tight, plain):
        assert check(problem, settings, Result(status="optimal", plan=attempt.plan)) == []


def test_solving_in_parts_gives_sound_plans_that_improve_toward_the_optimum():
    problem = without_shortage(random_problem(1), Settings())
    plans = with_enough_time(
        lambda seconds: [attempt.plan for attempt in solve_in_parts(problem, Settings(), seconds)],
        seconds=2,
        has_got_far_enough=bool,
    )

    for plan in plans:
        assert check(problem, Settings(), Result(status="feasible", plan=plan)) == []
    optimum = solved(problem).plan.cost
    assert plans[0].cost >= plans[-1].cost >= optimum - Decimal("0.05")


def test_scip_finds_the_same_optimum():
    assert solved(two_suppliers(), solver="SCIP").plan.cost == 117


def test_sharing_a_container_saves_one_against_the_baseline_which_pays_the_centre_once():
    result = solved(two_suppliers())
    assert (result.plan.cost, result.status, result.bound) == (117, "optimal", 117)
    assert result.baseline == {"transport": 210, "facilities": 7, "holding": 0, "expediting": 0}


def test_planning_for_the_outlooks_is_worth_what_the_newsvendor_gains():
    problem = Problem(
        periods=MONTHS,
        items=(item("A", holding_cost=2, expedite_cost=50),),
        services=lane("S", "M", per("pallet", 10)),
        forecasts=demand("A", [0, 0, 0, 10], outlook="low") + demand("A", [0, 0, 0, 20], outlook="high"),
        supplies=(supply("S", "A"),),
        outlooks={"low": 0.5, "high": 0.5},
    )
    result = solved(problem)
    assert result.plan.cost == 200 + 10  # It ships 20, and holds 10 half of the time.
    assert result.mean_plan_cost == 150 + 5 + 125  # It ships 15, and either holds 5 or expedites 5.


SMALL_SUPPLY = {"supplies": (supply("S", "A", pallets_total=2), supply("T", "B"))}
SMALL_HUB = {"facilities": (Facility(location="H", pallets_per_period=9),)}
DEMAND_AT_ONCE = {"forecasts": demand("A", [4])}
NO_SUPPLIER = {"supplies": (supply("T", "B"),)}
TWO_PLANTS_IN_ONE_PERIOD = {
    "services": lane("S", "M", per("pallet", 1), periods=[1]) + lane("S", "N", per("pallet", 1), periods=[1]),
    "forecasts": demand("A", [0, 5]) + demand("A", [0, 2], plant="N"),
}


@pytest.mark.parametrize(
    ("change", "period", "pallets", "limit"),
    [
        (SMALL_SUPPLY, 1, 3, "S supplies only 2"),
        (SMALL_HUB, 1, 1, "H passes only 9 (pallets_per_period)"),
        (DEMAND_AT_ONCE, 0, 4, "nothing arrive before the period from 2026-02-01"),
        (NO_SUPPLIER, 1, 5, "no location supplies it"),
        (TWO_PLANTS_IN_ONE_PERIOD, 1, 2, "single_outlet"),
    ],
)
def test_a_forecast_that_cannot_be_met_names_its_period_and_the_limit(change, period, pallets, limit):
    [(unmet, reason)] = solved(replace(two_suppliers(), **change)).unmet
    assert (unmet.period, unmet.pallets) == (period, pytest.approx(pallets))
    assert limit in reason


def test_of_equal_shortages_the_one_that_leaves_the_cheapest_plan_is_taken():
    problem = Problem(
        periods=MONTHS,
        items=(item("A"),),
        services=lane("S", "M", per("pallet", 100)) + lane("S", "N", per("pallet", 1)),
        forecasts=demand("A", [10], plant="M") + demand("A", [10], plant="N"),
        supplies=(supply("S", "A", pallets_total=10),),
    )
    result = solved(problem)
    unmet, _ = result.unmet[0]
    assert (result.plan.cost, result.status, unmet.location) == (10, "optimal", "M")


def test_cargo_in_transit_pays_its_remaining_legs_and_what_has_no_way_is_listed():
    at_the_hub = Stock(location="H", product="A", pallets=6)
    off_the_network = Stock(location="nowhere", product="A", pallets=2)
    result = solved(replace(two_suppliers(), stock=(at_the_hub, off_the_network), forecasts=demand("A", [0, 5])))
    assert result.plan.cost == 100 + 7 + 3  # It pays the container and the hub, and holds one pallet for three periods.
    assert result.stranded == (off_the_network,)


def test_the_checker_finds_tampered_plans():
    problem = two_suppliers()
    result = solved(problem)
    plan = result.plan
    container = next(booking for booking in plan.bookings if booking.vehicles)
    other_bookings = [booking for booking in plan.bookings if booking is not container]
    tampered_plans = [
        replace(plan, bookings=other_bookings),
        replace(plan, bookings=[*other_bookings, replace(container, vehicles=0)]),
        replace(plan, sourced={}),
        replace(plan, costs=plan.costs | {(0, "facilities"): Decimal(0)}),
        replace(plan, levels=[replace(level, closing=level.closing + 1) for level in plan.levels]),
    ]
    for tampered in tampered_plans:
        assert check(problem, Settings(), replace(result, plan=tampered))


def test_the_checker_finds_a_facility_over_its_total():
    result = solved(two_suppliers())
    smaller_hub = Facility(location="H", fixed_cost=7, pallets_total=9)
    assert check(replace(two_suppliers(), facilities=(smaller_hub,)), Settings(), result) == ["H is over its limit"]
