"""Lays out carriers' rules for changing between legs as arrays."""

from collections.abc import Sequence
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np

from ..kernels import Ints, ints
from ..problem import Service
from .arrays import CHANGE_COLUMNS, CHANGE_KINDS
from .transfers import State


class ChangeTables(NamedTuple):
    """The fields of a `Network` that hold the rules. They are described there."""

    change_start: Ints
    changes: Ints
    label_start: Ints
    labels: Ints


def change_tables(services: Sequence[Service], states: Sequence[State]) -> ChangeTables:
    """The rules of each state in their order, and the labels of each service. The origin state has no rules."""
    labels_by_service = [service.interchange.labels if service.interchange else () for service in services]
    changes_by_state = [*(state.changes for state in states), ()]
    labels = list(chain.from_iterable(labels_by_service))
    changes = list(chain.from_iterable(changes_by_state))

    distinct_labels = dict.fromkeys([*labels, *(change.to for change in changes)])
    label_numbers = {label: number for number, label in enumerate(distinct_labels)}
    rows = [(label_numbers[change.to], CHANGE_KINDS.index(change.kind), change.minutes) for change in changes]
    return ChangeTables(
        change_start=ints(accumulate(map(len, changes_by_state), initial=0)),
        changes=np.array(rows, np.int64).reshape(-1, len(CHANGE_COLUMNS)),
        label_start=ints(accumulate(map(len, labels_by_service), initial=0)),
        labels=ints(label_numbers[label] for label in labels),
    )
