"""The keys that name the entries of the model's variables."""

from typing import NamedTuple

from ..commodities import Commodity
from ..demand import Need, Outlook
from ..network import Arc, Node
from ..problem import Supply


class FlowKey(NamedTuple):
    commodity: Commodity
    arc: Arc


class NodeKey(NamedTuple):
    commodity: Commodity
    node: Node


class SupplyKey(NamedTuple):
    commodity: Commodity
    supply: Supply


class CargoKey(NamedTuple):
    commodity: Commodity
    cargo_number: int


class ArrivalKey(NamedTuple):
    commodity: Commodity
    need: Need


class StockKey(NamedTuple):
    outlook: Outlook
    need: Need


class VehicleKey(NamedTuple):
    """An offer that is by the trip or shipment, or is limited, by its place among the arc's offers."""

    arc: Arc
    offer_number: int


class LimitedKey(NamedTuple):
    """The pallets of one price class that travel under a limited offer."""

    vehicle: VehicleKey
    price_class: str


class LooseKey(NamedTuple):
    arc: Arc
    price_class: str


class Outlet(NamedTuple):
    """A location that pallets can be sent to from a node, whenever they arrive."""

    node: Node
    destination: str


def outlet_of(arc: Arc) -> Outlet:
    return Outlet(arc.tail, arc.head.location)
