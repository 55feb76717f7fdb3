"""A feed's rules for going on from one leg to the next, as they are kept in the column timetables.feed_changes.

Each leg has labels, and rules that name the labels of the legs that may follow it. The first rule that fits decides.
models/routing/problem.py says what each kind of rule means.
"""

import hashlib
import json
from collections.abc import Iterable
from typing import Literal, NamedTuple

import polars as pl

FEED_CHANGES = "feed_changes"

_LABEL_BYTES = 8
_ANY_FEED_LEG = "feed"


class Change(NamedTuple):
    to: str
    kind: Literal["aboard", "transfer", "transhipment", "barred"]
    minutes: int = 0


def label(*parts: object) -> str:
    """Returns a short label that stands for these parts. It is a hash, as ids may be long and hold any character."""
    return hashlib.blake2b(repr(parts).encode(), digest_size=_LABEL_BYTES).hexdigest()


def changes_cell(labels: Iterable[str], changes: Iterable[Change]) -> str:
    """Returns the cell of a leg with these labels and rules.

    A last rule makes any other leg of a feed a transfer, because feeds reuse a voyage's name for other vehicles.
    """
    rules = {"labels": [*labels, _ANY_FEED_LEG], "changes": [*changes, Change(_ANY_FEED_LEG, "transfer")]}
    return json.dumps(rules, separators=(",", ":"))


def without_users_changes(timetables: pl.DataFrame, feed_labels: list[str]) -> pl.DataFrame:
    """Blanks the column in the rows that no feed gave, where it could hold anything."""
    return timetables.with_columns(pl.when(pl.col("file").is_in(feed_labels)).then(FEED_CHANGES).alias(FEED_CHANGES))
