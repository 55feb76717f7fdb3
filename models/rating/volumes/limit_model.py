"""The bookings under limited rates, as a part of a CVXPY model. Flows and imports share it.

A rate is limited if its price or its room depends on what the booking holds. An offer is such a rate on one service.

Given
    load_units      the units of a product that travel under an offer
    times_booked    for each offer, its vehicles if it is by the trip, and otherwise 1 if it is used

Variables, one of each for an offer
    shipments       how many shipments the booking is handed over as
    is_convoy       1 if several vehicles go as one shipment, to reach min_kg together
    is_bulky        1 if min_kg is reached by volumetric weight
    is_light        1 if it is reached by the least weight that is charged for a pallet
    freight         what the booking pays for linear freight
and one for each fee of a service
    is_paid         1 if any goods that owe it travel

Constraints
    A service is booked under at most one band of a rate card.
    The booking's chargeable weight lies between min_kg and max_kg, each times its shipments.
    Its weight and its volume fit into its vehicles.
    Its freight is at least its rate times its size, and at least the least that is billed.
    No goods travel unless their fees are paid.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

import cvxpy as cp
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from .products import Measures, Product, Scale, measures_of
from .rates import Fee, Rate

_PALLETS, _KG, _CM3 = (Measures._fields.index(measure) for measure in ("pallets", "kg", "cm3"))


class LimitedOffer(NamedTuple):
    """A limited rate on one service."""

    service: Hashable
    rate: Rate
    most_times_booked: float


class LimitedLoad(NamedTuple):
    """One product under one of the offers, which is given by its position."""

    offer: int
    product: Product
    most_units: float


class LimitModel:
    """Holds each booking to its rate's limits. The caller pays fixed prices, and keeps unbooked offers empty."""

    def __init__(
        self,
        offers: Sequence[LimitedOffer],
        loads: Sequence[LimitedLoad],
        load_units: cp.Expression,
        times_booked: cp.Expression,
    ) -> None:
        self._offers = offers
        self._loads = loads
        self._load_units = load_units
        self._times_booked = times_booked
        self._most_times_booked = np.array([offer.most_times_booked for offer in offers], float)
        self._most_units = np.array([load.most_units for load in loads], float)
        self._unit_measures = np.array([measures_of(load.product) for load in loads], float)

        self._shipments = cp.Variable(len(offers), nonneg=True)
        self._freight = cp.Variable(len(offers), nonneg=True)
        self.constraints: list[cp.Constraint] = [
            *self._book_one_band_of_a_rate_card(),
            *self._count_shipments(),
            *self._keep_within_max_kg(),
            *self._reach_min_kg(),
            *self._fit_into_vehicles(),
            *self._charge_linear_freight(),
        ]
        unit_surcharges = np.array([offers[load.offer].rate.unit_surcharges(load.product) for load in loads], float)
        self.cost: cp.Expression = cp.sum(self._freight) + cp.Constant(unit_surcharges) @ load_units
        """All that the bookings pay but their fixed prices."""
        self._pay_fees()

    def _sum_by_offer(self, unit_amounts: Sequence[float] | NDArray[np.float64]) -> sparse.csr_array:
        """Returns the matrix that turns the loads' units into each offer's total of an amount for each unit."""
        positions = ([load.offer for load in self._loads], range(len(self._loads)))
        return sparse.csr_array((unit_amounts, positions), shape=(len(self._offers), len(self._loads)), dtype=float)

    def _sums_by_measure(self, scale_of: Callable[[Rate], Scale]) -> list[sparse.csr_array]:
        """Returns such a matrix for each measure, with what the loads come to by that measure on their rate's scale."""
        scales = np.array([scale_of(self._offers[load.offer].rate) for load in self._loads], float)
        return [self._sum_by_offer(unit_amounts) for unit_amounts in (scales * self._unit_measures).T]

    def _total(self, sum_by_offer: sparse.csr_array) -> cp.Expression:
        return cp.Constant(sum_by_offer) @ self._load_units

    def _for_each_offer(self, value_of: Callable[[Rate], float]) -> NDArray[np.float64]:
        return np.array([value_of(offer.rate) for offer in self._offers], float)

    def _choice(self, is_open_to: Callable[[Rate], bool]) -> cp.Expression:
        """Returns a yes-or-no variable for each offer. It is held at no where the rate leaves no such choice."""
        upper_bounds = self._for_each_offer(is_open_to)
        if not upper_bounds.any():
            return cp.Constant(upper_bounds)
        return cp.Variable(len(self._offers), integer=True, bounds=[0, upper_bounds])

    def _book_one_band_of_a_rate_card(self) -> list[cp.Constraint]:
        """Returns the rule that a service's cargo is not split among the bands of one rate card."""
        row_of_card: dict[Hashable, int] = {}
        rows = []
        columns = []
        for column, offer in enumerate(self._offers):
            if offer.rate.card is not None:
                rows.append(row_of_card.setdefault((offer.service, offer.rate.card), len(row_of_card)))
                columns.append(column)
        if not rows:
            return []
        shape = (len(row_of_card), len(self._offers))
        sum_by_card = sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape=shape)
        return [cp.Constant(sum_by_card) @ self._times_booked <= 1]

    def _count_shipments(self) -> list[cp.Constraint]:
        """Returns the rules that each vehicle is a shipment, or else that all of them together are one.

        If is_convoy is 0, the first two rules make shipments equal times_booked. If it is 1, the last two make it 1.
        """
        is_convoy = self._choice(lambda rate: rate.is_by_trip and bool(rate.min_kg))
        most = self._most_times_booked
        return [
            self._shipments <= self._times_booked,
            self._shipments >= self._times_booked - cp.multiply(most, is_convoy),
            self._shipments >= is_convoy,
            self._shipments <= 1 + cp.multiply(most, 1 - is_convoy),
        ]

    def _keep_within_max_kg(self) -> list[cp.Constraint]:
        """Returns the rules that by no measure is the chargeable weight over max_kg for each shipment.

        max_kg is capped at the weight of all that could come to the offer. That tightens the solver's bound, and gives
        a blank max_kg a finite value.
        """
        max_kg = self._for_each_offer(lambda rate: rate.max_kg)
        constraints = []
        for kg_by_offer in filter(_has_entries, self._sums_by_measure(lambda rate: rate.weight)):
            kg_allowed = np.minimum(max_kg, kg_by_offer @ self._most_units)
            constraints.append(self._total(kg_by_offer) <= cp.multiply(kg_allowed, self._shipments))
        return constraints

    def _reach_min_kg(self) -> list[cp.Constraint]:
        """Returns the rules that by some measure the chargeable weight reaches min_kg for each shipment."""
        min_kg = self._for_each_offer(lambda rate: rate.min_kg)
        if not min_kg.any():
            return []
        is_bulky = self._choice(lambda rate: bool(rate.min_kg and rate.weight.per_cm3))
        is_light = self._choice(lambda rate: bool(rate.min_kg and rate.weight.per_pallet))
        kg_by = self._sums_by_measure(lambda rate: rate.weight)
        kg_needed = cp.multiply(min_kg, self._shipments)
        most_kg_needed = min_kg * self._most_times_booked
        return [
            self._total(kg_by[_KG]) >= kg_needed - cp.multiply(most_kg_needed, is_bulky + is_light),
            self._total(kg_by[_CM3]) >= kg_needed - cp.multiply(most_kg_needed, 1 - is_bulky),
            self._total(kg_by[_PALLETS]) >= kg_needed - cp.multiply(most_kg_needed, 1 - is_light),
        ]

    def _fit_into_vehicles(self) -> list[cp.Constraint]:
        """Returns the rules of kg_per_trip and cbm_per_trip. They count in kg and cm³, as a unit's share is tiny."""
        constraints = []
        for measure in (_KG, _CM3):
            shares = np.array([offer.rate.vehicle[measure] for offer in self._offers])
            limited = np.flatnonzero(shares)
            if limited.size:
                size_by_offer = self._sum_by_offer(self._unit_measures[:, measure])[limited]
                room = np.minimum(1 / shares[limited], size_by_offer @ self._most_units)
                constraints.append(self._total(size_by_offer) <= cp.multiply(room, self._times_booked[limited]))
        return constraints

    def _charge_linear_freight(self) -> list[cp.Constraint]:
        """Returns the rules that freight is at least each of the amounts of which the carrier bills the greatest."""
        own_prices = []
        for load in self._loads:
            rate = self._offers[load.offer].rate
            own_prices.append(0.0 if rate.pools_measures else rate.unit_freight(load.product))
        prices = [self._sum_by_offer(own_prices), *self._sums_by_measure(lambda rate: rate.freight)]
        least_freight = self._for_each_offer(lambda rate: rate.least_freight)
        return [
            self._freight >= cp.multiply(least_freight, self._times_booked),
            *(self._freight >= self._total(price_by_offer) for price_by_offer in filter(_has_entries, prices)),
        ]

    def _pay_fees(self) -> None:
        """Adds the fees to the cost, with the rule that a load is empty unless its fees are paid.

        Where all of an offer's loads owe a fee, the rule is on the offer instead, which is tighter.
        """
        owing_loads: dict[tuple[int, Fee], list[int]] = defaultdict(list)
        for position, load in enumerate(self._loads):
            for fee in self._offers[load.offer].rate.extras[load.product].fees:
                owing_loads[load.offer, fee].append(position)
        if not owing_loads:
            return

        load_counts = Counter(load.offer for load in self._loads)
        fee_numbers: dict[tuple[Hashable, Fee], int] = {}
        offers_and_fees = []
        loads_and_fees = []
        for (offer, fee), positions in owing_loads.items():
            fee_number = fee_numbers.setdefault((self._offers[offer].service, fee), len(fee_numbers))
            if len(positions) == load_counts[offer]:
                offers_and_fees.append((offer, fee_number))
            else:
                loads_and_fees += [(position, fee_number) for position in positions]

        is_paid = cp.Variable(len(fee_numbers), integer=True, bounds=[0, 1])
        self.cost += cp.Constant(np.array([fee.amount for _, fee in fee_numbers])) @ is_paid
        for pairs, used, most in (
            (offers_and_fees, self._times_booked, self._most_times_booked),
            (loads_and_fees, self._load_units, self._most_units),
        ):
            if pairs:
                debtors, fees = np.array(pairs).T
                self.constraints.append(used[debtors] <= cp.multiply(most[debtors], is_paid[fees]))


def _has_entries(matrix: sparse.csr_array) -> bool:
    return bool(matrix.data.any())
