"""Turns judgements of pairs into shares that add up to 1, and measures how well the judgements agree.

The things compared, criteria or carriers, are known by their positions in a list of names. Ratios are handled as
logarithms, so that a reciprocal is a change of sign and a geometric mean is a plain mean.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean

import numpy as np
from numpy.typing import NDArray

from .problem import Comparison, Judgement, Settings, UnclearError

Pair = tuple[int, int]
"""The positions of two things, the lower first."""
LogRatios = dict[Pair, float]
"""For each pair that was judged, the logarithm of how many times better its first thing is than its second."""

_FEWEST_THAT_CAN_DISAGREE = 3
"""Two things have only one ratio between them, so their judgements are always consistent."""
_RANDOM_INDEX = dict(
    enumerate((0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.51, 1.48, 1.56, 1.57, 1.59), _FEWEST_THAT_CAN_DISAGREE)
)
"""Saaty's mean consistency index of random judgements, by the number of things. The last serves for any more."""
_ROUNDING_TOLERANCE = 0.11
"""Log ratios this close are one judgement. It lets a judge write 7 from one side and 0.14, for 1/7, from the other."""
_NOISE = 1e-9
"""A logarithm or a consistency ratio below this is zero but for floating-point noise."""


def compare_by_judgements(
    names: Sequence[str], judgements: Sequence[Judgement], settings: Settings, context: str
) -> Comparison:
    """Returns the shares that the judgements give the named things, and how consistent those judgements are.

    `context`, such as "on cost", tells the reader of an error which judgements are meant.
    """
    judged = _merge_judges(names, judgements, context)
    _require_all_linked(names, judged, context)
    log_matrix = _complete_log_matrix(len(names), judged)
    matrix = np.exp(log_matrix)
    eigenvalue, eigenvector = _principal_eigenpair(matrix)

    if settings.method == "eigenvector":
        shares = eigenvector / eigenvector.sum()
    else:
        shares = (matrix / matrix.sum(axis=0)).mean(axis=1)
    consistency_ratio = _consistency_ratio(eigenvalue, len(names))
    worst = _describe_worst_fit(names, judged, log_matrix, eigenvector) if consistency_ratio > _NOISE else None
    unjudged = [pair for pair in itertools.combinations(range(len(names)), 2) if pair not in judged]
    return Comparison(
        shares=dict(zip(names, shares.tolist(), strict=True)),
        consistency_ratio=consistency_ratio,
        worst=worst,
        inferred=tuple((names[first], names[second]) for first, second in unjudged),
    )


def _merge_judges(names: Sequence[str], judgements: Sequence[Judgement], context: str) -> LogRatios:
    """Returns the judges' geometric mean for each pair. A judge who gives a pair twice still counts only once."""
    position = {name: number for number, name in enumerate(names)}
    by_pair_and_judge: dict[Pair, dict[str | None, list[float]]] = defaultdict(lambda: defaultdict(list))
    for judgement in judgements:
        first = position[judgement.left]
        second = position[judgement.right]
        log_ratio = math.log(judgement.value)
        if first > second:
            first, second = second, first
            log_ratio = -log_ratio
        judge_log_ratios = by_pair_and_judge[first, second][judgement.judge]
        judge_log_ratios.append(log_ratio)
        if _is_contradiction(judgement, judge_log_ratios):
            pair = f"{judgement.left} with {judgement.right}"
            raise UnclearError(f"the comparisons of {pair} {context} contradict each other: keep one")
    return {
        (first, second): fmean(fmean(log_ratios) for log_ratios in by_judge.values())
        for (first, second), by_judge in by_pair_and_judge.items()
        if first != second
    }


def _is_contradiction(judgement: Judgement, judge_log_ratios: list[float]) -> bool:
    """Whether a judgement says that a thing differs from itself, or disagrees with its judge's others on that pair.

    Judgements that name no judge may come from several people, so they are free to disagree.
    """
    if judgement.left == judgement.right:
        return abs(math.log(judgement.value)) > _NOISE
    if not judgement.judge:
        return False
    return max(judge_log_ratios) - min(judge_log_ratios) > _ROUNDING_TOLERANCE


