"""Dates, times of day, and both together."""

import re
from datetime import date, datetime, timedelta

from ...workspace.names import plain
from ..formats.sheet import NATIVE
from .numbers import Readings
from .weekdays import DAY_NAMES

_MONTHS = {
    spelling: number
    for names in (
        "january february march april may june july august september october november december",
        "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    )
    for number, name in enumerate(names.split(), 1)
    for spelling in (name, name[:3])
} | {"sept": 9, "set": 9, "setiembre": 9}
_NAMED_TIMES = {"noon": "12:00:00", "mediodia": "12:00:00", "midnight": "24:00:00", "medianoche": "24:00:00"}
_HALF = r"(?:([ap])\.? ?m?\.?)"
_TIME = re.compile(rf"(\d\d?)(?:[:h.]? ?(\d\d)(?:[:.]?(\d\d)([.,]\d+)?)?)? ?(?:{_HALF}|h|hs|hrs?\.?|horas)?", re.ASCII)
_STAMP = re.compile(
    r"(.*?\d.*?)(?:(?<=\d)t|,? (?:at |a las? )?)"
    r"(\d\d?(?:[:h]\d\d[\d:.,]*(?: ?[ap]\.? ?m\.?| ?hrs?\.?)?| ?[ap]\.? ?m\.?))"
    r" ?(z|(?:utc|gmt)? ?[+-]\d\d?(?::?\d\d)?|utc|gmt)?",
    re.ASCII,
)
_ISO = re.compile(r"(?:19|20|21)\d\d-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?", re.ASCII)
_SERIAL = re.compile(r"([2-7]\d{4})(?:[.,](\d+))?", re.ASCII)
_EXCEL_EPOCH = datetime(1899, 12, 30)
_NOT_A_DATE = "is not a date. Write it like 2026-01-31."


def parse_time(text: str) -> str:
    """HH:MM:SS to the nearest minute, up to 24:00:00."""
    native, text = text.startswith(NATIVE), plain(" ".join(text.removeprefix(NATIVE).split()))
    if fraction := re.fullmatch(r"0?[.,](\d+)", text, re.ASCII):
        if not native and len(fraction[1]) == 2 and int(fraction[1]) < 60:
            raise ValueError("may be minutes after midnight or a fraction of a day. Write it like 06:00.")
        return _clock(round(float(f"0.{fraction[1]}") * 1440) * 60)
    if native and (text == "1" or "." in text):
        raise ValueError("is a number that may be hours or days. Write it like 13:30.")
    text = re.sub(r"^(1899-12-3[01]|1900-01-01|1970-01-01)[t ]", "", text)
    return _NAMED_TIMES.get(text) or _clock((_seconds(text) + 30) // 60 * 60)


def _seconds(text: str) -> int:
    if time := _TIME.fullmatch(text):
        hour, minute, second = (int(part or 0) for part in time.groups()[:3])
        if minute < 60 and second < 60 and (hour <= 12 if time[5] else (hour, minute, second) <= (24, 0, 0)):
            hour = hour % 12 + 12 * (time[5] == "p") if time[5] else hour
            return hour * 3600 + minute * 60 + second + ((time[4] or ".0")[1] >= "5")
    raise ValueError("is not a time of day. Write it like 13:30, in local time.")


def _clock(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:00"


def parse_stamp(text: str, order: str | None) -> Readings:
    """YYYY-MM-DD HH:MM:SS, followed by +HHMM if the text gives an offset."""
    if _ISO.fullmatch(text) and text[11:13] != "24":
        try:
            return datetime.fromisoformat(text).isoformat(" ")
        except ValueError:
            raise ValueError(_NOT_A_DATE) from None
    text = plain(" ".join(text.removeprefix(NATIVE).split()))
    if serial := _SERIAL.fullmatch(text):
        seconds = round(float(f"0.{serial[2] or 0}") * 1440) * 60
        return (_EXCEL_EPOCH + timedelta(int(serial[1]), seconds)).isoformat(" ")
    seconds, offset = 0, ""
    if stamp := _STAMP.fullmatch(text):
        text, seconds, offset = stamp[1], _seconds(stamp[2]), _offset(stamp[3])
    readings = {}
    for convention, (year, month, day) in _days(text, order).items():
        try:
            moment = datetime(year + 2000 * (year < 100), month, day) + timedelta(seconds=seconds)
        except (ValueError, OverflowError):
            continue
        if moment.date() >= date(1901, 1, 1):
            readings[convention] = moment.isoformat(" ") + offset
    if not readings:
        raise ValueError(f'is not a date with date_order = "{order}".' if order else _NOT_A_DATE)
    return readings.get("", readings)


def _offset(text: str | None) -> str:
    if not text:
        return ""
    if not (offset := re.search(r"([+-])(\d\d?):?(\d\d)?$", text)):
        return "+0000"
    if int(offset[2]) > 14 or int(offset[3] or 0) > 59:
        raise ValueError("has an impossible offset from UTC. Write it like 2026-01-31 13:30-06:00.")
    return f"{offset[1]}{int(offset[2]):02}{offset[3] or '00'}"


def _days(text: str, order: str | None) -> dict[str, tuple[int, int, int]]:
    """Year, month and day under each order of the parts, or under "" where the order is plain."""
    if not re.fullmatch(r"[a-z0-9 ,./-]+", text):
        return {}
    parts = [
        part for part in re.findall(r"\d+|[a-z]+", text) if part not in ("de", "del", "of", "st", "nd", "rd", "th")
    ]
    if len(parts) in (2, 4) and parts[0] in DAY_NAMES:
        del parts[0]
    if len(parts) == 1 and re.fullmatch(r"(19|20|99)\d{6}", parts[0]):
        parts = [parts[0][:4], parts[0][4:6], parts[0][6:]]
    if len(parts) != 3 or not all(part in _MONTHS or (part.isdigit() and len(part) in (1, 2, 4)) for part in parts):
        return {}
    a, b, c = (_MONTHS.get(part) or int(part) for part in parts)
    named = [index for index, part in enumerate(parts) if part in _MONTHS]
    orders = {"dmy": (c, b, a), "mdy": (c, a, b), "ymd": (a, b, c)}
    if len(parts[0]) == 4 and parts[0].isdigit():
        return {"": orders["ymd"]} if named in ([], [1]) else {}
    short_year_first = len(parts[0]) == 2 and len(parts[2]) <= 2
    if order == "ymd" and short_year_first and named in ([], [1]):
        return {"": orders["ymd"]}
    if len(parts[2]) == 1 or named not in ([], [0], [1]):
        return {}
    if named:
        return {"": orders["mdy" if named == [0] else "dmy"]}
    if order:
        return {"": orders[order]} if order != "ymd" else {}
    # A short year comes first only in the ISO style, with hyphens.
    return {name: day for name, day in orders.items() if name != "ymd" or (short_year_first and "-" in text)}
