"""Both packing methods against brute force, the rules of thumb, the reasons and the checker."""

import random
from dataclasses import replace
from decimal import Decimal as D

import pytest

from freightplan.models import packing
from freightplan.models.packing import Box, Line, Order, Problem, Settings


def box(name, least, most, cost, product="p", **more):
    return Box(name=name, product=product, min_units=least, max_units=most, cost=D(cost), **more)


def problem_of(boxes, **units):
    lines = tuple(Line(product=product, units=count, weight_kg=D(count)) for product, count in units.items())
    return Problem(boxes=tuple(boxes), orders=(Order(order_id="A", lines=lines),))


def plan_of(boxes, method="dynamic", **units):
    return packing.solve(problem_of(boxes, **units), Settings(method=method)).plans["A"]


def brute_force(boxes, left, used=(), seen=None):
    """The least cost of packing what is left, one box at a time. A unit weighs 1 kg."""
    seen = {} if seen is None else seen
    product = next((name for name, units in left.items() if units), None)
    if product is None:
        return D(0)
    key = (tuple(left.items()), used)
    if key not in seen:
        costs = []
        for b in boxes:
            if b.product == product and (b.available is None or used.count(b.name) < b.available):
                after = used if b.available is None else tuple(sorted((*used, b.name)))
                for units in range(b.min_units, min(b.max_units, left[product]) + 1):
                    if b.max_gross_kg is None or b.tare_kg + units <= b.max_gross_kg:
                        rest = brute_force(boxes, {**left, product: left[product] - units}, after, seen)
                        costs += [] if rest is None else [rest + b.cost]
        seen[key] = min(costs, default=None)
    return seen[key]


@pytest.mark.parametrize("method", ["dynamic", "milp"])
def test_random_catalogues_cost_what_brute_force_finds(method):
    seen = set()
    for seed in range(250):
        r, boxes = random.Random(seed), []
        for name in "WXYZ":
            available = r.choice([None, 0, 1, 2, 3])
            for product in r.sample("pq", r.randint(1, 2)):
                least, cost = r.randint(1, 5), D(r.randrange(2000)) / 100
                limits = {"tare_kg": D("0.5"), "max_gross_kg": r.choice([None, D(5), D("7.5")]), "available": available}
                boxes.append(box(name, least, least + r.randint(0, 4), cost, product, **limits))
        units = {"p": r.randint(1, 16), "q": r.randint(1, 12)}
        problem = problem_of(boxes, **units)
        result = packing.solve(problem, Settings(method=method))
        plan = result.plans["A"]
        assert plan.cost == plan.bound == brute_force(boxes, units), seed
        assert packing.check(problem, result) == {}, seed
        seen.add((plan.status, plan.method))
    assert {("optimal", method), ("optimal", "milp"), ("infeasible", method)} <= seen


def test_filling_the_largest_box_first_is_not_always_cheapest():
    plan = plan_of([box("S", 1, 1, 4), box("M", 2, 3, 5), box("L", 4, 5, 9)], p=6)
    assert plan.cost == 10
    assert [(rule.rule, rule.cost, rule.boxes) for rule in plan.rules if rule.rule != 2] == [(1, 10, 2), (3, 13, 2)]


def test_a_rule_that_cannot_pack_the_order_has_no_cost():
    plan = plan_of([box("M", 3, 3, 5), box("L", 4, 4, 6)], p=10)
    assert [rule.cost for rule in plan.rules] == [None, 16, None]


def test_of_equal_costs_the_fewest_boxes_win():
    assert [(b.box, b.count) for b in plan_of([box("S", 1, 1, 1), box("L", 4, 4, 4)], p=8).boxes] == [("L", 2)]


def test_an_order_too_large_for_the_table_goes_to_the_model():
    plan = plan_of([box("S", 1, 3, 4), box("L", 4, 10, 9)], p=900_003)
    assert (plan.method, plan.status, plan.cost) == ("milp", "optimal", 90_000 * 9 + 4)


@pytest.mark.parametrize("method", ["dynamic", "milp"])
@pytest.mark.parametrize(
    ("boxes", "units", "reason"),
    [
        ([box("S", 1, 3, 1, "q")], {"p": 1}, "no box takes p"),
        ([box("S", 4, 5, 1)], {"p": 7}, "no mix of boxes holds exactly 7 units of p: they take 4 to 5"),
        ([box("S", 1, 3, 1, available=2)], {"p": 7}, "too few boxes are available for 7 units of p"),
        ([box("S", 1, 3, 1, max_gross_kg=D("0.5"))], {"p": 1}, "too heavy"),
        ([box("S", 1, 3, 1, available=1), box("S", 1, 3, 1, "q")], {"p": 1, "q": 1}, "p and q together"),
        ([box("S", 1, 3, 1)], {"p": 10**9}, "up to 1,000,000 units"),
    ],
)
def test_an_order_that_cannot_be_packed_says_why(boxes, units, reason, method):
    plan = plan_of(boxes, method, **units)
    assert plan.status == "infeasible"
    assert reason in plan.reason


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"units": 5, "count": 1}, "too few or too many"),
        ({"units": 4, "count": 1}, "over its weight limit"),
        ({"cost": D(1)}, "priced wrongly"),
        ({"count": 1}, "exactly the units ordered"),
        ({"units": 2, "count": 3}, "more boxes are used"),
        ({"box": "Z"}, "does not take"),
    ],
)
def test_the_checker_finds_a_tampered_plan(change, fault):
    problem = problem_of([box("S", 1, 4, 2, max_gross_kg=D(3), available=2)], p=6)
    plan = packing.solve(problem).plans["A"]
    tampered = replace(plan, boxes=(replace(plan.boxes[0], **change),))
    assert fault in packing.check(problem, packing.Result(plans={"A": tampered}))["A"]
