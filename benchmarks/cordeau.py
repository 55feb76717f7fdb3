"""Pickup routing on the 24 instances of Rodríguez Escoto (2020), beside its results with Gurobi in up to two hours."""

import csv
import json
import math
import sys
import time
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from freightplan.models import pickup

from .measure import timed
from .shared import shared

PLANT = "plant"
PUBLISHED_ROUNDING = 0.011
"""The thesis prints its costs to two decimals, so a valid bound may exceed one of them by about a cent."""


class Site(NamedTuple):
    """A supplier or a depot in one of Cordeau's files."""

    name: str
    position: tuple[float, float]
    pallets: int


class Figures(NamedTuple):
    """What is reported of one instance. With free hiring, the best plan is the frontier's last."""

    total: float
    total_bound: float
    free_hiring_transport: float
    free_hiring_bound: float
    points: int
    proven_points: int


def published(folder: Path) -> dict[str, dict[str, str]]:
    """The thesis's row of results for each instance, by its name."""
    with (folder / "published.csv").open() as file:
        return {row["instance"]: row for row in csv.DictReader(file)}


def read_cordeau(folder: Path, name: str) -> pickup.Problem:
    """The instance as the thesis reads it: each depot is a carrier with no limit on vehicles, and the last leg is free.

    The file has a header, a line of limits for each depot, a line for each supplier, and a line for each depot's site.
    """
    header, *lines = (line.split() for line in (folder / name).read_text().splitlines() if line.strip())
    _problem_type, _vehicle_count, supplier_count, depot_count = map(int, header)
    _max_duration, capacity = lines[0]
    sites = [_site(fields) for fields in lines[depot_count:]]
    suppliers = sites[:supplier_count]
    depots = sites[supplier_count:]

    hiring_cost = Decimal(published(folder)[name]["hiring_cost"])
    loads = tuple(pickup.Load(order_id=site.name, location=site.name, pallets=site.pallets) for site in suppliers)
    vehicles = tuple(
        pickup.Vehicle(carrier=depot.name, depot=depot.name, capacity_pallets=int(capacity), hiring_cost=hiring_cost)
        for depot in depots
    )
    return pickup.Problem(plant=PLANT, loads=loads, vehicles=vehicles, km=_distances(sites))


def _site(fields: list[str]) -> Site:
    name, east, north, _service_time, demand = fields[:5]
    return Site(name, (float(east), float(north)), int(demand))


def _distances(sites: list[Site]) -> dict[tuple[str, str], float]:
    """The straight-line distance between each two sites, and a distance of 0 from each site to the plant."""
    km = {}
    for origin in sites:
        km[origin.name, PLANT] = 0.0
        for destination in sites:
            km[origin.name, destination.name] = math.dist(origin.position, destination.position)
    return km


def _solve_and_print(folder: Path, name: str) -> None:
    """Solves and checks one instance, then prints its figures and its seconds for `timed` to read."""
    problem = read_cordeau(folder, name)
    started = time.perf_counter()
    result = pickup.solve(problem)
    assert not pickup.check(problem, result)
    assert not result.plans[0].left
    free_hiring_plan = result.plans[-1]
    figures = Figures(
        total=float(result.recommended.total_cost),
        total_bound=float(result.bound),
        free_hiring_transport=float(free_hiring_plan.transport_cost),
        free_hiring_bound=float(free_hiring_plan.transport_bound),
        points=len(result.plans),
        proven_points=sum(plan.proven for plan in result.plans),
    )
    print(json.dumps(figures))
    print(time.perf_counter() - started)


def _cost_cells(cost: float, bound: float, published_best: float) -> str:
    """Three cells of the table: our cost, its change from the thesis's best, and its gap to our bound.

    A bound above a cost that the thesis reached would be wrong, so it stops the benchmark.
    """
    assert bound <= published_best + PUBLISHED_ROUNDING
    return f"{cost:,.2f} | {cost / published_best - 1:+.2%} | {1 - bound / cost:.1%}"


def _measure_instance(folder: Path, name: str, thesis: dict[str, str]) -> float:
    """Solves the instance in a new process, prints its row, and returns the change in total cost from the thesis's."""
    measured = timed(__name__, folder, name)
    figures = Figures(*json.loads(measured.output))
    published_total = float(thesis["total_best"])
    total_cells = _cost_cells(figures.total, figures.total_bound, published_total)
    free_hiring_cells = _cost_cells(
        figures.free_hiring_transport, figures.free_hiring_bound, float(thesis["transport_best"])
    )
    print(
        f"| {name} | {thesis['suppliers']} | {total_cells} | {free_hiring_cells} "
        f"| {figures.points} | {figures.proven_points} | {measured.seconds:.1f} | {measured.megabytes:,.0f} |",
        flush=True,
    )
    return figures.total / published_total - 1


def run(_: Path, names: list[str] | None = None) -> None:
    """Prints a row for each of the named instances, or for all of them, and how their totals compare on the whole."""
    folder = shared("data/cordeau")
    if not folder:
        return
    print("| Instance | Suppliers | Total | Change | Gap | Free hiring | Change | Gap | Points | Proven | s | MB |")
    changes = []
    for name, thesis in published(folder).items():
        if not names or name in names:
            changes.append(_measure_instance(folder, name, thesis))
    print(f"  The total changes by {sum(changes) / len(changes):+.2%} on average, and {max(changes):+.2%} at worst")


if __name__ == "__main__":
    _solve_and_print(Path(sys.argv[1]), sys.argv[2])
