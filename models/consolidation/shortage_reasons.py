"""Tells the user which limit keeps a forecast from being met, from the solution of the elastic model."""

from collections import defaultdict

from ..money import figure
from ..rating.volumes.limits import size_limits
from .demand import Need
from .formulation.model import Model
from .missing_rates import missing_rate_reason
from .network import Network, Node
from .problem import Supply

_AT_THE_LIMIT = 1e-5
"""An amount within this many pallets of its limit has reached it, but for the solver's noise."""
_MOST_LIMITS_NAMED = 4
"""A reason names no more full facilities than this, so that it stays readable."""
_SINGLE_OUTLET = "a supplier ships to only one location in a period (consolidation.single_outlet)"


def reason_unmet(model: Model, need: Need) -> str:
    """Returns the first reason that holds, from the plainest to the subtlest.

    The single outlet comes last, because it is the only limit that is left when no other binds.
    """
    network = model.network
    supplies = [supply for supply in network.supplies if supply.product == need.product]
    if not supplies:
        return _no_supplier_reason(model, need.product)

    first_arrivals = _first_arrivals(network, supplies, need.plant)
    if not first_arrivals:
        no_service = f"no service with a rate leads from {supplies[0].location} to {need.plant} in time"
        return missing_rate_reason(network, need) or no_service
    timely_supplies = [supply for supply, period in first_arrivals.items() if period <= need.period]
    if not timely_supplies:
        first_day = network.problem.periods[min(first_arrivals.values())]
        too_late = f"the lead time lets nothing arrive before the period from {first_day}"
        return missing_rate_reason(network, need) or too_late

    return (
        _used_up_supplies_reason(model, timely_supplies)
        or _full_facilities_reason(model, need)
        or missing_rate_reason(network, need)
        or _weight_bands_reason(network, need)
        or _SINGLE_OUTLET
    )


def _no_supplier_reason(model: Model, product: str) -> str:
    """Returns the reason for a product that nobody supplies, and says so if its cargo in transit is stranded too."""
    reason = "no location supplies it, or none that is open (supplies)"
    stranded_products = {model.network.cargo[number].product for number in model.stranded.positive_values()}
    if product in stranded_products:
        reason += ", and its cargo in transit cannot pass"
    return reason


def _first_arrivals(network: Network, supplies: list[Supply], plant: str) -> dict[Supply, int]:
    """Returns the first period in which each supply can reach the plant. A supply that never can is left out."""
    first_arrivals = {}
    for supply in supplies:
        reached = network.supplier_reach[supply.location]
        periods = [node.period for node in network.nodes_of(plant) if node in reached]
        if periods:
            first_arrivals[supply] = min(periods)
    return first_arrivals


def _used_up_supplies_reason(model: Model, supplies: list[Supply]) -> str | None:
    """Returns a reason that names these supplies if the solution uses all of them up, and otherwise None."""
    drawn: dict[Supply, float] = defaultdict(float)
    for key, pallets in model.drawn.positive_values().items():
        drawn[key.supply] += pallets
    if not all(_has_reached(drawn[supply], supply.pallets_total) for supply in supplies):
        return None
    limits = (f"{supply.location} supplies only {figure(supply.pallets_total)} (pallets_total)" for supply in supplies)
    return " and ".join(limits)


def _full_facilities_reason(model: Model, need: Need) -> str | None:
    """Returns a reason that names the full facilities on the product's way to the plant, or None if none is full."""
    leaving_in_period: dict[Node, float] = defaultdict(float)
    leaving_in_total: dict[str, float] = defaultdict(float)
    for key, pallets in model.flow.positive_values().items():
        leaving_in_period[key.arc.tail] += pallets
        leaving_in_total[key.arc.tail.location] += pallets

    limits = []
    for node in _facilities_on_the_way(model.network, need):
        facility = model.network.facilities[node.location]
        if _has_reached(leaving_in_period[node], facility.pallets_per_period):
            limits.append(f"{node.location} passes only {figure(facility.pallets_per_period)} (pallets_per_period)")
        if _has_reached(leaving_in_total[node.location], facility.pallets_total):
            limits.append(f"{node.location} passes only {figure(facility.pallets_total)} (pallets_total)")
    if not limits:
        return None
    distinct_limits = list(dict.fromkeys(limits))
    return " and ".join(distinct_limits[:_MOST_LIMITS_NAMED])


def _facilities_on_the_way(network: Network, need: Need) -> list[Node]:
    """Returns, in order, the facilities' nodes that the product can pass to reach the plant by the need's period."""
    timely_arrivals = [Node(need.plant, period) for period in range(need.period + 1)]
    facility_nodes = [node for node in network.upstream_of(timely_arrivals) if node.location in network.facilities]
    return sorted(node for node in facility_nodes if need.product in network.products_at[node])


def _weight_bands_reason(network: Network, need: Need) -> str | None:
    """Returns a reason that names the lanes on the product's way whose rates all have weight limits, or None."""
    product = network.items[need.product].product
    on_the_way = network.upstream_of(Node(need.plant, period) for period in range(need.period + 1))
    limits = []
    for arc, offers in network.offers.items():
        is_on_the_way = arc.head in on_the_way and need.product in network.products_at[arc.tail]
        if is_on_the_way and any(offer.rate.is_limited for offer in offers):
            bands = size_limits([offer.rate for offer in offers], product)
            if bands:
                limits.append(f"the rates from {arc.tail.location} to {arc.head.location} apply {bands}")
    distinct_limits = list(dict.fromkeys(limits))
    return " and ".join(distinct_limits[:_MOST_LIMITS_NAMED]) or None


def _has_reached(pallets: float, limit: float) -> bool:
    return pallets > limit - _AT_THE_LIMIT
