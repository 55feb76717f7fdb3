"""Both methods against every chain of random networks, around clock changes and with every feature in play."""

import pytest

from freightplan.models import routing
from support.brute_routes import brute_frontier
from support.random_routes import random_problem

MAX_DAYS = 12


@pytest.mark.parametrize("timing", ["timetable", "day"])
@pytest.mark.parametrize(("method", "seeds"), [("search", 250), ("milp", 40)])
def test_frontiers_are_those_of_brute_force(method, seeds, timing):
    settings = routing.Settings(method=method, timing=timing, max_days=MAX_DAYS)
    service_count = 16 if timing == "timetable" else 24  # Day timing uses only the services that run on one day.
    point_count = 0
    for seed in range(seeds):
        problem = random_problem(seed, services=service_count)
        result = routing.solve(problem, settings)
        assert routing.check(problem, settings, result) == {}, seed
        assert result.orders["complete"].all(), (seed, result.orders["reason"].to_list())
        for order in problem.orders:
            frontier = result.points.filter(order_id=order.order_id).select("cost_cents", "minutes").rows()
            assert frontier == brute_frontier(problem, order, timing, MAX_DAYS), (seed, order.order_id)
            point_count += len(frontier)
    assert point_count > 2 * seeds  # The networks are rich enough to mean something.
