"""Boxes priced through the rating engine: worked by hand, and against the checker's own pricer."""

import random
from collections import Counter
from dataclasses import replace
from decimal import Decimal

import pytest

from freightplan.models import design, packing
from freightplan.models.design.candidates import candidates_for
from freightplan.models.packing import Box, Line, Order, Problem, Rate
from freightplan.models.rating import Tariff

POUND = Decimal("0.45359237")
INCH = Decimal("2.54")
TEXT_TERMS = ("basis", "charge", "commodity", "file", "line", "is_rejected")


def rate(amount, carrier="C", service=None, transit_minutes=None, km=None, **terms):
    terms = {name: value if name in TEXT_TERMS or value is None else Decimal(value) for name, value in terms.items()}
    tariff = Tariff(rate=Decimal(amount), **terms)
    return Rate(carrier=carrier, tariff=tariff, service=service, transit_minutes=transit_minutes, km=km)


def one_box(rates, kg=2, sides_cm=(10, 10, 10), commodity=None, units=1, max_units=1):
    """An order for a box that costs 1 and weighs nothing."""
    sides_cm = sides_cm and tuple(map(Decimal, sides_cm))
    box = Box(name="B", product="P", min_units=1, max_units=max_units, cost=Decimal(1), rated=True, sides_cm=sides_cm)
    line = Line(product="P", units=units, weight_kg=kg and Decimal(kg), commodity=commodity)
    return Problem(boxes=(box,), orders=(Order(order_id="A", lines=(line,), rates=tuple(rates)),))


def checked_plan(problem):
    result = packing.solve(problem)
    assert packing.check(problem, result) == {}
    return result.plans["A"]


BY_THE_POUND = rate(1, basis="lb", round_kg=POUND, dim_factor=139, round_cm=INCH)


@pytest.mark.parametrize(
    ("rates", "box", "shipping"),
    [
        pytest.param([BY_THE_POUND], {"kg": 7 * POUND}, 7, id="7 lb stays 7 lb"),
        # 17.3 x 13.4 x 11.4 in is taken as 18 x 14 x 12, and 3,024 / 139 is 21.8 lb.
        pytest.param([BY_THE_POUND], {"sides_cm": (44, 34, 29)}, 22, id="the box's sides are rounded to inches"),
        pytest.param([rate(2, basis="km", km=Decimal(30))], {}, 60, id="by distance"),
        pytest.param([rate(5), rate(8, commodity="glass")], {"commodity": "glass"}, 8, id="its commodity's rate"),
        pytest.param([rate(5), rate(2, commodity="glass")], {}, 5, id="not another commodity's"),
        pytest.param([rate(5), rate(1, basis="pallet"), rate(1, basis="trip", kg_per_trip=9)], {}, 5, id="no pallet"),
        pytest.param([rate(5), rate(3, basis="pallet", minimum_charge=9, charge="wrap")], {}, 5, id="no pallet fee"),
        pytest.param([rate(1, basis="kg", min_kg_per_pallet=300)], {}, 2, id="no pallet's least weight"),
        pytest.param([rate(5), rate(6, "D"), rate(2, charge="fee")], {}, 6, id="a surcharge changes the carrier"),
        pytest.param(
            [
                rate(10, service="Ground"),
                rate(9, service="Air"),
                rate(3, service="Air", charge="security"),
                rate(10, basis="percent", charge="fuel"),
            ],
            {},
            11,
            id="a surcharge is for its own service, or for all",
        ),
    ],
)
def test_a_box_costs_what_the_carrier_would_invoice(rates, box, shipping):
    [packed] = checked_plan(one_box(rates, **box)).boxes
    assert packed.cost == 1 + shipping
    assert sum(charge.amount for charge in packed.charges) == shipping


def test_of_equal_prices_the_first_carrier_and_then_its_fastest_rate_win():
    rates = [rate(5, "D", transit_minutes=1), rate(5), rate(5, transit_minutes=90), rate(5, transit_minutes=60)]
    [packed] = checked_plan(one_box(rates)).boxes
    assert (packed.carrier, packed.transit_minutes) == ("C", 60)


@pytest.mark.parametrize(
    ("terms", "box", "cause"),
    [
        ({"basis": "km"}, {}, "without a distance"),
        ({"basis": "kg"}, {"kg": None}, "without a weight"),
        ({"basis": "cbm"}, {"sides_cm": None}, "without a volume"),
        ({"exchange_rate": None}, {}, "no exchange rate"),
        ({"is_rejected": True}, {}, "was rejected"),
    ],
)
def test_a_surcharge_that_cannot_be_worked_out_withholds_the_rate(terms, box, cause):
    rates = [rate(5), rate(1, charge="toll", file="fees.csv", line=4, **terms)]
    reason = checked_plan(one_box(rates, **box)).reason
    assert "'toll' (fees.csv, line 4)" in reason
    assert cause in reason

    with_a_rival = checked_plan(one_box([*rates, rate(50, "D")], **box))
    assert with_a_rival.cost == 51
    assert cause in with_a_rival.withheld[0]


