"""Pickup frontiers against the thesis and brute force."""

import csv
import itertools
import math
import random
from collections import Counter
from dataclasses import replace
from decimal import Decimal as D

import pytest

from benchmarks.cordeau import read_cordeau
from freightplan.models import frontier, pickup
from freightplan.models.pickup import partition
from freightplan.models.pickup.exact import Exact
from freightplan.models.pickup.fleets import most_pallets
from freightplan.models.pickup.instance import Instance, usable
from support.workspaces import shared


def solved(problem, **settings):
    result = pickup.solve(problem, pickup.Settings(**settings))
    assert pickup.check(problem, result) == []
    return result


def points(result):
    return [(plan.hiring_cost, plan.transport_cost) for plan in result.plans]


def random_problem(seed, suppliers=5):
    """Asymmetric distances that break the triangle inequality, and a mixed fleet that may be too small."""
    r, places = random.Random(seed), [*map(str, range(suppliers)), "D1", "D2", "plant"]
    vehicles = [
        pickup.Vehicle(
            **{"carrier": r.choice("AB"), "depot": r.choice(["D1", "D2"]), "capacity_pallets": r.randint(5, 9)},
            **{"hiring_cost": D(r.randint(0, 4000)) / 100, "cost_per_km": D(r.randint(2, 4)) / 2},
            available=r.choice([1, 1, 2, None] if seed % 3 else [0, 1, 1]) if n else 1,
        )
        for n in range(3)
    ]
    loads = [pickup.Load(order_id=f"O{n}", location=str(n), pallets=r.randint(1, 5)) for n in range(suppliers)]
    km = {(a, b): r.randint(1, 12 if a[0] == "D" or b == "plant" else 60) for a in places for b in places}
    return pickup.Problem(plant="plant", loads=tuple(loads), vehicles=tuple(vehicles), km=km)


def brute_force(problem, carrier=None):
    """Every split of every subset of the suppliers into trips, each in its best order with each vehicle."""
    vehicles = [v for v in problem.vehicles if carrier in (None, v.carrier)]

    def plans(waiting, hired):
        if not waiting:
            yield 0, 0, 0
            return
        yield from plans(waiting[1:], hired)
        for size in range(len(waiting)):
            for others in itertools.combinations(waiting[1:], size):
                load = sum(x.pallets for x in (waiting[0], *others))
                for n, v in enumerate(vehicles):
                    if load <= v.capacity_pallets and hired[n] < (9 if v.available is None else v.available):
                        ways = (
                            (v.depot, *(x.location for x in way), "plant")
                            for way in itertools.permutations((waiting[0], *others))
                        )
                        cost = v.cost_per_km * min(sum(map(problem.km.get, itertools.pairwise(way))) for way in ways)
                        for rest in plans([x for x in waiting[1:] if x not in others], hired + Counter([n])):
                            yield rest[0] - load, rest[1] + v.hiring_cost, rest[2] + cost

    frontier, everything = [], sorted(set(plans(list(problem.loads), Counter())))
    for left, hiring, transport in everything:
        if left == everything[0][0] and (not frontier or transport < frontier[-1][1]):
            frontier.append((hiring, transport))
    return frontier


def test_pr01_gives_the_nine_points_of_the_thesis_all_proven():
    folder = shared("data/cordeau")
    result = solved(read_cordeau(folder, "pr01"), time_limit_seconds=240)
    with (folder / "pr01-frontier.csv").open() as file:
        published = [(D(row["hiring_cost"]), D(row["transport_cost"])) for row in csv.DictReader(file)][::-1]
    assert (points(result), result.complete, result.bound) == (published, True, D("960.21"))
    assert all(plan.proven for plan in result.plans)


@pytest.mark.parametrize(
    ("method", "solver", "seeds"),
    [("auto", "HIGHS", range(24)), ("augmecon2", "HIGHS", range(24, 30)), ("milp", "SCIP", range(30, 34))],
)
def test_small_mixed_fleets_agree_with_brute_force(method, solver, seeds):
    for problem in map(random_problem, seeds):
        result = solved(problem, method=method, solver=solver)
        assert (points(result), result.complete, result.status) == (brute_force(problem), True, "optimal")
        for carrier, plan in result.alone.items():
            assert (plan.total_cost, plan.proven) == (min(map(sum, brute_force(problem, carrier))), True)


