"""Box design against trying every set of boxes."""

import itertools
import math
import random
from collections import Counter
from decimal import ROUND_HALF_UP
from decimal import Decimal as D

from freightplan.models import design
from freightplan.models.design.candidates import candidates
from freightplan.models.design.search import Search
from freightplan.models.packing import Rate
from freightplan.models.rating.tariffs import Tariff


def random_problem(seed):
    r = random.Random(seed)
    tariff = Tariff(basis="kg", rate=D(r.randint(2, 6)), minimum_charge=D(r.randint(3, 15)), volumetric_divisor=D(4000))
    goods = [
        design.Goods(
            product=name,
            size_cm=(D(r.randint(14, 19)), D(r.randint(14, 25)), D(r.randint(21, 30))),
            weight_kg=D(r.randint(5, 25)) / 10,
            lines={(Rate(carrier="C", tariff=tariff),): Counter(r.randint(1, 14) for _ in range(12))},
        )
        for name in "AB"
    ]
    limits = {"padding_cm": D(r.randint(0, 3)), "max_side_cm": D(58), "max_gross_kg": D(r.randint(8, 20))}
    return design.Problem(
        goods=tuple(goods), count=4, cost_per_m2=D(r.randint(0, 9)), tare_kg_per_m2=D("0.5"), **limits
    )


def least_costs(problem, goods):
    """With one, two and three of all the shapes that are allowed."""
    (((rate,), lines),), shapes = goods.lines.items(), set()
    for layout in itertools.product(range(1, 5), repeat=3):
        a, b, c = size = [n * side + problem.padding_cm for n, side in zip(layout, goods.size_cm, strict=True)]
        surface, t = (a * b + b * c + c * a) / 5000, rate.tariff
        weights = (
            units * goods.weight_kg + (surface / 2).quantize(D("0.001"), ROUND_HALF_UP)
            for units in range(1, math.prod(layout) + 1)
        )
        parts = [
            (surface * problem.cost_per_m2, max(t.minimum_charge, t.rate * max(kg, a * b * c / 4000)))
            for kg in weights
            if kg <= problem.max_gross_kg
        ]
        if parts and max(size) <= problem.max_side_cm:
            shapes.add(tuple(sum(x.quantize(D("0.01"), ROUND_HALF_UP) for x in part) for part in parts))

    def cost(chosen):
        best = [0]
        for quantity in range(1, 15):
            best.append(min(best[quantity - n] + price for box in chosen for n, price in enumerate(box[:quantity], 1)))
        return sum(best[quantity] * count for quantity, count in lines.items())

    return [min(map(cost, itertools.combinations(shapes, min(count, len(shapes))))) for count in (1, 2, 3)]


def test_small_designs_agree_with_brute_force_and_no_bound_is_above_it():
    for problem in map(random_problem, range(8)):
        a, b = (least_costs(problem, goods) for goods in problem.goods)
        expected = {count: min(a[n] + b[count - 2 - n] for n in range(count - 1)) for count in (2, 3, 4)}
        designs = design.solve(problem).designs
        assert {count: (own.cost, own.bound) for count, own in designs.items()} == {
            k: (v, v) for k, v in expected.items()
        }
        assert all(len(own.boxes) <= count for count, own in designs.items())
        search = Search(candidates(problem, problem.goods[0]))
        for count in (2, 3):
            assert search.floor <= search.bound(count, int(a[0] * 100), "HIGHS", 60) <= a[count - 1] * 100
            assert search.proven((int(a[0] * 100), ()), count, math.inf)[0][0] == a[count - 1] * 100
