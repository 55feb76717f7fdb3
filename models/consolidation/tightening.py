"""Inequalities that cut off fractional plans, and keep an optimal whole one."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from .blocks import Rows
from .model import Model
from .network import Arc, Network

_LONGEST_WINDOW, _MOST_OUTLOOKS = 2, 3


def tightening(model: Model) -> list[Any]:
    return [*_open_for_each_commodity(model), *_outlets_open_their_facility(model), *_round_up_vehicles(model)]


def _open_for_each_commodity(model: Model) -> Iterator[Any]:
    """What passes a facility or an outlet is within the period's demand if it is open, plus the closing stock."""
    net = model.net
    for block, key_of in ((model.open, lambda arc: arc.tail), (model.outlet, lambda arc: (arc.tail, arc.head[0]))):
        tails = {(k, key_of(arc)): arc.tail for k, arc in net.most if key_of(arc) in block.place}
        if not (rows := Rows(tails)):
            continue
        passing = model.flow.by(rows, lambda e, key_of=key_of: (e[0], key_of(e[1])))
        needs = [[need for need in net.needs[k] if need[1] in net.present[tail]] for (k, _), tail in tails.items()]
        pairs = list(zip(tails, needs, strict=True))
        yield passing <= block.over({key: sum(net.needs[k][need] for need in own)} for (k, key), own in pairs)
        for o in list(net.problem.futures)[:_MOST_OUTLOOKS]:
            wanted = block.over({key: sum(net.demand.get((o, *need), 0) for need in own)} for (_, key), own in pairs)
            yield passing <= wanted + model.stock.over({(o, *need): 1 for need in own} for own in needs)


def _outlets_open_their_facility(model: Model) -> Iterator[Any]:
    heads = defaultdict(set)
    for arc in model.most:
        heads[arc.tail, arc.head[0]].add(arc.head)
    keys = [k for k in model.outlet.place if k[1] not in model.net.plants and heads[k] <= model.open.place.keys()]
    if keys:
        yield model.outlet.over({key: 1} for key in keys) <= model.open.over(
            dict.fromkeys(heads[key], 1) for key in keys
        )


def _cuts(net: Network, plant: str) -> Iterator[tuple[set[str], set[tuple[str, str]]]]:
    """Products, and lanes that their new pallets must take: out of their only supplier, or into ever wider rings."""
    lanes, suppliers = {(arc.tail[0], arc.head[0]) for arc in net.offers}, defaultdict(set)
    for supply in net.supplies:
        suppliers[supply.product].add(supply.location)
    products = {product for at, product in net.wanted if at == plant}
    for supplier in sorted(net.suppliers - {plant}):
        yield {p for p in products if suppliers[p] == {supplier}}, {lane for lane in lanes if lane[0] == supplier}
    ring = {plant}
    while entering := {(a, b) for a, b in lanes if b in ring and a not in ring}:
        yield {product for product in products if not suppliers[product] & ring}, entering
        ring = ring | {a for a, _ in entering}


def _round_up_vehicles(model: Model) -> Iterator[Any]:
    """Over a cut and a window of periods, vehicles hold the demand that nothing else meets. Mixed-integer rounding of
    that, by each size of vehicle, makes the last and partly filled one count in full."""
    net, rows, arcs_for = model.net, [], defaultdict(dict)
    for commodity, arc in net.most:
        arcs_for[next(iter(net.needs[commodity]))[::2]][arc] = None
    windows = [range(a, b + 1) for a in net.periods for b in net.periods[a:] if a == 0 or b - a < _LONGEST_WINDOW]
    for plant in sorted(net.plants):
        for (products, lanes), window in itertools.product(_cuts(net, plant), windows):
            arcs = {arc for t in window for arc in arcs_for[plant, t] if (arc.tail[0], arc.head[0]) in lanes}
            for outlook in list(net.problem.futures)[:_MOST_OUTLOOKS]:
                rows += _rounded(model, outlook, plant, products, window, arcs)
    if rows:
        blocks = (model.vehicles, model.loose, model.stock, model.expedited)
        yield sum(block.over(row[n] for row in rows) for n, block in enumerate(blocks)) >= np.array(
            [row[4] for row in rows]
        )


def _rounded(
    model: Model, outlook: str | None, plant: str, products: set[str], window: range, arcs: set[Arc]
) -> Iterator[tuple[Any, ...]]:
    net, lacking = model.net, {}
    for p in sorted(products):
        demand = sum(net.demand.get((outlook, plant, p, t), 0) - net.on_hand.get((plant, p, t), 0) for t in window)
        cargo = (s for s in net.cargo if s.product == p and s.period <= window[-1])
        arrives = (s.pallets for s in cargo if any((plant, t) in net.from_node(s.location, s.period) for t in window))
        if (pallets := demand - sum(arrives)) > 0:
            lacking[p] = pallets
    offers = ((arc, n) for arc in arcs for n in range(len(net.offers[arc])))
    sizes = {vehicle: model.size(vehicle) for vehicle in offers if vehicle in model.vehicles.place}
    loose = {(arc, net.pays_like[product]): 1 for arc in arcs for product in lacking}
    stock = {(outlook, plant, product, window[0] - 1): 1 for product in lacking}
    expedited = {(outlook, plant, product, period): 1 for product in lacking for period in window}
    for size in sorted({size for size in sizes.values() if size})[-3:]:
        if 1e-3 < (rest := sum(lacking.values()) % size) < size - 1e-3:
            vehicles = {key: rest * (own // size) + min(own % size, rest) for key, own in sizes.items()}
            yield vehicles, loose, stock, expedited, rest * math.ceil(sum(lacking.values()) / size)
