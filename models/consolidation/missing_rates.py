"""Explains a shortage whose every way to the plant takes a service that has no rate for the product."""

from collections.abc import Sequence

from ..rating.rules.records import THE_WEIGHT
from ..rating.volumes import Product, ServiceRates
from ..rating.volumes.products import kind_of
from .demand import Need
from .network import Network, Node
from .problem import Service


def missing_rate_reason(network: Network, need: Need) -> str | None:
    """Returns why a service on the product's way has no rate for it, if its way is barred by such services alone."""
    product = network.items[need.product].product
    services = [service for service in network.problem.services if service.tariffs]
    priced = {id(offer.service) for offers in network.offers.values() for offer in offers if offer.rate.takes(product)}
    if _way_to(network, need, [service for service in services if id(service) in priced]) is not None:
        return None
    for service in _way_to(network, need, services) or ():
        if id(service) not in priced:
            return _why_no_rate(service, product, network.exact_rates)
    return None


def _way_to(network: Network, need: Need, services: Sequence[Service]) -> list[Service] | None:
    """Returns a chain of these services from a supplier of the product to the plant in time, if there is one."""
    suppliers = [supply.location for supply in network.supplies if supply.product == need.product]
    starts = [node for supplier in suppliers for node in network.nodes_of(supplier)]
    services_from: dict[Node, list[Service]] = {}
    for service in services:
        if not service.own_destination_only or service.destination == need.plant:
            services_from.setdefault(Node(service.origin, service.period), []).append(service)

    ways: dict[Node, list[Service]] = {start: [] for start in starts}
    to_visit = list(ways)
    while to_visit:
        node = to_visit.pop()
        if node.location == need.plant and node.period <= need.period:
            return ways[node]
        for service in services_from.get(node, ()):
            head = Node(service.destination, service.period + service.lead)
            is_passed_over = service.own_origin_only and bool(ways[node])
            if not is_passed_over and head not in ways and service.origin != service.destination:
                ways[head] = [*ways[node], service]
                to_visit.append(head)
    return None


def _why_no_rate(service: Service, product: Product, exact_rates: bool) -> str:
    rates = ServiceRates(service.tariffs, service.km, exact_rates)
    if rates.measures_lacking(kind_of(product)) & THE_WEIGHT:
        return "its rates depend on weight, and it has no weight_kg"
    carrier = f" with {service.carrier}" if service.carrier else ""
    return rates.why_no_rate(product, f"from {service.origin} to {service.destination}{carrier}")
