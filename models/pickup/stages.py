"""The pieces of work that `schedule` hands to the solver's processes. Each gives one item, within its seconds."""

import itertools
import math
import time
from collections.abc import Iterator, Sequence

from .. import frontier
from ..frontier.session import FREE
from .exact import Exact
from .fleets import Fleet, cheaper_fleets, cheapest_fleet, fleet_of, most_pallets, splits
from .heuristic import Run, search
from .instance import Instance, Route, Solution, efficient
from .partition import recombine
from .problem import Settings
from .progress import Progress

_QUICK_ITERATIONS_FOR_A_STOP = 10


class _Work:
    def __init__(self, case: Instance, known: Sequence[Solution], settings: Settings, seconds: float) -> None:
        self.case, self.known, self.settings = case, list(known), settings
        self.pool, self.stop_at, self.seeds = (
            list[Route](),
            time.monotonic() + seconds,
            itertools.count(settings.seed * 10_007),
        )

    def left(self, share: float = 1) -> float:
        return (self.stop_at - time.monotonic()) * min(share, 1)

    def best(self, weight: float) -> Solution | None:
        return min(self.known, key=lambda solution: solution.cost(weight), default=None)

    def add(self, solution: Solution | None) -> None:
        if solution and solution.routes:
            self.known = efficient([*self.known, solution, *splits(self.case, solution)])

    def search(self, run: Run, share: float, iterations: float = math.inf) -> None:
        if self.left() > 0 or not self.known:
            fixed = self.settings.iterations
            seconds = self.left(1 if fixed else share)
            found, pool = search(self.case, run, next(self.seeds), min(iterations, fixed or math.inf), seconds)
            self.pool = [route for routes in itertools.zip_longest(pool, self.pool) for route in routes if route]
            self.add(found)

    def recombine(self, weight: float, share: float) -> None:
        if (best := self.best(weight)) and self.left() > 0:
            seconds = self.left(1 if self.settings.iterations else share)
            self.add(recombine(self.case, self.pool, best, weight, self.settings.solver, seconds))

    def begin(self, weights: Sequence[float], with_fleet: bool) -> None:
        self.case.pallets, packed = most_pallets(self.case, self.settings.solver, self.left(0.5))
        self.add(packed)
        runs = [Run(weight, memory=20) for weight in weights]
        if with_fleet and (fleet := cheapest_fleet(self.case, self.settings.solver)):
            runs.append(Run(fleet=fleet, memory=20))
        for number, run in enumerate(runs if self.case.pallets else ()):
            self.search(run, 1 / (len(runs) - number), _QUICK_ITERATIONS_FOR_A_STOP * self.case.size)

    def least_total(self, share: float) -> Progress:
        exact = Exact(self.case, self.known)
        point = exact.minimise([1, 1], [FREE, FREE], self.settings.solver, self.left(share))
        if not isinstance(point, frontier.Point):
            return Progress(self.known)
        return Progress(
            efficient([*self.known, point.solution]), total_bound=sum(point.values) * (1 - (point.gap or 0))
        )


def begin(
    case: Instance, known: list[Solution], settings: Settings, seconds: float, low_end: bool
) -> Iterator[Progress]:
    """First plans, quickly."""
    work = _Work(case, known, settings, seconds)
    work.begin([1] if low_end else [0, 0.3], with_fleet=low_end)
    yield Progress(work.known, pallets=case.pallets)


def deepen(
    case: Instance, known: list[Solution], settings: Settings, seconds: float, weight: float
) -> Iterator[Progress]:
    """Long runs for one weight on hiring, from several starts, and the best that their routes combine to."""
    work = _Work(case, known, settings, seconds)
    runs = max(2, min(8, round(seconds * 25 / case.size))) if not settings.iterations else 2
    for number in range(runs):
        best, fleet = work.best(weight), None
        if weight and best and number % 2:
            fleet = fleet_of(case, best)
        work.search(Run(weight, fleet, memory=100), 0.7 / (runs - 0.7 * number), 1000 * case.size)
    work.recombine(weight, 0.5)
    work.search(Run(weight, start=work.best(weight), memory=100), 1, 200 * case.size)
    yield Progress(work.known)


def fill(case: Instance, known: list[Solution], settings: Settings, seconds: float, half: int) -> Iterator[Progress]:
    """Short runs for half of the fleets that are known or one step cheaper, each from the nearest plan."""
    work, fleets = _Work(case, known, settings, seconds), dict[Fleet, Solution]()
    for solution in known:
        fleets.setdefault(fleet_of(case, solution), solution)
    for solution in known:
        fleets |= {fleet: solution for fleet in cheaper_fleets(case, fleet_of(case, solution)) if fleet not in fleets}
    mine = list(fleets.items())[half::2][:60]
    for number, (fleet, start) in enumerate(mine):
        start = min(
            [start, *(s for s in work.known if fleet_of(case, s) == fleet)],
            key=lambda s: (fleet_of(case, s) != fleet, s.transport),
        )
        work.search(Run(0, fleet, start, memory=20), 1 / (len(mine) - number), 100 * case.size)
    yield Progress(work.known)


def prove(case: Instance, known: list[Solution], settings: Settings, seconds: float) -> Iterator[Progress]:
    """The frontier by the exact model."""
    exact, started = Exact(case, known, augmented=settings.method == "augmecon2"), time.monotonic()
    method = {"augmecon2": frontier.augmecon2, "wrmcgp": frontier.wrmcgp}.get(
        settings.method, frontier.epsilon_constraint
    )
    result = method(
        exact, frontier.Settings(solver=settings.solver, time_limit_seconds=seconds - (time.monotonic() - started))
    )
    points = [point.solution for point in result.points]
    # WRMCGP's even weights minimise the total too.
    least = min(solution.cost(1) for solution in points) if result.status == "optimal" else 0.0
    proven = {point.values for point in result.points if point.status == "optimal"}
    yield Progress(
        points,
        exact=points,
        proven=proven,
        finished=result.status == "optimal",
        complete=result.complete,
        total_bound=least,
    )


def bound(case: Instance, known: list[Solution], settings: Settings, seconds: float, total: bool) -> Iterator[Progress]:
    """Bounds on the least total, or on the transport cost of each point, the free end first."""
    work, exact = _Work(case, known, settings, seconds), Exact(case, known)
    if total:
        yield Progress(known, total_bound=exact.lower_bound([1, 1], [FREE, FREE], work.left())[0])
    else:
        bounds = {FREE: exact.lower_bound([1, 0], [FREE, FREE], work.left(0.5))[0]}
        for number, solution in enumerate(known[::-1]):
            bounds[solution.hiring] = exact.lower_bound(
                [1, 0], [FREE, solution.hiring], work.left(2 / (len(known) - number))
            )[0]
        yield Progress(known, transport_bounds=bounds)


def alone(
    case: Instance, known: list[Solution], settings: Settings, seconds: float, exactly: bool
) -> Iterator[Progress]:
    """The least total of one carrier's instance."""
    work = _Work(case, known, settings, seconds / 2 if exactly else seconds)
    work.begin([1], with_fleet=True)
    if not exactly and work.known:
        work.search(Run(1, start=work.best(1), memory=50), 1, 100 * case.size)
    work.stop_at += seconds / 2 * exactly
    yield work.least_total(1) if exactly and case.pallets else Progress(work.known)
