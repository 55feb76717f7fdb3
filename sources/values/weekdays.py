"""Parses sets of weekdays, in five languages. Digits count from Monday = 1, as in ISO 8601 and at airlines.

In the code a weekday is a number from Monday = 0, as in Python's `date.weekday`.
"""

import re
from collections.abc import Iterable
from functools import cache

from ...workspace.names import keyword, plain
from ..formats.sheet import as_text

DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_SHORTEST_ABBREVIATION = 2


def _with_abbreviations(names: str, longest_abbreviation: int = 9) -> dict[str, int]:
    """Returns the weekday for each name, its plural, and each abbreviation that only one of the names has."""
    full_names = names.split()
    weekdays = {}
    for weekday, name in enumerate(full_names):
        weekdays[name] = weekday
        weekdays[f"{name}s"] = weekday
        for length in range(_SHORTEST_ABBREVIATION, longest_abbreviation + 1):
            if sum(other.startswith(name[:length]) for other in full_names) == 1:
                weekdays[name[:length]] = weekday
    return weekdays


_WEEKDAYS_BY_LANGUAGE = {
    "English": {**_with_abbreviations("monday tuesday wednesday thursday friday saturday sunday"), "weds": 2},
    "Spanish": _with_abbreviations("lunes martes miercoles jueves viernes sabado domingo"),
    "French": _with_abbreviations("lundi mardi mercredi jeudi vendredi samedi dimanche"),
    "German": {
        **_with_abbreviations("montag dienstag mittwoch donnerstag freitag samstag sonntag", longest_abbreviation=3),
        "sonnabend": 5,
    },
    "Portuguese": {
        **_with_abbreviations("segunda terca quarta quinta sexta sabado domingo"),
        **{f"{weekday + 2}a": weekday for weekday in range(5)},  # Monday is 2ª, the second day.
    },
}
LANGUAGES = tuple(_WEEKDAYS_BY_LANGUAGE)
WEEKDAY_NAMES = frozenset(name for weekdays in _WEEKDAYS_BY_LANGUAGE.values() for name in weekdays)


def _weekdays_by_sure_name() -> dict[str, int]:
    """Returns the names that mean one day in all languages. Do is Sunday or Thursday, and Di is Sunday or Tuesday."""
    sure_names = {}
    for name in WEEKDAY_NAMES:
        meanings = {weekdays[name] for weekdays in _WEEKDAYS_BY_LANGUAGE.values() if name in weekdays}
        if len(meanings) == 1:
            sure_names[name] = meanings.pop()
    return sure_names


_WEEKDAYS_BY_SURE_NAME = _weekdays_by_sure_name()
_WEEKDAYS_BY_DIGIT = {str(weekday + 1): weekday for weekday in range(7)}
_ENGLISH_INITIALS = {"m": 0, "w": 2, "f": 4}
"""T and S are left out, because each starts two days."""
_SPANISH_INITIALS = {"l": 0, "m": 1, "x": 2, "j": 3, "v": 4, "s": 5, "d": 6}
_WEEKDAYS_BY_PHRASE = {
    **dict.fromkeys(("daily", "everyday", "all", "diario", "diaria", "todos", "todoslosdias"), range(7)),
    **dict.fromkeys(
        ("taglich", "taeglich", "tgl", "quotidien", "touslesjours", "diariamente", "todososdias"), range(7)
    ),
    **dict.fromkeys(("weekdays", "entresemana", "diashabiles", "wochentags", "joursouvres", "diasuteis"), range(5)),
    **dict.fromkeys(("weekend", "weekends", "findesemana", "finesdesemana", "wochenende", "fimdesemana"), range(5, 7)),
}
_SEVEN_FLAGS = re.compile(r"[01]{7}")
"""One flag for each day, as in 1010100."""
_AIRLINE_PATTERN = re.compile("".join(f"[{digit}._ -]" for digit in _WEEKDAYS_BY_DIGIT))
"""Each day's digit in its own place, and a filler for the others, as in 1.3.5.. or 1-3-5--."""


