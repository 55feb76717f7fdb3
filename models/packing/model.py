"""The CVXPY model of one order: how many boxes of each type each product takes, and how many units they hold."""

from collections.abc import Iterator, Sequence

import cvxpy as cp
import numpy as np

from ..solving.milp import Outcome, minimise
from .options import Choice, Option, Options


def solve_order(
    lines: Sequence[tuple[Options, int]], solver: str, seconds: float
) -> Iterator[tuple[Outcome, list[Choice]]]:
    options = [option for line, _ in lines for option in line]
    line_of = np.repeat(np.arange(len(lines)), [len(line) for line, _ in lines])
    wanted = np.array([units for _, units in lines])
    boxes, units = (cp.Variable(len(options), integer=True, bounds=[0, wanted[line_of]]) for _ in range(2))
    constraints = [
        *_pack_every_unit(units, line_of, wanted),
        *_fill_within_limits(boxes, units, options, wanted[line_of]),
        *_use_only_available_boxes(boxes, options),
    ]
    cents = np.array([option.cents for option in options]) @ boxes
    outcome = minimise(cp.Problem(cp.Minimize(cents), constraints), solver, seconds)
    choices = []
    if outcome.has_solution:
        used = np.rint(np.array([boxes.value, units.value])).astype(int).T
        choices = [tuple((count, held) for count, held in used[line_of == line].tolist()) for line in range(len(lines))]
    yield outcome, choices


def _pack_every_unit(units: cp.Variable, line_of: np.ndarray, wanted: np.ndarray) -> list[cp.Constraint]:
    return [(line_of == np.arange(len(wanted))[:, np.newaxis]).astype(float) @ units == wanted]


def _fill_within_limits(
    boxes: cp.Variable, units: cp.Variable, options: list[Option], wanted: np.ndarray
) -> list[cp.Constraint]:
    least, most = np.array([(option.least, option.most) for option in options]).T
    return [units >= cp.multiply(least, boxes), units <= cp.multiply(np.minimum(most, wanted), boxes)]


def _use_only_available_boxes(boxes: cp.Variable, options: list[Option]) -> list[cp.Constraint]:
    limits = {option.box: option.available for option in options if option.available is not None}
    return [np.array([float(o.box == box) for o in options]) @ boxes <= limit for box, limit in limits.items()]
