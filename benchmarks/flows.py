"""Flow frontiers on made-up networks, beside building the model anew for each point."""

import math
import random
import sys
import time
from datetime import date
from decimal import Decimal
from pathlib import Path

from freightplan.models import flow, routing

from .measure import report, timed


def network(nodes: int, arcs: int, origins: int, destinations: int, shelf_hours: int | None) -> flow.Problem:
    """Places from west to east. Each arc leads to a near place, mostly eastward, and a third of them are limited."""
    r, services = random.Random(1), []
    places = sorted((r.uniform(0, 3000), r.uniform(0, 1000)) for _ in range(nodes))
    ends = range(nodes - destinations, nodes)
    for number in range(arcs):
        a = b = number % nodes
        while a == b:
            a, b = (
                (a, a + r.randint(-nodes // 25, nodes // 5)) if number >= nodes else (r.randint(a - nodes // 6, a), a)
            )
            a, b = max(a, 0) if a != b else 1 + r.randrange(nodes - 1), min(max(b, 0), nodes - 1)
        km, speed = math.dist(places[a], places[b]), r.uniform(35, 90)
        rate = Decimal(f"{(30 + km) * speed * r.uniform(0.8, 1.2) / 5000:.2f}")
        services.append(
            routing.Service(
                **{"carrier": "C", "mode": "truck", "origin": str(a), "destination": str(b)},
                transit_minutes=round(60 * km / speed) + 30,
                tariffs=(routing.Tariff(rate=rate, basis="unit"),),
                capacity_units=Decimal(r.randint(20, 150)) if r.random() < 1 / 3 else None,
            )
        )
    goods = flow.Product(name="P", shelf_life=routing.ShelfLife(minutes=60 * shelf_hours) if shelf_hours else None)
    demands = [
        flow.Demand(order_id=str(n), product=goods, quantity=Decimal(r.randint(20, 100)), destination=str(n))
        for n in ends
    ]
    supplies = [
        flow.Supply(location=str(n), product="P", units=Decimal(90 * destinations // origins)) for n in range(origins)
    ]
    return flow.Problem(
        plan_date=date(2026, 1, 5), services=tuple(services), demands=tuple(demands), supplies=tuple(supplies)
    )


SIZES = {"small": (46, 117, 3, 5, None), "large": (1000, 10_000, 20, 100, 56)}


def _product(size: str) -> None:
    flow.solve(network(12, 30, 1, 1, None))  # Starts the solver's process.
    problem, settings, started = network(*SIZES[size]), flow.Settings(points=11), time.perf_counter()
    result = flow.solve(problem, settings)
    assert result.status == "optimal" and not flow.check(problem, settings, result)
    seconds, cheapest = time.perf_counter() - started, result.plans[0]
    free = flow.solve(network(*SIZES[size][:4], None), flow.Settings(points=2)).plans[0]
    print(
        f"{len(result.plans)} points, {len(cheapest.shortfalls)} orders short; the cheapest costs {cheapest.cost:,}, "
        f"and {free.cost:,} with no shelf life\n{seconds}"
    )


def _anew(size: str) -> None:
    from freightplan.models.flow.columns import Columns
    from freightplan.models.flow.network import Network
    from freightplan.models.flow.sweep import first_paths, serve_all_that_can_be

    def solved(weights: list[float], most_minutes: float = math.inf) -> tuple[float, ...]:
        net = Network(problem, False)
        columns = Columns(net, first_paths(net), generating=True)
        serve_all_that_can_be(columns, "HIGHS", time.monotonic() + 3600)
        if most_minutes < math.inf:
            columns.minimise([0, 1], [math.inf, math.inf], "HIGHS", 3600)
        return columns.minimise(weights, [math.inf, most_minutes], "HIGHS", 3600).values

    problem, started = network(*SIZES[size]), time.perf_counter()
    high, low = solved([1, 0])[1], solved([0, 1])[1]
    for number in range(1, 10):
        solved([1, 0], high - (high - low) * number / 10)
    print(time.perf_counter() - started)


def run(_: Path) -> None:
    for size, (nodes, arcs, *_) in SIZES.items():
        baseline = report(f"baseline: {nodes:,} nodes, built anew for each point", timed(__name__, "anew", size))
        measured = report(f"{nodes:,} nodes and {arcs:,} arcs, 11 points", timed(__name__, "product", size), baseline)
        print(f"    {measured.output}")


if __name__ == "__main__":
    {"product": _product, "anew": _anew}[sys.argv[1]](sys.argv[2])
