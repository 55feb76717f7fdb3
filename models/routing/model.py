"""The CVXPY model of one order: a binary shortest path over connections, with time flowing along it.

A connection is a state and a service that can follow it. The time of arrival in a state is passed on through the
connection that is used, so that no big-M ties it to the next departure. Minutes count from the order's ready time.
"""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np
from scipy import sparse

from .bounds import all_bounds
from .clock import NEVER, Ints
from .network import Network, ints
from .travel import DEADLINE, DESTINATION, ORIGIN, READY, connect, ride


@dataclass(frozen=True)
class Connections:
    """The connections that some chain within the deadline might use, with bounds on when each one is reached."""

    state: Ints
    service: Ints
    cents: Ints
    delay: Ints
    earliest: Ints
    latest: Ints
    final: Ints


def connections(net: Network, prices: Ints, query: Ints) -> Connections:
    """No efficient chain enters a state twice, so as many rounds as there are states bound its arrival times."""
    minutes_left = all_bounds(net, np.where(prices < 0, -1, net.least_transit), query[DESTINATION])
    start = len(net.state_voyage) - 1
    reached = {start: (int(query[ORIGIN]), int(query[READY]), int(query[READY]))}
    found, changed = {}, {start}
    for _ in range(len(net.state_voyage)):
        states, changed = sorted(changed), set()
        for state in states:
            location, earliest, latest = reached[state]
            for service in net.out_services[net.out_start[location] : net.out_start[location + 1]].tolist():
                head, onward = int(net.head[service]), int(net.state[service])
                cents, delay = connect(net, state, service)
                last = int(query[DEADLINE] - minutes_left[head])
                soonest = ride(net, service, earliest + delay)[2]
                if prices[service] < 0 or cents < 0 or soonest > last:
                    continue
                final = head == query[DESTINATION] and bool(net.state_unloading[onward])
                found[state, service] = (cents + prices[service], delay, final)
                _, low, high = reached.get(onward, (head, NEVER, -NEVER))
                bounds = (head, min(low, soonest), max(high, min(last, ride(net, service, latest + delay)[2])))
                if not final and bounds != reached.get(onward):
                    reached[onward] = bounds
                    changed.add(onward)
    rows = [(*key, cents, delay, *reached[key[0]][1:], final) for key, (cents, delay, final) in found.items()]
    return Connections(*np.array(rows, np.int64).reshape(-1, 7).T)


class ChainModel:
    def __init__(self, net: Network, links: Connections, query: Ints) -> None:
        self.net, self.links, self.ready, self.deadline = net, links, int(query[READY]), int(query[DEADLINE])
        self.services, service_of_link = np.unique(links.service, return_inverse=True)
        self.by_service = _summing(service_of_link, len(self.services))
        self.start = len(net.state_voyage) - 1
        self.leaving = _summing(links.state, self.start + 1)
        self.final = (self.by_service @ links.final > 0).astype(float)
        self.entering = _summing(net.state[self.services], self.start + 1) @ sparse.diags_array(1 - self.final)

        self.used = cp.Variable(len(links.state), boolean=True)
        self.reached_at = cp.Variable(len(links.state), nonneg=True)
        self.taken = self.by_service @ self.used
        self.constraints: list[cp.Constraint] = []
        self._follow_one_chain()
        arrives = self._cross_borders(*self._take_real_departures())
        self._pass_time_on(arrives)
        self.cents = links.cents @ self.used
        self.minutes = self.final @ arrives

    def _follow_one_chain(self) -> None:
        supply = np.zeros(self.start + 1)
        supply[self.start] = 1
        leaves = self.leaving @ self.used
        self.constraints += [leaves == self.entering @ self.taken + supply, leaves <= 1]

    def _take_real_departures(self) -> tuple[cp.Expression, cp.Expression]:
        rows = []
        for number, service in enumerate(self.services.tolist()):
            first, last = self._departure_range(service)
            windows = self.net.windows[self.net.first_window[service] : self.net.end_window[service]]
            for opens, closes, transit in windows[(windows[:, 1] >= first) & (windows[:, 0] <= last)].tolist():
                minutes = transit if transit >= 0 else self.net.transit[service]
                rows.append((number, max(opens, first), min(closes, last), minutes + self.net.fixed_border[service]))
        departs, transit = self._one_window_each(rows)
        self.constraints.append(
            departs >= self.by_service @ (self.reached_at + cp.multiply(self.links.delay, self.used))
        )
        return departs, transit

    def _cross_borders(self, departs: cp.Expression, transit: cp.Expression) -> cp.Expression:
        """The truck joins the queue at any open time from its departure on, and waits as long as is usual then."""
        net = self.net
        if (net.lane[self.services] < 0).all():
            return departs + transit
        rows = []
        for number, service in enumerate(self.services.tolist()):
            first, last = self._departure_range(service)
            if net.lane[service] < 0:
                rows.append((number, first, last, 0))
                continue
            last = min(self.deadline, last + int(net.lane_delay[net.lane[service], last - net.start]))
            waits = net.lane_wait[net.lane[service], first - net.start : last - net.start + 1]
            starts = np.flatnonzero(np.diff(waits, prepend=-2)).tolist()
            for low, high in zip(starts, [*starts[1:], len(waits)], strict=True):
                if waits[low] >= 0:
                    rows.append((number, first + low, first + high - 1, waits[low]))
        joins, wait = self._one_window_each(rows)
        self.constraints.append(joins >= departs)
        return joins + wait + transit

    def _pass_time_on(self, arrives: cp.Expression) -> None:
        self.constraints += [
            self.leaving @ self.reached_at == self.entering @ arrives,
            self.reached_at >= cp.multiply(self.links.earliest - self.ready, self.used),
            self.reached_at <= cp.multiply(self.links.latest - self.ready, self.used),
        ]

    def _departure_range(self, service: int) -> tuple[int, int]:
        links, mine = self.links, self.links.service == service
        first = ride(self.net, service, int((links.earliest + links.delay)[mine].min()))[0]
        last = ride(self.net, service, int((links.latest + links.delay)[mine].max()))[0]
        return first, min(last, self.deadline)

    def _one_window_each(self, rows: list[tuple[int, int, int, int]]) -> tuple[cp.Expression, cp.Expression]:
        """For each service that is taken, a moment inside one of its windows, and the minutes that go with it."""
        service, opens, closes, minutes = np.array(rows, np.int64).T
        chosen, moment = cp.Variable(len(rows), boolean=True), cp.Variable(len(self.services), nonneg=True)
        total = _summing(service, len(self.services))
        self.constraints += [
            total @ chosen == self.taken,
            moment >= total @ cp.multiply(opens - self.ready, chosen),
            moment <= total @ cp.multiply(closes - self.ready, chosen),
        ]
        return moment, total @ cp.multiply(minutes, chosen)

    def chosen(self) -> Ints:
        """The connections of the solution's chain, in order. Loops apart from the chain are left out."""
        onward = {int(self.links.state[link]): int(link) for link in np.flatnonzero(np.asarray(self.used.value) > 0.5)}
        chain = [onward.pop(self.start)]
        while not self.links.final[chain[-1]]:
            chain.append(onward.pop(int(self.net.state[self.links.service[chain[-1]]])))
        return ints(chain)


def _summing(groups: Ints, count: int) -> sparse.csr_array:
    """The matrix that adds up a vector's entries by group."""
    return sparse.csr_array((np.ones(len(groups)), (groups, np.arange(len(groups)))), shape=(count, len(groups)))
