"""Recognises the siblings of the feeds that are read, so that a refusal can say what the file is."""

import re
from xml.etree.ElementTree import Element

from ...workspace.names import keyword
from ..formats.documents import text_at, value_at
from ..formats.limits import UnreadableError

_USE_CBP_XML = "Download the feed's XML form, from https://bwt.cbp.gov/xml/bwt.xml."
_USE_GTFS = "Use the operator's GTFS schedule, which is a zip file, or a timetable in CSV or xlsx."
_USE_POINT_TO_POINT = "Of DCSA's responses, only point-to-point routes are read: ask the carrier for those."
_GTFS_REALTIME = f"GTFS Realtime, which is not read. {_USE_GTFS}"

UNREAD_FEEDS_BY_SUFFIX = {
    ".pb": f"it looks like {_GTFS_REALTIME}",
    ".pbf": f"it looks like {_GTFS_REALTIME}",
}
_TIMETABLE_STANDARDS_BY_ROOT = {"PublicationDelivery": "NeTEx", "Siri": "SIRI", "TransXChange": "TransXChange"}
_FIRST_LINE = re.compile(r"[^\r\n]{0,2000}")
_STOP_TIMES_HEADERS = {"tripid", "stopid", "stopsequence"}


def unread_xml(root: Element) -> UnreadableError:
    """Returns the error for an XML document that is not the CBP feed."""
    _, _, root_name = root.tag.rpartition("}")  # What comes before the brace is the namespace.
    if root_name == "rss":
        return UnreadableError(f"the only RSS that is read is CBP's border wait times. Is that meant? {_USE_CBP_XML}")
    if root_name in _TIMETABLE_STANDARDS_BY_ROOT:
        return UnreadableError(f"it is {_TIMETABLE_STANDARDS_BY_ROOT[root_name]}, which is not read. {_USE_GTFS}")
    return UnreadableError("the only XML that is read is the CBP border feed. Export it as CSV, xlsx or JSON.")


def refuse_unread_json(document: object) -> None:
    """Refuses a JSON document that is GTFS Realtime, or a DCSA response other than point-to-point routes."""
    if any(value_at(document, "header", key) for key in ("gtfsRealtimeVersion", "gtfs_realtime_version")):
        raise UnreadableError(f"it is {_GTFS_REALTIME}")
    if value_at(document, "requestUri") and value_at(document, "statusCode"):
        status = f"{text_at(document, 'statusCode')} {text_at(document, 'statusCodeText')}".strip()
        raise UnreadableError(f"it is a DCSA error response ({status}), and holds no routes. Download it again.")
    for record in document if isinstance(document, list) else [document]:
        schedule = _kind_of_dcsa_schedule(record)
        if schedule:
            raise UnreadableError(f"it is a DCSA {schedule}, which is not read. {_USE_POINT_TO_POINT}")


def _kind_of_dcsa_schedule(record: object) -> str | None:
    """A port's schedule lists the vessels at a location, and a vessel schedule the calls of a service's vessels."""
    if isinstance(value_at(record, "vesselSchedules"), list):
        return "port schedule" if isinstance(value_at(record, "location"), dict) else "vessel schedule"
    if isinstance(value_at(record, "transportCalls"), list):
        return "vessel schedule"
    return None


def refuse_unzipped_gtfs(text: str) -> None:
    """Refuses a GTFS feed's stop_times.txt, which means nothing without the feed's other files."""
    first_line = _FIRST_LINE.match(text)
    headers = set(map(keyword, first_line[0].split(","))) if first_line else set()
    if headers >= _STOP_TIMES_HEADERS and "carrier" not in headers:
        raise UnreadableError("it is part of an unzipped GTFS feed. Put the feed's zip file in inputs, not its files.")
