"""Route frontiers: every efficient pair of cost and time for an order that travels whole along one chain of services.

Formulation
-----------
Each order is solved apart from the others. Money is in whole cents, and time in whole minutes.

Sets
    A *service* is a leg on offer from one location, its tail, to another, its head. It leaves within its *windows*.
    A *state* is all that matters about how cargo reached a location: the mode, the voyage, whether the cargo may be
    unloaded, and the carrier's rules for changing there. Cargo that has not moved yet is in the origin state.
    A *connection* is a state together with a service that can be boarded from it. It costs the transfer and the
    freight, and its delay is the handling time and the cut-off.
Variables
    `used` says whether the chain takes a connection, and `reached_at` when the cargo is in that connection's state.
    Each service that is taken has one window, a departure in it and, at a border, a minute of joining the queue.
Objectives
    Minimise the cents of the used connections, and the minutes from the order's ready time to its arrival.
Constraints
    The used connections form one chain, which ends where the cargo can first be unloaded at its destination.
    Each leg leaves in a window of its service, and no earlier than the last arrival plus the connection's delay.
    A truck joins a border queue while the crossing is open, and waits as long as is usual at that hour.
    Each service that is taken has room for the order, and a price for it.
    A service that is private to its origin, or to its destination, takes only the orders that start or end there.
    The cargo arrives by its deadline, which is the earlier of `max_days` and any hard shelf life.

A shelf life with a price only adds a cost that grows with time, so it is applied to the frontier afterwards.

How it is solved
----------------
`solve` turns the orders into `queries`, and those into `groups`. For each group it lays the services out as a `network`
of arrays, and has one of two exact methods find the efficient chains. `search`, the default, is a bi-objective A*.
`milp` is the ε-constraint method on the formulation above. Both take their prices from `models.rating` through
`pricing`, follow the rules of `travel`, and return `found_chains`. `order_frontiers` then adds spoilage and recommends
a point, `charges` itemises that point's prices, and `reasons` explains each order that has no chain.

`checker` tests a result with code of its own. `problem` has the public types, and `kernels` says how Numba is used.
"""

from ..rating.tariffs import ShelfLife, Tariff
from .checker import check
from .problem import Arrival, Crossing, Order, Problem, Result, Service, Settings, Transfer
from .solve import solve

__all__ = [
    "Arrival",
    "Crossing",
    "Order",
    "Problem",
    "Result",
    "Service",
    "Settings",
    "ShelfLife",
    "Tariff",
    "Transfer",
    "check",
    "solve",
]
