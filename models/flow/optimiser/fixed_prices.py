"""The part of the CVXPY model for the services that have a fixed price, by the trip or by the shipment.

Such a service may be used under several tariffs at once, such as two full trucks and the rest by the pallet.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import cvxpy as cp
import numpy as np
from scipy import sparse

from ...rating.tariffs import Tariff
from ...rating.volumes import FIXED, Product, fixed_price, unit_price
from ..network import LEAST_DIVISOR, Network, Path
from .outcome import Load
from .sums import summing_matrix

ROUNDING_NOISE = 1e-9
"""A count of vehicles that is this little above a whole number is that number, and is not rounded up."""


class Cargo(NamedTuple):
    """One product on one service, under all of the service's tariffs together."""

    service: int
    product: Product


class FixedPriceModel:
    """Shares each service's cargo among its tariffs, and pays each fixed price as often as its loads need."""

    def __init__(self, network: Network, paths: Sequence[Path], path_units: cp.Variable, whole_units: bool) -> None:
        self.network = network
        cargoes_by_path = [self._cargoes_on(path) for path in paths]
        most_cargo = self._most_units_by_cargo(paths, cargoes_by_path)
        self.cargoes = list(most_cargo)
        self.loads = [load for cargo in self.cargoes for load in self._loads_of(cargo)]
        self.most_load_units = np.array([most_cargo[Cargo(load.service, load.product)] for load in self.loads])

        offers = self._fixed_price_offers()
        self.fixed_tariffs = list(offers.values())
        self.sum_by_fixed_tariff = summing_matrix(
            list(offers), [[(load.service, load.tariff_number)] for load in self.loads]
        )

        self.load_units = cp.Variable(len(self.loads), nonneg=True, integer=whole_units)
        self.times_paid = cp.Variable(len(self.fixed_tariffs), nonneg=True, integer=True)

        cargo_units = summing_matrix(self.cargoes, cargoes_by_path) @ path_units
        self.constraints = [
            self._share_cargo_among_tariffs(cargo_units),
            self._pay_before_loading(),
            *self._fit_into_vehicles(),
        ]
        self.cost = self._cost()

    def _cargoes_on(self, path: Path) -> list[Cargo]:
        """Returns the path's product on each of its services that has a fixed price."""
        product = self.network.product_on(path)
        return [Cargo(service, product) for service in path.services if service in self.network.fixed_price_services]

    def _most_units_by_cargo(self, paths: Sequence[Path], cargoes_by_path: list[list[Cargo]]) -> dict[Cargo, float]:
        """Returns the most units that each cargo can have: all demand with a path there, or the service's capacity."""
        commodities_by_cargo: dict[Cargo, set[int]] = defaultdict(set)
        for path, cargoes in zip(paths, cargoes_by_path, strict=True):
            for cargo in cargoes:
                commodities_by_cargo[cargo].add(path.commodity)

        most_units = {}
        for cargo, commodities in commodities_by_cargo.items():
            demand = sum(self.network.demand[commodity] for commodity in commodities)
            most_units[cargo] = min(demand, self.network.capacity.get(cargo.service, math.inf))
        return most_units

    def _loads_of(self, cargo: Cargo) -> list[Load]:
        """Returns a load for each of the service's tariffs that can price the product."""
        return [
            Load(cargo.service, tariff_number, cargo.product)
            for tariff_number, tariff in enumerate(self.network.tariffs[cargo.service])
            if _price_for_each_unit(tariff, cargo.product) is not None
        ]

    def _tariff_of(self, load: Load) -> Tariff:
        return self.network.tariffs[load.service][load.tariff_number]

    def _fixed_price_offers(self) -> dict[tuple[int, int], Tariff]:
        """Returns each fixed-price tariff that some load could use, by its service and its number there."""
        offers = {}
        for load in self.loads:
            tariff = self._tariff_of(load)
            if tariff.basis in FIXED:
                offers[load.service, load.tariff_number] = tariff
        return offers

    def _share_cargo_among_tariffs(self, cargo_units: cp.Expression) -> cp.Constraint:
        """Returns the rule that the loads of a product on a service add up to what the paths put there."""
        sum_by_cargo = summing_matrix(self.cargoes, [[Cargo(load.service, load.product)] for load in self.loads])
        return cargo_units == sum_by_cargo @ self.load_units

    def _pay_before_loading(self) -> cp.Constraint:
        """Returns the rule that a load under a fixed price is empty unless that price is paid at least once.

        The rule on pallets implies this in theory. But a few screws are so small a part of a vehicle that they would
        travel free within the solver's tolerances, so this rule counts in units.
        """
        fixed_price_loads = np.flatnonzero(self.sum_by_fixed_tariff.sum(axis=0))
        times_paid_for_load = self.sum_by_fixed_tariff.T.tocsr()[fixed_price_loads] @ self.times_paid
        units_allowed = cp.multiply(self.most_load_units[fixed_price_loads], times_paid_for_load)
        return self.load_units[fixed_price_loads] <= units_allowed

    def _fit_into_vehicles(self) -> list[cp.Constraint]:
        """Returns the rules that a tariff's pallets fit into the vehicles paid for, and that no more are hired.

        No vehicle is modelled as larger than all the pallets that could come to it, which tightens the solver's bound.
        A shipment is one vehicle of just that size.
        """
        pallets_per_unit = [1 / float(load.product.units_per_pallet) for load in self.loads]
        pallets_by_tariff = self.sum_by_fixed_tariff @ sparse.diags_array(pallets_per_unit)
        most_pallets = pallets_by_tariff @ self.most_load_units
        vehicle_sizes = np.minimum([_pallets_for_one_payment(tariff) for tariff in self.fixed_tariffs], most_pallets)
        most_vehicles = np.ceil(most_pallets / np.maximum(vehicle_sizes, LEAST_DIVISOR) - ROUNDING_NOISE)
        return [
            pallets_by_tariff @ self.load_units <= cp.multiply(vehicle_sizes, self.times_paid),
            self.times_paid <= most_vehicles,
        ]

    def _cost(self) -> cp.Expression:
        """Returns what these services cost: the loads under their linear tariffs, and each fixed price that is paid."""
        unit_prices = [_price_for_each_unit(self._tariff_of(load), load.product) for load in self.loads]
        fixed_prices = [fixed_price(tariff) for tariff in self.fixed_tariffs]
        return np.array(unit_prices) @ self.load_units + np.array(fixed_prices) @ self.times_paid


def _price_for_each_unit(tariff: Tariff, product: Product) -> float | None:
    """Returns what a unit adds to the bill, which is nothing under a fixed price. None if it cannot be priced."""
    return 0.0 if tariff.basis in FIXED else unit_price(tariff, product)


def _pallets_for_one_payment(tariff: Tariff) -> float:
    """Returns how many pallets one payment of a fixed price covers: a vehicle's, or any number for a shipment."""
    return float(tariff.pallets_per_trip or 0) if tariff.basis == "trip" else math.inf
