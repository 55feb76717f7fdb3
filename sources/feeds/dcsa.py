"""Point-to-point routings of DCSA Commercial Schedules 1.0. Each leg becomes a dated timetable row."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from ..formats.limits import UnreadableError
from ..formats.sheet import BROKEN, NATIVE, Place, Row, Sheet, as_text, to_cell

_HEADERS = (
    *("carrier", "mode", "origin", "destination", "service", "voyage"),
    *("departure_date", "departure_time", "timezone", "transit_minutes", "cutoff_minutes"),
)
_MODES = ("VESSEL", "BARGE", "RAIL", "TRUCK", "RAIL_TRUCK", "BARGE_TRUCK", "BARGE_RAIL", "MULTIMODAL")
_LONGEST_CUTOFF = timedelta(days=60)
_MINUTE = timedelta(minutes=1)


def is_dcsa(document: Any) -> bool:
    routings = document if isinstance(document, list) else [document]
    return any(isinstance(routing, dict) and {"legs", "placeOfReceipt"} & set(routing) for routing in routings)


def _get(record: Any, *path: str | int) -> Any:
    for key in path:
        if isinstance(key, int):
            record = record[key] if isinstance(record, list) and record else None
        else:
            record = record.get(key) if isinstance(record, dict) else None
    return record


def _text(record: Any, *path: str | int) -> str:
    return as_text(to_cell(_get(record, *path))).strip()


def read_dcsa(document: Any) -> Sheet:
    """A row's line is the number of its routing."""
    rows: list[Row] = [(0, _HEADERS)]
    sheet = Sheet(lambda: rows, own_layout=True)
    for number, routing in enumerate(document if isinstance(document, list) else [document], 1):
        for key, kind in (("placeOfReceipt", dict), ("placeOfDelivery", dict), ("legs", list)):
            if not isinstance(_get(routing, key), kind):
                raise UnreadableError(f"this routing has no '{key}', which DCSA requires. Download it again.", number)
        rows += [(number, cells) for cells in _legs(routing, sheet)]
    return sheet


def _carrier(leg: Any) -> str:
    transport = _get(leg, "transport")
    operator = _text(transport, "vessel", "operatorCarrierCode") or _text(transport, "barge", "operatorCarrierCode")
    return _text(transport, "servicePartners", 0, "carrierCode") or operator


def _legs(routing: dict[str, Any], sheet: Sheet) -> Iterator[list[str]]:
    legs = routing["legs"]
    if all(_text(leg, "sequenceNumber").isdecimal() for leg in legs):
        legs = sorted(legs, key=lambda leg: int(_text(leg, "sequenceNumber")))
    seller = next(filter(None, map(_carrier, legs)), "")  # Inland legs name no carrier: the line sells them.
    modes = [_text(leg, "transport", "modeOfTransport") or "MULTIMODAL" for leg in legs]
    delivery = "LCO" if routing.get("receiptTypeAtOrigin") == "CFS" else "FCO"
    for index, (leg, mode) in enumerate(zip(legs, modes, strict=True)):
        transport = _get(leg, "transport")
        partner = _get(transport, "servicePartners", 0)
        cells = [
            _carrier(leg) or seller,
            mode.replace("_", " ")
            if mode in _MODES
            else f"{BROKEN}is '{mode}', which is not a DCSA mode of transport.",
            *(_place(_get(leg, end, "location"), sheet) for end in ("departure", "arrival")),
            _text(partner, "carrierServiceCode") or _text(transport, "universalServiceReference"),
            _text(partner, "carrierExportVoyageNumber") or _text(transport, "universalExportVoyageReference"),
        ]
        try:
            departs, arrives = (_moment(_text(leg, end, "dateTime")) for end in ("departure", "arrival"))
            # The routing's delivery cut-off is for its first leg, and its port cut-off for its first vessel.
            codes = [delivery] * (index == 0) + ["PCO"] * (index == (modes.index("VESSEL") if "VESSEL" in modes else 0))
            cutoffs = [*_cutoffs(leg, [delivery, "PCO", "TCO"])] or [*_cutoffs(routing, codes)]
        except ValueError as error:
            yield [*cells, f"{BROKEN}{error}", "", "", f"{NATIVE}0", ""]
            continue
        ahead = [departs - cutoff for cutoff in cutoffs if timedelta(0) <= departs - cutoff <= _LONGEST_CUTOFF]
        if len(ahead) < len(cutoffs):
            sheet.notes.append(
                f"a cut-off after its departure, or over {_LONGEST_CUTOFF.days} days before it, is not used."
            )
        yield [
            *cells,
            *departs.strftime("%Y-%m-%d %H:%M UTC%z").split(),
            f"{NATIVE}{(arrives - departs) // _MINUTE}",
            f"{NATIVE}{max(ahead, default=timedelta(0)) // _MINUTE}",
        ]


def _moment(text: str) -> datetime:
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        moment = None
    if moment is None or moment.tzinfo is None:
        raise ValueError(f"comes from the dateTime '{text}'. DCSA needs one like 2026-01-14T09:21:00+01:00.")
    return moment.replace(second=0, microsecond=0)


def _cutoffs(record: Any, codes: list[str]) -> Iterator[datetime]:
    """Only the cut-offs for delivering cargo. Those for documents and bookings do not hold it up."""
    cutoffs = _get(record, "cutOffTimes")
    for cutoff in cutoffs if isinstance(cutoffs, list) else ():
        if _text(cutoff, "cutOffDateTimeCode") in codes:
            yield _moment(_text(cutoff, "cutOffDateTime"))


def _place(location: Any, sheet: Sheet) -> str:
    name = _text(location, "locationName") or _text(location, "address", "city")
    code = _text(location, "UNLocationCode") or name
    if code:
        sheet.places.append(Place(code, name or None))
    return code
