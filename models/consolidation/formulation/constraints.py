"""The model's constraints, with one function for each family. A family that has no rows yields nothing."""

import math
from collections import defaultdict
from collections.abc import Iterator

import cvxpy as cp

from ..demand import Need
from ..network import Node
from .big_m import largest_needs
from .blocks import Index
from .keys import LooseKey, Outlet, StockKey, VehicleKey, outlet_of
from .model import Model

Constraints = Iterator[cp.Constraint]


def all_constraints(model: Model) -> list[cp.Constraint]:
    return [
        *_ship_what_is_drawn(model),
        *_keep_within_supplies(model),
        *_move_all_cargo(model),
        *_conserve_flow(model),
        *_collect_only_what_starts(model),
        *_deliver_only_what_ends(model),
        *_deliver_the_products_that_set_out(model),
        *_balance_stock(model),
        *_leave_no_more_unmet_than_is_forecast(model),
        *_fit_flow_in_vehicles(model),
        *_pay_rates_by_price_class(model),
        *_keep_within_tariff_limits(model),
        *_bring_no_surplus_to_reach_a_band(model),
        *_open_facilities_in_use(model),
        *_keep_within_facility_totals(model),
        *_keep_to_one_outlet(model),
    ]


def _ship_what_is_drawn(model: Model) -> Constraints:
    """For each commodity, a supplier ships over all periods just what is drawn from its supplies."""
    with_supplies = [(key.commodity, key.supply.location) for key in model.drawn]
    with_departures = [(key.commodity, key.node.location) for key in model.shipped]
    suppliers = Index(with_supplies + with_departures)
    if suppliers:
        shipped = model.shipped.sum_by(suppliers, lambda key: (key.commodity, key.node.location))
        drawn = model.drawn.sum_by(suppliers, lambda key: (key.commodity, key.supply.location))
        yield shipped == drawn


def _keep_within_supplies(model: Model) -> Constraints:
    """All commodities together draw no more from a supply than its total."""
    limited_supplies = Index(supply for supply in model.network.supplies if supply.pallets_total < math.inf)
    if limited_supplies:
        drawn = model.drawn.sum_by(limited_supplies, lambda key: key.supply)
        yield drawn <= limited_supplies.vector(lambda supply: supply.pallets_total)


def _move_all_cargo(model: Model) -> Constraints:
    """Each pallet in transit travels on with some commodity. Only an elastic model may leave it stranded."""
    cargo = model.network.cargo
    cargo_numbers = Index(range(len(cargo)))
    if cargo_numbers:
        moved = model.cargo_moved.sum_by(cargo_numbers, lambda key: key.cargo_number)
        stranded = model.stranded.sum_by(cargo_numbers)
        yield moved + stranded == cargo_numbers.vector(lambda number: cargo[number].pallets)


def _conserve_flow(model: Model) -> Constraints:
    """What comes to a node or starts there either leaves in the same period or ends there, so nothing waits."""
    cargo_starts = model.network.cargo_starts
    nodes = Index((commodity, node) for commodity in model.commodities for node in commodity.nodes)
    if nodes:
        inflow = model.flow.sum_by(nodes, lambda key: (key.commodity, key.arc.head))
        shipped = model.shipped.sum_by(nodes)
        cargo = model.cargo_moved.sum_by(nodes, lambda key: (key.commodity, cargo_starts[key.cargo_number]))
        outflow = model.flow.sum_by(nodes, lambda key: (key.commodity, key.arc.tail))
        ending = model.arriving.sum_by(nodes, lambda key: (key.commodity, Node(key.need.plant, key.need.period)))
        yield inflow + shipped + cargo == outflow + ending


def _collect_only_what_starts(model: Model) -> Constraints:
    """The services that only collect take no more from a node than sets out from it."""
    cargo_starts = model.network.cargo_starts
    nodes = Index((commodity, arc.tail) for commodity, arc in model.flow if arc.own_origin_only)
    if nodes:
        collected = model.flow.sum_by(nodes, lambda key: key.arc.own_origin_only and (key.commodity, key.arc.tail))
        cargo = model.cargo_moved.sum_by(nodes, lambda key: (key.commodity, cargo_starts[key.cargo_number]))
        yield collected <= model.shipped.sum_by(nodes) + cargo


def _deliver_only_what_ends(model: Model) -> Constraints:
    """The services that only deliver bring no more to a node than ends there."""
    nodes = Index((commodity, arc.head) for commodity, arc in model.flow if arc.own_destination_only)
    if nodes:
        brought = model.flow.sum_by(nodes, lambda key: key.arc.own_destination_only and (key.commodity, key.arc.head))
        ending = model.arriving.sum_by(nodes, lambda key: (key.commodity, Node(key.need.plant, key.need.period)))
        yield brought <= ending


def _deliver_the_products_that_set_out(model: Model) -> Constraints:
    """A commodity delivers as much of each product as it took on. Its merged flow could else turn one into another."""
    cargo = model.network.cargo
    products = Index((commodity, product) for commodity in model.commodities for product in sorted(commodity.products))
    if products:
        drawn = model.drawn.sum_by(products, lambda key: (key.commodity, key.supply.product))
        in_transit = model.cargo_moved.sum_by(products, lambda key: (key.commodity, cargo[key.cargo_number].product))
        delivered = model.arriving.sum_by(products, lambda key: (key.commodity, key.need.product))
        yield drawn + in_transit == delivered


