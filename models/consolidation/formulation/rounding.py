"""Rounding inequalities, which make a partly filled vehicle count in full in the linear relaxation.

Take a cut: some lanes that all new pallets of some products must cross to reach a plant. Over a window of periods,

    vehicle space across the cut + loose pallets + opening stock + expedited >= the demand that nothing else meets.

That follows from the constraints, so it adds nothing. Its mixed-integer rounding does, because vehicles are whole.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import cvxpy as cp
import numpy as np

from ..commodities import price_classes
from ..demand import Need, Outlook
from ..network import Arc, Network, Node
from .cuts import Cut, plant_cuts
from .keys import LooseKey, StockKey, VehicleKey
from .linking import outlooks_to_tighten
from .model import Model

_LONGEST_WINDOW = 2
"""A window that starts after the first period spans at most this many, so that rows grow only with the periods."""
_MOST_VEHICLE_SIZES = 3
"""A cut is rounded by only its few largest vehicles, since each size adds a row."""
_LEAST_REMAINDER = 1e-3
"""A last vehicle within this many pallets of empty or full gives a row that gains nothing and is prone to noise."""


class _Inequality(NamedTuple):
    """The weights of four variables, whose weighted sum is at least `least_total`."""

    vehicles: dict[VehicleKey, float]
    loose: dict[LooseKey, float]
    stock: dict[StockKey, float]
    expedited: dict[StockKey, float]
    least_total: float


def rounding_inequalities(model: Model) -> list[cp.Constraint]:
    """Returns all the rounded rows as one constraint. The model must be one with merged commodities."""
    rows = list(_Rounding(model).inequalities())
    if not rows:
        return []
    vehicles = model.vehicles.weighted_sums(row.vehicles for row in rows)
    loose = model.loose.weighted_sums(row.loose for row in rows)
    stock = model.stock.weighted_sums(row.stock for row in rows)
    expedited = model.expedited.weighted_sums(row.expedited for row in rows)
    return [vehicles + loose + stock + expedited >= np.array([row.least_total for row in rows])]


class _Rounding:
    """Works out the rounded rows of one model."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.price_class_of = price_classes(model.network)
        self.arcs_toward: dict[Node | None, set[Arc]] = defaultdict(set)
        """The arcs that can carry pallets for each plant and period of arrival."""
        for commodity in model.commodities:
            self.arcs_toward[commodity.destination].update(commodity.arc_limits)
        self.vehicle_sizes_on: dict[Arc, dict[VehicleKey, float]] = defaultdict(dict)
        for vehicle in model.vehicles:
            self.vehicle_sizes_on[vehicle.arc][vehicle] = model.vehicle_size(vehicle)

    def inequalities(self) -> Iterator[_Inequality]:
        """Yields the rows of every cut, over every window, in the first few outlooks."""
        network = self.model.network
        windows = _windows(network.periods)
        for cut in plant_cuts(network):
            for window in windows:
                arcs = self._arcs_across(cut, window)
                for outlook in outlooks_to_tighten(self.model):
                    yield from self._rows_of_cut(cut, window, outlook, arcs)

    def _arcs_across(self, cut: Cut, window: range) -> set[Arc]:
        """Returns the arcs on the cut's lanes that can carry pallets which reach its plant within the window."""
        arcs = (arc for period in window for arc in self.arcs_toward[Node(cut.plant, period)])
        return {arc for arc in arcs if (arc.tail.location, arc.head.location) in cut.lanes}

    def _rows_of_cut(self, cut: Cut, window: range, outlook: Outlook, arcs: set[Arc]) -> Iterator[_Inequality]:
        """Yields the cut's inequality rounded by each of its largest vehicle sizes.

        With 23 pallets to bring and vehicles of 10, the last vehicle holds 3. So a plan either buys 3 vehicles, or
        finds 3 pallets elsewhere for each vehicle that it buys fewer: 3 * vehicles + other pallets >= 3 * 3.
        """
        to_bring = _pallets_to_bring(self.model.network, cut, window, outlook)
        total = sum(to_bring.values())
        classes = {self.price_class_of[product] for product in to_bring}
        loose = {LooseKey(arc, price_class): 1.0 for arc in arcs for price_class in classes}
        opening_stock = _each_once(outlook, [Need(cut.plant, product, window[0] - 1) for product in to_bring])
        expedited = _each_once(outlook, [Need(cut.plant, product, period) for product in to_bring for period in window])

        size_of = {vehicle: size for arc in arcs for vehicle, size in self.vehicle_sizes_on[arc].items()}
        sizes = sorted({size for size in size_of.values() if size})
        for divisor in sizes[-_MOST_VEHICLE_SIZES:]:
            remainder = total % divisor
            if _LEAST_REMAINDER < remainder < divisor - _LEAST_REMAINDER:
                vehicles = {vehicle: _rounded_size(size, divisor, remainder) for vehicle, size in size_of.items()}
                yield _Inequality(vehicles, loose, opening_stock, expedited, remainder * math.ceil(total / divisor))


def _each_once(outlook: Outlook, needs: list[Need]) -> dict[StockKey, float]:
    """Returns a weight of 1 for each of these needs in the outlook."""
    return {StockKey(outlook, need): 1.0 for need in needs}


def _rounded_size(size: float, divisor: float, remainder: float) -> float:
    """Returns a vehicle's weight in a row that is rounded by `divisor`, by the formula of mixed-integer rounding.

    The vehicle counts for the remainder once for each whole divisor that it holds, and at most once more for the rest.
    """
    whole_divisors, rest = divmod(size, divisor)
    return remainder * whole_divisors + min(rest, remainder)


def _pallets_to_bring(network: Network, cut: Cut, window: range, outlook: Outlook) -> dict[str, float]:
    """Returns, by product, the window's demand beyond the stock that becomes available and the cargo that can arrive.

    Cargo in transit may already be past the cut, so all that could arrive is taken off. A product with nothing left to
    bring is left out.
    """
    plant_nodes = [Node(cut.plant, period) for period in window]
    cargo_in_reach: dict[str, list[float]] = defaultdict(list)
    for cargo, start in zip(network.cargo, network.cargo_starts, strict=True):
        if cargo.period <= window[-1] and not network.cargo_reach[start].isdisjoint(plant_nodes):
            cargo_in_reach[cargo.product].append(cargo.pallets)

    to_bring = {}
    for product in sorted(cut.products):
        demand = sum(network.demand.net_forecast(outlook, Need(cut.plant, product, period)) for period in window)
        pallets = demand - sum(cargo_in_reach[product])
        if pallets > 0:
            to_bring[product] = pallets
    return to_bring


def _windows(periods: range) -> list[range]:
    """Returns every run of periods that starts with the first, and every short run that starts later."""
    runs = (range(first, last + 1) for first in periods for last in periods[first:])
    return [run for run in runs if run[0] == 0 or len(run) <= _LONGEST_WINDOW]