def test_a_rate_that_is_withheld_only_from_fuller_boxes_is_not_reported():
    rates = [rate(5), rate(1, charge="heavy", basis="km", min_kg=5)]
    assert checked_plan(one_box(rates, kg=4, units=2, max_units=4)).withheld == ()
    split_in_two = checked_plan(one_box(rates, kg=6, units=3, max_units=4))
    assert (split_in_two.cost, len(split_in_two.withheld)) == (12, 1)


def test_a_box_past_every_band_is_told_its_chargeable_weight():
    reason = checked_plan(one_box([rate(5, max_kg=3, volumetric_divisor=250)])).reason
    assert "no rate for 2 kg (4 kg by volume) with C" in reason


def test_the_checker_finds_wrong_charges_and_transits_and_a_plan_lent_to_another_order():
    problem = one_box([rate(5, transit_minutes=60), rate(6, transit_minutes=30), rate(1, charge="fee")])
    plan = checked_plan(problem)
    [packed] = plan.boxes
    for change in ({"charges": packed.charges[:1]}, {"transit_minutes": 30}, {"carrier": "D"}):
        tampered = replace(plan, boxes=(replace(packed, **change),))
        assert "priced wrongly" in packing.check(problem, packing.Result(plans={"A": tampered}))["A"]

    [order] = problem.orders
    other_rates = replace(order, order_id="B", rates=(rate(7),))
    other_lines = replace(order, order_id="C", lines=(Line(product="P", units=2),))
    problem = replace(problem, orders=(order, other_rates, other_lines))
    assert list(packing.check(problem, packing.Result(plans=dict.fromkeys("ABC", plan)))) == ["B", "C"]


def random_rate(generator, charge):
    bases = ["shipment", "unit", "kg", "lb", "wm", "cbm"] + ([] if charge == "freight" else ["percent"])
    choices = {
        "min_kg": [2, 4],
        "max_kg": [6, 9],
        "round_kg": [1, POUND],
        "round_cm": [INCH, 5],
        "minimum_charge": [8],
        generator.choice(["volumetric_divisor", "dim_factor"]): [139, 3000],
        "commodity": ["glass"],
    }
    terms = {name: generator.choice(values) for name, values in choices.items() if generator.random() < 0.3}
    amount = Decimal(generator.randint(1, 900)) / 100
    transit_minutes = generator.choice([None, 60, 90])
    basis = generator.choice(bases)
    return rate(amount, generator.choice("CD"), transit_minutes=transit_minutes, charge=charge, basis=basis, **terms)


def test_on_random_cards_every_fill_costs_what_the_checker_finds():
    planned = 0
    for seed in range(40):
        generator = random.Random(seed)
        rates = [random_rate(generator, charge) for charge in ["freight"] * 4 + ["fuel", "fuel", "fee"]]
        problem = one_box(rates, sides_cm=[generator.randint(8, 25) for _ in range(3)], max_units=6)
        orders = []
        for units in range(1, 7):
            weight_kg = Decimal(generator.randint(1, 20)) / 2
            line = Line(product="P", units=units, weight_kg=weight_kg, commodity=generator.choice([None, "glass"]))
            orders.append(replace(problem.orders[0], order_id=str(units), lines=(line,)))
        problem = replace(problem, orders=tuple(orders))
        result = packing.solve(problem)
        assert packing.check(problem, result) == {}, seed
        planned += sum(bool(plan.boxes) for plan in result.plans.values())
    assert planned > 200


def test_a_design_keeps_a_box_that_is_smaller_only_once_its_sides_are_rounded():
    """For four units, 19 x 13 x 10 cm is the smallest box, but rounds to 4 litres. 10 x 25 x 10 rounds to 3."""
    rates = (rate(1000, basis="cbm", round_cm=10),)
    size_cm = (Decimal(9), Decimal(6), Decimal(9))
    goods = design.Goods(product="P", size_cm=size_cm, weight_kg=Decimal(1), lines={rates: Counter({4: 1})})
    candidates = candidates_for(design.Problem(goods=(goods,), count=1, padding_cm=Decimal(1)), goods)
    assert candidates.cents[:, 0, 4].min() == 300
