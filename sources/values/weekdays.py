"""Parses sets of weekdays, in English or Spanish. Digits count from Monday = 1, as in ISO 8601 and at airlines.

In the code a weekday is a number from Monday = 0, as in Python's `date.weekday`.
"""

import re
from functools import cache

from ...workspace.names import keyword, plain
from ..formats.sheet import as_text

DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_ENGLISH_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_SPANISH_NAMES = ("lunes", "martes", "miercoles", "jueves", "viernes", "sabado", "domingo")


def _weekdays_by_name() -> dict[str, int]:
    """Returns the weekday for each name, its plural, and each of its abbreviations of two letters or more."""
    weekdays = {"weds": DAYS.index("wed")}
    for names in (_ENGLISH_NAMES, _SPANISH_NAMES):
        for weekday, name in enumerate(names):
            weekdays[f"{name}s"] = weekday
            for length in range(2, len(name) + 1):
                weekdays[name[:length]] = weekday
    return weekdays


WEEKDAYS_BY_NAME = _weekdays_by_name()
_WEEKDAYS_BY_DIGIT = {str(weekday + 1): weekday for weekday in range(7)}
_ENGLISH_INITIALS = {"m": 0, "w": 2, "f": 4}
"""T and S are left out, because each starts two days."""
_SPANISH_INITIALS = {"l": 0, "m": 1, "x": 2, "j": 3, "v": 4, "s": 5, "d": 6}
_WEEKDAYS_BY_PHRASE = {
    **dict.fromkeys(("daily", "everyday", "all", "diario", "diaria", "todos", "todoslosdias"), range(7)),
    **dict.fromkeys(("weekdays", "entresemana", "diashabiles"), range(5)),
    **dict.fromkeys(("weekend", "weekends", "findesemana", "finesdesemana"), range(5, 7)),
}
_SEVEN_FLAGS = re.compile(r"[01]{7}")
"""One flag for each day, as in 1010100."""
_AIRLINE_PATTERN = re.compile("".join(f"[{digit}._ -]" for digit in _WEEKDAYS_BY_DIGIT))
"""Each day's digit in its own place, and a filler for the others, as in 1.3.5.. or 1-3-5--."""


def parse_weekdays(text: str) -> str:
    """Returns the days that a text names, in the order of the week, such as 'mon wed fri'."""
    text = plain(as_text(text))
    if keyword(text) in _WEEKDAYS_BY_PHRASE:
        weekdays = set(_WEEKDAYS_BY_PHRASE[keyword(text)])
    elif _SEVEN_FLAGS.fullmatch(text):
        weekdays = {weekday for weekday, flag in enumerate(text) if flag == "1"}
    elif _AIRLINE_PATTERN.fullmatch(text):
        weekdays = {_WEEKDAYS_BY_DIGIT[character] for character in text if character.isdigit()}
    else:
        weekdays = _listed_weekdays(text)
    if not weekdays:
        raise ValueError("is not a list of weekdays. Write it like Mon-Fri, 'Mon, Wed' or 1,3,5 with Monday as 1.")
    return " ".join(DAYS[weekday] for weekday in sorted(weekdays))


@cache
def weekday_numbers(parsed_weekdays: str | None) -> frozenset[int]:
    """Returns the days of a value that `parse_weekdays` gave, from Monday = 0. A blank value means every day."""
    names = parsed_weekdays.split() if parsed_weekdays else DAYS
    return frozenset(map(DAYS.index, names))


def _listed_weekdays(text: str) -> frozenset[int]:
    """Returns the days of a list of days and ranges, or no days if the list is not understood or has two readings.

    M is Monday in English and Tuesday in Spanish, so the list is read in both, and its other letters must decide.
    """
    items = _split_into_items(text)
    words = [word for item in items for word in item]
    if words.count("m") > 1:  # In 'L M M J', the second M is miércoles. That is too unsure to read.
        return frozenset()

    readings = set()
    for initials in (_ENGLISH_INITIALS, _SPANISH_INITIALS):
        weekdays_by_word = {**WEEKDAYS_BY_NAME, **initials, **_WEEKDAYS_BY_DIGIT}
        if all(word in weekdays_by_word for word in words):
            weekdays = []
            for item in items:
                weekdays += _expand_range([weekdays_by_word[word] for word in item])
            readings.add(frozenset(weekdays))
    return readings.pop() if len(readings) == 1 else frozenset()


def _split_into_items(text: str) -> list[list[str]]:
    """Returns the items of a list, each as the words that dashes join: 'mon to wed, fri' is [[mon, wed], [fri]]."""
    text = re.sub(r"\b(de|and|y)\b", " ", text)
    text = re.sub(r"\s*([-–—]|\b(to|through|thru|al?|hasta)\b)\s*", "-", text)  # Every range gets a plain dash.
    text = re.sub(r"(?<=[a-z])\.(?=-)", "", text)  # The point in 'lun.-vie.' does not end an item.
    text = re.sub(r"(?<=\d)(?=\d)", " ", text)  # 135 is three days.
    return [item.split("-") for item in re.split(r"[\s,;./|+&]+", text) if item]


def _expand_range(weekdays: list[int]) -> list[int]:
    """Returns an item's days. Two are a range, which may pass Sunday. More, as in Mon-Wed-Fri, are a list."""
    if len(weekdays) != 2:
        return weekdays
    first, last = weekdays
    day_count = (last - first) % 7 + 1
    return [(first + step) % 7 for step in range(day_count)]
