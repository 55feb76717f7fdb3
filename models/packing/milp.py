"""The CVXPY model of one order: how many boxes of each option it uses, and how many units they hold.

Only the solver's process imports this module, so packing by the dynamic programme never loads CVXPY.
"""

from collections.abc import Iterator, Sequence

import cvxpy as cp
import numpy as np

from ..solving.milp import Outcome, minimise
from .options import LineOptions, LinePacking, OptionUse


class _OrderModel:
    """The variables and constraints of one order. Each variable has an item for every option of every line."""

    def __init__(self, lines: Sequence[LineOptions]) -> None:
        self.options = [option for line in lines for option in line.options]
        self.line_of_option = np.repeat(np.arange(len(lines)), [len(line.options) for line in lines])
        self.line_units = np.array([line.units for line in lines])
        self.most_units = self.line_units[self.line_of_option]
        """An option can hold no more units, and so use no more boxes, than its line has units."""
        self.boxes = cp.Variable(len(self.options), integer=True, bounds=[0, self.most_units])
        self.units = cp.Variable(len(self.options), integer=True, bounds=[0, self.most_units])

    def problem(self) -> cp.Problem:
        """Returns the whole model: the least cents for boxes and shipping, under all three families of constraints."""
        cents = np.array([option.cents for option in self.options])
        constraints = [
            *self._pack_every_unit(),
            *self._fill_within_limits(),
            *self._use_only_available_boxes(),
        ]
        return cp.Problem(cp.Minimize(cents @ self.boxes), constraints)

    def _pack_every_unit(self) -> list[cp.Constraint]:
        """The options of each line hold exactly the line's units."""
        line_numbers = np.arange(len(self.line_units))
        belongs_to_line = self.line_of_option == line_numbers[:, np.newaxis]
        return [belongs_to_line.astype(float) @ self.units == self.line_units]

    def _fill_within_limits(self) -> list[cp.Constraint]:
        """Each box holds from min_units to max_units. Capping the latter at the line's units tightens the model."""
        min_units = np.array([option.min_units for option in self.options])
        max_units = np.minimum([option.max_units for option in self.options], self.most_units)
        return [
            self.units >= cp.multiply(min_units, self.boxes),
            self.units <= cp.multiply(max_units, self.boxes),
        ]

    def _use_only_available_boxes(self) -> list[cp.Constraint]:
        """All the options of one box type, over all lines, use no more boxes than are available."""
        limits = {option.box: option.available for option in self.options if option.available is not None}
        constraints = []
        for box, available in limits.items():
            is_of_type = np.array([option.box == box for option in self.options], dtype=float)
            constraints.append(is_of_type @ self.boxes <= available)
        return constraints

    def packings(self) -> list[LinePacking]:
        """Returns each line's packing from the solved variables, rounded to remove the solver's noise."""
        boxes = np.rint(np.asarray(self.boxes.value)).astype(int)
        units = np.rint(np.asarray(self.units.value)).astype(int)
        packings = []
        for line_number in range(len(self.line_units)):
            in_line = self.line_of_option == line_number
            packings.append(tuple(map(OptionUse, boxes[in_line].tolist(), units[in_line].tolist())))
        return packings


def solve_order(
    lines: Sequence[LineOptions], solver: str, seconds: float
) -> Iterator[tuple[Outcome, list[LinePacking]]]:
    """Yields, once, what the solver proved and each line's packing. The solver's process runs only generators."""
    model = _OrderModel(lines)
    outcome = minimise(model.problem(), solver, seconds)
    packings = model.packings() if outcome.has_solution else []
    yield outcome, packings
