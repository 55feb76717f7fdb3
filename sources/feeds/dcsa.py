"""Reads ocean carriers' point-to-point routings, in DCSA Commercial Schedules 1.0. Each leg is a timetable row."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from ..formats.documents import text_at, value_at
from ..formats.limits import UnreadableError
from ..formats.sheet import BROKEN, KEYS_LINE, NATIVE, Place, Row, Sheet

_REQUIRED_IN_A_ROUTING = {"placeOfReceipt": dict, "placeOfDelivery": dict, "legs": list}
_MODES = ("VESSEL", "BARGE", "RAIL", "TRUCK", "RAIL_TRUCK", "BARGE_TRUCK", "BARGE_RAIL", "MULTIMODAL")

# These are the cut-offs for delivering cargo. Those for documents and bookings do not hold the cargo up.
_FULL_CONTAINER_CUTOFF = "FCO"
_LOOSE_CARGO_CUTOFF = "LCO"
_PORT_CUTOFF = "PCO"
_TERMINAL_CUTOFF = "TCO"
_CONTAINER_FREIGHT_STATION = "CFS"

_LONGEST_CUTOFF = timedelta(days=60)
"""A cut-off that is further ahead of its departure than this is taken for a mistake in the feed."""
_MINUTE = timedelta(minutes=1)


class _LegIdentity(NamedTuple):
    """The cells of a timetable row that say who runs a leg, and where. The fields are the headers."""

    carrier: str
    mode: str
    origin: str
    destination: str
    service: str
    voyage: str


class _LegSchedule(NamedTuple):
    """The cells of a timetable row that say when a leg runs. The fields are the headers."""

    departure_date: str
    departure_time: str = ""
    timezone: str = ""
    transit_minutes: str = f"{NATIVE}0"
    cutoff_minutes: str = ""


def is_dcsa(document: object) -> bool:
    """Says whether a JSON document is a DCSA routing or a list of them, by keys that no flat table would have."""
    records = [record for record in _as_list(document) if isinstance(record, dict)]
    return any("legs" in record or "placeOfReceipt" in record for record in records)


def read_dcsa(document: object) -> Sheet:
    """Returns the legs of all routings, and the places that they call at. A row's line is the number of its routing."""
    rows: list[Row] = [(KEYS_LINE, (*_LegIdentity._fields, *_LegSchedule._fields))]
    sheet = Sheet(lambda: rows, is_feed=True)
    for line, routing in enumerate(_as_list(document), 1):
        for key, required_type in _REQUIRED_IN_A_ROUTING.items():
            if not isinstance(value_at(routing, key), required_type):
                raise UnreadableError(f"this routing has no '{key}', which DCSA requires. Download it again.", line)
        legs = _legs_in_order(routing)
        sheet.places += _places(legs)
        rows += [(line, cells) for cells in _leg_rows(routing, legs, sheet.notes)]
    return sheet


def _as_list(document: object) -> list[object]:
    return document if isinstance(document, list) else [document]


def _list_at(record: object, *keys: str) -> list[object]:
    """Returns the list under some nested keys, or an empty one if something else is there."""
    value = value_at(record, *keys)
    return value if isinstance(value, list) else []


def _legs_in_order(routing: object) -> list[object]:
    """Returns a routing's legs by their sequence numbers, or as they are listed if any leg has no number."""
    legs = _list_at(routing, "legs")
    if all(text_at(leg, "sequenceNumber").isdecimal() for leg in legs):
        return sorted(legs, key=lambda leg: int(text_at(leg, "sequenceNumber")))
    return legs


def _leg_rows(routing: object, legs: list[object], notes: list[str]) -> Iterator[tuple[str, ...]]:
    """Yields the cells of each leg. A leg with an unreadable time gets a broken cell, so that only it is rejected."""
    selling_carrier = next(filter(None, map(_carrier, legs)), "")
    for index, leg in enumerate(legs):
        try:
            departs = _parse_date_time(text_at(leg, "departure", "dateTime"))
            arrives = _parse_date_time(text_at(leg, "arrival", "dateTime"))
            cutoffs = _cargo_cutoffs(routing, legs, index)
        except ValueError as error:
            schedule = _LegSchedule(departure_date=f"{BROKEN}{error}")
        else:
            schedule = _schedule(departs, arrives, _cutoff_lead(departs, cutoffs, notes))
        yield *_identity(leg, selling_carrier), *schedule


def _identity(leg: object, selling_carrier: str) -> _LegIdentity:
    """Returns who runs a leg and where. An inland leg names no carrier, so it gets the line that sells the routing."""
    transport = value_at(leg, "transport")
    partner = _first_service_partner(leg)
    return _LegIdentity(
        carrier=_carrier(leg) or selling_carrier,
        mode=_mode_cell(leg),
        origin=_place(leg, "departure").location,
        destination=_place(leg, "arrival").location,
        service=text_at(partner, "carrierServiceCode") or text_at(transport, "universalServiceReference"),
        voyage=text_at(partner, "carrierExportVoyageNumber") or text_at(transport, "universalExportVoyageReference"),
    )


