"""Chooses the paths, serves all that can be served, and then sweeps the frontier between cost and unit-minutes."""

import time
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ... import frontier
from ..network import Network, Path
from ..paths.listing import all_paths
from ..paths.minimums import minimums_on_no_path
from ..paths.starting import starting_paths
from ..problem import Method, Settings
from .column_generation import FlowOracle
from .outcome import Outcome, Solution
from .path_model import Objective

MOST_LISTED_FOR_LINEAR = 1_000
"""A linear model is as exact with generated paths, so it lists them only while that is the quicker way."""
MOST_LISTED_FOR_INTEGER = 30_000
"""An integer model is proven only over all paths, so it lists as many as a solver can be expected to handle."""
DEFAULT_SAMPLE_POINTS = 11
"""The two ends of the frontier and each tenth of the way between them, as in the study."""
PREPARATION_TIME_SHARE = 0.5
"""Each step that comes before the frontier itself may take half of the time, so that some is always left."""
MINIMUM_TOLERANCE = 1e-6
"""Minimums that are missed by no more than this, the smallest quantity that an order can state, count as reached."""


class Coverage(NamedTuple):
    """How the search for the most that can be served has ended."""

    proven: bool
    missed_minimums: dict[int, float] | None = None
    """If no solution reaches every minimum, the units by which each service falls short at best."""


def sweep(network: Network, settings: Settings) -> Iterator[Outcome]:
    """Yields outcomes, of which the last counts. The first is a failure, which stands if the solver never returns."""
    started = time.monotonic()
    stop_at = started + settings.time_limit_seconds
    prepare_by = started + settings.time_limit_seconds * PREPARATION_TIME_SHARE
    is_integer = bool(network.fixed_price_services) or network.whole_units

    listed = all_paths(network, MOST_LISTED_FOR_INTEGER if is_integer else MOST_LISTED_FOR_LINEAR)
    all_listed = listed is not None
    paths = starting_paths(network) if listed is None else listed
    set_aside = minimums_on_no_path(network, paths, all_listed, prepare_by)
    network.set_aside_minimums(set_aside)
    yield Outcome("failed", minimums_set_aside=set_aside)

    if not paths:
        outcome = Outcome("infeasible")
    elif is_integer and not all_listed:
        outcome = _frontier_on_chosen_paths(network, paths, settings, prepare_by, stop_at)
    else:
        outcome = _frontier(FlowOracle(network, paths, generates_paths=not all_listed), settings, stop_at)
    yield replace(outcome, minimums_set_aside=set_aside)


def _frontier_on_chosen_paths(
    network: Network, paths: list[Path], settings: Settings, prepare_by: float, stop_at: float
) -> Outcome:
    """Returns an integer model's frontier over just the paths that a sample of its linear relaxation generates.

    A better plan may need another path, so nothing is called proven, and only the relaxation gives a bound. For the
    same reason, the problem is called infeasible only if the relaxation is infeasible too.
    """
    relaxed_oracle = FlowOracle(network, paths, generates_paths=True)
    relaxed = _frontier(relaxed_oracle, replace(settings, points=DEFAULT_SAMPLE_POINTS), prepare_by)
    outcome = _frontier(FlowOracle(network, relaxed_oracle.paths, generates_paths=False), settings, stop_at)
    if outcome.status == "infeasible" and relaxed.status != "infeasible":
        return Outcome("failed")
    return replace(
        outcome,
        status="feasible" if outcome.status == "optimal" else outcome.status,
        solutions=[Solution(solution.flows, proven=False) for solution in outcome.solutions],
        complete=False,
        bound=relaxed.bound,
    )


def _frontier(oracle: FlowOracle, settings: Settings, stop_at: float) -> Outcome:
    """Returns the frontier of the solutions that serve the most. It is proven only if that most is proven too."""
    coverage = serve_all_that_can_be(oracle, settings.solver, stop_at)
    if coverage is None:
        return Outcome("failed")
    if coverage.missed_minimums is not None:
        return Outcome("infeasible", missed_minimums=coverage.missed_minimums)

    method, found = _run_frontier_method(oracle, settings, stop_at)
    if not found.points:
        return Outcome("failed")
    bound = None
    if coverage.proven and found.gap is not None:
        least_cost_found = found.points[0].values[Objective.COST]
        bound = least_cost_found * (1 - found.gap)
    return Outcome(
        status="optimal" if coverage.proven and found.status == "optimal" else "feasible",
        method=method,
        solutions=[Solution(point.solution, coverage.proven and point.status == "optimal") for point in found.points],
        complete=coverage.proven and found.complete,
        bound=bound,
        paths=list(oracle.paths),
    )


def serve_all_that_can_be(oracle: FlowOracle, solver: str, stop_at: float) -> Coverage | None:
    """Holds the oracle to solutions that reach every minimum, and then leave the fewest units unmet.

    Without that, sending nothing would be both cheapest and fastest. Returns None if the time runs out before there is
    either a solution that reaches the minimums or a proof that none does.
    """
    minimums_proven = True
    if oracle.network.minimum:
        closest = _least(oracle, Objective.UNDER_MINIMUM, solver, stop_at)
        if closest is None:
            return None
        minimums_proven = closest.status == "optimal"
        under_minimum = closest.values[Objective.UNDER_MINIMUM]
        if under_minimum > MINIMUM_TOLERANCE:
            return Coverage(proven=True, missed_minimums=closest.solution.missed_minimums) if minimums_proven else None
        oracle.most_under_minimum = max(0.0, under_minimum)

    fullest = _least(oracle, Objective.UNMET, solver, stop_at)
    if fullest is None:
        return None
    oracle.most_unmet = max(0.0, fullest.values[Objective.UNMET])
    return Coverage(proven=minimums_proven and fullest.status == "optimal")


def _least(oracle: FlowOracle, objective: Objective, solver: str, stop_at: float) -> frontier.Point | None:
    """Returns the best point found for one objective within a share of the time left, or None if there is none."""
    seconds = (stop_at - time.monotonic()) * PREPARATION_TIME_SHARE
    answer = oracle.minimise_one(objective, solver, seconds)
    return answer if isinstance(answer, frontier.Point) else None


def _run_frontier_method(oracle: FlowOracle, settings: Settings, stop_at: float) -> tuple[Method, frontier.Frontier]:
    """Returns the name and the result of the frontier method that suits the settings and the model.

    Whole units give a finite set of points, and a linear model a finite set of corners. Whole vehicles with divisible
    units give neither, so that frontier is sampled even if no sample was asked for.
    """
    frontier_settings = frontier.Settings(solver=settings.solver, time_limit_seconds=stop_at - time.monotonic())
    if settings.points:
        return "sample", frontier.evenly_spaced(oracle, settings.points, frontier_settings)
    if settings.whole_units:
        return "epsilon", frontier.epsilon_constraint(oracle, frontier_settings)
    if oracle.is_linear:
        return "corners", frontier.corners(oracle, frontier_settings)
    return "sample", frontier.evenly_spaced(oracle, DEFAULT_SAMPLE_POINTS, frontier_settings)
