"""The knapsacks of Mavrotas and Florios by AUGMECON2, beside the plain ε-constraint."""

import time
from pathlib import Path

import cvxpy as cp
import numpy as np

from freightplan.models import frontier

from .shared import shared


def read_knapsack(folder: Path, augmented: bool = True) -> tuple[frontier.Model, set[tuple[float, ...]]]:
    """The model, and its published points."""
    a, b, c, points = (
        np.loadtxt(folder / f"{name}.csv", delimiter=",", skiprows=1, ndmin=2)[:, 1:]
        for name in ("a", "b", "c", "pareto_sols")
    )
    x = cp.Variable(a.shape[1], boolean=True)
    model = frontier.Model([cp.Maximize(row @ x) for row in c], [a @ x <= b.ravel()], None if augmented else (None, 1))
    return model, set(map(tuple, points))


def run(_: Path) -> None:
    data = shared("data/knapsack")
    for name, augmented in (("2kp50", False), ("2kp50", True), ("2kp100", True), ("3kp40", True)) if data else ():
        model, published = read_knapsack(data / name, augmented)
        method, started = frontier.augmecon2 if augmented else frontier.epsilon_constraint, time.perf_counter()
        result = method(model, frontier.Settings(time_limit_seconds=3600))
        exact = result.complete and {point.values for point in result.points} == published
        print(
            f"  {name if augmented else f'baseline: {name}, not augmented':<34}{time.perf_counter() - started:7.1f} s"
            f"{len(result.points):5} points{result.solves:5} solves   {'as published' if exact else 'WRONG'}",
            flush=True,
        )
