"""Finds the unit that a header states, such as the t of 'Weight (t)', and names our columns in that unit."""

import re

from ...workspace.names import hint, keyword, nearest, plain
from ..tables.declaration import Table
from ..values.units import (
    PLAIN_TON,
    SHORT_TONS,
    TONNES,
    UNIT_FAMILIES,
    WEIGHT_UNITS,
    Measure,
    Unit,
    family_of,
    measures_of,
    unit_named,
)
from .column_names import names_of

_WORDS_OF_SEVERAL_PARTS = [word for family in UNIT_FAMILIES for unit in family for word in unit.words if "_" in word]
_UNIT_OF_SEVERAL_PARTS = re.compile(
    rf"(?i)(?<![a-z])({'|'.join(word.replace('_', '[ ._]+') for word in _WORDS_OF_SEVERAL_PARTS)})(?![a-z])"
)
_ALSO_OTHER_WORDS = ("in", "min", "mi", "mt", "nm", "tag", "std")
"""These, like single letters, are units only in brackets or at the end: not in 'Min weight', 'G.W.' or 'T/T'."""
_ALONE_IN_BRACKETS = re.compile(r"[(\[] ?(?:(?:in|en|em) )?([^)\]]+)[)\]]")
_LAST_WORD = re.compile(r"(?:_| in |(?<=\w\w),? (?=[a-z]|\w\w))(?!min$)([^\W\d_]+)\.?$")
_USUAL_SIMILARITY = 0.6
_TON_ADVICE = "A ton may be 1,000 kg or 2,000 lb."


def units_in_header(header: str, family: tuple[Unit, ...]) -> set[Unit]:
    """Returns the units of one family that a header states."""
    marked_words = [*_ALONE_IN_BRACKETS.findall(plain(header)), *_LAST_WORD.findall(header.replace("MIN", "min"))]
    header = re.sub(r"(?i)(werk|arbeits|kalender|work)(?=tage|days)", "", header)
    sure_words = [word for word in _words(header) if len(word) > 1 and word not in _ALSO_OTHER_WORDS]
    return {unit for unit in map(unit_named, (*sure_words, *marked_words)) if unit and unit in family}


def has_plain_ton(header: str, unit: Unit) -> bool:
    """Says whether a header for a weight says 'ton', and not which."""
    return unit in WEIGHT_UNITS and not set(_words(header)).isdisjoint(PLAIN_TON)


def contradiction(header: str, column: str, measure: Measure) -> str | None:
    """Returns how a header's unit contradicts the name that it is mapped to, with the remedy, or None if it fits."""
    if measure.unit is None:
        return None
    stated = units_in_header(header, family_of(measure.unit))
    if measure.unit in stated:
        return None
    if stated:
        return f"""is in another unit. Map it with {names_in(stated, column)[0]} = "{header}" instead."""
    if has_plain_ton(header, measure.unit) and measure.unit not in (TONNES, SHORT_TONS):
        return f"is in tons. {_TON_ADVICE} Map it to {' or '.join(names_in({TONNES, SHORT_TONS}, column))} instead."
    units_in_brackets = [unit_named(word) for word in _ALONE_IN_BRACKETS.findall(header) if len(word) > 1]
    if any(unit and keyword(unit.suffix) != "minutes" for unit in units_in_brackets) and "_per_" not in column:
        return "measures something else. Map another header."
    return None


def names_in(units: set[Unit], column: str) -> list[str]:
    """Returns our names for a column in these units."""
    return [measure.name for measure in measures_of(column) if measure.unit in units]


def names_for(header: str, column: str) -> list[str]:
    """Returns our names for a column that a header may stand for: one if it states its unit, or if there is none."""
    own_unit = measures_of(column)[0].unit
    if own_unit is None:
        return [column]
    stated = units_in_header(header, family_of(own_unit))
    if stated:
        return names_in(stated, column)
    if has_plain_ton(header, own_unit):
        return names_in({TONNES, SHORT_TONS}, column)
    return [measure.name for measure in measures_of(column)]


def column_hint(header: str, table: Table, names: list[str], cutoff: float = _USUAL_SIMILARITY) -> str:
    """Returns advice on which of our names a header may mean, or "". It never suggests a unit that is not stated."""
    similar_name = nearest(header, names, cutoff)
    if similar_name is None:
        return ""
    possible_names = names_for(header, names_of(table)[similar_name].column)
    if len(possible_names) == 1:
        return hint(possible_names[0], possible_names)
    tons = f" {_TON_ADVICE}" if not set(_words(header)).isdisjoint(PLAIN_TON) else ""
    return f"{tons} Give its unit in the name: {', '.join(possible_names[:-1])} or {possible_names[-1]}."


def _words(header: str) -> list[str]:
    """Returns a header's words, also those of grossWeightLbs. A unit such as 'short tons' is one word."""
    header = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header)
    header = _UNIT_OF_SEVERAL_PARTS.sub(lambda unit: keyword(unit[0]), header)
    return re.findall(r"[a-z]+3?", plain(header))
