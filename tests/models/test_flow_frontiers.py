"""Flow frontiers against brute force, and the listed paths against the generated ones."""

import itertools
import math
import random
from dataclasses import replace
from datetime import date
from decimal import Decimal as D

import pytest

from freightplan.models import flow, routing
from freightplan.models.flow import sweep
from freightplan.models.flow.network import Network

MONDAY = date(2026, 1, 5)


def leg(origin, destination, rate, hours, basis="unit", size=None, mode="truck", **more):
    tariffs = (routing.Tariff(rate=D(rate), basis=basis, pallets_per_trip=size),)
    return routing.Service(
        carrier="C",
        mode=mode,
        origin=origin,
        destination=destination,
        transit_minutes=hours * 60,
        tariffs=tariffs,
        **more,
    )


def product(name="P", hours=None, price=None, **more):
    return flow.Product(
        name=name, shelf_life=hours and routing.ShelfLife(minutes=hours * 60, cost_per_hour=price), **more
    )


def problem(services, *demands, **more):
    wanted = (
        flow.Demand(order_id=str(n), product=p, quantity=D(q), origin=o, destination=d)
        for n, (p, q, o, d) in enumerate(demands)
    )
    return flow.Problem(plan_date=MONDAY, services=tuple(services), demands=tuple(wanted), **more)


def solved(problem, **settings):
    result = flow.solve(problem, flow.Settings(**settings))
    assert flow.check(problem, flow.Settings(**settings), result) == []
    return result


def points(result):
    return [(float(plan.cost), plan.unit_hours) for plan in result.plans]


def random_problem(seed, places="ABCDE", legs=11, bases=("unit", "unit", "pallet", "trip", "shipment"), most=2):
    r, services = random.Random(seed), []
    for _ in range(legs):
        limits = r.choice([{}, {}, {"capacity_units": D(r.randint(1, most))}] * 3 + [{"min_units": D(1)}])
        mode, size = r.choice(["truck", "train"]), D(r.randint(1, 2))
        services.append(
            leg(*r.sample(places, 2), r.randint(0, 9), r.randint(0, 5), r.choice(bases), size, mode, **limits)
        )
        if r.random() < 0.2:
            services[-1] = replace(
                services[-1], tariffs=(*services[-1].tariffs, routing.Tariff(rate=D(6), basis="unit"))
            )
    fresh = product("fresh", r.randint(4, 9), r.choice([None, D(2)]))
    return problem(
        services,
        (fresh, r.randint(1, most), "A", places[-1]),
        (product(units_per_pallet=D(2)), r.randint(1, most), None, r.choice(places[-2:])),
        supplies=(flow.Supply(location="A", product="P", units=D(1)), flow.Supply(location="B", product="P")),
        transfers=tuple(
            routing.Transfer(location=p, from_mode="truck", to_mode="train", handling_minutes=180) for p in "CD"
        ),
    )


def simple_paths(case, demand, legs, at):
    hours = sum(case.services[s].transit_minutes / 60 for s in legs)
    for a, b in itertools.pairwise(case.services[s] for s in legs):
        hours += 3 * (b.origin in "CD" and (a.mode, b.mode) == ("truck", "train"))
    life = demand.product.shelf_life
    if at == demand.destination:
        if not life or life.cost_per_hour or hours * 60 <= life.minutes:
            yield legs, hours, 2 * max(0, hours - life.minutes / 60) if life else 0
        return
    for number, service in enumerate(case.services):
        if service.origin == at and service.destination not in [case.services[s].origin for s in legs]:
            yield from simple_paths(case, demand, (*legs, number), service.destination)


def least_charge(service, products):
    def charge(tariff, mine):
        pallets = sum(1 / p.units_per_pallet for p in mine)
        counts = {"unit": len(mine), "pallet": pallets, "trip": math.ceil(pallets / (tariff.pallets_per_trip or 1))}
        return tariff.rate * counts.get(tariff.basis, bool(mine))

    return min(
        sum(
            charge(t, [p for p, c in zip(products, choice, strict=True) if c == n])
            for n, t in enumerate(service.tariffs)
        )
        for choice in itertools.product(range(len(service.tariffs)), repeat=len(products))
    )


