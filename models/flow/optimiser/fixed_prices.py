"""The part of the CVXPY model for the services that have a fixed price, by the trip or by the shipment.

A limited rate, such as one with a band, a minimum or a fee, counts as one here: it too is either booked or not.

Such a service may be used under several rates at once, such as two full trucks and the rest by the pallet.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import cvxpy as cp
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ...rating.volumes import Product, Rate
from ...rating.volumes.limit_model import LimitedLoad, LimitedOffer, LimitModel
from ..network import Network, Path
from .outcome import Load
from .sums import summing_matrix

ROUNDING_NOISE = 1e-9
"""A count of vehicles that is this little above a whole number is that number, and is not rounded up."""


class Cargo(NamedTuple):
    """One product on one service, under all of the service's rates together."""

    service: int
    product: Product


class FixedPriceModel:
    """Shares each service's cargo among its rates, and pays each fixed price as often as its loads need."""

    def __init__(self, network: Network, paths: Sequence[Path], path_units: cp.Variable, whole_units: bool) -> None:
        self.network = network
        cargoes_by_path = [self._cargoes_on(path) for path in paths]
        most_cargo = self._most_units_by_cargo(paths, cargoes_by_path)
        self.cargoes = list(most_cargo)
        self.loads = [load for cargo in self.cargoes for load in self._loads_of(cargo)]
        self.most_load_units = np.array([most_cargo[Cargo(load.service, load.product)] for load in self.loads])

        self.offers = self._fixed_price_offers()
        self.fixed_rates = list(self.offers.values())
        self.sum_by_fixed_rate = summing_matrix(
            list(self.offers), [[(load.service, load.rate_number)] for load in self.loads]
        )

        self.load_units = cp.Variable(len(self.loads), nonneg=True, integer=whole_units)

        cargo_units = summing_matrix(self.cargoes, cargoes_by_path) @ path_units
        self.constraints = [self._share_cargo_among_rates(cargo_units)]
        self.cost = self._cost_of_linear_loads()
        if not self.offers:  # No fixed price takes the goods on these paths.
            return

        self.times_paid = cp.Variable(len(self.fixed_rates), nonneg=True, integer=True)
        self.most_times_paid = self._most_times_paid()
        self.constraints += [self._pay_before_loading(), *self._fit_into_vehicles()]
        self.cost += self._cost_of_fixed_prices()
        if limits := self._keep_within_limits():
            self.constraints += limits.constraints
            self.cost += limits.cost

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
        """Returns a load for each of the service's rates that can price the product."""
        return [
            Load(cargo.service, rate_number, cargo.product)
            for rate_number, rate in enumerate(self.network.rates[cargo.service])
            if rate.takes(cargo.product)
        ]

    def _rate_of(self, load: Load) -> Rate:
        return self.network.rates[load.service][load.rate_number]

    def _fixed_price_offers(self) -> dict[tuple[int, int], Rate]:
        """Returns each fixed-price rate that some load could use, by its service and its number there."""
        offers = {}
        for load in self.loads:
            rate = self._rate_of(load)
            if rate.is_booked_whole:
                offers[load.service, load.rate_number] = rate
        return offers

    def _most_times_paid(self) -> NDArray[np.float64]:
        """Returns for each offer the vehicles that would hold all that could come to it, or 1 if it has no vehicles."""
        most_units: dict[tuple[int, int], dict[Product, float]] = defaultdict(dict)
        for load, units in zip(self.loads, self.most_load_units, strict=True):
            most_units[load.service, load.rate_number][load.product] = units
        most_filled = [
            max(1, rate.vehicles_filled(most_units[offer])) if rate.is_by_trip else 1
            for offer, rate in self.offers.items()
        ]
        return np.ceil(np.array(most_filled, float) - ROUNDING_NOISE)

    def _share_cargo_among_rates(self, cargo_units: cp.Expression) -> cp.Constraint:
        """Returns the rule that the loads of a product on a service add up to what the paths put there."""
        sum_by_cargo = summing_matrix(self.cargoes, [[Cargo(load.service, load.product)] for load in self.loads])
        return cargo_units == sum_by_cargo @ self.load_units

    def _pay_before_loading(self) -> cp.Constraint:
        """Returns the rule that a load under a fixed price is empty unless that price is paid at least once.

        The rule on pallets implies this in theory. But a few screws are so small a part of a vehicle that they would
        travel free within the solver's tolerances, so this rule counts in units.
        """
        fixed_price_loads = np.flatnonzero(self.sum_by_fixed_rate.sum(axis=0))
        times_paid_for_load = self.sum_by_fixed_rate.T.tocsr()[fixed_price_loads] @ self.times_paid
        units_allowed = cp.multiply(self.most_load_units[fixed_price_loads], times_paid_for_load)
        return self.load_units[fixed_price_loads] <= units_allowed

    def _fit_into_vehicles(self) -> list[cp.Constraint]:
        """Returns the rules that a rate's pallets fit into the vehicles paid for, and that no more are hired.

        No vehicle is modelled as larger than all the pallets that could come to it, which tightens the solver's bound.
        A shipment is one vehicle of just that size.
        """
        pallets_per_unit = [1 / float(load.product.units_per_pallet) for load in self.loads]
        pallets_by_rate = self.sum_by_fixed_rate @ sparse.diags_array(pallets_per_unit)
        most_pallets = pallets_by_rate @ self.most_load_units
        vehicle_sizes = np.minimum([rate.most_pallets for rate in self.fixed_rates], most_pallets)
        return [
            pallets_by_rate @ self.load_units <= cp.multiply(vehicle_sizes, self.times_paid),
            self.times_paid <= self.most_times_paid,
        ]

    def _keep_within_limits(self) -> LimitModel | None:
        """Returns the part of the model for bands, minimums and surcharges, or None if no offer is limited."""
        offers = []
        offer_positions = []
        number_of_offer = {}
        for position, ((service, rate_number), rate) in enumerate(self.offers.items()):
            if rate.is_limited:
                number_of_offer[service, rate_number] = len(offers)
                offers.append(LimitedOffer(service, rate, self.most_times_paid[position]))
                offer_positions.append(position)
        if not offers:
            return None

        loads = []
        load_positions = []
        for position, load in enumerate(self.loads):
            offer_number = number_of_offer.get((load.service, load.rate_number))
            if offer_number is not None:
                loads.append(LimitedLoad(offer_number, load.product, self.most_load_units[position]))
                load_positions.append(position)
        return LimitModel(offers, loads, self.load_units[load_positions], self.times_paid[offer_positions])

    def _cost_of_linear_loads(self) -> cp.Expression:
        """Returns what the loads pay under the rates that are neither fixed nor limited."""
        unit_prices = np.zeros(len(self.loads))
        for position, load in enumerate(self.loads):
            if (load.service, load.rate_number) not in self.offers:
                unit_prices[position] = self._rate_of(load).unit_price(load.product)
        return unit_prices @ self.load_units

    def _cost_of_fixed_prices(self) -> cp.Expression:
        """Returns the price of the vehicles and shipments. The limits' own part charges for a limited linear rate."""
        prices = [rate.fixed_price for rate in self.fixed_rates]
        return np.array(prices) @ self.times_paid