def _balance_stock(model: Model) -> Constraints:
    """At a plant, the opening stock and all that comes in equal the demand and the closing stock.

    Shipments are fixed before the outlook is known, so the same arrivals count in every outlook.
    """
    network = model.network
    balances = model.stock
    opening = model.stock.sum_by(balances, _one_period_later)
    arrivals = sum(
        model.arriving.sum_by(balances, lambda key, outlook=outlook: (outlook, key.need))
        for outlook in network.problem.probability_by_outlook
    )
    not_shipped = model.expedited.sum_by(balances) + model.unmet.sum_by(balances)
    net_demand = balances.vector(lambda key: network.demand.net_forecast(key.outlook, key.need))
    yield opening + arrivals + not_shipped == net_demand + model.stock.variable


def _one_period_later(key: StockKey) -> StockKey:
    """Returns the balance that this closing stock opens."""
    plant, product, period = key.need
    return StockKey(key.outlook, Need(plant, product, period + 1))


def _leave_no_more_unmet_than_is_forecast(model: Model) -> Constraints:
    """A shortage stays in its own period. Without this, unmet pallets could be put in stock for a later one."""
    if model.unmet:
        demand = model.network.demand
        yield model.unmet.variable <= model.unmet.vector(lambda key: demand.forecast(key.outlook, key.need))


def _fit_flow_in_vehicles(model: Model) -> Constraints:
    """The flow on an arc fits in the vehicles that are bought, but for the pallets that pay a loose or limited rate."""

    def space_for_any_product(vehicle: VehicleKey) -> float:
        return 0 if model.rate_of(vehicle).is_limited else model.vehicle_size(vehicle)

    arcs = Index(model.big_m.of_arc)
    if arcs:
        vehicle_space = model.vehicles.sum_by(arcs, lambda key: key.arc, weight_of=space_for_any_product)
        loose = model.loose.sum_by(arcs, lambda key: key.arc)
        limited = model.limited.sum_by(arcs, lambda key: key.vehicle.arc)
        yield model.flow.sum_by(arcs, lambda key: key.arc) <= vehicle_space + loose + limited


def _pay_rates_by_price_class(model: Model) -> Constraints:
    """A price class books no more pallets than it has flow, so that dear products cannot pay a cheap one's rate."""
    price_classes = {commodity.price_class for commodity in model.commodities}
    if model.limited or (model.loose and len(price_classes) > 1):
        rows = Index([*model.loose, *(LooseKey(key.vehicle.arc, key.price_class) for key in model.limited)])
        limited = model.limited.sum_by(rows, lambda key: (key.vehicle.arc, key.price_class))
        flow_of_class = model.flow.sum_by(rows, lambda key: (key.arc, key.commodity.price_class))
        yield model.loose.sum_by(rows) + limited <= flow_of_class


def _keep_within_tariff_limits(model: Model) -> Constraints:
    """The pallets under a limited offer fit in what is bought of it, and keep to its weight band."""
    if model.tariff_limits:
        vehicles = Index(key.vehicle for key in model.limited)
        space = model.vehicles.sum_by(vehicles, weight_of=model.vehicle_size)
        yield model.limited.sum_by(vehicles, lambda key: key.vehicle) <= space
        yield from model.tariff_limits.constraints


def _bring_no_surplus_to_reach_a_band(model: Model) -> Constraints:
    """A plant gets no more than its forecasts can use, in one period or in all.

    Only a min_kg can make a surplus pay, since the goods themselves have no price here. The big-Ms rest on this rule.
    """
    if not any(model.rate_of(key.vehicle).min_kg for key in model.limited):
        return
    yield model.arriving.variable <= model.arriving.vector(lambda key: key.commodity.needs[key.need])

    largest_need = largest_needs(model.commodities)
    rows = Index(largest_need)
    arrivals = model.arriving.sum_by(rows, lambda key: (key.need.plant, key.need.product))
    yield arrivals <= rows.vector(lambda row: largest_need[row])


def _open_facilities_in_use(model: Model) -> Constraints:
    """Pallets leave a facility only in a period in which it is open, and then within its limit for a period."""
    most_on_arcs: dict[Node, float] = defaultdict(float)
    for arc, pallets in model.big_m.of_arc.items():
        most_on_arcs[arc.tail] += pallets

    def most_leaving(node: Node) -> float:
        return min(model.network.throughput_limit(node.location), most_on_arcs[node], model.big_m.all_pallets)

    if model.is_open:
        leaving = model.flow.sum_by(model.is_open, lambda key: key.arc.tail)
        yield leaving <= cp.multiply(model.is_open.vector(most_leaving), model.is_open.variable)


def _keep_within_facility_totals(model: Model) -> Constraints:
    """Over all periods, no more leaves a facility than its total."""
    facilities = model.network.facilities
    limited_locations = Index(name for name, facility in facilities.items() if facility.pallets_total < math.inf)
    if limited_locations:
        leaving = model.flow.sum_by(limited_locations, lambda key: key.arc.tail.location)
        yield leaving <= limited_locations.vector(lambda location: facilities[location].pallets_total)


def _keep_to_one_outlet(model: Model) -> Constraints:
    """A supplier ships only to an outlet that it has chosen, and it chooses at most one in a period."""
    outlets = model.uses_outlet
    if not outlets:
        return
    most_to_outlet: dict[Outlet, float] = defaultdict(float)
    for arc, pallets in model.big_m.of_arc.items():
        most_to_outlet[outlet_of(arc)] += pallets
    shipped = model.flow.sum_by(outlets, lambda key: outlet_of(key.arc))
    yield shipped <= cp.multiply(outlets.vector(lambda outlet: most_to_outlet[outlet]), outlets.variable)

    supplier_nodes = Index(outlet.node for outlet in outlets)
    yield outlets.sum_by(supplier_nodes, lambda outlet: outlet.node) <= 1
