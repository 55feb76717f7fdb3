"""Both methods against every chain of random networks, around clock changes and with every feature in play."""

import polars as pl
import pytest

from freightplan.models import routing
from support.brute_routes import brute_frontier, random_problem


@pytest.mark.parametrize("timing", ["timetable", "day"])
@pytest.mark.parametrize(("method", "seeds"), [("search", 250), ("milp", 40)])
def test_frontiers_are_those_of_brute_force(method, seeds, timing):
    settings, points = routing.Settings(method=method, timing=timing, max_days=12), 0
    for seed in range(seeds):
        problem = random_problem(seed, services=16 if timing == "timetable" else 24)
        result = routing.solve(problem, settings)
        assert routing.check(problem, settings, result) == {}, seed
        assert result.orders["complete"].all(), (seed, result.orders["reason"].to_list())
        for order in problem.orders:
            found = result.points.filter(pl.col("order_id") == order.order_id).select("cost_cents", "minutes").rows()
            assert found == brute_frontier(problem, order, timing, 12), (seed, order.order_id)
            points += len(found)
    assert points > 2 * seeds  # The networks are rich enough to mean something.
