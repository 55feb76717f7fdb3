"""From the model's commodities back to products, with every cost worked out from what moves."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace

from ..money import nearest_cent
from ..rating.volumes import fixed_price
from .model import Model
from .network import Arc, Network, Node
from .problem import COMPONENTS, Booking, Level, Plan

_NOTHING = 1e-6


def plan_of(model: Model) -> Plan:
    net, flows, ends = model.net, defaultdict(dict), defaultdict(float)
    for (commodity, arc), pallets in model.flow.values().items():
        flows[commodity, arc.tail][arc] = pallets
    for (commodity, need), pallets in model.arriving.values().items():
        ends[commodity, need[::2]] += pallets
    carried, sourced, delivered = defaultdict(lambda: defaultdict(float)), defaultdict(float), defaultdict(float)
    for commodity, start, supplier, product, amount in _sources(model):
        for arcs, end, pallets in _paths(commodity, start, amount, flows, ends):
            for arc in arcs:
                carried[arc][product] += pallets
            if supplier:
                sourced[supplier, product, start[1]] += pallets
            delivered[supplier, product, *end] += pallets
    vehicles, sites = model.vehicles.values(), defaultdict(float)
    for arc in (arc for arc in carried if arc.tail[0] in net.facilities):
        sites[arc.tail] += sum(carried[arc].values())
    bookings = [booking for arc in sorted(carried) for booking in _bookings(model, arc, carried[arc], vehicles)]
    return costed(
        net,
        Plan(
            bookings=tuple(bookings),
            sourced=dict(sourced),
            delivered=dict(delivered),
            sites=dict(sites),
            levels=(),
            costs={},
        ),
    )


def _sources(model: Model) -> Iterator[tuple[Hashable, Node, str | None, str, float]]:
    starts = defaultdict(list)
    for (commodity, node), pallets in model.start.values().items():
        starts[commodity, node[0]].append((node, pallets))
    for (commodity, supply), wanted in model.sent.values().items():
        waiting = starts[commodity, supply.location]
        while wanted > _NOTHING and waiting:
            node, pallets = waiting.pop()
            yield commodity, node, supply.location, supply.product, min(wanted, pallets)
            waiting += [(node, pallets - wanted)] * (pallets - wanted > _NOTHING)
            wanted -= pallets
    for (commodity, number), pallets in model.moved.values().items():
        stock = model.net.cargo[number]
        yield commodity, (stock.location, stock.period), None, stock.product, pallets


def _paths(
    commodity: Hashable,
    start: Node,
    amount: float,
    flows: dict[tuple[Hashable, Node], dict[Arc, float]],
    ends: dict[tuple[Hashable, Node], float],
) -> Iterator[tuple[list[Arc], Node, float]]:
    """Takes the amount out of the flows, path by path. A loop, which only a poor plan holds, is dropped."""

    def take(arcs: list[Arc], most: float) -> float:
        pallets = min([most, *(flows[commodity, arc.tail][arc] for arc in arcs)])
        for arc in arcs:
            flows[commodity, arc.tail][arc] -= pallets
        return pallets

    while amount > _NOTHING:
        arcs, node = list[Arc](), start
        while ends[commodity, node] <= _NOTHING / 10:
            arc = next((arc for arc, left in flows[commodity, node].items() if left > _NOTHING / 10), None)
            if arc is None:
                return
            arcs.append(arc)
            if (node := arc.head) in (tails := [step.tail for step in arcs]):
                take(arcs[tails.index(node) :], math.inf)
                del arcs[tails.index(node) :]
        pallets = take(arcs, min(amount, ends[commodity, node]))
        ends[commodity, node] -= pallets
        amount -= pallets
        yield arcs, node, pallets


def _bookings(
    model: Model, arc: Arc, products: Mapping[str, float], vehicles: Mapping[tuple[Arc, int], float]
) -> Iterator[Booking]:
    """The vehicles take the products that would pay most as loose pallets."""
    net = model.net
    prices = {product: net.cheapest_linear(arc, product) or (math.inf, -1) for product in products}
    waiting = sorted(products.items(), key=lambda item: prices[item[0]])
    for number, (service, tariff) in enumerate(net.offers[arc]):
        size = float(tariff.pallets_per_trip or 0) if tariff.basis == "trip" else 1e12
        room, load = vehicles.get((arc, number), 0) * size, {}
        while waiting and room > _NOTHING:
            product, pallets = waiting.pop()
            load[product] = pallets if pallets < room + 10 * _NOTHING else room
            waiting += [(product, pallets - room)] * (load[product] < pallets)
            room -= pallets
        if load:
            count = max(1, math.ceil(sum(load.values()) / size - 10 * _NOTHING))
            trips = count if tariff.basis == "trip" else None
            yield Booking(
                service=service, tariff=tariff, pallets=load, vehicles=trips, cost=count * fixed_price(tariff)
            )
    for number, (service, tariff) in enumerate(net.offers[arc]):
        if load := {product: pallets for product, pallets in waiting if prices[product][1] == number}:
            cost = sum(pallets * prices[product][0] for product, pallets in load.items())
            yield Booking(service=service, tariff=tariff, pallets=load, vehicles=None, cost=cost)


def costed(net: Network, plan: Plan) -> Plan:
    """The plan's shipments under this network's forecasts. What is lacking is expedited just in time, if it can be."""
    costs = dict.fromkeys(((period, component) for period in net.periods for component in COMPONENTS), 0.0)
    arrivals, levels = defaultdict(float, net.on_hand), []
    for (_, product, plant, period), pallets in plan.delivered.items():
        arrivals[plant, product, period] += pallets
    for booking in plan.bookings:
        costs[booking.service.period, "transport"] += booking.cost
    for location, period in plan.sites:
        costs[period, "facilities"] += net.facilities[location].fixed_cost
    for outlook, probability in net.problem.futures.items():
        for plant, product in net.held:
            item, closing = net.items[product], 0.0
            for period in net.periods:
                demand, arrived = (
                    net.demand.get((outlook, plant, product, period), 0.0),
                    arrivals[plant, product, period],
                )
                balance = closing + arrived - demand
                closing, lacking = max(balance, 0.0), -balance if balance < -10 * _NOTHING else 0.0
                expedited = 0.0 if item.expedite_cost is None else lacking
                costs[period, "holding"] += probability * item.holding_cost * closing
                costs[period, "expediting"] += probability * (item.expedite_cost or 0) * expedited
                amounts = {
                    "demand": demand,
                    "arrivals": arrived,
                    "expedited": expedited,
                    "unmet": lacking - expedited,
                    "closing": closing,
                }
                levels.append(Level(outlook=outlook, location=plant, product=product, period=period, **amounts))
    return replace(plan, levels=tuple(levels), costs={key: nearest_cent(cost) for key, cost in costs.items()})
