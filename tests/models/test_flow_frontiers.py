"""Flow frontiers against brute force, and the listed paths against the generated ones."""

from dataclasses import replace
from decimal import Decimal

import pytest

from freightplan.models import flow, routing
from freightplan.models.flow.network import Network
from freightplan.models.flow.optimiser import sweep
from support.brute_flows import brute_force_frontier, flow_problem, leg, product, random_problem
from support.time_limits import with_enough_time


def solve_and_check(problem, **setting_values):
    settings = flow.Settings(**setting_values)
    result = flow.solve(problem, settings)
    assert flow.check(problem, settings, result) == []
    return result


def points(result):
    return [(float(plan.cost), plan.unit_hours) for plan in result.plans]


def sweep_in_this_process(problem):
    """Returns the sweep's outcome without starting the solver's process, which a monkeypatch would not reach."""
    *_, outcome = sweep.sweep(Network(problem, whole_units=False), flow.Settings())
    return outcome


def unit_minutes_of_each_point(outcome):
    return [
        sum(path.minutes * units for path, units in solution.flows.path_units.items()) for solution in outcome.solutions
    ]


@pytest.mark.parametrize(("solver", "seeds"), [("HIGHS", range(60)), ("SCIP", range(60, 70))])
def test_small_integer_flows_agree_with_brute_force(solver, seeds):
    frontier_sizes = []
    for seed in seeds:
        problem = random_problem(seed)
        result = solve_and_check(problem, whole_units=True, solver=solver)
        assert points(result) == brute_force_frontier(problem)
        assert result.complete or result.status == "infeasible"
        frontier_sizes.append(len(result.plans))
    assert max(frontier_sizes) > 2


def test_generated_paths_give_the_same_corners_as_all_paths(monkeypatch):
    corners_compared = 0
    for seed in range(25):
        problem = random_problem(seed, locations="ABCDEFG", service_count=24, bases=("unit", "pallet"), most_units=9)
        monkeypatch.setattr(sweep, "MOST_LISTED_FOR_LINEAR", 10**6)
        listed = sweep_in_this_process(problem)
        monkeypatch.setattr(sweep, "MOST_LISTED_FOR_LINEAR", 0)
        generated = sweep_in_this_process(problem)

        assert generated.minimums_set_aside == listed.minimums_set_aside
        assert unit_minutes_of_each_point(generated) == pytest.approx(unit_minutes_of_each_point(listed))
        assert generated.bound == pytest.approx(listed.bound)
        corners_compared += len(listed.solutions)
    assert corners_compared > 40


def test_with_too_many_paths_whole_vehicles_give_a_bound_and_no_proof(monkeypatch):
    by_the_trip = leg("A", "B", rate=10, hours=5, basis="trip", pallets_per_trip=Decimal(4))
    by_the_unit = leg("A", "B", rate=4, hours=1)
    monkeypatch.setattr(sweep, "MOST_LISTED_FOR_INTEGER", 0)

    outcome = sweep_in_this_process(flow_problem([by_the_trip, by_the_unit], (product(), 5, "A", "B")))

    assert outcome.status == "feasible"
    assert outcome.bound == 12.5
    assert not outcome.complete
    assert not outcome.solutions[0].proven


def test_two_legs_that_are_each_on_a_legal_path_are_never_joined_over_the_shelf_life():
    services = [
        leg("A", "B", rate=1, hours=6),
        leg("A", "B", rate=10, hours=1),
        leg("B", "C", rate=1, hours=6),
        leg("B", "C", rate=10, hours=1),
    ]
    with_hard_limit = solve_and_check(flow_problem(services, (product(shelf_hours=8), 10, "A", "C")))
    assert points(with_hard_limit) == [(110, 70), (200, 20)]

    spoils_slowly = product(shelf_hours=8, spoilage_per_hour=Decimal(1))
    with_priced_limit = solve_and_check(flow_problem(services, (spoils_slowly, 10, "A", "C")))
    assert points(with_priced_limit)[0] == (20 + 4 * 10, 120)


def test_trips_are_whole_and_shared_by_pallets_and_the_default_is_a_sample():
    services = [
        leg("A", "B", rate=100, hours=9, basis="trip", pallets_per_trip=Decimal(4)),
        leg("A", "B", rate=40, hours=1, basis="pallet"),
    ]
    three_pallets = (product(), 3, "A", "B")
    one_pallet = (product("Q", units_per_pallet=Decimal(10)), 10, "A", "B")

    result = solve_and_check(flow_problem(services, three_pallets, one_pallet))

    assert (result.method, result.complete, result.status) == ("sample", False, "optimal")
    assert [shipment.cost for shipment in result.plans[0].shipments] == [75, 25]


