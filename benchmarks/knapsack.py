"""The knapsacks of Mavrotas and Florios by AUGMECON2, beside the plain ε-constraint."""

import time
from collections.abc import Callable
from pathlib import Path

import cvxpy as cp
import numpy as np
from numpy.typing import NDArray

from freightplan.models import frontier

from .shared import shared

SETTINGS = frontier.Settings(time_limit_seconds=3600)
"""The limit is long enough never to cut a frontier short."""
NO_STEP_FOR_THE_FIRST_OBJECTIVE = (None, 1)
"""With these steps, a sweep cannot augment its objective, and so is the plain ε-constraint method."""

PublishedPoints = set[tuple[float, ...]]


def read_knapsack(folder: Path, augmented: bool = True) -> tuple[frontier.Model, PublishedPoints]:
    """Returns the model of the knapsack in this folder, and its published frontier."""
    weights = _read_matrix(folder / "a.csv")
    capacities = _read_matrix(folder / "b.csv").ravel()
    profits = _read_matrix(folder / "c.csv")
    published = _read_matrix(folder / "pareto_sols.csv")

    taken = cp.Variable(weights.shape[1], boolean=True)
    objectives = [cp.Maximize(row @ taken) for row in profits]
    steps = None if augmented else NO_STEP_FOR_THE_FIRST_OBJECTIVE
    model = frontier.Model(objectives, [weights @ taken <= capacities], steps)
    return model, {tuple(point) for point in published}


def _read_matrix(path: Path) -> NDArray[np.float64]:
    """Returns the numbers in a CSV file, without its header and its first column, which only numbers the rows."""
    return np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)[:, 1:]


def _time_method(
    label: str, method: Callable[..., frontier.Frontier], model: frontier.Model, published: PublishedPoints
) -> None:
    """Prints the method's time, points and solves on the model, and whether it found just the published frontier."""
    started = time.perf_counter()
    result = method(model, SETTINGS)
    seconds = time.perf_counter() - started
    is_exact = result.complete and {point.values for point in result.points} == published
    verdict = "as published" if is_exact else "WRONG"
    print(f"  {label:<34}{seconds:7.1f} s{len(result.points):5} points{result.solves:5} solves   {verdict}", flush=True)


def run(_: Path) -> None:
    """Times the plain method on the smallest knapsack, as a baseline, and then AUGMECON2 on all three."""
    folder = shared("data/knapsack")
    if not folder:
        return
    model, published = read_knapsack(folder / "2kp50", augmented=False)
    _time_method("baseline: 2kp50, not augmented", frontier.epsilon_constraint, model, published)
    for name in ("2kp50", "2kp100", "3kp40"):
        model, published = read_knapsack(folder / name)
        _time_method(name, frontier.augmecon2, model, published)
