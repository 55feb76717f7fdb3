"""Inequalities that tie each commodity's flow to the yes-or-no choices that it passes through.

In the linear relaxation, a big-M lets a small flow open a facility by a small fraction, and pay that fraction of its
cost. These inequalities cut off many such plans, and keep an optimal whole one.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable
from typing import NamedTuple

import cvxpy as cp

from ..commodities import Commodity
from ..demand import Need, Outlook
from ..network import Arc, Node
from .blocks import Index, IntegerBlock
from .constraints import Constraints
from .keys import Outlet, StockKey, outlet_of
from .model import Model

_MOST_OUTLOOKS = 3
"""Each outlook repeats the inequalities that depend on demand. Any few are valid, and more would slow the solver."""


class _Passage(NamedTuple):
    """A commodity on its way through a gate, which is a facility in a period or a supplier's outlet."""

    commodity: Commodity
    gate: Hashable


def linking_inequalities(model: Model) -> list[cp.Constraint]:
    return [
        *_open_gates_for_each_commodity(model, model.is_open, gate_of=lambda arc: arc.tail),
        *_open_gates_for_each_commodity(model, model.uses_outlet, gate_of=outlet_of),
        *_open_the_facility_of_a_chosen_outlet(model),
    ]


def outlooks_to_tighten(model: Model) -> list[Outlook]:
    """Returns the first few outlooks, which are the only ones that get inequalities of their own."""
    return list(model.network.problem.probability_by_outlook)[:_MOST_OUTLOOKS]


def _open_gates_for_each_commodity(
    model: Model, gates: IntegerBlock, gate_of: Callable[[Arc], Hashable]
) -> Constraints:
    """A commodity passes only an open gate, and then with no more than its own needs, which is far below the big-M.

    A second limit is tighter still: what passes is either used in the period in which it arrives, or is in that
    period's closing stock.
    """
    needs_served = _needs_by_passage(model, gates, gate_of)
    if not needs_served:
        return
    passing = model.flow.sum_by(Index(needs_served), lambda key: (key.commodity, gate_of(key.arc)))
    most_useful_if_open = gates.weighted_sums(
        {passage.gate: sum(passage.commodity.needs[need] for need in needs)} for passage, needs in needs_served.items()
    )
    yield passing <= most_useful_if_open

    demand = model.network.demand
    for outlook in outlooks_to_tighten(model):
        demand_if_open = gates.weighted_sums(
            {passage.gate: sum(demand.forecast(outlook, need) for need in needs)}
            for passage, needs in needs_served.items()
        )
        closing_stock = model.stock.weighted_sums(
            {StockKey(outlook, need): 1 for need in needs} for needs in needs_served.values()
        )
        yield passing <= demand_if_open + closing_stock


def _needs_by_passage(
    model: Model, gates: IntegerBlock, gate_of: Callable[[Arc], Hashable]
) -> dict[_Passage, list[Need]]:
    """Returns, for each commodity at each gate on its arcs, those of its needs whose product can get to the gate."""
    needs_served = {}
    for commodity, arc in model.flow:
        passage = _Passage(commodity, gate_of(arc))
        if passage.gate in gates and passage not in needs_served:
            products_at_gate = model.network.products_at[arc.tail]
            needs_served[passage] = [need for need in commodity.needs if need.product in products_at_gate]
    return needs_served


def _open_the_facility_of_a_chosen_outlet(model: Model) -> Constraints:
    """A supplier chooses a facility as its outlet only if that facility is open in a period in which pallets arrive.

    Pallets cannot wait there, so they leave as they arrive. That is not so at a plant, and plants are left out.
    """
    arrival_nodes: dict[Outlet, set[Node]] = defaultdict(set)
    for arc in model.big_m.of_arc:
        arrival_nodes[outlet_of(arc)].add(arc.head)

    def leads_to_a_facility(outlet: Outlet) -> bool:
        is_plant = outlet.destination in model.network.plants
        return not is_plant and all(node in model.is_open for node in arrival_nodes[outlet])

    outlets = [outlet for outlet in model.uses_outlet if leads_to_a_facility(outlet)]
    if outlets:
        chosen = model.uses_outlet.weighted_sums({outlet: 1} for outlet in outlets)
        open_on_arrival = model.is_open.weighted_sums(dict.fromkeys(arrival_nodes[outlet], 1) for outlet in outlets)
        yield chosen <= open_on_arrival
