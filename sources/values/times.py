"""Parses times of day."""

import re

from ...workspace.names import plain
from ..formats.sheet import NATIVE, as_text

MINUTES_PER_DAY = 24 * 60
END_OF_DAY = "24:00:00"

_NAMED_TIMES = {"noon": "12:00:00", "mediodia": "12:00:00", "midnight": END_OF_DAY, "medianoche": END_OF_DAY}
_TIME = re.compile(
    r"(?P<hour>\d\d?)"
    r"(?:[:h.]? ?(?P<minute>\d\d)(?:[:.]?(?P<second>\d\d)(?:[.,](?P<tenths>\d)\d*)?)?)?"
    r" ?(?:(?P<half_of_day>[ap])\.? ?m?\.?|h|hs|hrs?\.?|horas|uhr)?",
    re.ASCII,
)
_FRACTION_OF_A_DAY = re.compile(r"0?[.,](?P<decimals>\d+)", re.ASCII)
_PLACEHOLDER_DATE = re.compile(r"^(1899-12-3[01]|1900-01-01|1970-01-01)[t ]")
"""Spreadsheets and databases put their day zero before a time that has no date."""
_DATE_THAT_IS_NOT_SHOWN = re.compile(r"^\d{4}-\d\d-\d\dt")
"""A workbook marks a date and time as typed where its format shows the time alone."""
_NOT_A_TIME = "is not a time of day. Write it like 13:30, in local time."


def parse_time(text: str) -> str:
    """Returns a time of day as HH:MM:SS, to the nearest minute, from 00:00:00 up to 24:00:00.

    A number below one is a fraction of a day, because that is how spreadsheets store a time.
    """
    is_typed_number = text.startswith(NATIVE)
    text = normalised(text)
    if is_typed_number:
        text = _DATE_THAT_IS_NOT_SHOWN.sub("", text)
    fraction = _FRACTION_OF_A_DAY.fullmatch(text)
    if fraction:
        decimals = fraction["decimals"]
        could_be_minutes = len(decimals) == 2 and int(decimals) < 60
        if could_be_minutes and not is_typed_number:
            raise ValueError("may be minutes after midnight or a fraction of a day. Write it like 06:00.")
        return _as_clock(minutes_in_fraction_of_a_day(decimals))
    if is_typed_number and (text == "1" or "." in text) and ":" not in text:
        raise ValueError("is a number that may be hours or days. Write it like 13:30.")

    text = _PLACEHOLDER_DATE.sub("", text)
    if text in _NAMED_TIMES:
        return _NAMED_TIMES[text]
    nearest_minute = (seconds_since_midnight(text) + 30) // 60
    return _as_clock(nearest_minute)


def normalised(cell: str) -> str:
    """Returns a cell in lower case, without accents, and with single spaces, as the patterns for times expect it."""
    return plain(" ".join(as_text(cell).split()))


def minutes_in_fraction_of_a_day(decimals: str) -> int:
    """Returns the nearest minute for the digits after the point: '5625' is 0.5625 days, which is 13:30."""
    return round(float(f"0.{decimals}") * MINUTES_PER_DAY)


def seconds_since_midnight(text: str) -> int:
    """Returns the nearest second for a normalised time such as 13:30, 13h30, 1330 or 1:30 p.m."""
    parts = _TIME.fullmatch(text)
    if not parts:
        raise ValueError(_NOT_A_TIME)
    hour = int(parts["hour"])
    minute = int(parts["minute"] or 0)
    second = int(parts["second"] or 0)
    if parts["half_of_day"]:
        hour = _hour_of_24(hour, is_afternoon=parts["half_of_day"] == "p")
    if minute >= 60 or second >= 60 or (hour, minute, second) > (24, 0, 0):
        raise ValueError(_NOT_A_TIME)
    if int(parts["tenths"] or 0) >= 5:
        second += 1
    return hour * 3600 + minute * 60 + second


def _hour_of_24(hour_of_12: int, is_afternoon: bool) -> int:
    """Returns an a.m. or p.m. hour on the 24-hour clock. 12 a.m. is midnight, and 12 p.m. is noon."""
    if hour_of_12 > 12:
        raise ValueError(_NOT_A_TIME)
    hour = hour_of_12 % 12
    return hour + 12 if is_afternoon else hour


def _as_clock(minutes_since_midnight: int) -> str:
    hour, minute = divmod(minutes_since_midnight, 60)
    return f"{hour:02}:{minute:02}:00"
