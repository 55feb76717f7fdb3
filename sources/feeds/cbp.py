"""Reads the border wait times of US Customs and Border Protection (CBP), as XML, RSS or JSON, for trucks only."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime, time, timedelta, timezone
from functools import partial
from typing import TypeGuard
from xml.etree.ElementTree import Element
from zoneinfo import ZoneInfo

from ...workspace.names import keyword, plain
from ..formats.documents import text_at, value_at
from ..formats.sheet import BROKEN, KEYS_LINE, Row, Sheet
from ..values.times import parse_time
from .cbp_rss import EASTERN_ZONE, NAMES_NOTE, is_cbp_rss, rss_ports, rss_stamp
from .unread_formats import unread_xml

HEADERS = ("crossing", "observed_at", "lane", "wait_minutes", "status")
NO_READING = ("lanesclosed", "closed", "updatepending", "na", "carrilescerrados", "cerrado", "actualizacionpendiente")
"""The statuses, as keywords, under which the wait is unknown whatever number comes with them."""

_TRUCK_LANES = "commercial_vehicle_lanes"
_LANE_NAMES = {"standard_lanes": "standard", "FAST_lanes": "fast"}
_UTC_OFFSET_HOURS = {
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
_UPDATE_TIME = re.compile(r"(?:at|en|a las?)? ?(?P<clock>.+) (?P<zone>\w+)")
_LONGEST_LEAD = timedelta(hours=4)
"""How far a reading may be ahead of its stamp. Ports post under the coming hour, and some under another zone's hour."""


def is_cbp(document: object) -> TypeGuard[list[object]]:
    """Says whether a JSON document is the CBP feed, which is a list of ports that have truck lanes."""
    if not isinstance(document, list):
        return False
    return any(isinstance(port, dict) and _TRUCK_LANES in port for port in document)


def read_cbp_json(ports: list[object]) -> Sheet:
    """Returns the readings of a document that `is_cbp`. A row's line is the number of its port."""
    return Sheet(partial(_rows, ports, feed_stamp=None), is_feed=True)


def read_cbp_xml(root: Element) -> Sheet:
    """Returns the readings of the XML feed, or of its RSS form. A row's line is the number of its port."""
    if is_cbp_rss(root):
        return Sheet(partial(_rows, rss_ports(root), rss_stamp(root)), is_feed=True, notes=[NAMES_NOTE])
    if root.tag != "border_wait_time":
        raise unread_xml(root)
    feed_stamp = f"{root.findtext('last_updated_date', '')} {root.findtext('last_updated_time', '')}"
    ports = [_as_json_record(port) for port in root.findall("port")]
    return Sheet(partial(_rows, ports, feed_stamp), is_feed=True)


def _as_json_record(element: Element) -> object:
    """Returns an XML element as nested dicts of text, the shape of the JSON feed, so that one reader serves both."""
    if len(element) == 0:
        return element.text or ""
    return {child.tag: _as_json_record(child) for child in element}


def _rows(ports: Sequence[object], feed_stamp: str | None) -> Iterator[Row]:
    """Yields the headers, and a row for each truck lane that has a reading. A closed lane's wait is not zero."""
    yield KEYS_LINE, HEADERS
    for port_line, port in enumerate(ports, 1):
        for lane_key, lane_name in _LANE_NAMES.items():
            lane = value_at(port, _TRUCK_LANES, lane_key)
            wait_minutes = text_at(lane, "delay_minutes")
            status = text_at(lane, "operational_status")
            update_time = text_at(lane, "update_time")
            if wait_minutes and update_time and keyword(status) not in NO_READING:
                observed_at = _observed_at_cell(update_time, port, feed_stamp)
                yield port_line, (text_at(port, "port_number"), observed_at, lane_name, wait_minutes, status)


def _observed_at_cell(update_time: str, port: object, feed_stamp: str | None) -> str:
    """Returns when a reading was taken, or a broken cell, so that one bad time rejects one row and not the feed."""
    try:
        return reading_time(update_time, text_at(port, "date"), text_at(port, "time"), feed_stamp).isoformat()
    except (ValueError, OverflowError):
        return f"{BROKEN}cannot be told from '{update_time}' and the feed's date. Download it again."


def reading_time(update_time: str, port_date: str, port_time: str, feed_stamp: str | None = None) -> datetime:
    """Returns when a reading such as 'At 7:00 pm CDT' was taken.

    The reading has no date. It is placed at the last moment at which the clock showed that time and the feed could
    already have held the reading, so 'At 11:00 pm' in a feed from just after midnight belongs to the day before.
    """
    clock, zone = _clock_and_zone(update_time)
    latest = _latest_possible_reading(zone, port_date, port_time, feed_stamp)
    same_day = datetime.combine(latest.date(), clock, zone)
    if same_day <= latest:
        return same_day
    return same_day - timedelta(days=1)


def _clock_and_zone(update_time: str) -> tuple[time, timezone]:
    """Returns the time of day and the offset from UTC in a text such as 'At Midnight CST' or 'En 7:00 pm CDT'."""
    parts = _UPDATE_TIME.fullmatch(" ".join(plain(update_time).split()))
    if not parts or parts["zone"] not in _UTC_OFFSET_HOURS:
        raise ValueError(update_time)
    clock = parse_time(parts["clock"])
    if parts["clock"] in ("midnight", "medianoche"):  # Elsewhere these words mean 24:00, which `time` cannot hold.
        clock = "00:00:00"
    return time.fromisoformat(clock), timezone(timedelta(hours=_UTC_OFFSET_HOURS[parts["zone"]]))


def _latest_possible_reading(zone: timezone, port_date: str, port_time: str, feed_stamp: str | None) -> datetime:
    """Returns the latest moment that a port's reading can be for: soon after its stamp, and within the port's date.

    JSON stamps each port in the port's own time. XML has one stamp in Eastern time, and only a date for each port.
    """
    if feed_stamp is None:
        stamp = datetime.strptime(f"{port_date} {port_time}", "%m/%d/%Y %H:%M:%S").replace(tzinfo=zone)
    else:
        eastern_stamp = datetime.strptime(feed_stamp.strip(), "%Y-%m-%d %H:%M:%S")
        stamp = eastern_stamp.replace(tzinfo=ZoneInfo(EASTERN_ZONE)).astimezone(zone)
    latest = stamp + _LONGEST_LEAD

    if port_date:  # A port that has stopped reporting keeps its old date.
        start_of_port_date = datetime.strptime(port_date, "%m/%d/%Y").replace(tzinfo=zone)
        latest = min(latest, start_of_port_date + timedelta(days=1))
    return latest
