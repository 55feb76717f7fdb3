"""The states that cargo can arrive in, and the cost and time of changing from each of them to each mode."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...money import to_cents
from ..kernels import Ints
from ..problem import Change, Transfer


class State(NamedTuple):
    """All that matters for the next leg about how cargo reached a location."""

    location: str
    mode: str
    voyage: int
    unloading: bool
    changes: tuple[Change, ...]


def transfer_tables(transfers: Sequence[Transfer], states: Sequence[State], modes: Sequence[str]) -> tuple[Ints, Ints]:
    """The cents and the minutes of a transfer, each by state and the next leg's mode.

    Transfers are written in rising precedence, so the one that wins is written last. The tables have one more row,
    of zeros, because cargo in the origin state needs no transfer.
    """
    transfers_at: dict[str, list[Transfer]] = defaultdict(list)
    for transfer in sorted(transfers, key=_precedence):
        transfers_at[transfer.location].append(transfer)

    cents = np.zeros((len(states) + 1, len(modes)), np.int64)
    minutes = np.zeros_like(cents)
    for state_number, state in enumerate(states):
        for transfer in transfers_at.get(state.location, ()):
            if transfer.from_mode in (None, state.mode):
                next_modes = [number for number, mode in enumerate(modes) if transfer.to_mode in (None, mode)]
                cents[state_number, next_modes] = to_cents(transfer.cost)
                minutes[state_number, next_modes] = transfer.handling_minutes
    return cents, minutes


def _precedence(transfer: Transfer) -> tuple[int, int, int]:
    """The sort key by which the transfer that names more modes wins, then the dearer, then the slower."""
    modes_named = sum(mode is not None for mode in (transfer.from_mode, transfer.to_mode))
    return modes_named, to_cents(transfer.cost), transfer.handling_minutes
