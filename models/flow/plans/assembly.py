"""Puts a solution's bookings, shipments and shortfalls together into a plan."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from ..network import Network, Path
from ..optimiser.outcome import Solution
from ..problem import Plan, Problem, Shipment, Shortfall
from .bookings import purchases_of
from .reasons import ShortfallReasons
from .shipments import shipments_of

LEAST_SHORTFALL = 5e-7
"""Quantities have six decimal places, so a smaller shortfall would round to nothing."""


def build_plan(problem: Problem, network: Network, solution: Solution, reasons: ShortfallReasons) -> Plan:
    """Returns the solution in the problem's own terms, with every demand either shipped or listed as short."""
    path_units = solution.flows.path_units
    bookings, unit_costs = purchases_of(network, solution.flows)
    shipments = shipments_of(network, path_units, unit_costs)
    unit_minutes = sum(shipment.quantity * shipment.minutes for shipment in shipments)
    return Plan(
        cost=sum((shipment.cost for shipment in shipments), start=Decimal("0.00")),
        unit_hours=round(unit_minutes / 60, 6),
        proven=solution.proven,
        shipments=tuple(shipments),
        bookings=tuple(bookings),
        shortfalls=tuple(_shortfalls(problem, network, path_units, shipments, reasons)),
    )


def _shortfalls(
    problem: Problem,
    network: Network,
    path_units: Mapping[Path, float],
    shipments: Sequence[Shipment],
    reasons: ShortfallReasons,
) -> Iterator[Shortfall]:
    """Yields a shortfall for each demand that the shipments do not serve in full.

    If a demand got all that the model was asked to send, the rest is a fraction that `whole_units` left out.
    """
    served: dict[int, float] = defaultdict(float)
    for shipment in shipments:
        served[shipment.demand] += shipment.quantity
    full_limits = reasons.full_limits(path_units)

    for commodity_number, commodity in enumerate(network.commodities):
        for demand, units_modelled in commodity.units_by_demand.items():
            units_short = float(problem.demands[demand].quantity) - served[demand]
            if units_short <= LEAST_SHORTFALL:
                continue
            if units_modelled - served[demand] > LEAST_SHORTFALL:
                reason = reasons.why_short(commodity_number, full_limits)
            else:
                reason = "flow.whole_units is set"
            yield Shortfall(demand=demand, quantity=units_short, reason=reason)
