"""Chooses boxes for one product: a local search, then a branch and bound that proves it where time allows."""

import itertools
import time
from collections.abc import Iterable
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from ..solving.milp import minimise
from .candidates import NONE, Candidates
from .kernels import at_least_once, extended, totals_with_each

Choice = tuple[int, tuple[int, ...]]
"""Cents, and the candidates."""


class Search:
    def __init__(self, own: Candidates) -> None:
        self.own, self.size = own, len(own.boxes)
        self.empty = np.full(own.lines.shape, NONE)
        self.empty[:, 0] = 0
        self.from_on = list(itertools.accumulate(range(self.size - 1, -1, -1), self._plus, initial=self.empty))[::-1]
        """Item n packs with the candidates from n on."""
        self.floor = self._total(self.from_on[0])
        """The cost with every candidate."""

    def _plus(self, table: Any, number: int) -> Any:
        return extended(table, self.own.cents[number], self.own.capacity[number])

    def _table(self, chosen: Iterable[int], table: Any = None) -> Any:
        table = self.empty if table is None else table
        for number in chosen:
            table = self._plus(table, number)
        return table

    def _total(self, table: Any) -> int:
        return int((table * self.own.lines).sum())

    def _with_best(self, chosen: tuple[int, ...], table: Any = None, first: int = 0) -> Choice:
        own = self.own
        totals = totals_with_each(
            self._table(chosen) if table is None else table, own.cents, own.capacity, own.lines, first
        )
        return int(totals.min()), tuple(sorted({*chosen, first + int(totals.argmin())}))

    def swapped(self, best: Choice, stop_at: float) -> Choice:
        """Changes one box at a time, while that pays."""
        while time.monotonic() < stop_at:
            if (better := min(self._with_best(rest) for rest in itertools.combinations(best[1], len(best[1]) - 1)))[
                0
            ] >= best[0]:
                break
            best = better
        return best

    def one_more(self, chosen: tuple[int, ...], stop_at: float) -> Choice:
        return self.swapped(self._with_best(chosen), stop_at)

    def restarted(self, best: Choice, count: int, tries: int, stop_at: float) -> Choice:
        """From the best choice with two of its boxes drawn anew."""
        random = np.random.default_rng(count)
        for _ in range(tries if 1 < count < self.size else 0):
            kept = random.permutation(best[1])[: max(0, count - 2)].tolist()
            chosen = tuple(sorted({*kept, *random.choice(self.size, 2).tolist()}))
            if time.monotonic() > stop_at:
                break
            best = min(
                best, self.swapped((self._total(self._table(chosen)), chosen), stop_at), key=lambda choice: choice[0]
            )
        return best

    def proven(self, best: Choice, count: int, stop_at: float) -> tuple[Choice, bool]:
        """Chooses from the smallest box up. With all the larger ones allowed besides, a choice gives a bound."""
        waiting: list[tuple[tuple[int, ...], int]] = [((), 0)]
        while waiting and best[0] > self.floor:
            if time.monotonic() > stop_at:
                return best, False
            chosen, first = waiting.pop()
            if first == self.size or self._total(self._table(chosen, self.from_on[first])) >= best[0]:
                continue
            if len(chosen) == count - 1:
                best = min(best, self._with_best(chosen, first=first), key=lambda choice: choice[0])
            else:
                waiting += [(chosen, first + 1), ((*chosen, first), first + 1)]
                best = min(
                    best, (self._total(self._table((*chosen, first))), (*chosen, first)), key=lambda choice: choice[0]
                )
        return best, True

    def bound(self, count: int, ceiling: int, solver: str, seconds: float) -> int:
        """A linear model in which a line needs only the largest and the smallest of its boxes to be chosen."""
        own, used, table, largest, smallest = self.own, self.own.lines > 0, self.empty, [], []
        for number in range(self.size):
            table = self._plus(table, number)
            largest.append(at_least_once(table, own.cents[number], own.capacity[number])[used])
            smallest.append(at_least_once(self.from_on[number], own.cents[number], own.capacity[number])[used])
        chosen, extra = cp.Variable(self.size, bounds=[0, 1]), cp.Variable(int(used.sum()), nonneg=True)
        constraints: list[Any] = [cp.sum(chosen) <= count]
        for cents in (largest, smallest):
            above = (np.array(cents) - self.from_on[0][used]) * own.lines[used]
            boxes, lines = np.nonzero(above <= ceiling - self.floor)
            share = cp.Variable(len(boxes), nonneg=True)
            of_line = sparse.csr_array((np.ones(len(lines)), (lines, np.arange(len(lines)))), (extra.size, len(lines)))
            constraints += [
                share <= chosen[boxes],
                of_line @ share == 1,
                of_line @ cp.multiply(above[boxes, lines] / 100, share) <= extra,
            ]
        outcome = minimise(cp.Problem(cp.Minimize(cp.sum(extra)), constraints), solver, seconds)
        return min(ceiling, self.floor + int((outcome.bound or 0) * 100 * (1 - 1e-7)))
