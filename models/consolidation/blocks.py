"""CVXPY vectors whose entries have keys, so that constraints read as sums over keys."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse


class Rows:
    """The keys of a family of constraints."""

    def __init__(self, keys: Iterable[Hashable]) -> None:
        self.place: dict[Any, int] = {key: place for place, key in enumerate(dict.fromkeys(keys))}

    def __len__(self) -> int:
        return len(self.place)

    def each(self, value: Callable[[Any], float]) -> Any:
        return np.array([value(key) for key in self.place], float)


class Block(Rows):
    """A variable with an entry for each key. None is negative."""

    def __init__(self, keys: Iterable[Hashable], most: Callable[[Any], float] | None = None) -> None:
        """With `most`, the entries are whole numbers up to it."""
        super().__init__(keys)
        self.most = self.each(most) if most else None
        kind: dict[str, Any] = {"integer": True, "bounds": [0, self.most]} if most else {"nonneg": True}
        self.variable: Any = cp.Variable(len(self), **kind) if self.place else None

    def _times(self, entries: list[tuple[int, int, float]], height: int) -> Any:
        if not entries:
            return cp.Constant(np.zeros(height))
        rows, columns, values = zip(*entries, strict=True)
        return sparse.csr_array((values, (rows, columns)), (height, len(self)), float) @ self.variable

    def by(self, rows: Rows, row_of: Callable[[Any], Hashable], times: Callable[[Any], float] = lambda _: 1) -> Any:
        """For each row, the sum of the entries that belong to it."""
        own = ((rows.place.get(row_of(key)), column, key) for key, column in self.place.items())
        return self._times([(row, column, times(key)) for row, column, key in own if row is not None], len(rows))

    def over(self, sums: Iterable[Mapping[Any, float]]) -> Any:
        """For each mapping, the sum of its entries times their coefficients."""
        sums = list(sums)
        entries = [(row, self.place[k], v) for row, own in enumerate(sums) for k, v in own.items() if k in self.place]
        return self._times(entries, len(sums))

    def total(self, times: Callable[[Any], float] = lambda _: 1) -> Any:
        return self.each(times) @ self.variable if self.place else cp.Constant(0)

    def values(self) -> dict[Any, float]:
        """Those above zero."""
        values = self.variable.value.tolist() if self.place and self.variable.value is not None else [0] * len(self)
        values = values if self.most is None else map(round, values)
        return {key: value for key, value in zip(self.place, values, strict=True) if value > 1e-7}
