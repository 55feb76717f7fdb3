"""Turns the RSS form of the CBP feed into the records of its other forms.

Each item is a crossing, whose description reads like this once its markup is gone:

    Date: 1/5/2026 Commercial Vehicles Maximum Lanes: 3 General Lanes: At 9:00 am CST 25 min delay 2 lane(s) open
"""

import re
from email.utils import parsedate_to_datetime
from xml.etree.ElementTree import Element
from zoneinfo import ZoneInfo

from ...workspace.names import keyword

EASTERN_ZONE = "America/New_York"
NAMES_NOTE = (
    "the RSS form of the CBP feed has no port numbers, so each crossing goes by its item's title. "
    "Use these in your tables, or translate them under [sources.border_waits.values.crossing]."
)

_MARKUP = re.compile(r"<[^<>]*>|&nbsp;")
_PORT_DATE = re.compile(r"(?:Date|Fecha): ?(\d+/\d+/\d+)", re.IGNORECASE)
_SECTION_TITLE = re.compile(
    r"(Commercial Vehicles|Passenger Vehicles|Pedestrians?|Border Notice"
    r"|Veh[ií]culos Comerciales|Veh[ií]culos de Pasajeros|Peatones)",
    re.IGNORECASE,
)
_TRUCK_SECTIONS = ("commercialvehicles", "vehiculoscomerciales")
_LANE_TITLE = re.compile(r"(\w+) Lanes? ?:|Carriles (\w+) ?:", re.IGNORECASE)
_LANE_KEYS = {
    "general": "standard_lanes",
    "generales": "standard_lanes",
    "standard": "standard_lanes",
    "fast": "FAST_lanes",
}
_READING = re.compile(
    r"(?P<update_time>.*? [A-Z]{1,2}[DS]T)\b[ ,]*"
    r"(?:(?:(?P<hours>\d{1,9}) ?(?:hrs?|hours?|horas?)\b[ ,.]*)?"
    r"(?:(?P<minutes>\d{1,9}) ?min)?(?P<no_delay>no delay|sin demora)?)",
    re.IGNORECASE,
)


def is_cbp_rss(root: Element) -> bool:
    title = keyword(root.findtext("channel/title", ""))
    return root.tag == "rss" and ("cbp" in title or "borderwait" in title)


def rss_stamp(root: Element) -> str:
    """Returns when the feed was made, in Eastern time. The feed writes EST all year, for the clock in Washington."""
    published = root.findtext("channel/pubDate") or root.findtext("channel/item/pubDate", "")
    try:
        stamp = parsedate_to_datetime(published)
        if stamp.tzinfo and not published.strip().endswith("EST"):
            stamp = stamp.astimezone(ZoneInfo(EASTERN_ZONE))
    except (ValueError, OverflowError):
        return ""
    return stamp.strftime("%Y-%m-%d %H:%M:%S")


def rss_ports(root: Element) -> list[dict[str, object]]:
    """Returns a record for each item, in which its title stands for the port's number."""
    return [_port(item) for item in root.iterfind("channel/item")]


def _port(item: Element) -> dict[str, object]:
    markup = " ".join(text for description in item.iterfind("description") for text in description.itertext())
    description = " ".join(_MARKUP.sub(" ", markup).split())
    port_date = _PORT_DATE.search(description)
    return {
        "port_number": item.findtext("title", "").strip(),
        "date": port_date[1] if port_date else "",
        "commercial_vehicle_lanes": _lanes(_truck_section(description)),
    }


def _truck_section(description: str) -> str:
    """Returns the text on trucks. Nothing in the closing notice counts, though it may speak of them."""
    _, *titles_and_texts = _SECTION_TITLE.split(description)
    for title, text in zip(titles_and_texts[::2], titles_and_texts[1::2], strict=True):
        if keyword(title) == "bordernotice":
            break
        if keyword(title) in _TRUCK_SECTIONS:
            return text
    return ""


def _lanes(section: str) -> dict[str, dict[str, str]]:
    """Returns each lane that has a reading. One that is closed or pending has no delay."""
    lanes = {}
    _, *parts = _LANE_TITLE.split(section)
    for english_name, spanish_name, text in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        lane_key = _LANE_KEYS.get(keyword(english_name or spanish_name))
        reading = _READING.match(text.strip())
        if lane_key and reading and any(reading.group("hours", "minutes", "no_delay")):
            minutes = 60 * int(reading["hours"] or 0) + int(reading["minutes"] or 0)
            lanes[lane_key] = {
                "update_time": reading["update_time"],
                "delay_minutes": str(minutes),
                "operational_status": "delay" if minutes else "no delay",
            }
    return lanes
