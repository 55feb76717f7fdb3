"""Pickup frontiers, against the thesis of Rodríguez Escoto (2020) and against brute force."""

import csv
import itertools
import math
import random
from collections import Counter
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import pytest

from benchmarks.cordeau import read_cordeau
from freightplan.models import frontier, pickup
from freightplan.models.pickup.exact import route_listing
from freightplan.models.pickup.exact.exact_model import ExactModel
from freightplan.models.pickup.heuristic.loading import fullest_load
from freightplan.models.pickup.instance import Instance, usable_vehicles
from support.workspaces import shared

DEPOTS = ["D1", "D2"]


class Costs(NamedTuple):
    hiring: Decimal
    transport: Decimal


def solve_and_check(problem, **settings):
    result = pickup.solve(problem, pickup.Settings(**settings))
    assert pickup.check(problem, result) == []
    return result


def frontier_costs(result):
    return [Costs(plan.hiring_cost, plan.transport_cost) for plan in result.plans]


def least_total(points):
    return min(point.hiring + point.transport for point in points)


def random_vehicle(generator, possible_counts):
    """A vehicle whose number available is drawn from `possible_counts`, or is 1 if there are none."""
    return pickup.Vehicle(
        carrier=generator.choice("AB"),
        depot=generator.choice(DEPOTS),
        capacity_pallets=generator.randint(5, 9),
        hiring_cost=Decimal(generator.randint(0, 4000)) / 100,
        cost_per_km=Decimal(generator.randint(2, 4)) / 2,
        available=generator.choice(possible_counts) if possible_counts else 1,
    )


def random_distances(generator, places):
    """Asymmetric distances that break the triangle inequality. First and last legs are short, so more vehicles pay."""
    km = {}
    for origin, destination in itertools.product(places, repeat=2):
        is_first_or_last_leg = origin in DEPOTS or destination == "plant"
        km[origin, destination] = generator.randint(1, 12 if is_first_or_last_leg else 60)
    return km


def random_problem(seed, suppliers=5):
    """A problem with a mixed fleet, which for every third seed is scarce and often too small."""
    generator = random.Random(seed)
    possible_counts = [0, 1, 1] if seed % 3 == 0 else [1, 1, 2, None]
    vehicles = (
        random_vehicle(generator, possible_counts=[]),
        random_vehicle(generator, possible_counts),
        random_vehicle(generator, possible_counts),
    )
    locations = [str(number) for number in range(suppliers)]
    loads = tuple(
        pickup.Load(order_id=f"O{location}", location=location, pallets=generator.randint(1, 5))
        for location in locations
    )
    km = random_distances(generator, [*locations, *DEPOTS, "plant"])
    return pickup.Problem(plant="plant", loads=loads, vehicles=vehicles, km=km)


def least_trip_cost(problem, vehicle, loads):
    """The vehicle's transport cost for these loads, in the best of all their orders."""
    lengths = []
    for visiting_order in itertools.permutations(loads):
        path = [vehicle.depot, *(load.location for load in visiting_order), "plant"]
        lengths.append(sum(problem.km[leg] for leg in itertools.pairwise(path)))
    return vehicle.cost_per_km * min(lengths)


def subsets(loads):
    for size in range(len(loads) + 1):
        yield from itertools.combinations(loads, size)


def every_plan(problem, vehicles, waiting, hired):
    """The pallets and costs of every plan: the first waiting load is left, or rides with any others on any vehicle."""
    if not waiting:
        yield 0, Costs(0, 0)
        return
    first, *others = waiting
    yield from every_plan(problem, vehicles, others, hired)
    for companions in subsets(others):
        on_board = (first, *companions)
        trip_pallets = sum(load.pallets for load in on_board)
        still_waiting = [load for load in others if load not in companions]
        for position, vehicle in enumerate(vehicles):
            has_run_out = hired[position] == vehicle.available
            if has_run_out or trip_pallets > vehicle.capacity_pallets:
                continue
            trip_cost = least_trip_cost(problem, vehicle, on_board)
            for pallets, costs in every_plan(problem, vehicles, still_waiting, hired + Counter([position])):
                yield pallets + trip_pallets, Costs(costs.hiring + vehicle.hiring_cost, costs.transport + trip_cost)


def brute_force_frontier(problem, carrier=None):
    """The efficient costs among all plans that collect the most, with one carrier's vehicles or with everyone's."""
    vehicles = [vehicle for vehicle in problem.vehicles if carrier in (None, vehicle.carrier)]
    plans = set(every_plan(problem, vehicles, problem.loads, Counter()))
    most_pallets = max(pallets for pallets, _ in plans)
    points = []
    for costs in sorted(costs for pallets, costs in plans if pallets == most_pallets):
        if not points or costs.transport < points[-1].transport:
            points.append(costs)
    return points


@pytest.mark.starts_early
def test_pr01_gives_the_nine_points_of_the_thesis_all_proven():
    folder = shared("data/cordeau")
    with (folder / "pr01-frontier.csv").open() as file:
        published = [Costs(Decimal(row["hiring_cost"]), Decimal(row["transport_cost"])) for row in csv.DictReader(file)]

    result = solve_and_check(read_cordeau(folder, "pr01"), time_limit_seconds=240)

    assert frontier_costs(result) == published[::-1]
    assert result.complete
    assert result.bound == Decimal("960.21")
    assert all(plan.proven for plan in result.plans)


@pytest.mark.parametrize(
    ("method", "solver", "seeds"),
    [("auto", "HIGHS", range(24)), ("augmecon2", "HIGHS", range(24, 30)), ("milp", "SCIP", range(30, 34))],
)
def test_small_mixed_fleets_agree_with_brute_force(method, solver, seeds):
    for problem in map(random_problem, seeds):
        result = solve_and_check(problem, method=method, solver=solver)
        assert frontier_costs(result) == brute_force_frontier(problem)
        assert result.complete
        assert result.status == "optimal"
        for carrier, plan in result.alone.items():
            assert plan.total_cost == least_total(brute_force_frontier(problem, carrier))
            assert plan.proven


