"""The big-Ms: upper limits on the flow that an optimal plan needs. The smaller they are, the better the bound is."""

import math
from collections import defaultdict
from dataclasses import dataclass

from ..commodities import Commodity
from ..network import Arc, Network


@dataclass(frozen=True)
class BigM:
    all_pallets: float
    """The most pallets that are worth moving in the whole plan."""
    of_arc: dict[Arc, float]
    """The most pallets that are worth moving on each arc. It lists only the arcs that some commodity can use."""


def plain_big_m(commodities: list[Commodity]) -> BigM:
    """Returns one large limit for all arcs, as a textbook model has."""
    all_pallets = sum(_most_pallets_by_product(commodities).values())
    arcs = (arc for commodity in commodities for arc in commodity.arc_limits)
    return BigM(all_pallets, dict.fromkeys(arcs, all_pallets))


def tight_big_m(network: Network, commodities: list[Commodity]) -> BigM:
    """Returns for each arc the least of what its commodities need, what can be at its tail, and what its ends pass."""
    most_by_product = _most_pallets_by_product(commodities)
    needed_on_arc: dict[Arc, float] = defaultdict(float)
    for commodity in commodities:
        for arc, pallets in commodity.arc_limits.items():
            needed_on_arc[arc] += pallets

    of_arc = {}
    for arc, needed in needed_on_arc.items():
        available = sum(most_by_product.get(product, 0.0) for product in sorted(network.products_at[arc.tail]))
        of_arc[arc] = min(needed, available, _throughput_of_ends(network, arc))
    return BigM(sum(most_by_product.values()), of_arc)


def largest_needs(commodities: list[Commodity]) -> dict[tuple[str, str], float]:
    """Returns, by plant and product, the most pallets that are worth bringing over all periods.

    A need's limit already includes the demand of the later periods. So a plant counts with its largest need, rather
    than with the sum of its needs.
    """
    largest_need: dict[tuple[str, str], float] = defaultdict(float)
    for commodity in commodities:
        for need, pallets in commodity.needs.items():
            largest_need[need.plant, need.product] = max(largest_need[need.plant, need.product], pallets)
    return dict(largest_need)


def _most_pallets_by_product(commodities: list[Commodity]) -> dict[str, float]:
    """Returns the most pallets of each product that are worth moving to all plants together."""
    by_product: dict[str, float] = defaultdict(float)
    for (_, product), pallets in largest_needs(commodities).items():
        by_product[product] += pallets
    return dict(by_product)


def _throughput_of_ends(network: Network, arc: Arc) -> float:
    """Returns the most pallets that the facilities at an arc's two ends let through.

    A facility limits what leaves it. That also limits what enters it, unless it is a plant, where pallets can stay.
    """
    tail_limit = network.throughput_limit(arc.tail.location)
    head_limit = math.inf if arc.head.location in network.plants else network.throughput_limit(arc.head.location)
    return min(tail_limit, head_limit)