def brute_force(case):
    """Every unit takes every path in turn, or stays behind."""
    options, plans = [], []
    for demand in case.demands:
        paths = [
            (demand.product, o, *path) for o in demand.origin or "AB" for path in simple_paths(case, demand, (), o)
        ]
        options += [[None, *paths]] * int(demand.quantity)
    usable = {s for paths in options for path in paths[1:] for s in path[2]}
    for choice in itertools.product(*options):
        sent = [path for path in choice if path]
        loads = {s: [path[0] for path in sent if s in path[2]] for s in usable}
        legs = case.services
        if all(
            (legs[s].min_units or 0) <= len(load) <= (legs[s].capacity_units or 9) for s, load in loads.items()
        ) and (sum((path[0].name, path[1]) == ("P", "A") for path in sent) <= 1):
            cost = sum(float(least_charge(legs[s], load)) for s, load in loads.items()) + sum(path[4] for path in sent)
            plans.append((-len(sent), cost, sum(path[3] for path in sent)))
    frontier = []
    for unsent, cost, hours in sorted(plans):
        if unsent == min(plans)[0] and (not frontier or hours < frontier[-1][1]):
            frontier.append((cost, hours))
    return frontier


@pytest.mark.parametrize(("solver", "seeds"), [("HIGHS", range(60)), ("SCIP", range(60, 70))])
def test_small_integer_flows_agree_with_brute_force(solver, seeds):
    sizes = []
    for case in map(random_problem, seeds):
        result = solved(case, whole_units=True, solver=solver)
        assert points(result) == brute_force(case)
        assert result.complete or result.status == "infeasible"
        sizes.append(len(result.plans))
    assert max(sizes) > 2


def test_generated_paths_give_the_same_corners_as_all_paths(monkeypatch):
    corners = 0
    for seed in range(25):
        case, found = random_problem(seed, "ABCDEFG", 24, ("unit", "pallet"), 9), []
        for most in (10**6, 0):
            monkeypatch.setattr(sweep, "MOST_LISTED_FOR_LINEAR", most)
            found += sweep.sweep(Network(case, False), flow.Settings())
        assert found[0].on_no_path == found[1].on_no_path
        hours = [[sum(p.minutes * n for p, n in flows.paths.items()) for flows, _ in f.points] for f in found]
        assert (hours[1], found[1].bound) == (pytest.approx(hours[0]), pytest.approx(found[0].bound))
        corners += len(hours[0])
    assert corners > 40


def test_with_too_many_paths_whole_vehicles_give_a_bound_and_no_proof(monkeypatch):
    case = problem([leg("A", "B", 10, 5, "trip", D(4)), leg("A", "B", 4, 1)], (product(), 5, "A", "B"))
    monkeypatch.setattr(sweep, "MOST_LISTED_FOR_INTEGER", 0)
    (found,) = sweep.sweep(Network(case, False), flow.Settings())
    assert (found.status, found.complete, found.bound, found.points[0][1]) == ("feasible", False, 12.5, False)


def test_two_legs_that_are_each_on_a_legal_path_are_never_joined_over_the_shelf_life():
    legs = [leg(*ends, rate, hours) for ends in ("AB", "BC") for rate, hours in ((1, 6), (10, 1))]
    result = solved(problem(legs, (product(hours=8), 10, "A", "C")))
    assert points(result) == [(110, 70), (200, 20)]
    priced = solved(problem(legs, (product(hours=8, price=D(1)), 10, "A", "C")))
    assert points(priced)[0] == (20 + 4 * 10, 120)


