"""Reads ocean carriers' point-to-point routings, in DCSA Commercial Schedules 1.0. Each leg is a timetable row."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from ...workspace.names import keyword
from ..formats.documents import text_at, value_at
from ..formats.limits import UnreadableError
from ..formats.sheet import BROKEN, KEYS_LINE, NATIVE, FeedPlaces, Place, Row, Sheet
from .dcsa_cutoffs import cutoffs_by_leg
from .dcsa_fields import date_time_at, list_at, mode_of, parse_date_time
from .dcsa_sailings import Sailing
from .remarks import Remark, Remarks

_REQUIRED_IN_A_ROUTING = {"placeOfReceipt": dict, "placeOfDelivery": dict, "legs": list}
_MODES = ("VESSEL", "BARGE", "RAIL", "TRUCK", "RAIL_TRUCK", "BARGE_TRUCK", "BARGE_RAIL", "MULTIMODAL")

_MINUTE = timedelta(minutes=1)
_PLAUSIBLE_YEARS = range(1970, 2200)
"""A time outside these is a placeholder, and says nothing of its port's zone."""

_EMPTY_ROUTINGS = Remark("routing is", "routings are", "left out, for want of legs.")
_INTERMEDIATE_CALLS = Remark("intermediate call is", "intermediate calls are", "left out: cargo stays aboard there.")
_OTHER_PARTNERS = Remark(
    "service partner is", "service partners are", "left out: a leg's carrier is its first partner."
)
_HAULS_WITHOUT_LEGS = Remark(
    "place of receipt or delivery is", "places of receipt or delivery are", "left out, as no leg starts or ends there."
)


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
    feed_changes: str = ""


def is_dcsa(document: object) -> bool:
    """Says whether a JSON document is a DCSA routing or a list of them, by keys that no flat table would have."""
    records = [record for record in _as_list(document) if isinstance(record, dict)]
    return any("legs" in record or "placeOfReceipt" in record for record in records)


def read_dcsa(document: object) -> Sheet:
    """Returns the legs of all routings, and the places that they call at. A row's line is the number of its routing."""
    rows: list[Row] = [(KEYS_LINE, (*_LegIdentity._fields, *_LegSchedule._fields))]
    places = FeedPlaces()
    remarks = Remarks()
    for line, routing in enumerate(_as_list(document), 1):
        for key, required_type in _REQUIRED_IN_A_ROUTING.items():
            if not isinstance(value_at(routing, key), required_type):
                raise UnreadableError(f"this routing has no '{key}', which DCSA requires. Download it again.", line)
        legs = _legs_in_order(routing)
        _add_places(legs, places)
        _count_what_is_left_out(routing, legs, remarks)
        rows += [(line, cells) for cells in _leg_rows(routing, legs, remarks)]
    return Sheet(lambda: rows, is_feed=True, places=places, notes=remarks.notes())


def _as_list(document: object) -> list[object]:
    return document if isinstance(document, list) else [document]


def _legs_in_order(routing: object) -> list[object]:
    """Returns a routing's legs by their sequence numbers, or as they are listed if any leg has no number."""
    legs = list_at(routing, "legs")
    if all(text_at(leg, "sequenceNumber").isdecimal() for leg in legs):
        return sorted(legs, key=lambda leg: int(text_at(leg, "sequenceNumber")))
    return legs


def _leg_rows(routing: object, legs: list[object], remarks: Remarks) -> Iterator[tuple[str, ...]]:
    """Yields the cells of each leg. A leg with an unreadable time gets a broken cell, so that only it is rejected."""
    selling_carrier = next(filter(None, map(_carrier, legs)), "")
    for index, (leg, cutoffs) in enumerate(zip(legs, cutoffs_by_leg(routing, legs, remarks), strict=True)):
        try:
            departs = parse_date_time(text_at(leg, "departure", "dateTime"))
            arrives = parse_date_time(text_at(leg, "arrival", "dateTime"))
            earliest_cutoff = min(map(parse_date_time, cutoffs), default=departs)
        except ValueError as error:
            schedule = _LegSchedule(departure_date=f"{BROKEN}{error}")
        else:
            sailing = _sailing(leg, departs, arrives, is_first_leg=index == 0)
            schedule = _schedule(departs, arrives, departs - earliest_cutoff, sailing)
        yield *_identity(leg, selling_carrier), *schedule