def _require_all_linked(names: Sequence[str], judged: LogRatios, context: str) -> None:
    """Raises UnclearError unless a chain of judged pairs links every thing to the first. Any ratio then follows."""
    linked = {0}
    for _ in names:  # No chain needs more links than there are things.
        for pair in judged:
            if linked.intersection(pair):
                linked.update(pair)
    for position, name in enumerate(names):
        if position not in linked:
            raise UnclearError(f"no comparison links {name} with {names[0]} {context}: add one to carrier_judgements")


def _complete_log_matrix(size: int, judged: LogRatios) -> NDArray[np.floating]:
    """Returns the log ratio of every thing to every other. A pair that nobody judged gets what the others imply."""
    log_shares = _fitted_log_shares(size, judged)
    log_matrix = np.subtract.outer(log_shares, log_shares)
    for (first, second), log_ratio in judged.items():
        log_matrix[first, second] = log_ratio
        log_matrix[second, first] = -log_ratio
    return log_matrix


def _fitted_log_shares(size: int, judged: LogRatios) -> NDArray[np.floating]:
    """Returns a number for each thing, such that their differences fit the judged log ratios by least squares."""
    if not judged:
        return np.zeros(size)
    differences = np.zeros((len(judged), size))
    for row, (first, second) in enumerate(judged):
        differences[row, first] = 1
        differences[row, second] = -1
    log_shares, *_ = np.linalg.lstsq(differences, np.array(list(judged.values())))
    return log_shares


def _principal_eigenpair(matrix: NDArray[np.floating]) -> tuple[float, NDArray[np.floating]]:
    """Returns the largest eigenvalue and its eigenvector. For a matrix of positive ratios, both are positive."""
    eigenvalues, eigenvectors = np.linalg.eig(matrix)
    real_parts = np.real(eigenvalues)
    largest = np.argmax(real_parts)
    return float(real_parts[largest]), np.abs(eigenvectors[:, largest])


def _consistency_ratio(eigenvalue: float, size: int) -> float:
    """Returns Saaty's consistency ratio: 0 if the judgements agree exactly, and about 1 if they are random.

    The principal eigenvalue equals the number of things when the judgements agree, and grows as they disagree.
    """
    if size < _FEWEST_THAT_CAN_DISAGREE:
        return 0.0
    consistency_index = (eigenvalue - size) / (size - 1)
    random_index = _RANDOM_INDEX[min(size, max(_RANDOM_INDEX))]
    return max(0.0, consistency_index / random_index)


def _describe_worst_fit(
    names: Sequence[str], judged: LogRatios, log_matrix: NDArray[np.floating], eigenvector: NDArray[np.floating]
) -> str:
    """Returns a sentence on the judged pair that is furthest from the eigenvector, so that a user can revisit it.

    The ratio that the others imply is the geometric mean of the ratios by way of each third thing.
    """

    def misfit(pair: Pair) -> float:
        """Returns how far the pair's judged ratio is from the ratio of its shares, in logarithms."""
        first, second = pair
        return abs(judged[pair] - math.log(eigenvector[first] / eigenvector[second]))

    first, second = max(judged, key=misfit)
    third_things = [third for third in range(len(names)) if third not in (first, second)]
    implied_log_ratio = fmean(log_matrix[first, third] + log_matrix[third, second] for third in third_things)
    given = _ratio_text(math.exp(judged[first, second]))
    implied = _ratio_text(math.exp(implied_log_ratio))
    return f"{names[first]} against {names[second]} is {given}, where the others imply {implied}"


def _ratio_text(ratio: float) -> str:
    """Returns a ratio as a judge would write it, such as 3 or 1/7."""
    return f"{ratio:.3g}" if ratio >= 1 else f"1/{1 / ratio:.3g}"
