"""Turns a feed's rules for staying aboard and changing into the routing model's terms."""

import json
from functools import lru_cache

from ...models.routing.problem import Change, Interchange

_CELLS_REMEMBERED = 100_000
"""The dates of a backfill have the same rules, so each is parsed once."""


@lru_cache(_CELLS_REMEMBERED)
def interchange_of(feed_changes: str | None) -> Interchange | None:
    """The rules in a cell of timetables.feed_changes, which sources/feeds/changes.py writes."""
    if feed_changes is None:
        return None
    rules = json.loads(feed_changes)
    changes = tuple(Change(to=to, kind=kind, minutes=minutes) for to, kind, minutes in rules["changes"])
    return Interchange(labels=tuple(rules["labels"]), changes=changes)