@pytest.mark.parametrize("most_listed", [0, route_listing.MOST_LISTED], ids=["load flow", "set partitioning"])
def test_each_exact_model_needs_no_help_from_the_heuristic(monkeypatch, most_listed):
    monkeypatch.setattr(route_listing, "MOST_LISTED", most_listed)
    for problem in map(random_problem, range(40, 55)):
        instance = Instance(problem, problem.loads, usable_vehicles(problem.vehicles))
        instance.target_pallets = fullest_load(instance, "HIGHS", seconds=60).most_pallets

        points = frontier.epsilon_constraint(ExactModel(instance, known=[])).points

        values = [point.values for point in reversed(points)]
        found = [Costs(Decimal(f"{hiring:.2f}"), Decimal(f"{transport:.2f}")) for transport, hiring in values]
        assert found == brute_force_frontier(problem)


def test_wrmcgp_gives_both_ends_of_the_frontier_and_only_efficient_points():
    for problem in map(random_problem, range(4)):
        true_frontier = brute_force_frontier(problem)
        sample = frontier_costs(solve_and_check(problem, method="wrmcgp"))
        assert {true_frontier[0], true_frontier[-1]} <= set(sample) <= set(true_frontier)


def test_the_heuristic_proves_no_point_but_its_bounds_hold():
    for problem in map(random_problem, range(4)):
        true_frontier = brute_force_frontier(problem)
        result = solve_and_check(problem, method="heuristic", iterations=200)
        assert not result.complete
        assert not any(plan.proven for plan in result.plans)
        assert 0 < result.bound <= least_total(true_frontier) <= result.recommended.total_cost
        for plan in result.plans:
            least_transport = min(point.transport for point in true_frontier if point.hiring <= plan.hiring_cost)
            assert plan.transport_bound <= least_transport


def test_a_seed_and_an_iteration_budget_give_the_same_plans_again():
    problem = random_problem(1, suppliers=25)
    unlimited_vehicles = tuple(replace(vehicle, available=None) for vehicle in problem.vehicles[:2])
    problem = replace(problem, vehicles=unlimited_vehicles)

    def trips_with_seed(seed):
        result = solve_and_check(problem, method="heuristic", iterations=20, seed=seed)
        return [plan.trips for plan in result.plans]

    first_trips = trips_with_seed(7)
    assert trips_with_seed(7) == first_trips
    assert trips_with_seed(8) != first_trips


def truck(capacity, available=None, hiring_cost=10, depot="D"):
    return pickup.Vehicle(
        carrier="C", depot=depot, capacity_pallets=capacity, hiring_cost=Decimal(hiring_cost), available=available
    )


def one_supplier(pallets, *vehicles):
    """One order at the supplier S. A trip from the depot D through S to the plant is 3 km."""
    load = pickup.Load(order_id="O", location="S", pallets=pallets)
    return pickup.Problem(plant="plant", loads=(load,), vehicles=vehicles, km={("D", "S"): 1, ("S", "plant"): 2})


def test_where_a_load_can_be_cut_in_several_ways_the_cheaper_is_found_and_none_is_called_optimal():
    result = solve_and_check(one_supplier(15, truck(5), truck(10, hiring_cost=1000)))
    assert result.recommended.total_cost == 3 * (10 + 3)
    assert result.status == "feasible"
    assert result.bound is None
    assert not result.complete


def test_a_vehicle_whose_depot_has_no_distances_is_passed_over():
    result = solve_and_check(one_supplier(15, truck(5), truck(20, depot="far")))
    assert result.recommended.total_cost == 3 * (10 + 3)
    assert result.status == "optimal"


def test_a_load_above_the_largest_vehicle_fills_the_largest_vehicles_first():
    result = solve_and_check(one_supplier(25, truck(10, available=1), truck(6, available=3)))
    assert sorted(trip.pallets for trip in result.recommended.trips) == [3, 6, 6, 10]


def test_what_a_small_fleet_leaves_is_listed_with_the_reason():
    result = solve_and_check(one_supplier(25, truck(10, available=2)))
    assert result.recommended.left == {"O": 5}
    assert result.recommended.total_cost == 2 * (10 + 3)
    assert "the fleet is too small: it collects 20 of 25 pallets" in result.reasons["O"]


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (one_supplier(1, truck(5, available=0)), "no vehicle is available"),
        (replace(one_supplier(1, truck(5, available=1)), km={("D", "S"): 1}), "from S to plant is unknown"),
        (one_supplier(10**9, truck(5)), "limit of 1,000 stops"),
    ],
)
def test_a_load_with_no_plan_has_a_reason(problem, reason):
    result = solve_and_check(problem)
    assert result.plans == ()
    assert reason in result.reasons["O"]


def test_the_checker_finds_tampered_plans():
    problem = one_supplier(8, truck(10, available=1))
    result = solve_and_check(problem)
    (plan,) = result.plans
    (trip,) = plan.trips
    overloaded_trip = replace(trip, vehicle=replace(trip.vehicle, capacity_pallets=7))
    tampered_plans = [
        replace(plan, transport_cost=Decimal("3.01")),
        replace(plan, trips=(trip, trip)),
        replace(plan, trips=(overloaded_trip,)),
        replace(plan, trips=(replace(trip, km=math.pi),)),
        replace(plan, left={"O": 1}),
    ]
    for tampered_plan in tampered_plans:
        assert pickup.check(problem, replace(result, plans=(tampered_plan,)))
