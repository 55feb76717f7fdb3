"""Parses dates, with or without a time of day and an offset from UTC."""

import re
from datetime import date, datetime, timedelta
from typing import NamedTuple

from .conventions import Readings
from .times import minutes_in_fraction_of_a_day, normalised, seconds_since_midnight
from .weekdays import WEEKDAY_NAMES

_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "januar februar marz april mai juni juli august september oktober november dezember",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
)
_OTHER_MONTH_NAMES = {"janv": 1, "janner": 1, "fevr": 2, "febr": 2, "mrz": 3, "maerz": 3, "juil": 7, "sept": 9}


def _months_by_name() -> dict[str, int]:
    """Returns the number of each month, by its name in five languages and by that name's first three letters."""
    months = {**_OTHER_MONTH_NAMES, "setiembre": 9}
    for names in _MONTH_NAMES:
        for number, name in enumerate(names.split(), 1):
            months[name] = number
            months[name[:3]] = number
    del months["jui"]  # It may be juin or juillet.
    return months


_MONTHS_BY_NAME = _months_by_name()
_FILLER_WORDS = ("de", "del", "of", "st", "nd", "rd", "th", "le", "er", "den", "am", "feira", "o")

_ISO_DATE = re.compile(r"(?:19|20|21)\d\d-\d\d-\d\d(?:[T ](?!24)\d\d:\d\d(?::\d\d)?)?", re.ASCII)
_DATE_WITH_TIME = re.compile(
    r"(?P<date>.*?\d.*?)(?:(?<=\d)t|,? (?:at |a las? |um |as? )?)"
    r"(?P<time>\d\d?(?:[:h]\d\d[\d:.,]*(?: ?[ap]\.? ?m\.?| ?hrs?\.?| ?uhr)?| ?[ap]\.? ?m\.?))"
    r" ?(?P<offset>z|(?:utc|gmt)? ?[+-]\d\d?(?::?\d\d)?|utc|gmt)?",
    re.ASCII,
)
_SIGNED_OFFSET = re.compile(r"(?P<sign>[+-])(?P<hours>\d\d?):?(?P<minutes>\d\d)?$")
_LARGEST_OFFSET_HOURS = 14
_DATE_WITHOUT_SEPARATORS = re.compile(r"((?:19|20|99)\d\d)(\d\d)(\d\d)")
_MONTH_THEN_YEAR = re.compile(r"(?P<month>[a-z]+|\d\d?)(?: de |[ ./-]+)(?P<year>20\d\d)", re.ASCII)
_YEAR_THEN_MONTH = re.compile(r"(?P<year>20\d\d)[ /-](?P<month>[a-z]+|\d\d?)", re.ASCII)
_MONTH_AND_TWO_DIGITS = re.compile(r"(?P<month>[a-z]+)[ ./'-]+\d\d", re.ASCII)

_SPREADSHEET_SERIAL = re.compile(r"(?P<days>[2-7]\d{4})(?:[.,](?P<decimals>\d+))?", re.ASCII)
"""A count of days as spreadsheets store a date. Only the years 1954 to 2119 count, so that few other numbers pass."""
_SPREADSHEET_DAY_ZERO = datetime(1899, 12, 30)
_EARLIEST_DATE = date(1901, 1, 1)
"""An earlier date is a spreadsheet's way to show a blank or a time, and not a real date."""

_NOT_A_DATE = "is not a date. Write it like 2026-01-31."
_CERTAIN = ""
"""Stands in place of a date order for a reading that does not depend on one."""


class _Day(NamedTuple):
    """A date as a text gives it. It may not exist, and its year may have two digits."""

    year: int
    month: int
    day: int


def parse_date(text: str, date_order: str | None) -> Readings:
    """Returns 'YYYY-MM-DD HH:MM:SS', followed by '+HHMM' if the text gives an offset from UTC.

    Where the order of day and month is not certain, it returns a reading for each order that gives a real date.
    """
    if _ISO_DATE.fullmatch(text):  # Most dates take this quick way.
        try:
            return datetime.fromisoformat(text).isoformat(" ")
        except ValueError:
            raise ValueError(_NOT_A_DATE) from None

    text = normalised(text)
    serial = _SPREADSHEET_SERIAL.fullmatch(text)
    if serial:
        minutes = minutes_in_fraction_of_a_day(serial["decimals"] or "0")
        return (_SPREADSHEET_DAY_ZERO + timedelta(days=int(serial["days"]), minutes=minutes)).isoformat(" ")

    readings = _readings_by_date_order(text, date_order)
    if not readings:
        raise ValueError(f'is not a date with date_order = "{date_order}".' if date_order else _NOT_A_DATE)
    return readings.get(_CERTAIN, readings)


def parse_period_start(text: str, date_order: str | None) -> Readings:
    """Reads a date, or a month as its first day."""
    first_day = first_day_of_month(text)
    if first_day:
        return f"{first_day} 00:00:00"
    name_and_number = _MONTH_AND_TWO_DIGITS.fullmatch(normalised(text))
    if name_and_number and name_and_number["month"] in _MONTHS_BY_NAME:
        raise ValueError("may end in a year or in a day. Write it like Jan 2026, or translate it under values.")
    return parse_date(text, date_order)


