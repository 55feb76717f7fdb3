"""Builds the sparse matrices that add up a model's variables, and reads their values back."""

from collections.abc import Hashable, Iterable, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Key = TypeVar("Key", bound=Hashable)

SOLVER_ZERO = 1e-7
"""A solver may leave this much in a variable that is really zero."""


def summing_matrix(keys: Sequence[Hashable], keys_by_entry: Sequence[Iterable[Hashable]]) -> sparse.csr_array:
    """Returns the matrix of ones that turns a vector into a total for each key, such as the units on each service.

    `keys_by_entry` gives the keys towards which each entry of the vector counts. Those not in `keys` are ignored.
    """
    row_of = {key: row for row, key in enumerate(keys)}
    rows = []
    columns = []
    for column, entry_keys in enumerate(keys_by_entry):
        for key in entry_keys:
            if key in row_of:
                rows.append(row_of[key])
                columns.append(column)
    positions = (np.array(rows, int), np.array(columns, int))
    return sparse.csr_array((np.ones(len(rows)), positions), shape=(len(keys), len(keys_by_entry)))


def positive_values(keys: Sequence[Key], values: NDArray[np.float64]) -> dict[Key, float]:
    """Returns a variable's value for each key at which it is really above zero. Entries past the keys are padding."""
    positions = np.flatnonzero(values[: len(keys)] > SOLVER_ZERO).tolist()
    return {keys[position]: float(values[position]) for position in positions}
