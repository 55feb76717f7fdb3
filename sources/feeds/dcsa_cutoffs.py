"""Finds the leg that each cut-off of a DCSA routing binds, whether the routing gives it or one of its legs does."""

from collections.abc import Sequence
from datetime import timedelta

from ..formats.documents import text_at
from .dcsa_fields import date_time_at, list_at, mode_of
from .remarks import Remark, Remarks

_FULL_CONTAINER_CUTOFF = "FCO"
_LOOSE_CARGO_CUTOFF = "LCO"
_PORT_CUTOFF = "PCO"
_TRANSHIPMENT_CUTOFF = "TCO"
_RECEIPTS_OF_FULL_CONTAINERS = ("CY", "SD")

_LONGEST_CUTOFF = timedelta(days=60)
"""A cut-off that is further ahead of its departure than this is taken for a mistake in the feed."""

_UNLIKELY_CUTOFFS = Remark(
    "cut-off is", "cut-offs are", f"not used, being after the departure or over {_LONGEST_CUTOFF.days} days before it."
)
_OTHER_CUTOFFS = Remark(
    "cut-off is", "cut-offs are", "not used, being for documents, bookings, empty containers or special cargo."
)


def cutoffs_by_leg(routing: object, legs: list[object], remarks: Remarks) -> list[list[str]]:
    """Returns the times of the cut-offs for delivering cargo to each leg, as the feed writes them.

    A cut-off binds the first leg that leaves at or after it, among those that it can be meant for. So a terminal's
    cut-off binds the ship, and not the truck that brings the container to the terminal.
    """
    cutoffs: list[list[str]] = [[] for _ in legs]
    if not legs:
        return cutoffs
    cargo_codes = {_FULL_CONTAINER_CUTOFF, _PORT_CUTOFF, _TRANSHIPMENT_CUTOFF}
    if text_at(routing, "receiptTypeAtOrigin") not in _RECEIPTS_OF_FULL_CONTAINERS:
        cargo_codes.add(_LOOSE_CARGO_CUTOFF)
    vessel_indexes = [index for index, leg in enumerate(legs) if mode_of(leg) == "VESSEL"]

    for leg_index, giver in [(None, routing), *enumerate(legs)]:
        for cutoff in list_at(giver, "cutOffTimes"):
            code = text_at(cutoff, "cutOffDateTimeCode")
            if code not in cargo_codes:
                remarks[_OTHER_CUTOFFS] += 1
                continue
            candidates = _legs_meant(code, leg_index, vessel_indexes, len(legs))
            bound_index = _first_leg_leaving_after(cutoff, candidates, legs)
            if bound_index is None:
                remarks[_UNLIKELY_CUTOFFS] += 1
            else:
                cutoffs[bound_index].append(text_at(cutoff, "cutOffDateTime"))
    return cutoffs


def _legs_meant(code: str, leg_index: int | None, vessel_indexes: list[int], leg_count: int) -> Sequence[int]:
    """Returns the legs that a cut-off can be meant for. `leg_index` is the leg that gives it, or None for the routing.

    Cargo is delivered to some leg up to the next vessel. The routing's port cut-off is for its first vessel, and its
    transhipment cut-off for a later one.
    """
    if leg_index is None and code == _PORT_CUTOFF and vessel_indexes:
        return vessel_indexes[:1]
    if leg_index is None and code == _TRANSHIPMENT_CUTOFF and leg_count > 1:
        return vessel_indexes[1:] or range(1, leg_count)
    first_index = leg_index or 0
    next_vessel_index = next((index for index in vessel_indexes if index >= first_index), leg_count - 1)
    return range(first_index, next_vessel_index + 1)


def _first_leg_leaving_after(cutoff: object, candidates: Sequence[int], legs: list[object]) -> int | None:
    """Returns the leg that a cut-off binds, if any. Where a time is unreadable, that leg gets it and is rejected."""
    closes = date_time_at(cutoff, "cutOffDateTime")
    for index in candidates:
        departs = date_time_at(legs[index], "departure", "dateTime")
        if closes is None or departs is None:
            return index
        if closes <= departs:
            return index if departs - closes <= _LONGEST_CUTOFF else None
    return None
