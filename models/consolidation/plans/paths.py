"""Flow decomposition: splits each commodity's flow into paths, and gives each path to one product."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ..commodities import Commodity
from ..formulation.model import Model
from ..network import Arc, Node
from .tolerances import EXHAUSTED, NEGLIGIBLE


class Departure(NamedTuple):
    """Pallets of one product that set out from a node. Cargo in transit has no supplier."""

    commodity: Commodity
    start: Node
    supplier: str | None
    product: str
    pallets: float


class Path(NamedTuple):
    """The way that some of a departure's pallets take to a plant."""

    departure: Departure
    arcs: list[Arc]
    end: Node
    pallets: float


def product_paths(model: Model) -> Iterator[Path]:
    """Yields paths that together carry all that sets out in the model's solution."""
    flows = _RemainingFlows(model)
    for departure in [*_supplier_departures(model), *_cargo_departures(model)]:
        yield from flows.take_paths(departure)


def _supplier_departures(model: Model) -> Iterator[Departure]:
    """Yields what leaves the suppliers, by product and period.

    The model says how much of each product a commodity draws, and how much it ships in each period, but not which
    product leaves when. Every match costs the same, so each product takes the latest shipments that are left.
    """
    shipments: dict[tuple[Commodity, str], list[tuple[Node, float]]] = defaultdict(list)
    for (commodity, node), pallets in model.shipped.positive_values().items():
        shipments[commodity, node.location].append((node, pallets))

    for (commodity, supply), unmatched in model.drawn.positive_values().items():
        shipments_left = shipments[commodity, supply.location]
        while unmatched > NEGLIGIBLE and shipments_left:
            node, shipped = shipments_left.pop()
            yield Departure(commodity, node, supply.location, supply.product, min(unmatched, shipped))
            if shipped - unmatched > NEGLIGIBLE:
                shipments_left.append((node, shipped - unmatched))
            unmatched -= shipped


def _cargo_departures(model: Model) -> Iterator[Departure]:
    """Yields the cargo in transit that travels on with each commodity."""
    network = model.network
    for (commodity, cargo_number), pallets in model.cargo_moved.positive_values().items():
        start = network.cargo_starts[cargo_number]
        yield Departure(commodity, start, None, network.cargo[cargo_number].product, pallets)


class _RemainingFlows:
    """The part of the solution's flows and arrivals that no path has taken yet."""

    def __init__(self, model: Model) -> None:
        self.leaving: dict[tuple[Commodity, Node], dict[Arc, float]] = defaultdict(dict)
        for (commodity, arc), pallets in model.flow.positive_values().items():
            self.leaving[commodity, arc.tail][arc] = pallets
        self.ending: dict[tuple[Commodity, Node], float] = defaultdict(float)
        for (commodity, need), pallets in model.arriving.positive_values().items():
            self.ending[commodity, Node(need.plant, need.period)] += pallets

    def take_paths(self, departure: Departure) -> Iterator[Path]:
        """Yields paths that carry the departure's pallets, and takes each out of the remaining flows."""
        commodity = departure.commodity
        unrouted = departure.pallets
        while unrouted > NEGLIGIBLE:
            arcs = self._walk_to_a_plant(commodity, departure.start)
            if arcs is None:
                return
            end = arcs[-1].head if arcs else departure.start
            pallets = self._take(commodity, arcs, at_most=min(unrouted, self.ending[commodity, end]))
            self.ending[commodity, end] -= pallets
            unrouted -= pallets
            yield Path(departure, arcs, end, pallets)

    def _walk_to_a_plant(self, commodity: Commodity, start: Node) -> list[Arc] | None:
        """Returns arcs with flow left that lead from the start to a node at which the commodity still ends.

        Flow is conserved, so the walk gets stuck only on the solver's noise, and then it returns None.
        """
        arcs: list[Arc] = []
        node = start
        while self.ending[commodity, node] <= EXHAUSTED:
            arcs_with_flow = (arc for arc, pallets in self.leaving[commodity, node].items() if pallets > EXHAUSTED)
            next_arc = next(arcs_with_flow, None)
            if next_arc is None:
                return None
            arcs = self._without_loop(commodity, [*arcs, next_arc])
            node = next_arc.head
        return arcs

    def _without_loop(self, commodity: Commodity, arcs: list[Arc]) -> list[Arc]:
        """Returns the walk without the loop that its last arc may have closed, and cancels the flow around that loop.

        A loop delivers nothing, so dropping it can only make the plan cheaper.
        """
        visited = [arc.tail for arc in arcs]
        if arcs[-1].head not in visited:
            return arcs
        loop_start = visited.index(arcs[-1].head)
        self._take(commodity, arcs[loop_start:], at_most=math.inf)
        return arcs[:loop_start]

    def _take(self, commodity: Commodity, arcs: list[Arc], at_most: float) -> float:
        """Takes from each of these arcs as many pallets as all of them have left, and returns that number."""
        left_on_arcs = [self.leaving[commodity, arc.tail][arc] for arc in arcs]
        pallets = min([at_most, *left_on_arcs])
        for arc in arcs:
            self.leaving[commodity, arc.tail][arc] -= pallets
        return pallets
