"""The weight bands and minimum charges of limited tariffs, as a part of a CVXPY model. Flows and imports share it.

A limited tariff has a weight band or a minimum charge. An offer is such a tariff on one service, and its booking is
all that travels under it. The tariffs of a service that share a basis are the bands of one rate card.

Given
    load_units      the units of a product that travel under an offer
    times_booked    for each offer, its vehicles if it is by the trip, and otherwise 1 if it is used

Variables, one of each for an offer
    shipments       how many shipments the booking is handed over as
    is_convoy       1 if several vehicles go as one shipment, to reach min_kg together
    is_bulky        1 if min_kg is reached by volumetric weight
    charge          what the booking pays under a linear tariff

Constraints
    A service is booked under at most one band of a rate card.
    The booking's chargeable weight lies between min_kg and max_kg, each times its shipments.
    Its charge is at least its rate times its size, and at least the tariff's least charge.
"""

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

import cvxpy as cp
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from .tariffs import Tariff
from .volumes import FIXED, Product, least_charge, least_kg, real_kg, unit_price, volumetric_kg


class LimitedOffer(NamedTuple):
    """A limited tariff on one service."""

    service: Hashable
    tariff: Tariff
    most_times_booked: float


class LimitedLoad(NamedTuple):
    """One product under one of the offers, which is given by its position."""

    offer: int
    product: Product
    most_units: float


class LimitModel:
    """Holds each booking to its tariff's limits. The caller pays fixed prices, and keeps unbooked offers empty."""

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
        self._real_kg = self._sum_by_offer(lambda _, product: real_kg(product))
        self._volumetric_kg = self._sum_by_offer(volumetric_kg)

        self._shipments = cp.Variable(len(offers), nonneg=True)
        self._charge = cp.Variable(len(offers), nonneg=True)
        self.constraints: list[cp.Constraint] = [
            *self._book_one_band_of_a_rate_card(),
            *self._count_shipments(),
            *self._keep_within_max_kg(),
            *self._reach_min_kg(),
            *self._charge_linear_rates(),
        ]
        self.cost: cp.Expression = cp.Constant(np.ones(len(offers))) @ self._charge
        """What the bookings under linear tariffs pay."""

    def _sum_by_offer(self, amount_of: Callable[[Tariff, Product], float]) -> sparse.csr_array:
        """Returns the matrix that turns the loads' units into each offer's total of an amount for each unit."""
        amounts = [amount_of(self._offers[load.offer].tariff, load.product) for load in self._loads]
        positions = ([load.offer for load in self._loads], range(len(self._loads)))
        return sparse.csr_array((amounts, positions), shape=(len(self._offers), len(self._loads)), dtype=float)

    def _for_each_offer(self, value_of: Callable[[Tariff], float]) -> NDArray[np.float64]:
        return np.array([value_of(offer.tariff) for offer in self._offers], float)

    def _choice(self, is_open_to: Callable[[Tariff], bool]) -> cp.Expression:
        """Returns a yes-or-no variable for each offer. It is held at no where the tariff leaves no such choice."""
        upper_bounds = self._for_each_offer(is_open_to)
        if not upper_bounds.any():
            return cp.Constant(upper_bounds)
        return cp.Variable(len(self._offers), integer=True, bounds=[0, upper_bounds])

    def _book_one_band_of_a_rate_card(self) -> list[cp.Constraint]:
        """Returns the rule that a service's cargo is not split among the bands of one basis, unless that is trips."""
        row_of_card: dict[tuple[Hashable, str], int] = {}
        rows = []
        columns = []
        for column, offer in enumerate(self._offers):
            if offer.tariff.basis != "trip":
                rows.append(row_of_card.setdefault((offer.service, offer.tariff.basis), len(row_of_card)))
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
        is_convoy = self._choice(lambda tariff: tariff.basis == "trip" and bool(tariff.min_kg))
        most = self._most_times_booked
        return [
            self._shipments <= self._times_booked,
            self._shipments >= self._times_booked - cp.multiply(most, is_convoy),
            self._shipments >= is_convoy,
            self._shipments <= 1 + cp.multiply(most, 1 - is_convoy),
        ]

    def _keep_within_max_kg(self) -> list[cp.Constraint]:
        """Returns the rules that neither the real nor the volumetric weight is over max_kg for each shipment.

        max_kg is capped at the weight of all that could come to the offer. That tightens the solver's bound, and gives
        a blank max_kg a finite value.
        """
        max_kg = self._for_each_offer(lambda tariff: np.inf if tariff.max_kg is None else float(tariff.max_kg))
        most_units = np.array([load.most_units for load in self._loads])
        constraints = []
        for kg_by_offer in (self._real_kg, self._volumetric_kg):
            kg_allowed = np.minimum(max_kg, kg_by_offer @ most_units)
            constraints.append(self._total(kg_by_offer) <= cp.multiply(kg_allowed, self._shipments))
        return constraints

    def _reach_min_kg(self) -> list[cp.Constraint]:
        """Returns the rules that either the real or the volumetric weight reaches min_kg for each shipment."""
        min_kg = self._for_each_offer(least_kg)
        is_bulky = self._choice(lambda tariff: bool(least_kg(tariff) and tariff.volumetric_divisor))
        kg_needed = cp.multiply(min_kg, self._shipments)
        most_kg_needed = min_kg * self._most_times_booked
        return [
            self._total(self._real_kg) >= kg_needed - cp.multiply(most_kg_needed, is_bulky),
            self._total(self._volumetric_kg) >= kg_needed - cp.multiply(most_kg_needed, 1 - is_bulky),
        ]

    def _charge_linear_rates(self) -> list[cp.Constraint]:
        """Returns the rules that a charge is at least each of the amounts of which the carrier bills the greatest."""
        least_charges = self._for_each_offer(lambda tariff: 0 if tariff.basis in FIXED else least_charge(tariff))
        rate_by_kg = self._for_each_offer(_rate_by_kg)
        return [
            self._charge >= cp.multiply(least_charges, self._times_booked),
            self._charge >= self._total(self._sum_by_offer(_price_by_count)),
            self._charge >= cp.multiply(rate_by_kg, self._total(self._real_kg)),
            self._charge >= cp.multiply(rate_by_kg, self._total(self._volumetric_kg)),
        ]

    def _total(self, sum_by_offer: sparse.csr_array) -> cp.Expression:
        return cp.Constant(sum_by_offer) @ self._load_units


def _rate_by_kg(tariff: Tariff) -> float:
    """Returns the price of a chargeable kg, which is zero under a tariff of any other basis."""
    return float(tariff.rate * tariff.exchange_rate) if tariff.basis == "kg" else 0.0


def _price_by_count(tariff: Tariff, product: Product) -> float:
    """Returns a unit's price under a rate by the unit or pallet, which is zero under a tariff of any other basis."""
    if tariff.basis not in ("unit", "pallet"):
        return 0.0
    return unit_price(tariff, product) or 0.0
