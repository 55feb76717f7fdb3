"""Sets of weekdays. Digits count from Monday = 1, as ISO 8601 and airline timetables do."""

import re
from functools import cache

from ...workspace.names import keyword, plain
from ..formats.sheet import as_text

DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_ENGLISH = "monday tuesday wednesday thursday friday saturday sunday".split()  # noqa: SIM905
_SPANISH = "lunes martes miercoles jueves viernes sabado domingo".split()  # noqa: SIM905
DAY_NAMES = {
    spelling: day
    for names in (_ENGLISH, _SPANISH)
    for day, name in enumerate(names)
    for spelling in (f"{name}s", *(name[:length] for length in range(2, len(name) + 1)))
} | {"weds": 2}
_LETTERS = ({"m": 0, "w": 2, "f": 4}, dict(zip("lmxjvsd", range(7), strict=True)))
_PHRASES = {
    **dict.fromkeys(("daily", "everyday", "all", "diario", "diaria", "todos", "todoslosdias"), range(7)),
    **dict.fromkeys(("weekdays", "entresemana", "diashabiles"), range(5)),
    **dict.fromkeys(("weekend", "weekends", "findesemana", "finesdesemana"), range(5, 7)),
}
_UNCLEAR = "is not a list of weekdays. Write it like Mon-Fri, 'Mon, Wed' or 1,3,5 with Monday as 1."


def parse_weekdays(text: str) -> str:
    text = plain(as_text(text))
    if keyword(text) in _PHRASES:
        days = set(_PHRASES[keyword(text)])
    elif re.fullmatch(r"[01]{7}", text):
        days = {day for day, runs in enumerate(text) if runs == "1"}
    elif re.fullmatch("".join(f"[{day}._ -]" for day in range(1, 8)), text):
        days = {int(day) - 1 for day in text if day.isdigit()}
    else:
        days = _listed(text)
    if not days:
        raise ValueError(_UNCLEAR)
    return " ".join(DAYS[day] for day in sorted(days))


@cache
def weekday_numbers(parsed: str | None) -> frozenset[int]:
    """The days of a parsed value, from Monday = 0. Blank is every day."""
    return frozenset(map(DAYS.index, parsed.split() if parsed else DAYS))


def _listed(text: str) -> set[int]:
    text = re.sub(r"\b(de|and|y)\b", " ", text)
    text = re.sub(r"\s*([-–—]|\b(to|through|thru|al?|hasta)\b)\s*", "-", text)
    text = re.sub(r"(?<=[a-z])\.(?=-)", "", text)
    items = [item.split("-") for item in re.split(r"[\s,;./|+&]+", re.sub(r"(?<=\d)(?=\d)", " ", text)) if item]
    readings = set()
    for letters in _LETTERS:  # M is Monday in English and Tuesday in Spanish.
        known = {**DAY_NAMES, **letters, **{str(day + 1): day for day in range(7)}}
        words = [word for item in items for word in item]
        if all(word in known for word in words) and words.count("m") < 2:
            readings.add(frozenset(day for item in items for day in _span([known[word] for word in item])))
    return set(readings.pop()) if len(readings) == 1 else set()


def _span(days: list[int]) -> list[int]:
    """Two days are a range, which may pass Sunday. More, as in Mon-Wed-Fri, are a list."""
    return [(days[0] + step) % 7 for step in range((days[1] - days[0]) % 7 + 1)] if len(days) == 2 else days