def test_trips_are_whole_and_shared_by_pallets_and_the_default_is_a_sample():
    legs = [leg("A", "B", 100, 9, "trip", D(4)), leg("A", "B", 40, 1, "pallet")]
    result = solved(problem(legs, (product(), 3, "A", "B"), (product("Q", units_per_pallet=D(10)), 10, "A", "B")))
    assert (result.method, result.complete, result.status) == ("sample", False, "optimal")
    assert [shipment.cost for shipment in result.plans[0].shipments] == [75, 25]


@pytest.mark.parametrize(
    ("legs", "goods", "origin", "short", "reason"),
    [
        ([leg("A", "B", 1, 1, capacity_units=D(6))], product(), "A", 4, "capacity of 6 from A to B with C"),
        ([leg("S", "B", 1, 1)], product(), None, 3, "S supplies only 7"),
        ([leg("A", "B", 1, 9)], product(hours=8), "A", 10, "takes 9 hours, over the shelf life of 8"),
        ([leg("A", "B", 1, 1, "kg")], product(), "A", 10, "give weight_kg"),
        (
            [leg("A", "B", 1, 1, weekdays=frozenset([1]))],
            product(),
            "A",
            10,
            "no service with a rate leads from A to B",
        ),
        ([leg("A", "B", 1, 1)], product("Q"), None, 10, "no location supplies Q"),
    ],
)
def test_unmet_demand_names_the_limit_that_binds(legs, goods, origin, short, reason):
    supplies = (flow.Supply(location="S", product="P", units=D(7)),)
    (shortfall,) = solved(problem(legs, (goods, 10, origin, "B"), supplies=supplies)).plans[0].shortfalls
    assert (shortfall.quantity, reason in shortfall.reason) == (short, True), shortfall.reason


@pytest.mark.parametrize(("units", "trucks"), [(1, 1), (1_300_000, 1), (1_300_001, 2)])
def test_the_last_screw_takes_a_whole_truck(units, trucks):
    case = problem([leg("A", "B", 500, 1, "trip", D(26))], (product(units_per_pallet=D(50_000)), units, "A", "B"))
    assert solved(case).plans[0].cost == 500 * trucks


def test_of_bands_with_one_payment_the_heaviest_applies():
    bands = (routing.Tariff(rate=D(20), max_kg=D(30)), routing.Tariff(rate=D(900), min_kg=D(30), max_kg=D(2000)))
    assert points(solved(problem([replace(leg("A", "B", 0, 1), tariffs=bands)], (product(), 9, "A", "B")))) == [
        (900, 9)
    ]


def test_a_minimum_is_compulsory_unless_no_path_takes_its_service():
    legs = [leg("A", "B", 1, 1), leg("A", "B", 5, 2, min_units=D(4)), leg("B", "A", 1, 1, min_units=D(1))]
    result = solved(problem(legs, (product(), 10, "A", "B")))
    assert (points(result), result.unreachable) == ([(26, 14)], (2,))
    result = solved(problem(legs, (product(), 3, "A", "B")))
    assert (result.status, result.plans) == ("infeasible", ())
    assert "must carry 4 units (min_units), but the day's flows can put only 3" in result.reason


def test_a_time_out_marks_the_frontier_incomplete():
    case = problem([leg("A", "B", 1, 2), leg("A", "B", 2, 1)], (product(), 100_000, "A", "B"))
    result = solved(case, whole_units=True, time_limit_seconds=1)
    assert (result.status, result.complete) == ("feasible", False)
    assert (points(result)[0], points(result)[-1]) == ((100_000, 200_000), (200_000, 100_000))


@pytest.mark.parametrize(
    "change", [{"quantity": 9.0}, {"minutes": 1}, {"services": (1,)}, {"cost": D(0)}, {"origin": "B"}]
)
def test_the_checker_finds_a_tampered_shipment(change):
    case = problem([leg("A", "B", 1, 2), leg("A", "B", 2, 2)], (product(), 10, "A", "B"))
    (plan,) = (result := solved(case)).plans
    tampered = replace(result, plans=(replace(plan, shipments=(replace(plan.shipments[0], **change),)),))
    assert flow.check(case, flow.Settings(), tampered)
