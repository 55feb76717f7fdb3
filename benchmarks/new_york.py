"""The route search on the roads of New York, beside a textbook bi-objective A*. Both work out their own heuristics."""

import gzip
import heapq
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from datetime import UTC, date, datetime
from decimal import Decimal
from pathlib import Path
from typing import TypeVar

import numpy as np
import polars as pl
from numba import njit

from freightplan.models import routing
from freightplan.models.routing.found_chains import CHAIN, QUERY, SERVICE
from freightplan.models.routing.network import build_network, locations_of
from freightplan.models.routing.pricing import build_rates
from freightplan.models.routing.queries import Query, query_rows
from freightplan.models.routing.search import by_search

from .measure import report, timed
from .shared import shared

Ints = np.ndarray
Trip = tuple[int, int]
"""A source and a target."""
Frontiers = dict[Trip, set[tuple[int, int]]]
"""The efficient pairs of distance and time for each trip."""
Answer = TypeVar("Answer")

TAIL, HEAD, DISTANCE, TIME = range(4)
"""The columns of a road."""
_FAR = 2**60
_SHORT_TRIP = (1, 2)
"""Each method solves this first, so that compiling is not timed."""
_NO_DEADLINE = 10**7
"""No trip across the city takes this long."""
_ANY_ORDER = routing.Order(order_id="", origin="", destination="", ready_at=datetime(2026, 1, 5, tzinfo=UTC))
"""Every road has one price for a shipment, whatever its size."""


def run(_: Path) -> None:
    """Prints the time and the memory of both methods. Each runs in a process of its own."""
    folder = shared("data/new-york")
    if folder:
        baseline = report("baseline: textbook bi-objective A*, 40 queries", timed(__name__, folder, "baseline"))
        report("the route search, with exactly the published frontiers", timed(__name__, folder, "product"), baseline)


def _read_roads(folder: Path) -> Ints:
    """Rows of TAIL, HEAD, DISTANCE and TIME. The two files list the same roads in the same order."""
    distance_file, time_file = sorted(folder.glob("*.gr.gz"))
    return np.column_stack([_read_dimacs_arcs(distance_file), _read_dimacs_arcs(time_file)[:, -1]])


def _read_dimacs_arcs(file: Path) -> Ints:
    """Rows of tail, head and length, from the lines of a DIMACS graph that start with `a`."""
    arc_lines = (line for line in gzip.decompress(file.read_bytes()).splitlines() if line.startswith(b"a"))
    return np.loadtxt(arc_lines, int, usecols=(1, 2, 3))


def _read_published_frontiers(folder: Path) -> Frontiers:
    frontiers = defaultdict(set)
    for source, target, distance, minutes in pl.read_csv(folder / "frontiers.csv").iter_rows():
        frontiers[source, target].add((distance, minutes))
    return frontiers


def _median_of_three(work: Callable[[], Answer]) -> tuple[Answer, float]:
    """Does the work three times, and returns its answer and the median of its times."""
    seconds = []
    for _ in range(3):
        started = time.perf_counter()
        answer = work()
        seconds.append(time.perf_counter() - started)
    return answer, float(np.median(seconds))


@njit
def _least_to_target(in_start: Ints, roads_in: Ints, column: int, target: int) -> Ints:
    """The least distance or time from each node to the target, by Dijkstra's algorithm run backwards."""
    least = np.full(len(in_start), _FAR)
    least[target] = 0
    heap = [(0, target)]
    while heap:
        length, node = heapq.heappop(heap)
        if length == least[node]:
            for road in range(in_start[node], in_start[node + 1]):
                tail = roads_in[road, TAIL]
                tail_length = length + roads_in[road, column]
                if tail_length < least[tail]:
                    least[tail] = tail_length
                    heapq.heappush(heap, (tail_length, tail))
    return least


@njit
def _textbook_frontier(
    out_start: Ints, roads_out: Ints, distance_to_go: Ints, time_to_go: Ints, source: int, target: int
) -> list[tuple[int, int]]:
    """The efficient pairs of distance and time, by BOA* as it is printed. Unlike the product, it keeps no paths."""
    least_time = np.full(len(out_start), _FAR)
    heap = [(distance_to_go[source], time_to_go[source], source)]
    points = []
    while heap:
        distance_bound, time_bound, node = heapq.heappop(heap)
        distance = distance_bound - distance_to_go[node]
        elapsed = time_bound - time_to_go[node]
        if elapsed >= least_time[node] or time_bound >= least_time[target]:
            continue
        least_time[node] = elapsed
        if node == target:
            points.append((distance, elapsed))
            continue
        for road in range(out_start[node], out_start[node + 1]):
            head = roads_out[road, HEAD]
            arrival = elapsed + roads_out[road, TIME]
            if arrival < least_time[head] and arrival + time_to_go[head] < least_time[target]:
                head_distance = distance + roads_out[road, DISTANCE]
                heapq.heappush(heap, (head_distance + distance_to_go[head], arrival + time_to_go[head], head))
    return points


