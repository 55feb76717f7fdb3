"""The wait times of US Customs and Border Protection, as XML or JSON. Only the lanes for trucks are read."""

import re
from collections.abc import Iterator
from datetime import datetime, time, timedelta, timezone
from typing import Any
from xml.etree.ElementTree import Element
from zoneinfo import ZoneInfo

from ...workspace.names import keyword, plain
from ..formats.limits import UnreadableError
from ..formats.sheet import BROKEN, Row, Sheet, as_text, to_cell
from ..values.dates import parse_time

HEADERS = ("crossing", "observed_at", "lane", "wait_minutes", "status")
NO_READING = ("lanesclosed", "closed", "updatepending", "na", "carrilescerrados", "cerrado", "actualizacionpendiente")
"""Statuses, as keywords, under which the wait is unknown whatever number comes with them."""

_LANES = {"standard_lanes": "standard", "FAST_lanes": "fast"}
_OFFSETS = {
    "edt": -4,
    "est": -5,
    "cdt": -5,
    "cst": -6,
    "mdt": -6,
    "mst": -7,
    "pdt": -7,
    "pst": -8,
    "akdt": -8,
    "akst": -9,
}
_UPDATE = re.compile(r"(?:at|en|a las?)? ?(.+) (\w+)")
_XML_STAMP_ZONE = "America/New_York"
_EARLY = timedelta(hours=4)
"""Ports post a reading under the coming hour, and some under another zone's hour, so it may be ahead of its stamp."""


def is_cbp(document: Any) -> bool:
    return isinstance(document, list) and any(isinstance(p, dict) and "commercial_vehicle_lanes" in p for p in document)


def read_cbp_json(ports: list[Any]) -> Sheet:
    return _sheet(ports, None)


def read_cbp_xml(root: Element) -> Sheet:
    if root.tag != "border_wait_time":
        raise UnreadableError("the only XML that is read is the CBP border feed. Export it as CSV, xlsx or JSON.")
    stamp = f"{root.findtext('last_updated_date', '')} {root.findtext('last_updated_time', '')}"
    return _sheet([_as_record(port) for port in root.findall("port")], stamp)


def _as_record(element: Element) -> Any:
    return {child.tag: _as_record(child) for child in element} if len(element) else element.text or ""


def _text(record: Any, *path: str) -> str:
    for key in path:
        record = record.get(key) if isinstance(record, dict) else None
    return as_text(to_cell(record)).strip()


def _sheet(ports: list[Any], feed_stamp: str | None) -> Sheet:
    def rows() -> Iterator[Row]:
        yield 0, HEADERS
        for number, port in enumerate(ports, 1):
            for key, lane in _LANES.items():
                wait, status, update = (
                    _text(port, "commercial_vehicle_lanes", key, field)
                    for field in ("delay_minutes", "operational_status", "update_time")
                )
                if wait and update and keyword(status) not in NO_READING:
                    try:
                        moment = reading_time(update, _text(port, "date"), _text(port, "time"), feed_stamp).isoformat()
                    except (ValueError, OverflowError):
                        moment = f"{BROKEN}cannot be told from '{update}' and the feed's date. Download it again."
                    yield number, (_text(port, "port_number"), moment, lane, wait, status)

    return Sheet(rows, own_layout=True)


def reading_time(update: str, port_date: str, port_time: str, feed_stamp: str | None = None) -> datetime:
    """When a reading such as 'At 7:00 pm CDT' was taken: the last time that the clock showed this.

    JSON stamps each port in its own time. XML has one stamp in Eastern time, and a date for each port.
    """
    found = _UPDATE.fullmatch(" ".join(plain(update).split()))
    if not found or found[2] not in _OFFSETS:
        raise ValueError(update)
    zone = timezone(timedelta(hours=_OFFSETS[found[2]]))
    clock = time.fromisoformat(
        parse_time(found[1]).replace("24:", "00:", 1) if found[1][0] in "mn" else parse_time(found[1])
    )
    midnight = datetime.strptime(port_date, "%m/%d/%Y").replace(tzinfo=zone) if port_date or not feed_stamp else None
    if feed_stamp is None:
        latest = datetime.strptime(f"{port_date} {port_time}", "%m/%d/%Y %H:%M:%S").replace(tzinfo=zone) + _EARLY
    else:
        stamp = datetime.strptime(feed_stamp.strip(), "%Y-%m-%d %H:%M:%S").replace(tzinfo=ZoneInfo(_XML_STAMP_ZONE))
        latest = stamp.astimezone(zone) + _EARLY
    if midnight:  # A port that has stopped reporting keeps its old date.
        latest = min(latest, midnight + timedelta(days=1))
    moment = datetime.combine(latest.date(), clock, zone)
    return moment if moment <= latest else moment - timedelta(days=1)
