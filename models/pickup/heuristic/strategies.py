"""Chooses which runs a search makes, and how it shares its time among them. What they find is kept by the search."""

from collections.abc import Sequence
from typing import NamedTuple

from ..solutions import Solution
from .fleets import Fleet, cheaper_fleets, cheapest_fleet, fleet_of
from .loading import fullest_load
from .local_search import Run
from .search import Search

# The sorts of run. One that may go on for longer has a longer history, so that it explores more before it settles.
_QUICK_RUN = Run(hiring_weight=0, history_length=20, iterations_per_stop=10)
_FLEET_RUN = Run(hiring_weight=0, history_length=20, iterations_per_stop=100)
_SUB_FLEET_RUN = Run(hiring_weight=0, history_length=50, iterations_per_stop=100)
_POLISHING_RUN = Run(hiring_weight=0, history_length=100, iterations_per_stop=200)
_LONG_RUN = Run(hiring_weight=0, history_length=100, iterations_per_stop=1000)

_LOADING_SHARE = 0.5
"""Loading the fleet may take this share of the time, which leaves the rest for routes."""
_LONG_RUNS_SHARE = 0.7
"""The long runs together take this share of the time. The rest is for recombining and polishing."""
_RECOMBINATION_SHARE = 0.5
"""Recombining may take this share of what the long runs leave."""
_STOPS_SETTLED_PER_SECOND = 25
"""A long run needs about a second for every so many stops."""
_FEWEST_LONG_RUNS = 2
_MOST_LONG_RUNS = 8
"""Recombining needs routes from at least two runs. Beyond eight, the time goes into longer runs instead."""
_MOST_FLEETS = 60
"""A search tries at most this many fleets, so that each gets a useful share of the time."""


class FleetStart(NamedTuple):
    """A fleet to search, and the known solution whose fleet is the same or one step dearer."""

    fleet: Fleet
    nearest_solution: Solution


def load_the_fleet(search: Search) -> None:
    """Sets the instance's target to the most pallets that its fleet can hold, and keeps that loading as a solution."""
    seconds = search.deadline.seconds_left(_LOADING_SHARE)
    load = fullest_load(search.instance, search.settings.solver, seconds)
    search.instance.target_pallets = load.most_pallets
    search.add(load.solution)


def quick_runs(search: Search, hiring_weights: Sequence[float], try_cheapest_fleet: bool) -> None:
    """Finds first plans, by a short run for each weight on hiring and, if asked, one with the cheapest fleet."""
    if search.instance.target_pallets == 0:
        return
    runs = [_QUICK_RUN._replace(hiring_weight=weight) for weight in hiring_weights]
    if try_cheapest_fleet:
        fleet = cheapest_fleet(search.instance, search.settings.solver)
        if fleet is not None:
            runs.append(_QUICK_RUN._replace(fleet=fleet))
    for position, run in enumerate(runs):
        runs_left = len(runs) - position
        search.run(run, time_share=1 / runs_left)


def polish_sub_fleet(search: Search, hiring_weight: float) -> None:
    """Spends the remaining time on one run from the best solution, which is all that a sub-fleet has time for."""
    start = search.best(hiring_weight)
    search.run(_SUB_FLEET_RUN._replace(hiring_weight=hiring_weight, start=start), time_share=1)


def long_runs(search: Search, hiring_weight: float) -> None:
    """Seeks the best solution for one weight: it makes long runs, recombines their routes, and polishes the best.

    Each run starts at random, so that the pool gets varied routes. A local search seldom empties a whole route, so
    where hiring counts, every second run is held to the fleet of the best solution so far.
    """
    run_count = _long_run_count(search)
    for position in range(run_count):
        run = _LONG_RUN._replace(hiring_weight=hiring_weight)
        best = search.best(hiring_weight)
        if hiring_weight > 0 and best is not None and position % 2 == 1:
            run = run._replace(fleet=fleet_of(search.instance, best))
        # This share of the time that remains gives every run an equal part of the time that they have together.
        time_share = _LONG_RUNS_SHARE / (run_count - _LONG_RUNS_SHARE * position)
        search.run(run, time_share)
    search.recombine(hiring_weight, _RECOMBINATION_SHARE)
    start = search.best(hiring_weight)
    search.run(_POLISHING_RUN._replace(hiring_weight=hiring_weight, start=start), time_share=1)


def _long_run_count(search: Search) -> int:
    """How many long runs the time allows. A search by count makes a fixed number, whatever its time."""
    if search.settings.iterations:
        return _FEWEST_LONG_RUNS
    affordable = round(search.seconds * _STOPS_SETTLED_PER_SECOND / search.instance.stop_count)
    return max(_FEWEST_LONG_RUNS, min(_MOST_LONG_RUNS, affordable))


def promising_fleets(search: Search) -> list[FleetStart]:
    """The fleets of the known solutions, then those one step cheaper, which may fill the gaps in the frontier."""
    nearest_solutions: dict[Fleet, Solution] = {}
    for solution in search.known:
        nearest_solutions.setdefault(fleet_of(search.instance, solution), solution)
    for solution in search.known:
        for fleet in cheaper_fleets(search.instance, fleet_of(search.instance, solution)):
            nearest_solutions.setdefault(fleet, solution)
    return [FleetStart(fleet, solution) for fleet, solution in nearest_solutions.items()]


def run_for_each_fleet(search: Search, fleet_starts: Sequence[FleetStart]) -> None:
    """Makes a short run for the least transport cost with each fleet, as the fleet already fixes the hiring cost."""
    fleet_starts = fleet_starts[:_MOST_FLEETS]
    for position, fleet_start in enumerate(fleet_starts):
        run = _FLEET_RUN._replace(fleet=fleet_start.fleet, start=_best_start(search, fleet_start))
        runs_left = len(fleet_starts) - position
        search.run(run, time_share=1 / runs_left)


def _best_start(search: Search, fleet_start: FleetStart) -> Solution:
    """The best solution with just this fleet, which an earlier run may have found. Failing that, the nearest one."""
    candidates = [fleet_start.nearest_solution, *search.known]
    with_this_fleet = [solution for solution in candidates if fleet_of(search.instance, solution) == fleet_start.fleet]
    return min(with_this_fleet, key=lambda solution: solution.transport, default=fleet_start.nearest_solution)
