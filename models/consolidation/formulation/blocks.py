"""CVXPY vectors whose entries have keys, so that constraints read as sums over keys.

A whole family of constraints is one sparse matrix times one variable, which CVXPY compiles far faster than a
constraint for each row.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import Generic, TypeVar

import cvxpy as cp
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Key = TypeVar("Key", bound=Hashable)
RowKey = TypeVar("RowKey", bound=Hashable)

_SOLVER_ZERO = 1e-7
"""HiGHS keeps its constraints only to this tolerance, so a smaller value is noise."""


class Index(Generic[Key]):
    """Distinct keys in a fixed order. They name the rows of a family of constraints, or the entries of a variable."""

    def __init__(self, keys: Iterable[Key]) -> None:
        self.position = {key: position for position, key in enumerate(dict.fromkeys(keys))}

    def __len__(self) -> int:
        return len(self.position)

    def __iter__(self) -> Iterator[Key]:
        return iter(self.position)

    def __contains__(self, key: Key) -> bool:
        return key in self.position

    def vector(self, value_of: Callable[[Key], float]) -> NDArray[np.float64]:
        """Returns a constant for each key, in the keys' order."""
        return np.array([value_of(key) for key in self], float)


class Block(Index[Key]):
    """A continuous variable with an entry for each key. No entry is negative."""

    def __init__(self, keys: Iterable[Key]) -> None:
        super().__init__(keys)
        self.variable = self._new_variable() if self else cp.Constant(np.zeros(0))
        """CVXPY has no variable of length zero, so a block with no keys holds an empty constant."""

    def _new_variable(self) -> cp.Variable:
        return cp.Variable(len(self), nonneg=True)

    def sum_by(
        self,
        rows: Index[RowKey],
        row_of: Callable[[Key], Hashable] = lambda key: key,
        weight_of: Callable[[Key], float] = lambda _: 1,
    ) -> cp.Expression:
        """Returns, for each row, the weighted sum of the entries that belong to it, like a GROUP BY.

        An entry belongs to the row that `row_of` names, by default the row with its own key. If there is no such row,
        the entry is left out.
        """
        row_numbers: Mapping[Hashable, int] = rows.position  # pyright: ignore[reportAssignmentType]
        coefficients = []
        for key, column in self.position.items():
            row = row_numbers.get(row_of(key))
            if row is not None:
                coefficients.append((row, column, weight_of(key)))
        return self._matrix_product(coefficients, len(rows))

    def weighted_sums(self, weights_by_row: Iterable[Mapping[Key, float]]) -> cp.Expression:
        """Returns one sum for each mapping from keys to weights. A key that this block lacks counts as zero."""
        rows = list(weights_by_row)
        coefficients = []
        for row, weights in enumerate(rows):
            for key, weight in weights.items():
                column = self.position.get(key)
                if column is not None:
                    coefficients.append((row, column, weight))
        return self._matrix_product(coefficients, len(rows))

    def _matrix_product(self, coefficients: list[tuple[int, int, float]], row_count: int) -> cp.Expression:
        """Returns the variable times the sparse matrix that these triples of row, column and weight describe."""
        if not coefficients:
            return cp.Constant(np.zeros(row_count))
        rows, columns, weights = zip(*coefficients, strict=True)
        matrix = sparse.csr_array((weights, (rows, columns)), shape=(row_count, len(self)), dtype=float)
        return cp.Constant(matrix) @ self.variable

    def total(self, weight_of: Callable[[Key], float] = lambda _: 1) -> cp.Expression:
        """Returns the weighted sum of all entries."""
        if not self:
            return cp.Constant(0)
        return cp.Constant(self.vector(weight_of)) @ self.variable

    def positive_values(self) -> dict[Key, float]:
        """Returns the entries that are above zero in the last solution."""
        if not self or self.variable.value is None:
            return {}
        values = zip(self, self._solved_values(), strict=True)
        return {key: value for key, value in values if value > _SOLVER_ZERO}

    def _solved_values(self) -> list[float]:
        return np.asarray(self.variable.value).tolist()


class IntegerBlock(Block[Key]):
    """A variable whose entries are whole numbers, each from zero to its upper bound."""

    def __init__(self, keys: Iterable[Key], upper_bound_of: Callable[[Key], float]) -> None:
        distinct_keys = Index(keys)
        self.upper_bounds = distinct_keys.vector(upper_bound_of)
        super().__init__(distinct_keys)

    def _new_variable(self) -> cp.Variable:
        return cp.Variable(len(self), integer=True, bounds=[0, self.upper_bounds])

    def _solved_values(self) -> list[float]:
        """Returns the solution rounded, because a solver's integers are whole only within a tolerance."""
        return [round(value) for value in super()._solved_values()]
