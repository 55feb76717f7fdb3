"""Both packing methods against brute force, the rules of thumb, the reasons and the checker."""

import functools
import random
from dataclasses import replace
from decimal import Decimal

import pytest

from freightplan.models import packing
from freightplan.models.packing import Box, Line, Order, Problem, Settings

METHODS = ["dynamic", "milp"]


def box(name, min_units, max_units, cost, product="p", **limits):
    return Box(name=name, product=product, min_units=min_units, max_units=max_units, cost=Decimal(cost), **limits)


def one_order(boxes, **units_by_product):
    """A problem with the single order A, in which every unit weighs 1 kg."""
    lines = [
        Line(product=product, units=units, weight_kg=Decimal(units)) for product, units in units_by_product.items()
    ]
    return Problem(boxes=tuple(boxes), orders=(Order(order_id="A", lines=tuple(lines)),))


def plan_of(boxes, method="dynamic", **units_by_product):
    return packing.solve(one_order(boxes, **units_by_product), Settings(method=method)).plans["A"]


def random_catalogue(generator):
    """Four box types, some of them scarce or limited in weight, each for one or both of the products p and q."""
    boxes = []
    for name in "WXYZ":
        available = generator.choice([None, 0, 1, 2, 3])
        for product in generator.sample("pq", generator.randint(1, 2)):
            min_units = generator.randint(1, 5)
            cost = Decimal(generator.randrange(2000)) / 100
            max_gross_kg = generator.choice([None, Decimal(5), Decimal("7.5")])
            max_units = min_units + generator.randint(0, 4)
            limits = {"tare_kg": Decimal("0.5"), "max_gross_kg": max_gross_kg, "available": available}
            boxes.append(box(name, min_units, max_units, cost, product, **limits))
    return boxes


def possible_next_boxes(boxes, product, units_left, scarce_boxes_used):
    """Each box that is still available for the product, with each number of 1 kg units that it could take."""
    for candidate in boxes:
        is_used_up = candidate.available is not None and scarce_boxes_used.count(candidate.name) >= candidate.available
        if candidate.product != product or is_used_up:
            continue
        for units in range(candidate.min_units, min(candidate.max_units, units_left) + 1):
            if candidate.max_gross_kg is None or candidate.tare_kg + units <= candidate.max_gross_kg:
                yield candidate, units


def brute_force_cost(boxes, units_by_product):
    """The least cost of the order, or None if it cannot be packed, found by trying every next box in turn."""

    @functools.cache
    def least_cost(lines_left, scarce_boxes_used):
        if not lines_left:
            return Decimal(0)
        (product, units_left), *later_lines = lines_left
        if units_left == 0:
            return least_cost(tuple(later_lines), scarce_boxes_used)
        costs = []
        for next_box, units in possible_next_boxes(boxes, product, units_left, scarce_boxes_used):
            used = scarce_boxes_used
            if next_box.available is not None:
                used = tuple(sorted((*used, next_box.name)))
            cost_of_rest = least_cost(((product, units_left - units), *later_lines), used)
            if cost_of_rest is not None:
                costs.append(next_box.cost + cost_of_rest)
        return min(costs, default=None)

    return least_cost(tuple(units_by_product.items()), ())


@pytest.mark.parametrize("method", METHODS)
def test_random_catalogues_cost_what_brute_force_finds(method):
    outcomes_seen = set()
    for seed in range(250):
        generator = random.Random(seed)
        boxes = random_catalogue(generator)
        units = {"p": generator.randint(1, 16), "q": generator.randint(1, 12)}
        problem = one_order(boxes, **units)

        result = packing.solve(problem, Settings(method=method))

        plan = result.plans["A"]
        assert plan.cost == plan.bound == brute_force_cost(boxes, units), seed
        assert packing.check(problem, result) == {}, seed
        outcomes_seen.add((plan.status, plan.method))
    assert {("optimal", method), ("optimal", "milp"), ("infeasible", method)} <= outcomes_seen


def test_filling_the_largest_box_first_is_not_always_cheapest():
    plan = plan_of([box("S", 1, 1, cost=4), box("M", 2, 3, cost=5), box("L", 4, 5, cost=9)], p=6)
    one_box_type, _, largest_first = plan.rules
    assert plan.cost == 10
    assert (one_box_type.rule, one_box_type.cost, one_box_type.boxes) == (1, 10, 2)
    assert (largest_first.rule, largest_first.cost, largest_first.boxes) == (3, 13, 2)


def test_a_rule_that_cannot_pack_the_order_has_no_cost():
    plan = plan_of([box("M", 3, 3, cost=5), box("L", 4, 4, cost=6)], p=10)
    assert [rule.cost for rule in plan.rules] == [None, 16, None]


def test_of_equal_costs_the_fewest_boxes_win():
    plan = plan_of([box("S", 1, 1, cost=1), box("L", 4, 4, cost=4)], p=8)
    assert [(packed.box, packed.count) for packed in plan.boxes] == [("L", 2)]


def test_an_order_too_large_for_the_table_goes_to_the_model():
    plan = plan_of([box("S", 1, 3, cost=4), box("L", 4, 10, cost=9)], p=900_003)
    assert (plan.method, plan.status, plan.cost) == ("milp", "optimal", 90_000 * 9 + 4)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("boxes", "units", "reason"),
    [
        ([box("S", 1, 3, cost=1, product="q")], {"p": 1}, "no box takes p"),
        ([box("S", 4, 5, cost=1)], {"p": 7}, "no mix of boxes holds exactly 7 units of p: they take 4 to 5"),
        ([box("S", 1, 3, cost=1, available=2)], {"p": 7}, "too few boxes are available for 7 units of p"),
        ([box("S", 1, 3, cost=1, max_gross_kg=Decimal("0.5"))], {"p": 1}, "too heavy"),
        (
            [box("S", 1, 3, cost=1, available=1), box("S", 1, 3, cost=1, product="q")],
            {"p": 1, "q": 1},
            "p and q together",
        ),
        ([box("S", 1, 3, cost=1)], {"p": 10**9}, "up to 1,000,000 units"),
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
        ({"cost": Decimal(1)}, "priced wrongly"),
        ({"count": 1}, "exactly the units ordered"),
        ({"units": 2, "count": 3}, "more boxes are used"),
        ({"box": "Z"}, "does not take"),
    ],
)
def test_the_checker_finds_a_tampered_plan(change, fault):
    problem = one_order([box("S", 1, 4, cost=2, max_gross_kg=Decimal(3), available=2)], p=6)
    plan = packing.solve(problem).plans["A"]
    tampered = replace(plan, boxes=(replace(plan.boxes[0], **change),))
    assert fault in packing.check(problem, packing.Result(plans={"A": tampered}))["A"]
