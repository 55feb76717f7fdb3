"""From judgements of pairs, or from measurements, to shares that add up to 1."""

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean

import numpy as np

from .problem import Comparison, Judgement, Metric

_RANDOM_INDEX = (0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.51, 1.48, 1.56, 1.57, 1.59)
"""Saaty's, from three things on. The last serves for more than fifteen."""


class UnclearError(ValueError):
    """The inputs allow no one ranking."""


def _ratio(value: float) -> str:
    return f"{value:.3g}" if value >= 1 else f"1/{1 / value:.3g}"


def _merged(judgements: Sequence[Judgement], place: dict[str, int], about: str) -> dict[tuple[int, int], float]:
    """For each pair, the logarithm of the judges' geometric mean."""
    logs: dict[tuple[int, int], dict[str | None, list[float]]] = defaultdict(lambda: defaultdict(list))
    for j in judgements:
        a, b = place[j.left], place[j.right]
        own = logs[min(a, b), max(a, b)][j.judge]
        own.append(math.log(j.value) * (1 if a < b else -1))
        # 0.14 and 7 are one judgement, written from both sides. Rows with no judge may be from several.
        if abs(own[-1]) > 1e-9 if a == b else j.judge and max(own) - min(own) > 0.11:
            raise UnclearError(f"the comparisons of {j.left} with {j.right}{about} contradict each other: keep one")
    return {pair: fmean(map(fmean, judges.values())) for pair, judges in logs.items() if pair[0] != pair[1]}


def judged(names: Sequence[str], judgements: Sequence[Judgement], method: str, about: str = "") -> Comparison:
    """A pair that is missing takes the ratio that the others imply, by logarithmic least squares."""
    count, given = len(names), _merged(judgements, {name: n for n, name in enumerate(names)}, about)
    linked = {0}
    for _ in names:
        linked |= {end for pair in given if linked.intersection(pair) for end in pair}
    if apart := [name for n, name in enumerate(names) if n not in linked]:
        raise UnclearError(f"no comparison links {apart[0]} with {names[0]}{about}: add one to carrier_judgements")
    pairs = np.array([np.eye(count)[a] - np.eye(count)[b] for a, b in given]).reshape(-1, count)
    levels = np.linalg.lstsq(pairs, np.array(list(given.values())))[0] if given else np.zeros(count)
    logs = np.subtract.outer(levels, levels)
    for (a, b), log in given.items():
        logs[a, b], logs[b, a] = log, -log
    values, vectors = np.linalg.eig(matrix := np.exp(logs))
    principal = np.abs(vectors[:, np.argmax(np.real(values))])
    shares = principal / principal.sum() if method == "eigenvector" else (matrix / matrix.sum(axis=0)).mean(axis=1)
    ratio, worst = 0.0, None
    if count > 2:
        ratio = max(0.0, float(np.real(values).max() - count) / (count - 1) / _RANDOM_INDEX[min(count, 15) - 3])
        a, b = max(given, key=lambda pair: abs(given[pair] - math.log(principal[pair[0]] / principal[pair[1]])))
        implied = math.exp(fmean(logs[a, via] + logs[via, b] for via in range(count) if via not in (a, b)))
        worst = f"{names[a]} against {names[b]} is {_ratio(matrix[a, b])}, where the others imply {_ratio(implied)}"
    return Comparison(
        shares=dict(zip(names, shares.tolist(), strict=True)),
        consistency_ratio=ratio,
        worst=worst if ratio > 1e-9 else None,
        inferred=tuple((names[a], names[b]) for a, b in itertools.combinations(range(count), 2) if (a, b) not in given),
    )


def measured(names: Sequence[str], metrics: Sequence[Metric]) -> Comparison:
    """Where lower is better, values are inverted, so any that are zero share the whole."""
    values, criterion = {metric.carrier: metric.value for metric in metrics}, metrics[0].criterion
    if missing := [name for name in names if name not in values]:
        raise UnclearError(f"{missing[0]} has no value for {criterion}: add it to carrier_metrics")
    if len({metric.better for metric in metrics}) > 1:
        raise UnclearError(f"carrier_metrics says both lower and higher is better for {criterion}: keep one")
    if metrics[0].better == "lower":
        values = {name: 1 / value if all(values.values()) else float(value == 0) for name, value in values.items()}
    total = sum(values.values())
    return Comparison(shares={name: values[name] / total if total else 1 / len(names) for name in names})