def first_day_of_month(text: str) -> date | None:
    """Returns the first day of a month with a full year, such as 'Jan 2026' or '2026-01', or None for other text."""
    text = normalised(text)
    parts = _MONTH_THEN_YEAR.fullmatch(text) or _YEAR_THEN_MONTH.fullmatch(text)
    if not parts:
        return None
    month = int(parts["month"]) if parts["month"].isdigit() else _MONTHS_BY_NAME.get(parts["month"], 0)
    return date(int(parts["year"]), month, 1) if month in _MONTHS_BY_NAME.values() else None


def _readings_by_date_order(text: str, date_order: str | None) -> dict[str, str]:
    """Returns a text's date, time and offset under each date order with which that date exists."""
    seconds = 0
    offset = ""
    with_time = _DATE_WITH_TIME.fullmatch(text)
    if with_time:
        text = with_time["date"]
        seconds = seconds_since_midnight(with_time["time"])
        offset = _utc_offset(with_time["offset"])

    readings = {}
    for order, day in _days_by_date_order(text, date_order).items():
        moment = _real_moment(day, seconds)
        if moment:
            readings[order] = moment.isoformat(" ") + offset
    return readings


def _real_moment(day: _Day, seconds_into_day: int) -> datetime | None:
    """Returns the moment, or None if there is no such day. A year of two digits is in this century."""
    year = day.year + 2000 if day.year < 100 else day.year
    try:
        moment = datetime(year, day.month, day.day) + timedelta(seconds=seconds_into_day)
    except (ValueError, OverflowError):
        return None
    return moment if moment.date() >= _EARLIEST_DATE else None


def _utc_offset(text: str | None) -> str:
    """Returns an offset such as '-6', 'utc+05:30' or 'z' as +HHMM, or nothing where the text gave none."""
    if not text:
        return ""
    offset = _SIGNED_OFFSET.search(text)
    if not offset:
        return "+0000"
    hours = int(offset["hours"])
    minutes = int(offset["minutes"] or 0)
    if hours > _LARGEST_OFFSET_HOURS or minutes >= 60:
        raise ValueError("has an impossible offset from UTC. Write it like 2026-01-31 13:30-06:00.")
    return f"{offset['sign']}{hours:02}{minutes:02}"


def _days_by_date_order(text: str, date_order: str | None) -> dict[str, _Day]:
    """Returns the day under each order that its parts may be in, or under _CERTAIN where only one order is possible."""
    parts = _date_parts(text)
    if not parts:
        return {}
    first, second, third = (_MONTHS_BY_NAME.get(part) or int(part) for part in parts)
    days = {
        "dmy": _Day(year=third, month=second, day=first),
        "mdy": _Day(year=third, month=first, day=second),
        "ymd": _Day(year=first, month=second, day=third),
    }
    orders = _possible_orders(parts, date_order, has_hyphens="-" in text)
    if len(orders) == 1:
        return {_CERTAIN: days[orders[0]]}
    return {order: days[order] for order in orders}


def _date_parts(text: str) -> list[str]:
    """Returns the three numbers or month names of a date, as they are written, or nothing if the text is not a date."""
    if not re.fullmatch(r"[a-z0-9 ,./-]+", text):
        return []
    parts = [part for part in re.findall(r"\d+|[a-z]+", text) if part not in _FILLER_WORDS]
    # 'mar' is both martes and March, so a first word is a weekday only if a whole date follows it.
    if len(parts) in (2, 4) and parts[0] in WEEKDAY_NAMES:
        del parts[0]
    if len(parts) == 1:
        unseparated = _DATE_WITHOUT_SEPARATORS.fullmatch(parts[0])
        parts = list(unseparated.groups()) if unseparated else []
    if len(parts) == 3 and all(map(_is_date_part, parts)):
        return parts
    return []


def _is_date_part(part: str) -> bool:
    return part in _MONTHS_BY_NAME or (part.isdigit() and len(part) in (1, 2, 4))


def _possible_orders(parts: list[str], date_order: str | None, has_hyphens: bool) -> list[str]:
    """Returns the orders that a date's three parts may be in. A full year or a month's name outranks the setting."""
    first, _, third = parts
    first_is_month_name, second_is_month_name, third_is_month_name = (part in _MONTHS_BY_NAME for part in parts)
    if third_is_month_name or (first_is_month_name and second_is_month_name):
        return []

    starts_with_full_year = first.isdigit() and len(first) == 4
    may_start_with_short_year = len(first) == 2 and len(third) <= 2
    if starts_with_full_year or (may_start_with_short_year and date_order == "ymd"):
        return ["ymd"]
    if len(third) == 1:  # From here on the year is last, and no year has one digit.
        return []
    if first_is_month_name:
        return ["mdy"]
    if second_is_month_name:
        return ["dmy"]
    if date_order == "ymd":
        return []
    if date_order:
        return [date_order]
    if may_start_with_short_year and has_hyphens:  # Unless it is set, a short year is first only in the ISO style.
        return ["dmy", "mdy", "ymd"]
    return ["dmy", "mdy"]