@pytest.mark.parametrize(
    ("service", "goods", "origin", "units_short", "reason"),
    [
        (leg("A", "B", 1, 1, capacity_units=Decimal(6)), product(), "A", 4, "capacity of 6 from A to B with C"),
        (leg("S", "B", 1, 1), product(), None, 3, "S supplies only 7"),
        (leg("A", "B", 1, hours=9), product(shelf_hours=8), "A", 10, "takes 9 hours, over the shelf life of 8"),
        (leg("A", "B", 1, 1, basis="kg"), product(), "A", 10, "give weight_kg"),
        (leg("A", "B", 1, 1, weekdays=frozenset([1])), product(), "A", 10, "no service with a rate leads from A to B"),
        (leg("A", "B", 1, 1), product("Q"), None, 10, "no location supplies Q"),
    ],
    ids=["capacity", "supply", "shelf life", "no weight", "not on this weekday", "no supplier"],
)
def test_unmet_demand_names_the_limit_that_binds(service, goods, origin, units_short, reason):
    supplies = (flow.Supply(location="S", product="P", units=Decimal(7)),)
    result = solve_and_check(flow_problem([service], (goods, 10, origin, "B"), supplies=supplies))

    (shortfall,) = result.plans[0].shortfalls
    assert shortfall.quantity == units_short
    assert reason in shortfall.reason


@pytest.mark.parametrize(("units", "trucks"), [(1, 1), (1_300_000, 1), (1_300_001, 2)])
def test_the_last_screw_takes_a_whole_truck(units, trucks):
    truck = leg("A", "B", rate=500, hours=1, basis="trip", pallets_per_trip=Decimal(26))
    screws = product(units_per_pallet=Decimal(50_000))
    result = solve_and_check(flow_problem([truck], (screws, units, "A", "B")))
    assert result.plans[0].cost == 500 * trucks


def test_of_bands_with_one_payment_the_heaviest_applies():
    light_band = routing.Tariff(rate=Decimal(20), max_kg=Decimal(30))
    heavy_band = routing.Tariff(rate=Decimal(900), min_kg=Decimal(30), max_kg=Decimal(2000))
    service = replace(leg("A", "B", rate=0, hours=1), tariffs=(light_band, heavy_band))
    result = solve_and_check(flow_problem([service], (product(weight_kg=Decimal(3)), 9, "A", "B")))
    assert points(result) == [(900, 9)]


def test_a_minimum_is_compulsory_unless_no_path_takes_its_service():
    services = [
        leg("A", "B", rate=1, hours=1),
        leg("A", "B", rate=5, hours=2, min_units=Decimal(4)),
        leg("B", "A", rate=1, hours=1, min_units=Decimal(1)),
    ]
    enough = solve_and_check(flow_problem(services, (product(), 10, "A", "B")))
    assert points(enough) == [(26, 14)]
    assert enough.unreachable == (2,)

    too_few = solve_and_check(flow_problem(services, (product(), 3, "A", "B")))
    assert (too_few.status, too_few.plans) == ("infeasible", ())
    assert "must carry 4 units (min_units), but the day's flows can put only 3" in too_few.reason


def test_minimums_that_are_set_aside_are_reported_even_if_the_solver_fails():
    services = [
        leg("A", "B", rate=1, hours=1),
        leg("B", "A", rate=1, hours=1, min_units=Decimal(1)),
        leg("X", "Y", rate=1, hours=1, min_units=Decimal(1)),
    ]
    result = solve_and_check(flow_problem(services, (product(), 10, "A", "B")), solver="NOT_INSTALLED")
    assert (result.status, result.unreachable) == ("failed", (1, 2))
    assert result.reason.startswith("the solver failed")


def test_a_time_out_marks_the_frontier_incomplete():
    services = [leg("A", "B", rate=1, hours=2), leg("A", "B", rate=2, hours=1)]
    problem = flow_problem(services, (product(), 100_000, "A", "B"))

    result = with_enough_time(
        lambda seconds: solve_and_check(problem, whole_units=True, time_limit_seconds=seconds),
        seconds=1,
        has_got_far_enough=lambda result: len(result.plans) > 2,
    )

    assert (result.status, result.complete) == ("feasible", False)
    assert points(result)[0] == (100_000, 200_000)
    assert points(result)[-1] == (200_000, 100_000)


@pytest.mark.parametrize(
    "change", [{"quantity": 9.0}, {"minutes": 1}, {"services": (1,)}, {"cost": Decimal(0)}, {"origin": "B"}]
)
def test_the_checker_finds_a_tampered_shipment(change):
    services = [leg("A", "B", rate=1, hours=2), leg("A", "B", rate=2, hours=2)]
    problem = flow_problem(services, (product(), 10, "A", "B"))
    result = solve_and_check(problem)
    (plan,) = result.plans

    tampered_plan = replace(plan, shipments=(replace(plan.shipments[0], **change),))

    assert flow.check(problem, flow.Settings(), replace(result, plans=(tampered_plan,)))
