"""Box design against trying every set of boxes."""

import itertools
import math
import random
from collections import Counter
from decimal import ROUND_HALF_UP, Decimal

import pytest

from freightplan.models import design
from freightplan.models.design.branch_and_bound import branch_and_bound
from freightplan.models.design.candidates import candidates_for
from freightplan.models.design.history_cost import HistoryCost, Selection
from freightplan.models.design.relaxation import lower_bound_cents
from freightplan.models.packing import Rate
from freightplan.models.rating.tariffs import Tariff

SEEDS = range(8)
LARGEST_QUANTITY = 14
MOST_UNITS_ALONG_A_SIDE = 4
"""No unit is shorter than 14 cm, and no box is longer than 58 cm."""


def random_goods(generator, product, tariff):
    """A product with twelve order lines, all on one rate card."""
    size_cm = (generator.randint(14, 19), generator.randint(14, 25), generator.randint(21, 30))
    weight_kg = Decimal(generator.randint(5, 25)) / 10
    line_counts = Counter(generator.randint(1, LARGEST_QUANTITY) for _ in range(12))
    rates = (Rate(carrier="C", tariff=tariff),)
    return design.Goods(
        product=product, size_cm=tuple(map(Decimal, size_cm)), weight_kg=weight_kg, lines={rates: line_counts}
    )


def random_problem(seed):
    """Up to four boxes for two products, which is few enough for brute force."""
    generator = random.Random(seed)
    tariff = Tariff(
        basis="kg",
        rate=Decimal(generator.randint(2, 6)),
        minimum_charge=Decimal(generator.randint(3, 15)),
        volumetric_divisor=Decimal(4000),
    )
    return design.Problem(
        goods=tuple(random_goods(generator, product, tariff) for product in "AB"),
        count=4,
        padding_cm=Decimal(generator.randint(0, 3)),
        max_side_cm=Decimal(58),
        max_gross_kg=Decimal(generator.randint(8, 20)),
        cost_per_m2=Decimal(generator.randint(0, 9)),
        tare_kg_per_m2=Decimal("0.5"),
    )


def rounded(amount, step):
    return amount.quantize(Decimal(step), ROUND_HALF_UP)


def prices_by_fill(problem, goods, tariff, layout):
    """The cost of a box of this layout with 1, 2, 3, ... units in it. It is empty if the box is not allowed."""
    size_cm = [count * side + problem.padding_cm for count, side in zip(layout, goods.size_cm, strict=True)]
    if max(size_cm) > problem.max_side_cm:
        return ()
    length, width, height = size_cm
    surface_m2 = 2 * (length * width + width * height + height * length) / 10_000
    tare_kg = rounded(surface_m2 * problem.tare_kg_per_m2, "0.001")
    volumetric_kg = length * width * height / tariff.volumetric_divisor
    prices = []
    for units in range(1, math.prod(layout) + 1):
        gross_kg = tare_kg + units * goods.weight_kg
        if gross_kg <= problem.max_gross_kg:
            shipping = max(tariff.minimum_charge, tariff.rate * max(gross_kg, volumetric_kg))
            prices.append(rounded(surface_m2 * problem.cost_per_m2, "0.01") + rounded(shipping, "0.01"))
    return tuple(prices)


def history_cost(boxes, line_counts):
    """The cost of packing every line most cheaply in these boxes, each given as its prices by fill."""
    cheapest = [0]
    for quantity in range(1, LARGEST_QUANTITY + 1):
        costs = []
        for prices in boxes:
            costs += [price + cheapest[quantity - units] for units, price in enumerate(prices[:quantity], 1)]
        cheapest.append(min(costs))
    return sum(cheapest[quantity] * count for quantity, count in line_counts.items())


def brute_force_costs(problem, goods):
    """The least cost of one product's history with one, two and three of all the boxes that are allowed."""
    [(rates, line_counts)] = goods.lines.items()
    layouts = itertools.product(range(1, MOST_UNITS_ALONG_A_SIDE + 1), repeat=3)
    boxes = {prices_by_fill(problem, goods, rates[0].tariff, layout) for layout in layouts} - {()}
    costs = {}
    for count in (1, 2, 3):
        selections = itertools.combinations(boxes, min(count, len(boxes)))
        costs[count] = min(history_cost(selection, line_counts) for selection in selections)
    return costs


@pytest.mark.parametrize("seed", SEEDS)
def test_small_designs_are_proven_and_cost_what_brute_force_finds(seed):
    problem = random_problem(seed)
    costs_of_a, costs_of_b = (brute_force_costs(problem, goods) for goods in problem.goods)

    designs = design.solve(problem).designs

    assert list(designs) == [2, 3, 4]
    for count, found in designs.items():
        least_cost = min(costs_of_a[for_a] + costs_of_b[count - for_a] for for_a in range(1, count))
        assert found.cost == found.bound == least_cost
        assert len(found.boxes) <= count


@pytest.mark.parametrize("seed", SEEDS)
def test_from_a_poor_start_the_bound_stays_below_the_optimum_and_branching_reaches_it(seed):
    problem = random_problem(seed)
    goods = problem.goods[0]
    least_cents = {count: int(cost * 100) for count, cost in brute_force_costs(problem, goods).items()}
    history = HistoryCost(candidates_for(problem, goods))
    poor_start = Selection(cents=least_cents[1], boxes=())

    for count in (2, 3):
        bound = lower_bound_cents(history, count, poor_start.cents, "HIGHS", seconds=60)
        assert history.floor_cents <= bound <= least_cents[count]
        best, is_proven = branch_and_bound(history, poor_start, count, stop_at=math.inf)
        assert best.cents == least_cents[count]
        assert is_proven