def _schedule(departs: datetime, arrives: datetime, cutoff_lead: timedelta) -> _LegSchedule:
    """Returns when a leg runs. Its zone is the departure's offset from UTC, as the feed names no time zones."""
    return _LegSchedule(
        departure_date=f"{departs:%Y-%m-%d}",
        departure_time=f"{departs:%H:%M}",
        timezone=f"{departs:UTC%z}",
        transit_minutes=f"{NATIVE}{(arrives - departs) // _MINUTE}",
        cutoff_minutes=f"{NATIVE}{cutoff_lead // _MINUTE}",
    )


def _first_service_partner(leg: object) -> object:
    partners = _list_at(leg, "transport", "servicePartners")
    return partners[0] if partners else None


def _carrier(leg: object) -> str:
    """Returns the code of the carrier that offers a leg, or else that of its vessel's or barge's operator."""
    return (
        text_at(_first_service_partner(leg), "carrierCode")
        or text_at(leg, "transport", "vessel", "operatorCarrierCode")
        or text_at(leg, "transport", "barge", "operatorCarrierCode")
    )


def _mode(leg: object) -> str:
    return text_at(leg, "transport", "modeOfTransport") or "MULTIMODAL"


def _mode_cell(leg: object) -> str:
    """Returns a leg's mode in words, or a broken cell if DCSA does not define that mode."""
    mode = _mode(leg)
    if mode not in _MODES:
        return f"{BROKEN}is '{mode}', which is not a DCSA mode of transport."
    return mode.replace("_", " ")


def _places(legs: list[object]) -> list[Place]:
    """Returns the places at both ends of every leg, but for those that have neither a code nor a name."""
    ends = [_place(leg, end) for leg in legs for end in ("departure", "arrival")]
    return [place for place in ends if place.location]


def _place(leg: object, end: str) -> Place:
    """Returns the place of a leg's 'departure' or 'arrival'. It goes by its UN/LOCODE, or else by its name."""
    location = value_at(leg, end, "location")
    name = text_at(location, "locationName") or text_at(location, "address", "city")
    code = text_at(location, "UNLocationCode") or name
    return Place(code, name or None)


def _parse_date_time(text: str) -> datetime:
    """Returns a DCSA dateTime, to the minute. One without an offset from UTC is refused, as its zone is unknown."""
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        moment = None
    if moment is None or moment.tzinfo is None:
        raise ValueError(f"comes from the dateTime '{text}'. DCSA needs one like 2026-01-14T09:21:00+01:00.")
    return moment.replace(second=0, microsecond=0)


def _cargo_cutoffs(routing: object, legs: list[object], index: int) -> list[datetime]:
    """Returns the cut-offs for delivering cargo to one leg: the leg's own, or else those of the routing that bind it.

    The routing's delivery cut-off binds its first leg. Its port cut-off binds its first vessel, or its first leg if it
    has no vessel.
    """
    is_loose_cargo = value_at(routing, "receiptTypeAtOrigin") == _CONTAINER_FREIGHT_STATION
    delivery_cutoff = _LOOSE_CARGO_CUTOFF if is_loose_cargo else _FULL_CONTAINER_CUTOFF
    leg_cutoffs = _cutoff_times(legs[index], [delivery_cutoff, _PORT_CUTOFF, _TERMINAL_CUTOFF])
    if leg_cutoffs:
        return leg_cutoffs

    first_vessel_index = next((number for number, leg in enumerate(legs) if _mode(leg) == "VESSEL"), 0)
    binding_codes = []
    if index == 0:
        binding_codes.append(delivery_cutoff)
    if index == first_vessel_index:
        binding_codes.append(_PORT_CUTOFF)
    return _cutoff_times(routing, binding_codes)


def _cutoff_times(leg_or_routing: object, codes: list[str]) -> list[datetime]:
    """Returns the times of the cut-offs that have one of these codes."""
    cutoffs = _list_at(leg_or_routing, "cutOffTimes")
    wanted = [cutoff for cutoff in cutoffs if text_at(cutoff, "cutOffDateTimeCode") in codes]
    return [_parse_date_time(text_at(cutoff, "cutOffDateTime")) for cutoff in wanted]


def _cutoff_lead(departs: datetime, cutoffs: list[datetime], notes: list[str]) -> timedelta:
    """Returns how long before departure the earliest cut-off is, as cargo must meet all. Unlikely ones get a note."""
    leads = [departs - cutoff for cutoff in cutoffs]
    plausible_leads = [lead for lead in leads if timedelta(0) <= lead <= _LONGEST_CUTOFF]
    if len(plausible_leads) < len(leads):
        notes.append(f"a cut-off after its departure, or over {_LONGEST_CUTOFF.days} days before it, is not used.")
    return max(plausible_leads, default=timedelta(0))
