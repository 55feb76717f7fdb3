"""The route search on the roads of New York, beside a textbook bi-objective A*. Both work out their own heuristics."""

import gzip
import heapq
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
from numba import njit

from freightplan.models import routing
from freightplan.models.routing.methods import by_search
from freightplan.models.routing.network import build_network, locations_of
from freightplan.models.routing.pricing import build_rates

from .measure import report, timed
from .shared import shared

Ints, Frontiers = np.ndarray, dict[tuple[int, int], set[tuple[int, int]]]
_FAR = 2**60


def _read(folder: Path) -> tuple[Ints, Frontiers]:
    """Rows of tail, head, distance and time, and the published frontiers."""
    distance, minutes = (
        np.loadtxt(
            (line for line in gzip.decompress(file.read_bytes()).splitlines() if line[:1] == b"a"),
            int,
            usecols=(1, 2, 3),
        )
        for file in sorted(folder.glob("*.gr.gz"))
    )
    published = defaultdict(set)
    for source, target, *point in pl.read_csv(folder / "frontiers.csv").iter_rows():
        published[source, target].add(tuple(point))
    return np.column_stack([distance, minutes[:, 2]]), published


@njit
def _dijkstra(start: Ints, arcs: Ints, column: int, target: int) -> Ints:
    least, heap = np.full(len(start), _FAR), [(0, target)]
    least[target] = 0
    while heap:
        value, node = heapq.heappop(heap)
        if value == least[node]:
            for arc in range(start[node], start[node + 1]):
                if value + arcs[arc, column] < least[arcs[arc, 0]]:
                    least[arcs[arc, 0]] = value + arcs[arc, column]
                    heapq.heappush(heap, (value + arcs[arc, column], arcs[arc, 0]))
    return least


@njit
def _textbook(start: Ints, arcs: Ints, h1: Ints, h2: Ints, source: int, target: int) -> list[tuple[int, int]]:
    """It gives the costs only, and keeps no paths."""
    best, heap, points = np.full(len(start), _FAR), [(h1[source], h2[source], source)], []
    while heap:
        f1, f2, node = heapq.heappop(heap)
        g1, g2 = f1 - h1[node], f2 - h2[node]
        if g2 < best[node] and f2 < best[target]:
            best[node] = g2
            if node == target:
                points.append((g1, g2))
                continue
            for arc in range(start[node], start[node + 1]):
                head, later = arcs[arc, 1], g2 + arcs[arc, 3]
                if later < best[head] and later + h2[head] < best[target]:
                    heapq.heappush(heap, (g1 + arcs[arc, 2] + h1[head], later + h2[head], head))
    return points


def _median_of_three(work: Callable[[], Any]) -> tuple[Any, float]:
    runs = []
    for _ in range(3):
        started, result = time.perf_counter(), work()
        runs.append((result, time.perf_counter() - started))
    return sorted(runs, key=lambda run: run[1])[1]


def _baseline(arcs: Ints, pairs: list[tuple[int, int]]) -> tuple[Frontiers, float]:
    out, into = (arcs[np.argsort(arcs[:, end], kind="stable")] for end in (0, 1))
    out_start, in_start = (
        np.searchsorted(own[:, end], np.arange(arcs[:, :2].max() + 2)) for end, own in enumerate((out, into))
    )

    def solved(source: int, target: int) -> set[tuple[int, int]]:
        return set(
            _textbook(out_start, out, *(_dijkstra(in_start, into, column, target) for column in (2, 3)), source, target)
        )

    solved(1, 2)
    return _median_of_three(lambda: {pair: solved(*pair) for pair in pairs})


def _product(arcs: Ints, pairs: list[tuple[int, int]]) -> tuple[Frontiers, float]:
    """A road is a service whose distance is its price in cents, and whose time is its minutes."""
    arcs = arcs[np.argsort(arcs[:, 0], kind="stable")]
    tariffs = {cents: (routing.Tariff(rate=Decimal(cents) / 100),) for cents in np.unique(arcs[:, 2]).tolist()}
    services = tuple(
        routing.Service(
            carrier="", mode="", origin=str(a), destination=str(b), transit_minutes=minutes, tariffs=tariffs[cents]
        )
        for a, b, cents, minutes in arcs.tolist()
    )
    locations = locations_of(problem := routing.Problem(plan_date=date(2026, 1, 5), services=services, orders=()))
    net, rates = build_network(problem, locations, "day", 0, 0), build_rates(services)
    queries = np.array([(locations[str(a)], locations[str(b)], 0, 10**7, 1, 1, 1, 0) for a, b in [(1, 2), *pairs]])
    by_search(net, rates, queries[:1], routing.Settings())
    found, seconds = _median_of_three(lambda: by_search(net, rates, queries[1:], routing.Settings()))
    frontiers = defaultdict(set)
    legs = pl.DataFrame(
        np.column_stack([found.chains[:, :2], arcs[found.chains[:, 2], 2:]]), ["query", "chain", "d", "t"]
    )
    for query, _, *point in legs.group_by("query", "chain").sum().iter_rows():
        frontiers[pairs[query]].add(tuple(point))
    return frontiers, seconds


def run(_: Path) -> None:
    if folder := shared("data/new-york"):
        baseline = report("baseline: textbook bi-objective A*, 40 queries", timed(__name__, folder, "baseline"))
        report("the route search, with exactly the published frontiers", timed(__name__, folder, "product"), baseline)


if __name__ == "__main__":
    roads, expected = _read(Path(sys.argv[1]))
    answers, taken = {"baseline": _baseline, "product": _product}[sys.argv[2]](roads, list(expected))
    assert answers == expected
    print(taken)
