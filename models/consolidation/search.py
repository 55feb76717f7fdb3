"""Solves the model, whole or a part at a time. It runs in the solver's process."""

import itertools
import math
import time
from collections.abc import Iterator
from random import Random
from typing import Any

import cvxpy as cp
import numpy as np

from ..solving.milp import minimise
from .attempt import Attempt
from .model import Model
from .network import Arc, Network, Node
from .plans import plan_of
from .problem import Problem, Settings
from .tightening import tightening

_SECONDS_FOR_A_PART, _MOST_IN_VAIN = 1.6, 40
_NEW_LANES = {1: 0.35, 2: 0.1, 3: 0.05}
"""By the number of periods in a part, the chance that a facility or lane that is not in use joins it."""


def _built(problem: Problem, settings: Settings) -> Model:
    tight = settings.formulation == "tight"
    return Model(Network(problem, merged=tight), settings.single_outlet, tight)


def whole(problem: Problem, settings: Settings, seconds: float) -> Iterator[Attempt]:
    """This gives the bound."""
    stop_at, model = time.monotonic() + seconds, _built(problem, settings)
    milp = cp.Problem(
        cp.Minimize(model.cost()), model.constraints + (tightening(model) if settings.formulation == "tight" else [])
    )
    outcome = minimise(milp, settings.solver, max(stop_at - time.monotonic(), 0.2))
    yield (
        _found(model)._replace(bound=outcome.bound or 0, proven=outcome.status == "optimal")
        if outcome.has_solution
        else Attempt()
    )


def _found(model: Model) -> Attempt:
    return Attempt(
        plan_of(model), choices=[round(value) for block in model.choices() for value in block.variable.value]
    )


def quickly(problem: Problem, settings: Settings, seconds: float) -> Iterator[Attempt]:
    """For the many small problems of the baseline."""
    stop_at = time.monotonic() + seconds
    yield (first := next(whole(problem, settings, seconds / 4)))
    if not first.proven:
        yield from in_parts(problem, settings, max(stop_at - time.monotonic(), 0.5))


def in_parts(
    problem: Problem, settings: Settings, seconds: float, seed: int = 0, start: Any = None
) -> Iterator[Attempt]:
    """Ever better plans. With no start, the first uses only the lanes of the linear model's.

    Each later solve starts from the last plan, and may change the lanes in use for a few periods of arrival, and a
    few others besides. The inequalities that tighten the bound would only slow these solves, so they are left out.
    """
    stop_at, model, random = time.monotonic() + seconds, _built(problem, settings), Random(seed)
    net, blocks = model.net, model.choices()
    if not blocks:
        return
    choices, most = (
        cp.hstack([block.variable for block in blocks]),
        np.concatenate([np.array(block.most) for block in blocks]),
    )
    low, high = cp.Parameter(len(most), value=0 * most), cp.Parameter(len(most), value=most)
    milp = cp.Problem(cp.Minimize(model.cost()), [*model.constraints, choices >= low, choices <= high])

    def is_solved(limit: float, **options: Any) -> bool:
        return minimise(
            milp, settings.solver, min(limit, stop_at - time.monotonic()), mip_rel_gap=2e-4, **options
        ).has_solution

    def free(arcs: set[Arc]) -> Any:
        nodes = {arc.tail for arc in arcs}
        flags = [arc in arcs for arc, _ in model.vehicles.place] + [node in nodes for node in model.open.place]
        return np.array(flags + [node in nodes for node, _ in model.outlet.place])

    if start is not None:
        low.value = high.value = np.array(start)
    elif is_solved(seconds / 4, solve_relaxation=True):
        high.value = most * free({arc for _, arc in model.flow.values()})
    if not is_solved(max(_SECONDS_FOR_A_PART, seconds / 20)):
        low.value, high.value = 0 * most, most
        if not is_solved(seconds, mip_max_improving_sols=1):
            return
    arrivals = sorted({need[2] for needs in net.needs.values() for need in needs})
    waves = [net.reach(((plant, period) for plant in net.plants), backward=True) for period in arrivals]
    least, in_vain, current, used = math.inf, 0, most, set[Arc]()
    for has_plan in itertools.chain([True], iter(lambda: is_solved(_SECONDS_FOR_A_PART, warm_start=True), None)):
        in_vain += 1
        if has_plan:
            current, used = np.round(np.asarray(choices.value)), {arc for _, arc in model.flow.values()}
            if (cost := float(np.asarray(milp.objective.value))) < least - 0.005:
                least, in_vain = cost, 0
                yield _found(model)
        if time.monotonic() > stop_at - 0.1 or in_vain > _MOST_IN_VAIN:
            return
        part = free(_part(model, waves, used, random))
        low.value, high.value = np.where(part, 0, current), np.where(part, most, current)


def _part(model: Model, waves: list[set[Node]], used: set[Arc], random: Random) -> set[Arc]:
    """A wave is all that can reach the plants in one period."""
    length = min(len(waves), random.choice((1, 2, 2, 3)))
    first, chance = random.randrange(len(waves) - length + 1), _NEW_LANES[length]
    window, in_use = set().union(*waves[first : first + length]), {node for arc in used for node in arc}
    new = {name for name in sorted({node[0] for arc in model.most for node in arc}) if random.random() < chance}
    allowed = {node for node in window if node in in_use or node[0] in new or node[0] not in model.net.facilities}
    return {
        arc
        for arc in model.most
        if allowed.issuperset(arc)
        and (
            arc in used
            or new.intersection(model.net.facilities, (arc.tail[0], arc.head[0]))
            or random.random() < chance
        )
    }
