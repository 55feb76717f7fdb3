"""Serves all that can be served, then finds the frontier. It runs in the solver's process."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace

from .. import frontier
from ..frontier.session import FREE
from ..rating.volumes import FIXED, fixed_price
from .columns import Columns
from .model import UNDER_MINIMUM, UNMET
from .network import Network, Path
from .paths import Costs, all_paths, cheapest_paths
from .plans import Found
from .problem import Settings

MOST_LISTED_FOR_LINEAR, MOST_LISTED_FOR_INTEGER = 1_000, 30_000
_SAMPLE = 11
_FAR = 1e15


def sweep(net: Network, settings: Settings) -> Iterator[Found]:
    stop_at, integer = time.monotonic() + settings.time_limit_seconds, bool(net.fixed) or net.whole_units
    listed = all_paths(net, MOST_LISTED_FOR_INTEGER if integer else MOST_LISTED_FOR_LINEAR)
    paths = first_paths(net) if listed is None else listed
    taken = {service for path in paths for service in path.services}
    on_no_path = frozenset(
        s
        for s in net.minimum.keys() - taken
        if listed is not None or _is_on_no_path(net, s, stop_at - settings.time_limit_seconds / 2)
    )
    net.minimum = {service: units for service, units in net.minimum.items() if service not in on_no_path}
    if not paths:
        yield Found("infeasible", on_no_path=on_no_path)
    elif listed is not None:
        yield replace(_frontier(Columns(net, paths, generating=False), settings, stop_at), on_no_path=on_no_path)
    elif not integer:
        yield replace(_frontier(Columns(net, paths, generating=True), settings, stop_at), on_no_path=on_no_path)
    else:  # The relaxed model chooses the paths and gives the bound, so the plans are not proven.
        relaxed = Columns(net, paths, generating=True)
        outline = _frontier(relaxed, replace(settings, points=_SAMPLE), stop_at - settings.time_limit_seconds / 2)
        found = _frontier(Columns(net, relaxed.paths, generating=False), settings, stop_at)
        if found.status == "infeasible" and outline.status != "infeasible":
            yield Found("failed")
        else:
            status = "feasible" if found.status == "optimal" else found.status
            points = [(flows, False) for flows, _ in found.points]
            yield replace(
                found, status=status, points=points, complete=False, bound=outline.bound, on_no_path=on_no_path
            )


def _is_on_no_path(net: Network, service: int, stop_at: float) -> bool:
    """Only if that is proven in time."""
    for group in net.groups:
        costs = [
            (-1.0 if s == service else 0.0) if price < math.inf else price
            for s, price in enumerate(net.prices[group.product])
        ]
        if (
            cheapest_paths(
                net,
                group,
                Costs(costs, dict.fromkeys(group.sources, 0.0), 0, 0, dict.fromkeys(group.rows, -0.5)),
                stop_at,
            )
            != []
        ):
            return False
    return True


def first_paths(net: Network) -> list[Path]:
    """For each row its fastest and its cheapest path, and with fixed prices the cheapest for its volume alone."""
    paths = []
    for group in net.groups:
        prices, sources = net.prices[group.product], dict.fromkeys(group.sources, 0.0)
        choices = [([0.0 if price < math.inf else price for price in prices], 1.0), (prices, 0.0)]
        if net.fixed:
            units, alone = max(1e-6, *(net.demand[row] for row in group.rows.values())), list(prices)
            for service in net.fixed:
                if all(tariff.basis in FIXED for tariff in net.tariffs[service]):
                    alone[service] = max(prices[service], min(map(fixed_price, net.tariffs[service])) / units)
            choices.append((alone, 0.0))
        for services, minute in choices:
            costs = Costs(services, sources, minute, 1 - minute, dict.fromkeys(group.rows, _FAR))
            paths += cheapest_paths(net, group, costs) or []
    return paths


def serve_all_that_can_be(columns: Columns, solver: str, stop_at: float) -> tuple[frontier.Point | None, bool]:
    """Sets what `columns` allows. Gives a point that misses a minimum if all do, and whether the limits are proven."""
    proven = True
    for objective in (UNDER_MINIMUM, UNMET) if columns.net.minimum else (UNMET,):
        weights = [float(other == objective) for other in range(4)]
        least = columns.minimise_any(weights, [FREE, FREE], solver, (stop_at - time.monotonic()) / 2)
        if not isinstance(least, frontier.Point):
            return None, False
        proven &= least.status == "optimal"
        if objective == UNDER_MINIMUM and least.values[objective] > 1e-6:
            return least, proven
        columns.allowed[objective - UNMET] = max(0.0, least.values[objective])
    return None, proven


def _frontier(columns: Columns, settings: Settings, stop_at: float) -> Found:
    missing, proven = serve_all_that_can_be(columns, settings.solver, stop_at)
    if missing and proven:
        return Found("infeasible", under=missing.solution.under)
    if columns.allowed[0] == FREE:
        return Found("failed")
    rest = frontier.Settings(solver=settings.solver, time_limit_seconds=stop_at - time.monotonic())
    if settings.points or not (columns.is_linear or settings.whole_units):
        method, result = "sample", frontier.evenly_spaced(columns, settings.points or _SAMPLE, rest)
    elif settings.whole_units:
        method, result = "epsilon", frontier.epsilon_constraint(columns, rest)
    else:
        method, result = "corners", frontier.corners(columns, rest)
    if not result.points:
        return Found("failed")
    cheapest = result.points[0]
    return Found(
        "optimal" if proven and result.status == "optimal" else "feasible",
        method,
        [(point.solution, proven and point.status == "optimal") for point in result.points],
        complete=proven and result.complete,
        bound=cheapest.values[0] * (1 - result.gap) if proven and result.gap is not None else None,
        paths=list(columns.paths),
    )