@pytest.mark.parametrize("most_listed", [0, partition.MOST_LISTED], ids=["load flow", "set partitioning"])
def test_each_exact_model_needs_no_help_from_the_heuristic(monkeypatch, most_listed):
    monkeypatch.setattr(partition, "MOST_LISTED", most_listed)
    for problem in map(random_problem, range(40, 55)):
        case = Instance(problem, problem.loads, usable(problem.vehicles))
        case.pallets = most_pallets(case, "HIGHS", 60)[0]
        found = frontier.epsilon_constraint(Exact(case, [])).points
        assert [(D(f"{p.values[1]:.2f}"), D(f"{p.values[0]:.2f}")) for p in found[::-1]] == brute_force(problem)


def test_wrmcgp_gives_some_of_the_points_and_the_heuristic_proves_none_but_bounds_them():
    for problem in map(random_problem, range(4)):
        whole, sample = brute_force(problem), solved(problem, method="wrmcgp")
        assert {whole[0], whole[-1]} <= set(points(sample)) <= set(whole)
        result = solved(problem, method="heuristic", iterations=200)
        assert not result.complete and not any(plan.proven for plan in result.plans)
        assert 0 < result.bound <= min(map(sum, whole)) <= result.recommended.total_cost
        for plan in result.plans:
            assert plan.transport_bound <= min(transport for hiring, transport in whole if hiring <= plan.hiring_cost)


def test_a_seed_and_an_iteration_budget_give_the_same_plans_again():
    problem = random_problem(1, suppliers=25)
    problem = replace(problem, vehicles=tuple(replace(vehicle, available=None) for vehicle in problem.vehicles[:2]))
    first, again, other = (solved(problem, method="heuristic", iterations=20, seed=seed) for seed in (7, 7, 8))
    assert (
        [plan.trips for plan in first.plans]
        == [plan.trips for plan in again.plans]
        != [plan.trips for plan in other.plans]
    )


def one_supplier(pallets, *fleet, km=None):
    vehicles = (
        pickup.Vehicle(carrier="C", depot="D", capacity_pallets=size, hiring_cost=D(10), available=n)
        for size, n in fleet
    )
    km = {("D", "S"): 1, ("S", "plant"): 2} if km is None else km
    return pickup.Problem(
        plant="plant",
        loads=(pickup.Load(order_id="O", location="S", pallets=pallets),),
        vehicles=tuple(vehicles),
        km=km,
    )


def test_where_a_load_can_be_cut_in_several_ways_the_cheaper_is_found_and_none_is_called_optimal():
    problem = one_supplier(15, (5, None), (10, None))
    result = solved(replace(problem, vehicles=(problem.vehicles[0], replace(problem.vehicles[1], hiring_cost=D(1000)))))
    assert (result.recommended.total_cost, result.status, result.bound, result.complete) == (
        39,
        "feasible",
        None,
        False,
    )


def test_a_vehicle_whose_depot_has_no_distances_is_passed_over():
    problem = one_supplier(15, (5, None), (20, None))
    result = solved(replace(problem, vehicles=(problem.vehicles[0], replace(problem.vehicles[1], depot="far"))))
    assert (result.recommended.total_cost, result.status) == (39, "optimal")


def test_only_a_load_above_the_largest_vehicle_is_split_and_what_is_left_is_said():
    assert sorted(trip.pallets for trip in solved(one_supplier(25, (10, 1), (6, 3))).recommended.trips) == [
        3,
        6,
        6,
        10,
    ]
    result = solved(one_supplier(25, (10, 2)))
    assert (result.recommended.left, result.recommended.total_cost) == ({"O": 5}, 26)
    assert "the fleet is too small: it collects 20 of 25 pallets" in result.reasons["O"]


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (one_supplier(1, (5, 0)), "no vehicle is available"),
        (one_supplier(1, (5, 1), km={("D", "S"): 1}), "from S to plant is unknown"),
        (one_supplier(10**9, (5, None)), "limit of 1,000 stops"),
    ],
)
def test_a_load_with_no_plan_has_a_reason(problem, reason):
    result = solved(problem)
    assert (result.plans, reason in result.reasons["O"]) == ((), True)


def test_the_checker_finds_tampered_plans():
    result = solved(problem := one_supplier(8, (10, 1)))
    (plan,), (trip,) = result.plans, result.plans[0].trips
    small = replace(trip, vehicle=replace(trip.vehicle, capacity_pallets=7))
    for change in (
        {"transport_cost": D("3.01")},
        {"trips": (trip, trip)},
        {"trips": (small,)},
        {"trips": (replace(trip, km=math.pi),)},
        {"left": {"O": 1}},
    ):
        assert pickup.check(problem, replace(result, plans=(replace(plan, **change),)))
