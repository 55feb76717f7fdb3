"""Carriers' rules for changing, by both methods, against every chain of random networks."""

import random
from dataclasses import replace

import pytest

from freightplan.models import routing
from freightplan.models.routing.problem import Change, Interchange
from support.brute_routes import brute_frontier
from support.random_routes import random_problem

MAX_DAYS = 12
LABELS = "abc"
KINDS = ["aboard", "transfer", "transhipment", "barred"]


def random_interchange(rng):
    changes = [
        Change(to=label, kind=rng.choice(KINDS), minutes=rng.choice([0, 60, 1500]))
        for label in rng.sample(LABELS, rng.randrange(3))
    ]
    return Interchange(labels=tuple(rng.sample(LABELS, rng.randrange(3))), changes=tuple(changes))


@pytest.mark.parametrize("timing", ["timetable", "day"])
@pytest.mark.parametrize(("method", "seeds"), [("search", 30), ("milp", 3)])
def test_frontiers_with_rules_for_changing_are_those_of_brute_force(method, seeds, timing):
    settings = routing.Settings(method=method, timing=timing, max_days=MAX_DAYS)
    point_count = 0
    for seed in range(seeds):
        rng = random.Random(seed)
        problem = random_problem(seed, services=20 if timing == "timetable" else 28)
        services = tuple(replace(service, interchange=random_interchange(rng)) for service in problem.services)
        problem = replace(problem, services=services)
        result = routing.solve(problem, settings)
        assert routing.check(problem, settings, result) == {}, seed
        for order in problem.orders:
            frontier = result.points.filter(order_id=order.order_id).select("cost_cents", "minutes").rows()
            assert frontier == brute_frontier(problem, order, timing, MAX_DAYS), (seed, order.order_id)
            point_count += len(frontier)
    assert point_count > seeds
