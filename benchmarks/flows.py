"""Flow frontiers on made-up networks, beside building the model anew for each point."""

import math
import random
import sys
import time
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from freightplan.models import flow, routing

from .measure import report, timed

POINTS = 11
AMPLE_SECONDS = 3600
"""The baseline's solves are given so long that they are never cut short."""


class Size(NamedTuple):
    nodes: int
    arcs: int
    origins: int
    destinations: int
    shelf_hours: int | None = None


SIZES = {
    "small": Size(nodes=46, arcs=117, origins=3, destinations=5),
    "large": Size(nodes=1000, arcs=10_000, origins=20, destinations=100, shelf_hours=56),
}
WARM_UP_SIZE = Size(nodes=12, arcs=30, origins=1, destinations=1)


def made_up_problem(size: Size) -> flow.Problem:
    """Returns a problem on 3,000 by 1,000 km. Nodes count from the suppliers in the west to the orders in the east."""
    chance = random.Random(1)
    positions = sorted((chance.uniform(0, 3000), chance.uniform(0, 1000)) for _ in range(size.nodes))
    services = []
    for arc in range(size.arcs):
        origin, destination = _arc_ends(chance, arc, size.nodes)
        km = math.dist(positions[origin], positions[destination])
        services.append(_made_up_service(chance, origin, destination, km))

    shelf_life = routing.ShelfLife(minutes=60 * size.shelf_hours) if size.shelf_hours else None
    goods = flow.Product(name="P", shelf_life=shelf_life)
    demands = [
        flow.Demand(order_id=str(node), product=goods, quantity=Decimal(chance.randint(20, 100)), destination=str(node))
        for node in range(size.nodes - size.destinations, size.nodes)
    ]
    units_per_supplier = Decimal(90 * size.destinations // size.origins)  # Half as much again as the mean demand.
    supplies = [flow.Supply(location=str(node), product="P", units=units_per_supplier) for node in range(size.origins)]
    return flow.Problem(
        plan_date=date(2026, 1, 5), services=tuple(services), demands=tuple(demands), supplies=tuple(supplies)
    )


def _arc_ends(chance: random.Random, arc: int, nodes: int) -> tuple[int, int]:
    """Returns the two ends of an arc, which are near each other and differ.

    The first round of arcs gives each node a way in from the west. Later arcs leave each node in turn, mostly eastward.
    """
    origin = arc % nodes
    destination = origin
    while origin == destination:
        if arc < nodes:
            origin = chance.randint(destination - nodes // 6, destination)
        else:
            destination = origin + chance.randint(-nodes // 25, nodes // 5)
        if origin == destination:
            origin = 1 + chance.randrange(nodes - 1)
        origin = max(origin, 0)
        destination = min(max(destination, 0), nodes - 1)
    return origin, destination


def _made_up_service(chance: random.Random, origin: int, destination: int, km: float) -> routing.Service:
    """Returns a truck whose rate grows with its speed, so that cost and time conflict. One in three has a capacity."""
    speed_kmh = chance.uniform(35, 90)
    rate = (30 + km) * speed_kmh * chance.uniform(0.8, 1.2) / 5000
    has_capacity = chance.random() < 1 / 3
    return routing.Service(
        carrier="C",
        mode="truck",
        origin=str(origin),
        destination=str(destination),
        transit_minutes=round(60 * km / speed_kmh) + 30,
        tariffs=(routing.Tariff(rate=Decimal(f"{rate:.2f}"), basis="unit"),),
        capacity_units=Decimal(chance.randint(20, 150)) if has_capacity else None,
    )


def _time_product(size: Size) -> None:
    """Prints what the product finds, and last the seconds that it takes to solve and check the frontier."""
    flow.solve(made_up_problem(WARM_UP_SIZE))  # This starts the solver's process, which is not to be timed.
    problem = made_up_problem(size)
    settings = flow.Settings(points=POINTS)

    started = time.perf_counter()
    result = flow.solve(problem, settings)
    assert result.status == "optimal"
    assert not flow.check(problem, settings, result)
    seconds = time.perf_counter() - started

    cheapest = result.plans[0]
    imperishable = made_up_problem(size._replace(shelf_hours=None))
    cheapest_imperishable = flow.solve(imperishable, flow.Settings(points=2)).plans[0]
    print(
        f"{len(result.plans)} points, {len(cheapest.shortfalls)} orders short; the cheapest costs {cheapest.cost:,}, "
        f"and {cheapest_imperishable.cost:,} with no shelf life"
    )
    print(seconds)


def _time_baseline(size: Size) -> None:
    """Prints the seconds that the same points take if no network, model or path is kept from one to the next."""
    from freightplan.models.flow.network import Network
    from freightplan.models.flow.optimiser.column_generation import FlowOracle
    from freightplan.models.flow.optimiser.sweep import serve_all_that_can_be
    from freightplan.models.flow.paths.starting import starting_paths

    problem = made_up_problem(size)
    by_cost = [1, 0]
    by_minutes = [0, 1]

    def unit_minutes_of_best(weights: list[float], most_minutes: float = math.inf) -> float:
        """Solves one point from nothing, and returns its unit-minutes."""
        network = Network(problem, whole_units=False)
        oracle = FlowOracle(network, starting_paths(network), generates_paths=True)
        serve_all_that_can_be(oracle, "HIGHS", time.monotonic() + AMPLE_SECONDS)
        if most_minutes < math.inf:  # The model first needs paths that are fast enough to meet the limit.
            oracle.minimise(by_minutes, [math.inf, math.inf], "HIGHS", AMPLE_SECONDS)
        _, unit_minutes = oracle.minimise(weights, [math.inf, most_minutes], "HIGHS", AMPLE_SECONDS).values
        return unit_minutes

    started = time.perf_counter()
    slowest = unit_minutes_of_best(by_cost)
    fastest = unit_minutes_of_best(by_minutes)
    intervals = POINTS - 1
    for number in range(1, intervals):
        unit_minutes_of_best(by_cost, most_minutes=slowest - (slowest - fastest) * number / intervals)
    print(time.perf_counter() - started)


def run(_: Path) -> None:
    """Times the baseline and then the product at each size, each in a process of its own."""
    for name, size in SIZES.items():
        baseline = timed(__name__, "baseline", name)
        report(f"baseline: {size.nodes:,} nodes, built anew for each point", baseline)
        measured = timed(__name__, "product", name)
        report(f"{size.nodes:,} nodes and {size.arcs:,} arcs, {POINTS} points", measured, baseline)
        print(f"    {measured.output}")


if __name__ == "__main__":
    contender, size_name = sys.argv[1:]
    timers = {"product": _time_product, "baseline": _time_baseline}
    timers[contender](SIZES[size_name])
