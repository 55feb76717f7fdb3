"""How cargo moves along one leg, and along a chain, when it takes the first departure that it can."""

import numpy as np
from numba import njit

from .clock import NEVER, Ints
from .heap import inner
from .network import Network
from .pricing import Rates, price_services

ORIGIN, DESTINATION, READY, DEADLINE, LOAD = range(5)
"""The columns of a query. Orders that agree on them share one search."""

ITINERARY = ("departs", "border_minutes", "arrives", "wait_minutes", "freight_cents", "transfer_cents")


@inner
def connect(net: Network, state: int, service: int) -> tuple[int, int]:
    """The cents and minutes from arriving in a state to being able to leave on a service, or -1 if it cannot be."""
    if net.voyage[service] >= 0 and net.voyage[service] == net.state_voyage[state]:
        return 0, 0
    if not (net.state_unloading[state] and net.loading[service]):
        return -1, -1
    mode = net.mode[service]
    return net.transfer_cents[state, mode], net.transfer_minutes[state, mode] + net.cutoff[service]


@inner
def ride(net: Network, service: int, earliest: int) -> tuple[int, int, int]:
    """The departure, the minutes at the border and the arrival, which is NEVER if nothing leaves any more."""
    low, high = net.first_window[service], net.end_window[service]
    while low < high:
        middle = (low + high) >> 1
        if net.windows[middle, 1] < earliest:
            low = middle + 1
        else:
            high = middle
    departs, border, arrives = NEVER, net.fixed_border[service], NEVER
    if low < net.end_window[service]:
        departs = max(earliest, net.windows[low, 0])
        transit = net.windows[low, 2] if net.windows[low, 2] >= 0 else net.transit[service]
        if net.lane[service] < 0:
            arrives = departs + border + transit
        elif departs - net.start < net.lane_delay.shape[1]:
            border = net.lane_delay[net.lane[service], departs - net.start]
            arrives = departs + border + transit
    return departs, border, arrives


@njit(cache=True, nogil=True)
def itineraries(net: Network, rates: Rates, queries: Ints, chains: Ints) -> Ints:
    """A row of ITINERARY for each row of `chains`, which holds query, chain and service in travelling order."""
    rows = np.empty((len(chains), len(ITINERARY)), np.int64)
    price = np.empty(1, np.int64)
    state = now = 0
    for leg in range(len(chains)):
        query, chain, service = chains[leg, 0], chains[leg, 1], chains[leg, 2]
        if leg == 0 or query != chains[leg - 1, 0] or chain != chains[leg - 1, 1]:
            state, now = len(net.state_voyage) - 1, queries[query, READY]
        transfer, delay = connect(net, state, service)
        departs, border, arrives = ride(net, service, now + delay)
        price_services(rates, queries[query, LOAD:], service, price)
        for column, value in enumerate((departs, border, arrives, departs - now, price[0], transfer)):
            rows[leg, column] = value
        state, now = net.state[service], arrives
    return rows