def parse_weekdays(text: str, section_for_values: str) -> str | dict[str, str]:
    """Returns the days that a text names, such as 'mon wed fri'. Names have a reading in each of their languages."""
    text = plain(as_text(text))
    if keyword(text) in _WEEKDAYS_BY_PHRASE:
        weekdays = set(_WEEKDAYS_BY_PHRASE[keyword(text)])
    elif _SEVEN_FLAGS.fullmatch(text):
        weekdays = {weekday for weekday, flag in enumerate(text) if flag == "1"}
    elif _AIRLINE_PATTERN.fullmatch(text):
        weekdays = {_WEEKDAYS_BY_DIGIT[character] for character in text if character.isdigit()}
    else:
        items = _split_into_items(text)
        readings = _readings_by_language(items)
        if readings:
            return readings
        weekdays = _listed_weekdays(items)
        if weekdays and _has_romance_initial(items):
            return dict.fromkeys(("Spanish", "French"), _as_text(weekdays))
    if not weekdays:
        raise ValueError(
            "is not a list of weekdays. Write it like Mon-Fri, 'Mon, Wed' or 1,3,5 with Monday as 1, "
            f"or translate it under {section_for_values}."
        )
    return _as_text(weekdays)


@cache
def weekday_numbers(parsed_weekdays: str | None) -> frozenset[int]:
    """Returns the days of a value that `parse_weekdays` gave, from Monday = 0. A blank value means every day."""
    names = parsed_weekdays.split() if parsed_weekdays else DAYS
    return frozenset(map(DAYS.index, names))


def _as_text(weekdays: Iterable[int]) -> str:
    return " ".join(DAYS[weekday] for weekday in sorted(weekdays))


def _readings_by_language(items: list[list[str]]) -> dict[str, str]:
    """Returns the days of a list of names, in each language that has all of them."""
    readings = {language: _days_of(items, weekdays) for language, weekdays in _WEEKDAYS_BY_LANGUAGE.items()}
    return {language: _as_text(weekdays) for language, weekdays in readings.items() if weekdays}


def _listed_weekdays(items: list[list[str]]) -> frozenset[int]:
    """Returns the days of a list with digits, initials or several languages, or no days if it has not just one reading.

    M is Monday in English and Tuesday in Spanish, so the list is read in both, and its other letters must decide.
    """
    words = [word for item in items for word in item]
    if words.count("m") > 1:  # In 'L M M J', the second M is miércoles. That is too unsure to read.
        return frozenset()
    english = {**_WEEKDAYS_BY_SURE_NAME, **_WEEKDAYS_BY_DIGIT, **_ENGLISH_INITIALS}
    spanish = {**_WEEKDAYS_BY_SURE_NAME, **_WEEKDAYS_BY_DIGIT, **_SPANISH_INITIALS}
    if _has_romance_initial(items):
        spanish |= _WEEKDAYS_BY_LANGUAGE["Spanish"]
    readings = {_days_of(items, english), _days_of(items, spanish)} - {frozenset()}
    return readings.pop() if len(readings) == 1 else frozenset()


def _has_romance_initial(items: list[list[str]]) -> bool:
    return any(word in ("l", "x", "j", "v") for item in items for word in item)


def _days_of(items: list[list[str]], weekdays_by_word: dict[str, int]) -> frozenset[int]:
    """Returns the days of a list's items, or no days if one of its words is unknown."""
    if any(word not in weekdays_by_word for item in items for word in item):
        return frozenset()
    return frozenset(day for item in items for day in _expand_range([weekdays_by_word[word] for word in item]))


def _split_into_items(text: str) -> list[list[str]]:
    """Returns the items of a list, each as the words that dashes join: 'mon to wed, fri' is [[mon, wed], [fri]]."""
    text = re.sub(r"\b(de|and|y|du|le|et|von|und|e)\b|-?feiras?\b", " ", text)
    text = re.sub(
        r"\s*([-–—]|\b(to|through|thru|al?|hasta|au|bis|ate)\b)\s*", "-", text
    )  # Every range gets a plain dash.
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
