"""Pickup routing on the 24 instances of Rodríguez Escoto (2020), beside its results with Gurobi in up to two hours."""

import csv
import json
import math
import sys
import time
from decimal import Decimal
from pathlib import Path

from freightplan.models import pickup

from .measure import timed
from .shared import shared


def published(folder: Path) -> dict[str, dict[str, str]]:
    with (folder / "published.csv").open() as file:
        return {row["instance"]: row for row in csv.DictReader(file)}


def read_cordeau(folder: Path, name: str) -> pickup.Problem:
    """Each depot is a carrier with as many vehicles as wanted, and the last leg costs nothing."""
    (_, _, count, depots), *lines = (line.split() for line in (folder / name).read_text().splitlines() if line.strip())
    capacity, places = int(lines[0][1]), lines[int(depots) :]
    xy = {line[0]: (float(line[1]), float(line[2])) for line in places}
    loads = [pickup.Load(order_id=line[0], location=line[0], pallets=int(line[4])) for line in places[: int(count)]]
    hiring = Decimal(published(folder)[name]["hiring_cost"])
    return pickup.Problem(
        plant="plant",
        loads=tuple(loads),
        vehicles=tuple(
            pickup.Vehicle(carrier=line[0], depot=line[0], capacity_pallets=capacity, hiring_cost=hiring)
            for line in places[int(count) :]
        ),
        km={(a, b): math.dist(xy[a], xy[b]) for a in xy for b in xy} | {(a, "plant"): 0.0 for a in xy},
    )


def _solve(folder: Path, name: str) -> None:
    problem, started = read_cordeau(folder, name), time.perf_counter()
    result = pickup.solve(problem)
    assert not pickup.check(problem, result) and not result.plans[0].left
    free = result.plans[-1]
    figures = (result.recommended.total_cost, result.bound, free.transport_cost, free.transport_bound)
    print(json.dumps([*map(float, figures), len(result.plans), sum(plan.proven for plan in result.plans)]))
    print(time.perf_counter() - started)


def run(_: Path, names: list[str] | None = None) -> None:
    if not (folder := shared("data/cordeau")):
        return
    print("| Instance | Suppliers | Total | Change | Gap | Free hiring | Change | Gap | Points | Proven | s | MB |")
    changes = []
    for name, row in ((name, row) for name, row in published(folder).items() if not names or name in names):
        measured = timed(__name__, folder, name)
        total, total_bound, free, free_bound, points, proven = json.loads(measured.output)
        assert total_bound <= float(row["total_best"]) + 0.011 and free_bound <= float(row["transport_best"]) + 0.011
        changes.append(total / float(row["total_best"]) - 1)
        print(
            f"| {name} | {row['suppliers']} | {total:,.2f} | {changes[-1]:+.2%} | {1 - total_bound / total:.1%} "
            f"| {free:,.2f} | {free / float(row['transport_best']) - 1:+.2%} | {1 - free_bound / free:.1%} "
            f"| {points} | {proven} | {measured.seconds:.1f} | {measured.megabytes:,.0f} |",
            flush=True,
        )
    print(f"  The total changes by {sum(changes) / len(changes):+.2%} on average, and {max(changes):+.2%} at worst")


if __name__ == "__main__":
    _solve(Path(sys.argv[1]), sys.argv[2])
