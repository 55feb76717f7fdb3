"""Import consolidation: which centres, ports, trucks and containers to use in each period, and what to hold.

The model follows Mata Pérez, Morales Carreón and Heredia Cervera (2016), on any network. All amounts are pallets.

Sets
    A *node* is a location in a period. An *arc* joins two nodes, and has *offers*: a service with one of its rates.
    A *plant* is a location with forecasts, and a *need* is a product at a plant in a period.
    *Cargo* is stock that is still on its way to a plant.
    A *commodity* is a group of needs whose pallets flow as one.
    An *outlook* is one possible future demand, with its probability.

Variables, none of them negative
    flow[commodity, arc]            pallets that travel on the arc
    drawn[commodity, supply]        pallets that are taken from a supplier's supply of a product
    shipped[commodity, node]        pallets that set out from a supplier in a period
    cargo_moved[commodity, cargo]   pallets of cargo that travel on
    arriving[commodity, need]       pallets that end at the plant
    loose[arc, price class]         pallets that pay a plain linear rate
    limited[arc, offer, class]      pallets under a rate whose price or room depends on what it holds
    vehicles[arc, offer]            trips or shipments that are bought, a whole number
    is_open[node]                   1 if a facility is used in the period
    uses_outlet[node, destination]  1 if a supplier ships to that location in the period
    stock[outlook, need]            pallets at the plant when the period ends
    expedited[outlook, need]        pallets that are rushed in, outside the network

Objective
    Minimise the price of vehicles and loose pallets, the fixed cost of open facilities, and the expected cost of
    holding and expediting. Only stock and expediting differ between outlooks, because shipments are fixed first.

Constraints
    1. A supplier ships what is drawn from its supplies, and no supply gives more than its total.
    2. All cargo travels on.
    3. What enters a node leaves it or ends there, so nothing waits on the way.
    4. As much of each product arrives as was drawn or came as cargo.
    5. At a plant, opening stock + arrivals + expedited = demand + closing stock.
    6. The flow on an arc fits in its vehicles, or pays as loose or limited pallets. A limited booking keeps to its
       band and pays its minimum and its fees, as in `rating.volumes.limit_model`.
    7. Pallets leave a facility only while it is open, and within its limits.
    8. With `single_outlet`, a supplier ships to one location in a period.
    9. A service that only collects takes just what starts at its origin, and one that only delivers just what ends.

How it is solved
    An elastic model first finds any demand that no plan can meet, which is reported and taken out. Then one process
    solves the whole model for a bound, while another improves the plan a few periods at a time. The time that is left
    goes to the baseline, in which each supplier ships alone.

Modules
    problem            what the solver takes and gives
    solve              the steps above, within one time limit
    demand, network    the forecasts and the services, as needs, nodes and arcs
    commodities        which needs flow together, and on which arcs
    formulation/       the CVXPY model, and the inequalities that tighten it
    search/            the solves of that model, whole or in parts
    plans/             from the values of its variables to a plan with costs
    shortage, shortage_reasons, missing_rates    the demand that cannot be met, and why
    baseline           each supplier alone
    check              the independent checker
"""

from ..rating.volumes import Product
from .check import check
from .problem import Booking, Facility, Forecast, Item, Level, Plan, Problem, Result, Service, Settings, Stock, Supply
from .solve import solve

__all__ = [
    "Booking",
    "Facility",
    "Forecast",
    "Item",
    "Level",
    "Plan",
    "Problem",
    "Product",
    "Result",
    "Service",
    "Settings",
    "Stock",
    "Supply",
    "check",
    "solve",
]
