"""Runs the sweep of each query in a child process, which can be killed if the solver overruns its time limit."""

import time
from typing import NamedTuple

import numpy as np

from ...dominance import efficient
from ...solving.process import SolverError, stream
from ..found_chains import LEG_COLUMNS, FoundChains
from ..kernels import Ints
from ..network import Network
from ..pricing import Rates, prices_of
from ..problem import Settings

_SWEEP = f"{__package__}.epsilon_constraint:sweep"


class Chain(NamedTuple):
    """A chain that a sweep has found, with its totals."""

    cents: int
    minutes: int
    services: list[int]


class _Sweep(NamedTuple):
    """What the sweep of one query reported before it ended."""

    chains: list[Chain]
    is_complete: bool
    error: str | None


def by_milp(network: Network, rates: Rates, queries: Ints, settings: Settings) -> FoundChains:
    """The efficient chains of each query, found by one sweep after another.

    A sweep minimises cents alone, so it may report a chain and then a faster one at the same cost. Only the faster
    one is kept.
    """
    legs = []
    complete = []
    seconds = []
    errors = {}
    for number, query in enumerate(queries):
        started = time.perf_counter()
        sweep = _sweep_in_child(network, prices_of(rates, query), query, settings)
        seconds.append(time.perf_counter() - started)
        complete.append(sweep.is_complete)
        if sweep.error:
            errors[number] = sweep.error
        chains = efficient(sweep.chains, lambda chain: (chain.cents, chain.minutes))
        for chain_number, chain in enumerate(chains):
            legs.extend((number, chain_number, service) for service in chain.services)
    table_of_legs = np.array(legs, np.int64).reshape(-1, len(LEG_COLUMNS))
    return FoundChains(legs=table_of_legs, complete=complete, seconds=seconds, errors=errors)


def _sweep_in_child(network: Network, prices: Ints, query: Ints, settings: Settings) -> _Sweep:
    """Collects the chains of one query as the child process reports them, so that a kill or a crash loses none."""
    arguments = (network, prices, query, settings.solver, settings.time_limit_seconds)
    chains = []
    is_complete = False
    try:
        for reported in stream(_SWEEP, arguments, settings.time_limit_seconds):
            if reported is None:
                is_complete = True
            else:
                chains.append(reported)
    except SolverError as error:
        return _Sweep(chains, is_complete, f"the solver failed: {error}")
    return _Sweep(chains, is_complete, None)
