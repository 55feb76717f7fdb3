"""The tight consolidation model against the plain one, and against plans worked out on paper."""

import random
from dataclasses import replace
from datetime import date
from decimal import Decimal as D

import pytest

from freightplan.models import consolidation as c
from freightplan.models.consolidation import search, shortage
from freightplan.models.rating.tariffs import Tariff

MONTHS = tuple(date(2026, month, 1) for month in range(1, 5))


def lane(origin, destination, *offers, lead=0, periods=range(4)):
    tariffs = tuple(
        Tariff(basis=basis, rate=D(rate), pallets_per_trip=size and D(size)) for basis, rate, size in offers
    )
    return [c.Service(period=t, origin=origin, destination=destination, lead=lead, tariffs=tariffs) for t in periods]


def item(name, holding=1, expedite=None, **more):
    return c.Item(product=c.Product(name=name, **more), holding_cost=holding, expedite_cost=expedite)


def wanted(product, *pallets, plant="M", outlook=None):
    return [
        c.Forecast(location=plant, product=product, period=t, pallets=n, outlook=outlook) for t, n in enumerate(pallets)
    ]


def problem(items, services, forecasts, supplies, **more):
    own = tuple(c.Supply(location=at, product=of, pallets_total=(*most, float("inf"))[0]) for at, of, *most in supplies)
    return c.Problem(
        periods=MONTHS, items=tuple(items), services=tuple(services), forecasts=tuple(forecasts), supplies=own, **more
    )


def solved(case, **settings):
    result = c.solve(case, c.Settings(**settings))
    assert result.plan, result.reason
    assert c.check(case, c.Settings(**settings), result) == []
    return result


def random_problem(seed):
    """Two plants, two suppliers of one product, lead times that differ, cargo in transit, and now and then outlooks."""
    r, services = random.Random(seed), []
    pairs = [(s, h) for s in "ST" for h in "HJ"] + [(h, m) for h in "HJ" for m in "MN"] + ["HJ", "JH", "SM", "MN", "TS"]
    for origin, destination in (pair for pair in pairs if r.random() < 0.7):
        offers = [
            ("trip", r.randint(20, 90), r.choice([4, 7, 10])),
            (r.choice(["pallet", "unit", "kg"]), r.randint(5, 14), None),
            ("shipment", 150, None),
        ]
        services += lane(
            origin,
            destination,
            *r.sample(offers, r.randint(1, 2)),
            lead=r.choice([0, 0, 1]),
            periods=range(r.randint(0, 1), 4),
        )
    outlooks = {"low": 0.6, "high": 0.4} if seed % 3 == 0 else {}
    demands = [("A", "M"), ("A", "N"), ("B", "M")]
    return problem(
        [
            item("A", r.randint(1, 6), 70),
            item("B", r.randint(1, 6), r.choice([90, None]), units_per_pallet=D(2), weight_kg=D("0.4")),
        ],
        services,
        [
            f
            for p, m in demands
            for o in outlooks or [None]
            for f in wanted(p, 0, *(r.randint(0, 18) / 2 for _ in range(3)), plant=m, outlook=o)
        ],
        [("S", "A", r.randint(5, 30)), ("T", "A"), ("T", "B")],
        facilities=tuple(
            c.Facility(location=h, fixed_cost=r.randint(0, 40), pallets_per_period=r.randint(8, 25), pallets_total=45)
            for h in "HJ"
        ),
        stock=(
            c.Stock(location="M", product="A", pallets=3, period=r.randint(0, 2)),
            c.Stock(location="H", product="A", pallets=r.randint(0, 6), period=1),
        ),
        outlooks=outlooks,
    )


def test_the_tight_and_the_plain_model_have_the_same_optimum():
    for seed in range(16):
        case, single = random_problem(seed), seed % 2 == 0
        case = next(shortage.shortage(case, c.Settings(single_outlet=single), 60))[0]
        settings = [c.Settings(formulation=kind, single_outlet=single) for kind in ("tight", "plain")]
        tight, plain = (next(search.whole(case, own, 60)) for own in settings)
        assert tight.proven and plain.proven
        assert float(tight.plan.cost) == pytest.approx(float(plain.plan.cost), abs=0.05) == tight.bound
        for attempt in (tight, plain):
            assert c.check(case, settings[0], c.Result(status="optimal", plan=attempt.plan)) == []


def test_solving_in_parts_gives_sound_plans_and_scip_agrees():
    case = next(shortage.shortage(random_problem(1), c.Settings(), 60))[0]
    plans = [attempt.plan for attempt in search.in_parts(case, c.Settings(), 2)]
    assert [c.check(case, c.Settings(), c.Result(status="feasible", plan=plan)) for plan in plans] == [[]] * len(plans)
    best = solved(case).plan.cost
    assert plans[0].cost >= plans[-1].cost >= best - D("0.05")
    assert solved(two_suppliers(), solver="SCIP").plan.cost == 117