def _sailing(leg: object, departs: datetime, arrives: datetime, is_first_leg: bool) -> Sailing:
    """Returns what tells a leg's ship from others. A number such as 0000000 stands for a ship still to be named."""
    vessel = _vessel(leg)
    imo_number = text_at(vessel, "vesselIMONumber")
    is_placeholder = len(set(imo_number)) == 1
    return Sailing(
        imo_number="" if is_placeholder else imo_number,
        ship_name="" if is_placeholder else keyword(text_at(vessel, "name")),
        departs=int(departs.timestamp()) // 60,
        arrives=int(arrives.timestamp()) // 60,
        is_first_leg=is_first_leg,
    )


def _vessel(leg: object) -> object:
    return value_at(leg, "transport", "vessel") or value_at(leg, "transport", "barge")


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


def _schedule(departs: datetime, arrives: datetime, cutoff_lead: timedelta, sailing: Sailing) -> _LegSchedule:
    """Returns when a leg runs. Its zone is the departure's offset from UTC, as the feed names no time zones."""
    return _LegSchedule(
        departure_date=f"{departs:%Y-%m-%d}",
        departure_time=f"{departs:%H:%M}",
        timezone=f"{departs:UTC%z}",
        transit_minutes=f"{NATIVE}{(arrives - departs) // _MINUTE}",
        cutoff_minutes=f"{NATIVE}{cutoff_lead // _MINUTE}",
        feed_changes=sailing.cell(),
    )


def _first_service_partner(leg: object) -> object:
    partners = list_at(leg, "transport", "servicePartners")
    return partners[0] if partners else None


def _carrier(leg: object) -> str:
    """Returns the code of the carrier that offers a leg, or else that of its vessel's or barge's operator."""
    return (
        text_at(_first_service_partner(leg), "carrierCode")
        or text_at(leg, "transport", "vessel", "operatorCarrierCode")
        or text_at(leg, "transport", "barge", "operatorCarrierCode")
    )


def _mode_cell(leg: object) -> str:
    """Returns a leg's mode in words, or a broken cell if DCSA does not define that mode."""
    mode = mode_of(leg)
    if mode not in _MODES:
        return f"{BROKEN}is '{mode}', which is not a DCSA mode of transport."
    return mode.replace("_", " ")


def _add_places(legs: list[object], places: FeedPlaces) -> None:
    """Adds the places at both ends of every leg, with their local times. One that nothing names is left out."""
    for leg in legs:
        for end in ("departure", "arrival"):
            place = _place(leg, end)
            local_time = date_time_at(leg, end, "dateTime")
            if place.location:
                places.places.append(place)
            if place.location and local_time and local_time.year in _PLAUSIBLE_YEARS:
                places.local_times.append((place.location, local_time))


def _place(leg_or_routing: object, end: str) -> Place:
    """Returns the place of an end such as 'departure'. It goes by its UN/LOCODE, or else by whatever names it."""
    location = value_at(leg_or_routing, end, "location")
    name = text_at(location, "locationName") or text_at(location, "address", "city")
    code = (
        text_at(location, "UNLocationCode")
        or name
        or text_at(location, "facilityName")
        or text_at(location, "addressLines")
        or text_at(location, "facility", "facilityCode")
    )
    return Place(code, name or None)


def _count_what_is_left_out(routing: object, legs: list[object], remarks: Remarks) -> None:
    if not legs:
        remarks[_EMPTY_ROUTINGS] += 1
        return
    for leg in legs:
        remarks[_INTERMEDIATE_CALLS] += len(list_at(leg, "intermediateCalls"))
        remarks[_OTHER_PARTNERS] += len(list_at(leg, "transport", "servicePartners")[1:])
    ends = {"placeOfReceipt": _place(legs[0], "departure"), "placeOfDelivery": _place(legs[-1], "arrival")}
    for end, legs_place in ends.items():
        remarks[_HAULS_WITHOUT_LEGS] += _place(routing, end).location not in ("", legs_place.location)
