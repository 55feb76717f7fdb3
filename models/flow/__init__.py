"""Flow frontiers: how to split a day's volumes over a network, between cost and unit-hours.

The model is from Bustos, Herrera and Zamora (2014). It is written on whole paths rather than on single services, so
that a shelf life holds for each unit's own journey and never for an average.

Sets
    services      the legs that run on the plan date and have a tariff
    commodities   the demands, pooled where they share a product, an origin (or any supplier) and a destination,
                  and are too late for the same services
    paths         for each commodity, the chains of services that pass no location twice and keep a hard shelf life
    fixed prices  the rates of `rating.volumes` by the trip, shipment or distance, as opposed to linear ones.
                  A rate with a weight band, a minimum charge or a fee is booked as a whole too, and counts among them

Variables
    path_units      the units sent on each path
    unmet           the units of each commodity that are not sent
    under_minimum   the units by which a service falls short of its min_units
    load_units      on a service with a fixed price, the units of each product that travel under each rate
    times_paid      how many times each fixed price is paid: the vehicles hired, or one for a shipment

Objectives
    First the least under_minimum, which must be zero, and then the least unmet. With both held there, the frontier is
    between cost (linear prices, fixed prices and spoilage) and unit-minutes (each path's units times its minutes).

Constraints
    demand     a commodity's path_units and its unmet add up to its demand
    supply     the paths that start at a location take no more of a product than it supplies
    capacity   the paths on a service carry no more than its capacity_units
    minimum    the paths on a service, with its under_minimum, reach its min_units
    loads      what a service with a fixed price carries is shared among its rates
    vehicles   a load under a fixed price needs that price paid, and must fit into the vehicles hired
    limits     a booking keeps to its band, and pays its minimum and fees, as in `rating.volumes.limit_model`

Where paths are few, all are listed. Where they are many, a linear model starts with a few and adds those that its dual
prices show to be worth adding (column generation), which is exact. An integer model with too many paths takes those
that its linear relaxation chose, and its plans are then not called optimal.

Modules
    problem       the problem, the settings and the result
    solve         runs the optimiser in a process of its own, and builds the result
    graph         the services as a graph
    departures    the services that a demand is too late for
    commodities   pools the demands
    shelf_life    the limit or the price that a shelf life puts on a path
    network       the graph and the commodities, with their limits and prices
    paths/        lists and searches for paths
    optimiser/    the CVXPY model, column generation, and the sweep along the frontier
    plans/        turns each solution into shipments, bookings and shortfalls
    check         the independent checker
"""

from ..rating.volumes import Product
from .check import check
from .problem import Booking, Demand, Plan, Problem, Result, Settings, Shipment, Shortfall, Supply
from .solve import solve

__all__ = [
    "Booking",
    "Demand",
    "Plan",
    "Problem",
    "Product",
    "Result",
    "Settings",
    "Shipment",
    "Shortfall",
    "Supply",
    "check",
    "solve",
]