def two_suppliers():
    services = [
        *lane("S", "H", ("pallet", 1, None)),
        *lane("T", "H", ("pallet", 1, None)),
        *lane("H", "M", ("trip", 100, 10), lead=1),
    ]
    forecasts = [*wanted("A", 0, 5), *wanted("B", 0, 5)]
    return problem(
        [item("A"), item("B")], services, forecasts, ["SA", "TB"], facilities=(c.Facility(location="H", fixed_cost=7),)
    )


def test_sharing_a_container_saves_one_against_the_baseline_which_pays_the_centre_once():
    result = solved(two_suppliers())
    assert (result.plan.cost, result.status, result.bound) == (117, "optimal", 117)
    assert result.baseline == {"transport": 210, "facilities": 7, "holding": 0, "expediting": 0}


def test_planning_for_the_outlooks_is_worth_what_the_newsvendor_gains():
    forecasts = [*wanted("A", 0, 0, 0, 10, outlook="low"), *wanted("A", 0, 0, 0, 20, outlook="high")]
    case = problem(
        [item("A", 2, 50)], lane("S", "M", ("pallet", 10, None)), forecasts, ["SA"], outlooks={"low": 0.5, "high": 0.5}
    )
    result = solved(case)
    assert (result.plan.cost, result.mean_plan_cost) == (200 + 10, 150 + 5 + 125)


FORK = [*lane("S", "M", ("pallet", 1, None), periods=[1]), *lane("S", "N", ("pallet", 1, None), periods=[1])]


@pytest.mark.parametrize(
    ("change", "period", "pallets", "limit"),
    [
        (
            {"supplies": (c.Supply(location="S", product="A", pallets_total=2), c.Supply(location="T", product="B"))},
            1,
            3,
            "S supplies only 2",
        ),
        (
            {"facilities": (c.Facility(location="H", pallets_per_period=9),)},
            1,
            1,
            "H passes only 9 (pallets_per_period)",
        ),
        ({"forecasts": tuple(wanted("A", 4))}, 0, 4, "nothing arrive before the period from 2026-02-01"),
        ({"supplies": (c.Supply(location="T", product="B"),)}, 1, 5, "no location supplies it"),
        (
            {"services": tuple(FORK), "forecasts": (*wanted("A", 0, 5), *wanted("A", 0, 2, plant="N"))},
            1,
            2,
            "single_outlet",
        ),
    ],
)
def test_a_forecast_that_cannot_be_met_names_its_period_and_the_limit(change, period, pallets, limit):
    ((short, why),) = solved(replace(two_suppliers(), **change)).unmet
    assert (short.period, short.pallets, limit in why) == (period, pytest.approx(pallets), True), why


def test_of_equal_shortages_the_one_that_leaves_the_cheapest_plan_is_taken():
    services = [*lane("S", "M", ("pallet", 100, None)), *lane("S", "N", ("pallet", 1, None))]
    result = solved(problem([item("A")], services, [*wanted("A", 10), *wanted("A", 10, plant="N")], [("S", "A", 10)]))
    assert (result.plan.cost, result.status, result.unmet[0][0].location) == (10, "optimal", "M")


def test_cargo_in_transit_pays_its_remaining_legs_and_what_has_no_way_is_listed():
    stock = (c.Stock(location="H", product="A", pallets=6), c.Stock(location="nowhere", product="A", pallets=2))
    result = solved(replace(two_suppliers(), stock=stock, forecasts=tuple(wanted("A", 0, 5))))
    assert (result.plan.cost, result.stranded) == (100 + 7 + 3, stock[1:])


def test_the_checker_finds_tampered_plans():
    plan = (result := solved(case := two_suppliers())).plan
    trip = next(booking for booking in plan.bookings if booking.vehicles)
    others = [booking for booking in plan.bookings if booking is not trip]
    for change in (
        {"bookings": others},
        {"bookings": [*others, replace(trip, vehicles=0)]},
        {"sourced": {}},
        {"costs": plan.costs | {(0, "facilities"): D(0)}},
        {"levels": [replace(level, closing=level.closing + 1) for level in plan.levels]},
    ):
        assert c.check(case, c.Settings(), replace(result, plan=replace(plan, **change)))
    assert c.check(
        replace(case, facilities=(c.Facility(location="H", fixed_cost=7, pallets_total=9),)), c.Settings(), result
    )
