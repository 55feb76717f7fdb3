"""The CVXPY model: one function for each family of constraints."""

import math
from collections import defaultdict
from collections.abc import Hashable
from typing import Any

import cvxpy as cp

from ..rating.volumes import FIXED, fixed_price
from .blocks import Block, Rows
from .network import Arc, Network


class Model:
    """An `elastic` model may leave demand unmet and cargo stranded."""

    def __init__(self, net: Network, single_outlet: bool, tight: bool, elastic: bool = False) -> None:
        self.net, self.constraints = net, list[Any]()
        self._size_arcs(tight)
        self._declare_variables(single_outlet, elastic)
        self._draw_from_suppliers()
        self._move_cargo_in_transit()
        self._let_nothing_wait()
        self._balance_stock()
        self._fit_vehicles()
        self._open_facilities()
        self._keep_to_one_outlet()

    def _size_arcs(self, tight: bool) -> None:
        """`most` is each arc's big-M."""
        net, by_product, flowing = self.net, defaultdict(float), defaultdict(float)
        peaks: dict[tuple[str, str], float] = defaultdict(float)
        for (plant, product, _), pallets in (item for needs in net.needs.values() for item in needs.items()):
            peaks[plant, product] = max(peaks[plant, product], pallets)
        for (_, product), pallets in peaks.items():
            by_product[product] += pallets
        for (_, arc), pallets in net.most.items():
            flowing[arc] += pallets
        self.everything = sum(by_product.values())
        self.most: dict[Arc, float] = dict.fromkeys(flowing, self.everything)
        for arc, pallets in flowing.items() if tight else ():
            present = sum(by_product[product] for product in sorted(net.present[arc.tail]))
            onward = math.inf if arc.head[0] in net.plants else net.room(arc.head[0])
            self.most[arc] = min(pallets, present, net.room(arc.tail[0]), onward)

    def size(self, vehicle: tuple[Arc, int]) -> float:
        """The pallets that one trip, or one payment, moves."""
        tariff = self.net.offers[vehicle[0]][vehicle[1]][1]
        return min(float(tariff.pallets_per_trip or 0) if tariff.basis == "trip" else math.inf, self.most[vehicle[0]])

    def _declare_variables(self, single_outlet: bool, elastic: bool) -> None:
        net = self.net
        self.products = {commodity: {need[1] for need in needs} for commodity, needs in net.needs.items()}
        self.flow = Block(net.most)
        self.start = Block(
            (k, node) for k, nodes in net.nodes.items() for node in sorted(nodes) if node[0] in net.suppliers
        )
        self.sent = Block((k, s) for k, own in self.products.items() for s in net.supplies if s.product in own)
        self.moved = Block(
            (k, number)
            for k, own in self.products.items()
            for number, s in enumerate(net.cargo)
            if s.product in own and (s.location, s.period) in net.nodes[k]
        )
        self.arriving = Block((k, need) for k, needs in net.needs.items() for need in needs)
        self.stock = Block((o, *held, t) for o in net.problem.futures for held in net.held for t in net.periods)
        can = {key: net.items[key[2]].expedite_cost is not None for key, pallets in net.demand.items() if pallets}
        self.expedited = Block(key for key in can if can[key])
        self.unmet = Block(key for key in can if elastic and not can[key])
        self.stranded = Block(range(len(net.cargo) * elastic))
        self.vehicles = Block(
            ((arc, n) for arc in self.most for n, (_, tariff) in enumerate(net.offers[arc]) if tariff.basis in FIXED),
            most=lambda key: math.ceil(self.most[key[0]] / (self.size(key) or 1) - 1e-9),
        )
        classes = dict.fromkeys((arc, net.class_of[commodity]) for commodity, arc in net.most)
        self.loose = Block(key for key in classes if net.cheapest_linear(*key))
        self.open = Block((arc.tail for arc in self.most if arc.tail[0] in net.facilities), most=lambda _: 1)
        outlets = ((arc.tail, arc.head[0]) for arc in self.most if single_outlet and arc.tail[0] in net.suppliers)
        self.outlet = Block(outlets, most=lambda _: 1)

    def _draw_from_suppliers(self) -> None:
        rows = Rows([*((k, s.location) for k, s in self.sent.place), *((k, node[0]) for k, node in self.start.place)])
        if rows:
            started = self.start.by(rows, lambda e: (e[0], e[1][0]))
            self.constraints.append(started == self.sent.by(rows, lambda e: (e[0], e[1].location)))
        if limited := Rows(supply for supply in self.net.supplies if supply.pallets_total < math.inf):
            self.constraints.append(self.sent.by(limited, lambda e: e[1]) <= limited.each(lambda s: s.pallets_total))

    def _move_cargo_in_transit(self) -> None:
        if rows := Rows(range(len(cargo := self.net.cargo))):
            moved = self.moved.by(rows, lambda e: e[1]) + self.stranded.by(rows, lambda number: number)
            self.constraints.append(moved == rows.each(lambda number: cargo[number].pallets))

    def _let_nothing_wait(self) -> None:
        cargo = self.net.cargo
        if nodes := Rows((k, node) for k, own in self.net.nodes.items() for node in sorted(own)):
            products = Rows((k, product) for k, own in self.products.items() for product in sorted(own))
            entering = self.flow.by(nodes, lambda e: (e[0], e[1].head)) + self.start.by(nodes, lambda e: e)
            entering += self.moved.by(nodes, lambda e: (e[0], (cargo[e[1]].location, cargo[e[1]].period)))
            leaving = self.flow.by(nodes, lambda e: (e[0], e[1].tail)) + self.arriving.by(
                nodes, lambda e: (e[0], e[1][::2])
            )
            drawn = self.sent.by(products, lambda e: (e[0], e[1].product))
            drawn += self.moved.by(products, lambda e: (e[0], cargo[e[1]].product))
            self.constraints += [entering == leaving, drawn == self.arriving.by(products, lambda e: (e[0], e[1][1]))]

    def _balance_stock(self) -> None:
        """Shipments are the same in every outlook. Stock and expediting follow each."""
        net, rows = self.net, self.stock
        opening = self.stock.by(rows, lambda e: (*e[:3], e[3] + 1))
        arrivals = sum(self.arriving.by(rows, lambda e, o=o: (o, *e[1])) for o in net.problem.futures)
        extra = self.expedited.by(rows, lambda e: e) + self.unmet.by(rows, lambda e: e)
        net_demand = rows.each(lambda key: net.demand.get(key, 0) - net.on_hand.get(key[1:], 0))
        self.constraints.append(opening + arrivals + extra == net_demand + self.stock.variable)
        if self.unmet:
            self.constraints.append(self.unmet.variable <= self.unmet.each(net.demand.__getitem__))

    def _fit_vehicles(self) -> None:
        if arcs := Rows(self.most):
            room = self.vehicles.by(arcs, lambda e: e[0], self.size) + self.loose.by(arcs, lambda e: e[0])
            self.constraints.append(self.flow.by(arcs, lambda e: e[1]) <= room)
        if self.loose and len(set(self.net.class_of.values())) > 1:
            carried = self.flow.by(self.loose, lambda e: (e[1], self.net.class_of[e[0]]))
            self.constraints.append(self.loose.variable <= carried)

    def _open_facilities(self) -> None:
        net, leaving = self.net, defaultdict(float)
        for arc, pallets in self.most.items():
            leaving[arc.tail] += pallets
        if self.open:
            room = self.open.each(lambda node: min(net.room(node[0]), leaving[node], self.everything))
            self.constraints.append(
                self.flow.by(self.open, lambda e: e[1].tail) <= cp.multiply(room, self.open.variable)
            )
        if limited := Rows(name for name, facility in net.facilities.items() if facility.pallets_total < math.inf):
            totals = limited.each(lambda name: net.facilities[name].pallets_total)
            self.constraints.append(self.flow.by(limited, lambda e: e[1].tail[0]) <= totals)

    def _keep_to_one_outlet(self) -> None:
        if self.outlet:
            most: dict[Hashable, float] = defaultdict(float)
            for arc, pallets in self.most.items():
                most[arc.tail, arc.head[0]] += pallets
            shipped = self.flow.by(self.outlet, lambda e: (e[1].tail, e[1].head[0]))
            self.constraints += [
                shipped <= cp.multiply(self.outlet.each(most.__getitem__), self.outlet.variable),
                self.outlet.by(Rows(node for node, _ in self.outlet.place), lambda e: e[0]) <= 1,
            ]

    def choices(self) -> list[Block]:
        """The whole-number variables."""
        return [block for block in (self.vehicles, self.open, self.outlet) if block]

    def cost(self) -> Any:
        net, chance = self.net, self.net.problem.futures
        return (
            self.vehicles.total(lambda e: fixed_price(net.offers[e[0]][e[1]][1]))
            + self.loose.total(lambda e: (net.cheapest_linear(*e) or (0,))[0])
            + self.open.total(lambda node: net.facilities[node[0]].fixed_cost)
            + self.stock.total(lambda e: chance[e[0]] * net.items[e[2]].holding_cost)
            + self.expedited.total(lambda e: chance[e[0]] * (net.items[e[2]].expedite_cost or 0))
        )
