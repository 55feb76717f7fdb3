"""Works out the stock levels and the costs that follow from a plan's shipments."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal

from ...money import nearest_cent
from ..demand import Need, Outlook
from ..network import Network
from ..problem import COMPONENTS, Level, Plan
from .tolerances import SUMMED_NOISE


def with_levels_and_costs(network: Network, plan: Plan) -> Plan:
    """Returns the plan with the stock levels and costs that its shipments have under this network's forecasts.

    These need not be the forecasts that it was planned for, so a plan for the mean outlook can be priced under all.
    """
    arrivals: dict[Need, float] = defaultdict(float, network.demand.on_hand)
    for (_, product, plant, period), pallets in plan.delivered.items():
        arrivals[Need(plant, product, period)] += pallets

    levels: list[Level] = []
    for outlook in network.problem.probability_by_outlook:
        for plant, product in network.demand.stocked_products:
            levels += _levels_over_time(network, outlook, plant, product, arrivals)
    return replace(plan, levels=tuple(levels), costs=_costs(network, plan, levels))


def _levels_over_time(
    network: Network, outlook: Outlook, plant: str, product: str, arrivals: Mapping[Need, float]
) -> Iterator[Level]:
    """Yields a product's stock balance at a plant, period by period.

    What is lacking is expedited in the period that lacks it, since any sooner would only add holding cost. If the
    product cannot be expedited, that demand is unmet.
    """
    can_be_expedited = network.items[product].expedite_cost is not None
    closing = 0.0
    for need in network.demand.needs_over_time(plant, product):
        demand = network.demand.forecast(outlook, need)
        arrived = arrivals.get(need, 0.0)
        balance = closing + arrived - demand
        closing = max(balance, 0.0)
        lacking = -balance if balance < -SUMMED_NOISE else 0.0
        expedited = lacking if can_be_expedited else 0.0
        yield Level(
            outlook=outlook,
            location=plant,
            product=product,
            period=need.period,
            demand=demand,
            arrivals=arrived,
            expedited=expedited,
            unmet=lacking - expedited,
            closing=closing,
        )


def _costs(network: Network, plan: Plan, levels: list[Level]) -> dict[tuple[int, str], Decimal]:
    """Returns the cost of each component in each period, to the cent. Outlooks count by their probability."""
    costs = {(period, component): 0.0 for period in network.periods for component in COMPONENTS}
    for booking in plan.bookings:
        costs[booking.service.period, "transport"] += booking.cost
    for location, period in plan.sites:
        costs[period, "facilities"] += network.facilities[location].fixed_cost

    probability_of = network.problem.probability_by_outlook
    for level in levels:
        item = network.items[level.product]
        probability = probability_of[level.outlook]
        costs[level.period, "holding"] += probability * item.holding_cost * level.closing
        costs[level.period, "expediting"] += probability * (item.expedite_cost or 0) * level.expedited
    return {key: nearest_cent(cost) for key, cost in costs.items()}
