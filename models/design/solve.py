"""Shares the boxes among the products."""

import time
from collections.abc import Iterator, Sequence

from ..money import from_cents
from ..solving.process import SolverError, stream
from .candidates import NONE, candidates
from .problem import Design, Designed, Problem, Result, Settings

_RESTARTS = 12


def solve(problem: Problem, settings: Settings | None = None) -> Result:
    """The best design for each count up to the problem's."""
    settings, reason = settings or Settings(), "no design was found in time: raise design.time_limit_seconds"
    try:
        if results := list(stream(f"{__name__}:design", (problem, settings), settings.time_limit_seconds)):
            return results[0]
    except SolverError as error:
        reason = f"the solver failed: {error}"
    return Result(designs={}, left_out={}, reason=reason)


def _shared(costs: Sequence[Sequence[int]], most: int) -> dict[int, tuple[int, tuple[int, ...]]]:
    """For each number of boxes, the least cost and each product's own number. `costs` start from one box."""
    best: dict[int, tuple[int, tuple[int, ...]]] = {0: (0, ())}
    for own in costs:
        more = {}
        for count, (cents, counts) in best.items():
            for extra, cost in enumerate(own[: most - count], 1):
                more[count + extra] = min(more.get(count + extra, option := (cents + cost, (*counts, extra))), option)
        best = more
    return {count: min(best[fewer] for fewer in best if fewer <= count) for count in range(len(costs), most + 1)}


def design(problem: Problem, settings: Settings) -> Iterator[Result]:
    """It runs in the solver's process."""
    from .search import Search

    stop_at, searches, left_out = time.monotonic() + 0.8 * settings.time_limit_seconds, list[Search](), {}

    def until(share: float) -> float:
        return time.monotonic() + (stop_at - time.monotonic()) * share

    for goods in problem.goods:
        search = Search(candidates(problem, goods))
        if search.floor < NONE:
            searches.append(search)
        else:
            left_out[goods.product] = "no box within the limits of size and weight has a rate for all its lines"
    if not 0 < len(searches) <= problem.count:
        names = ", ".join(search.own.boxes[0].box.product for search in searches)
        reason = f"{names} need a box each: raise the count to {len(searches)}" if searches else "no product fits a box"
        yield Result(designs={}, left_out=left_out, reason=reason)
        return
    counts, choices = range(1, problem.count - len(searches) + 2), []
    for search in searches:
        choices.append([search.one_more((), stop_at)])
        for _ in counts[1 : search.size]:
            choices[-1].append(search.one_more(choices[-1][-1][1], stop_at))
    bounds = [[own[0][0], *[search.floor] * (len(own) - 1)] for search, own in zip(searches, choices, strict=True)]
    open_ones = [(product, count) for count in counts[1:] for product, own in enumerate(choices) if count <= len(own)]
    for done, (product, count) in enumerate(open_ones):
        search, share, own = searches[product], 1 / (len(open_ones) - done), choices[product]
        best = min(own[count - 1], search.one_more(own[count - 2][1], stop_at), key=lambda choice: choice[0])
        best = search.restarted(best, count, _RESTARTS, until(share / 3))
        bound = search.bound(count, best[0], settings.solver, until(share) - time.monotonic())
        own[count - 1], proven = (best, True) if bound >= best[0] else search.proven(best, count, until(share))
        bounds[product][count - 1] = own[count - 1][0] if proven else bound

    def boxes(counts: tuple[int, ...]) -> Iterator[Designed]:
        for search, own, count in zip(searches, choices, counts, strict=True):
            yield from (search.own.boxes[number] for number in own[count - 1][1])

    least, plans = (
        _shared(bounds, problem.count),
        _shared([[cents for cents, _ in own] for own in choices], problem.count),
    )
    designs = {
        count: Design(boxes=tuple(boxes(own)), cost=from_cents(cents), bound=from_cents(least[count][0]))
        for count, (cents, own) in plans.items()
        if cents < NONE
    }
    yield Result(
        designs=designs,
        left_out=left_out,
        reason=None if designs else "so few boxes cannot pack every line: raise the count",
    )
