"""The two route methods on the same timetabled orders."""

import time
from dataclasses import replace
from pathlib import Path

from freightplan.models import routing
from freightplan.tasks.jobs.route.problem import build_problem

from .days import day_of
from .workloads import FIRST_DAY, orders, write_network

ORDERS, LOCATIONS, SERVICES = 10, 20, 80


def run(folder: Path) -> None:
    write_network(folder / "inputs", LOCATIONS, SERVICES)
    orders(0, ORDERS, ORDERS, LOCATIONS, 200).write_csv(folder / "inputs/orders.csv")
    day = day_of(folder, FIRST_DAY)
    problem, seconds, points = build_problem(day.tables, FIRST_DAY, day.settings), {}, []
    for method in ("milp", "search"):
        settings = routing.Settings(method=method, time_limit_seconds=600)
        routing.solve(replace(problem, orders=problem.orders[:1]), replace(settings, timing="day"))  # Starts it up.
        started, result = time.perf_counter(), routing.solve(problem, settings)
        seconds[method] = time.perf_counter() - started
        assert result.orders["complete"].all()
        points.append(result.points)
    slow, fast = seconds.values()
    assert points[0].equals(points[1])
    print(f"  {ORDERS} orders over {SERVICES} services, with the same {len(points[0])} points by both")
    print(f"  baseline: milp {slow:.1f} s; search {fast:.3f} s, {slow / fast:,.0f} times as fast")
