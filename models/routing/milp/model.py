"""The CVXPY model of one order: a binary shortest path over connections, with time flowing along it.

The time of arrival in a state is passed on through the connection that is used, so that no big-M ties it to the next
departure. Every time is zero for what the chain does not use. Minutes count from the order's ready time.
"""

from typing import NamedTuple

import cvxpy as cp
import numpy as np
from scipy import sparse

from ..kernels import Ints, ints
from ..network import Network, origin_state
from ..network.arrays import NO_LANE
from ..queries import DEADLINE, READY
from .connections import Connections
from .time_windows import Window, border_windows, departure_period, departure_windows


class _Step(NamedTuple):
    """By service: when a ride or a wait at the border starts, and how many minutes it takes."""

    starts: cp.Expression
    minutes: cp.Expression


class ChainModel:
    """The variables, the constraints, and the two objectives `cents` and `minutes`."""

    def __init__(self, network: Network, connections: Connections, query: Ints) -> None:
        self.network = network
        self.connections = connections
        self.ready = int(query[READY])
        self.deadline = int(query[DEADLINE])
        self.services, service_of_connection = np.unique(connections.service, return_inverse=True)
        self.departure_periods = {
            service: departure_period(network, connections, service, self.deadline)
            for service in self.services.tolist()
        }

        # These add up connections by their service, connections by their state, and services by the state that they
        # enter. A final service enters no state, because the chain ends with it.
        state_count = len(network.state_voyage)
        self.by_service = _summing_matrix(service_of_connection, len(self.services))
        self.leaving = _summing_matrix(connections.state, state_count)
        is_final = (self.by_service @ connections.final > 0).astype(float)
        self.entering = _summing_matrix(network.state[self.services], state_count) @ sparse.diags_array(1 - is_final)

        self.used = cp.Variable(len(connections.state), boolean=True)
        self.reached_at = cp.Variable(len(connections.state), nonneg=True)
        self.taken = self.by_service @ self.used

        self.constraints: list[cp.Constraint] = []
        self._follow_one_chain()
        rides = self._take_real_departures()
        arrives = self._cross_borders(rides)
        self._pass_time_on(arrives)
        self.cents = connections.cents @ self.used
        self.minutes = is_final @ arrives

    def _follow_one_chain(self) -> None:
        """Requires the cargo to leave the origin state and each state that it enters, and to leave no state twice."""
        supply = np.zeros(len(self.network.state_voyage))
        supply[origin_state(self.network)] = 1
        leaves = cp.Constant(self.leaving) @ self.used
        self.constraints.append(leaves == self.entering @ self.taken + supply)
        self.constraints.append(leaves <= 1)

    def _take_real_departures(self) -> _Step:
        """Requires each service that is taken to leave in one of its windows, once the cargo is ready to board."""
        windows = [
            departure_windows(self.network, service, period) for service, period in self.departure_periods.items()
        ]
        rides = self._choose_one_window(windows)
        ready_to_board = self.reached_at + cp.multiply(self.connections.delay, self.used)
        self.constraints.append(rides.starts >= self.by_service @ ready_to_board)
        return rides

    def _cross_borders(self, rides: _Step) -> cp.Expression:
        """Returns each service's arrival, after any wait at a border.

        A truck joins the queue at any open time from its departure on, and waits as long as is usual then.
        """
        if (self.network.lane[self.services] == NO_LANE).all():
            return rides.starts + rides.minutes
        windows = [
            border_windows(self.network, service, period, self.deadline)
            for service, period in self.departure_periods.items()
        ]
        waits = self._choose_one_window(windows)
        self.constraints.append(waits.starts >= rides.starts)
        return waits.starts + waits.minutes + rides.minutes

    def _pass_time_on(self, arrives: cp.Expression) -> None:
        """Requires the connection that leaves a state to carry the time at which the cargo arrived in that state.

        The bounds force the time of an unused connection to zero, so the whole of it goes to the one that is used.
        """
        earliest = self.connections.earliest - self.ready
        latest = self.connections.latest - self.ready
        self.constraints.append(self.leaving @ self.reached_at == self.entering @ arrives)
        self.constraints.append(self.reached_at >= cp.multiply(earliest, self.used))
        self.constraints.append(self.reached_at <= cp.multiply(latest, self.used))

    def _choose_one_window(self, windows_by_service: list[list[Window]]) -> _Step:
        """Requires each service that is taken to choose one of its windows, and to start at a minute inside it."""
        windows = [window for service_windows in windows_by_service for window in service_windows]
        window_counts = [len(service_windows) for service_windows in windows_by_service]
        service_of_window = np.repeat(np.arange(len(self.services)), window_counts)
        by_service = _summing_matrix(service_of_window, len(self.services))
        opens = ints(window.first - self.ready for window in windows)
        closes = ints(window.last - self.ready for window in windows)
        minutes = ints(window.minutes for window in windows)

        is_chosen = cp.Variable(len(windows), boolean=True)
        starts = cp.Variable(len(self.services), nonneg=True)
        self.constraints.append(cp.Constant(by_service) @ is_chosen == self.taken)
        self.constraints.append(starts >= by_service @ cp.multiply(opens, is_chosen))
        self.constraints.append(starts <= by_service @ cp.multiply(closes, is_chosen))
        return _Step(starts, by_service @ cp.multiply(minutes, is_chosen))

    def used_connections(self) -> Ints:
        """The connections of the last solution's chain, in travelling order.

        They are followed from the origin, because a solution may also hold loops of no cost apart from the chain.
        """
        used = np.flatnonzero(np.round(np.asarray(self.used.value)))
        connection_from = {int(self.connections.state[connection]): int(connection) for connection in used}
        chain = [connection_from.pop(origin_state(self.network))]
        while not self.connections.final[chain[-1]]:
            state = self.network.state[self.connections.service[chain[-1]]]
            chain.append(connection_from.pop(int(state)))
        return ints(chain)


def _summing_matrix(groups: Ints, group_count: int) -> sparse.csr_array:
    """The matrix that adds up a vector's entries by group, where `groups` gives the group of each entry."""
    entries = np.arange(len(groups))
    return sparse.csr_array((np.ones(len(groups)), (groups, entries)), shape=(group_count, len(groups)))
