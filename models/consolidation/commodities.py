"""Groups the plants' needs into commodities, and finds where each commodity can usefully flow."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass

from ..rating.volumes import Product, Rate
from ..rating.volumes.products import Measures, measures_of
from .demand import Need
from .network import Arc, Network, Node

_DIGITS_COMPARED = 13
"""Amounts that agree to this many digits differ only by the rounding of floats."""


@dataclass(frozen=True, eq=False)
class Commodity:
    """Needs whose pallets share one flow variable on each arc."""

    needs: dict[Need, float]
    """The needs that it may end in, each with the most pallets that are worth bringing."""
    products: set[str]
    price_class: str
    """A product that pays the same for a loose pallet as all of this commodity's products do."""
    destination: Node | None
    """The one node that a merged commodity ends in. A commodity of one product has many, so this is None."""
    nodes: list[Node]
    """In order, the nodes that lie between a source of its products and one of its needs."""
    arc_limits: dict[Arc, float]
    """The arcs between those nodes, each with the most pallets that are worth sending on it."""


def merged_commodities(network: Network) -> list[Commodity]:
    """Returns one commodity for all products that arrive at one plant in one period, and pay alike.

    This makes the model much smaller, and loses nothing. No pallet waits on the way, so each path of the commodity can
    be given to any product of the supplier that the path starts from.
    """
    price_class_of = price_classes(network)
    groups: dict[tuple[Node, str], dict[Need, float]] = defaultdict(dict)
    for need, pallets in _deliverable_needs(network).items():
        destination = Node(need.plant, need.period)
        groups[destination, price_class_of[need.product]][need] = pallets
    return [
        _commodity(network, needs, price_class, destination) for (destination, price_class), needs in groups.items()
    ]


def product_commodities(network: Network) -> list[Commodity]:
    """Returns one commodity for each product, as the plain model has."""
    price_class_of = price_classes(network)
    groups: dict[str, dict[Need, float]] = defaultdict(dict)
    for need, pallets in _deliverable_needs(network).items():
        groups[need.product][need] = pallets
    return [_commodity(network, needs, price_class_of[product], destination=None) for product, needs in groups.items()]


def price_classes(network: Network) -> dict[str, str]:
    """Returns, for each product, the first product whose pallets pay the same under every rate.

    That first product stands for the whole class wherever a pallet is priced or weighed.
    """
    all_rates = {offer.rate for offers in network.offers.values() for offer in offers}
    rates = [rate for rate in all_rates if rate.is_limited or not rate.is_fixed]  # The others treat all pallets alike.
    first_of_its_kind: dict[Hashable, str] = {}
    price_class_of = {}
    for name, item in network.items.items():
        terms = tuple(_terms_of_a_pallet(rate, item.product) for rate in rates)
        price_class_of[name] = first_of_its_kind.setdefault(terms, name)
    return price_class_of


def _terms_of_a_pallet(rate: Rate, product: Product) -> Hashable:
    """Returns all that the rate can tell of a pallet of the product, or None if it does not take it."""
    if not rate.takes(product):
        return None
    units = float(product.units_per_pallet)
    amounts = [units * rate.unit_price(product)]
    if rate.is_limited:
        pallet = Measures(*(units * measure for measure in measures_of(product)))
        for scale in (rate.freight, rate.weight, rate.vehicle):
            amounts += scale.by_each_measure(pallet)
    return tuple(f"{amount:.{_DIGITS_COMPARED}g}" for amount in amounts), rate.extras[product].fees


def _deliverable_needs(network: Network) -> dict[Need, float]:
    """Returns the needs that their product can reach, each with the most pallets that are worth bringing.

    Cargo in transit has to end at a plant even if no demand is left for it, so it counts on top of the demand.
    """
    in_transit: dict[str, float] = defaultdict(float)
    for cargo in network.cargo:
        in_transit[cargo.product] += cargo.pallets

    needs = {}
    for plant, product in network.demand.forecast_products:
        for need, useful_pallets in network.demand.most_useful_deliveries(plant, product).items():
            pallets = useful_pallets + in_transit[product]
            if pallets and product in network.products_at[Node(plant, need.period)]:
                needs[need] = pallets
    return needs


def _commodity(network: Network, needs: dict[Need, float], price_class: str, destination: Node | None) -> Commodity:
    """Returns the commodity of these needs, kept to the nodes that its products can reach and that lead to a need."""
    products = {need.product for need in needs}
    upstream = network.upstream_of(Node(need.plant, need.period) for need in needs)
    nodes = {node for node in upstream if network.products_at[node] & products}
    return Commodity(
        needs=needs,
        products=products,
        price_class=price_class,
        destination=destination,
        nodes=sorted(nodes),
        arc_limits=_arc_limits(network, needs, nodes, destination),
    )


def _arc_limits(
    network: Network, needs: dict[Need, float], nodes: set[Node], destination: Node | None
) -> dict[Arc, float]:
    """Returns the arcs between a commodity's nodes, each limited to the needs whose product can be at its tail.

    No arc leaves the destination, because pallets that left it could only come back to it.
    """
    limits = {}
    for tail in sorted(node for node in nodes if node != destination):
        products_at_tail = network.products_at[tail]
        limit = sum(pallets for need, pallets in needs.items() if need.product in products_at_tail)
        for arc in network.arcs_from[tail]:
            if arc.head in nodes:
                limits[arc] = limit
    return limits
