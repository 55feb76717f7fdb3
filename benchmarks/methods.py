"""The two route methods on the same timetabled orders."""

import time
from dataclasses import replace
from pathlib import Path
from typing import Literal

import polars as pl

from freightplan.models import routing
from freightplan.tasks.jobs.route.problem import build_problem

from .days import day_of
from .workloads import FIRST_DAY, orders, write_network

ORDERS = 10
LOCATIONS = 20
SERVICES = 80
LANES = 200
TIME_LIMIT_SECONDS = 600
"""This is far more than either method needs, so that both finish every frontier."""


def run(folder: Path) -> None:
    """Prints the time of each method, once both have given the same frontiers."""
    problem = _made_up_problem(folder)
    milp_points, milp_seconds = _timed_frontiers(problem, "milp")
    search_points, search_seconds = _timed_frontiers(problem, "search")
    assert milp_points.equals(search_points)
    speed_up = milp_seconds / search_seconds
    print(f"  {ORDERS} orders over {SERVICES} services, with the same {len(milp_points)} points by both")
    print(f"  baseline: milp {milp_seconds:.1f} s; search {search_seconds:.3f} s, {speed_up:,.0f} times as fast")


def _made_up_problem(folder: Path) -> routing.Problem:
    """Writes a small workspace into the folder, and returns the route problem of its first day."""
    write_network(folder / "inputs", LOCATIONS, SERVICES)
    orders(0, ORDERS, ORDERS, LOCATIONS, LANES).write_csv(folder / "inputs/orders.csv")
    day = day_of(folder, FIRST_DAY)
    return build_problem(day.tables, FIRST_DAY, day.settings)


def _timed_frontiers(problem: routing.Problem, method: Literal["search", "milp"]) -> tuple[pl.DataFrame, float]:
    """The points of all the frontiers, and the seconds that they took. One order is solved first, to start up."""
    settings = routing.Settings(method=method, time_limit_seconds=TIME_LIMIT_SECONDS)
    routing.solve(replace(problem, orders=problem.orders[:1]), replace(settings, timing="day"))
    started = time.perf_counter()
    result = routing.solve(problem, settings)
    seconds = time.perf_counter() - started
    assert result.orders["complete"].all()
    return result.points, seconds