def _grouped_by(roads: Ints, end: int) -> tuple[Ints, Ints]:
    """Where each node's group starts, and the roads sorted by their TAIL or by their HEAD."""
    grouped = roads[np.argsort(roads[:, end], kind="stable")]
    last_node = roads[:, [TAIL, HEAD]].max()
    return np.searchsorted(grouped[:, end], np.arange(last_node + 2)), grouped


def _baseline(roads: Ints, trips: list[Trip]) -> tuple[Frontiers, float]:
    """The frontiers of these trips by the textbook algorithm, and the seconds that they took."""
    out_start, roads_out = _grouped_by(roads, TAIL)
    in_start, roads_in = _grouped_by(roads, HEAD)

    def frontier(source: int, target: int) -> set[tuple[int, int]]:
        distance_to_go = _least_to_target(in_start, roads_in, DISTANCE, target)
        time_to_go = _least_to_target(in_start, roads_in, TIME, target)
        return set(_textbook_frontier(out_start, roads_out, distance_to_go, time_to_go, source, target))

    frontier(*_SHORT_TRIP)
    return _median_of_three(lambda: {trip: frontier(*trip) for trip in trips})


def _product(roads: Ints, trips: list[Trip]) -> tuple[Frontiers, float]:
    """The frontiers of these trips by the route search, and the seconds that they took once the network was built."""
    _, roads = _grouped_by(roads, TAIL)
    problem = routing.Problem(plan_date=date(2026, 1, 5), services=_services_of(roads), orders=())
    locations = locations_of(problem)
    network = build_network(problem, locations, "day", 0, 0)
    rates, (shipment,) = build_rates(problem.services, [_ANY_ORDER])
    queries = query_rows(
        Query(locations[str(source)], locations[str(target)], ready=0, deadline=_NO_DEADLINE, shipment=shipment)
        for source, target in [_SHORT_TRIP, *trips]
    )
    by_search(network, rates, queries[:1], routing.Settings())
    found, seconds = _median_of_three(lambda: by_search(network, rates, queries[1:], routing.Settings()))
    return _frontiers_of(found.legs, roads, trips), seconds


def _services_of(roads: Ints) -> tuple[routing.Service, ...]:
    """A service for each road. The road's distance is its price in cents, and the road's time is its minutes."""
    tariffs = {cents: (routing.Tariff(rate=Decimal(cents) / 100),) for cents in np.unique(roads[:, DISTANCE]).tolist()}
    return tuple(
        routing.Service(
            carrier="",
            mode="",
            origin=str(tail),
            destination=str(head),
            transit_minutes=minutes,
            tariffs=tariffs[cents],
        )
        for tail, head, cents, minutes in roads.tolist()
    )


def _frontiers_of(legs: Ints, roads: Ints, trips: list[Trip]) -> Frontiers:
    """The distance and the time of each chain in a table of legs, added up from the roads that it takes."""
    roads_taken = pl.DataFrame(
        {
            "query": legs[:, QUERY],
            "chain": legs[:, CHAIN],
            "distance": roads[legs[:, SERVICE], DISTANCE],
            "time": roads[legs[:, SERVICE], TIME],
        }
    )
    frontiers = defaultdict(set)
    for query, _, distance, minutes in roads_taken.group_by("query", "chain").sum().iter_rows():
        frontiers[trips[query]].add((distance, minutes))
    return frontiers


def _time_one_method(folder: Path, method_name: str) -> None:
    """Prints the seconds that a method takes, once it has given exactly the published frontiers."""
    method = {"baseline": _baseline, "product": _product}[method_name]
    published = _read_published_frontiers(folder)
    frontiers, seconds = method(_read_roads(folder), list(published))
    assert frontiers == published
    print(seconds)


if __name__ == "__main__":
    _time_one_method(Path(sys.argv[1]), sys.argv[2])
