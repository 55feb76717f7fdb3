"""The names by which a table's columns are known, in a mapping and in a file's headers."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from ...workspace.names import keyword, plain
from ..tables.declaration import Table
from ..values.units import Measure, measures_of
from .synonyms import METRIC_WITHOUT_A_UNIT, SYNONYMS

_SPANISH_FILLER_WORD = re.compile(r"(?<![a-z])(de|del|la|el|en)(?![a-z])")
_CACHED_HEADERS = 4096
"""Daily files repeat their headers. The cache has a limit because the search for headers also tries rows of data."""


class ColumnMeasure(NamedTuple):
    """What a name stands for: one of our columns, in one of the units in which it may come."""

    column: str
    measure: Measure


@cache
def names_of(table: Table) -> dict[str, ColumnMeasure]:
    """Returns what each of our own names stands for. weight_kg and weight_lb both stand for the column weight_kg."""
    names = {}
    for column in table.columns:
        for measure in measures_of(column.name):
            names[measure.name] = ColumnMeasure(column.name, measure)
    return names


@lru_cache(maxsize=_CACHED_HEADERS)
def header_key(header: str) -> str:
    """Returns the form in which headers are compared, so that 'Fecha de Salida' and 'fecha_salida' are the same."""
    return keyword(_SPANISH_FILLER_WORD.sub("", plain(header)))


@cache
def own_names_by_key(table: Table) -> dict[str, ColumnMeasure]:
    """Returns what a header stands for if it is one of our own names, by its `header_key`."""
    return {header_key(name): meaning for name, meaning in _first_release_names(table).items()}


@cache
def synonyms_by_key(table: Table) -> dict[str, ColumnMeasure]:
    """Returns what a header stands for if it is another usual name for one of our columns, by its `header_key`."""
    synonyms = {}
    for meaning in _first_release_names(table).values():
        in_this_table_only = _listed_synonyms(f"{table.name}.{meaning.column}")
        for synonym in (*_synonyms_of(meaning.column, meaning.measure), *in_this_table_only):
            synonyms[header_key(synonym)] = meaning
    return synonyms


def _first_release_names(table: Table) -> dict[str, ColumnMeasure]:
    """Returns our names but for those in a later unit, such as weight_t, which `later_headers` matches."""
    names = names_of(table).items()
    return {
        name: meaning for name, meaning in names if not meaning.measure.unit or meaning.measure.unit.first_release_words
    }


def _synonyms_of(column: str, measure: Measure) -> list[str]:
    """Returns the usual headers for a column in one measure. A unit may come before or after the rest of the header."""
    if measure.unit is None:
        return _listed_synonyms(column)

    if not measure.name.endswith(measure.unit.suffix):  # The unit is inside the name, as in kg_per_trip.
        headers = [measure.name.replace(measure.unit.suffix, word) for word in measure.unit.first_release_words]
        return headers + (_listed_synonyms(column) if measure.factor == 1 else [])

    name_without_unit, _, _ = column.rpartition("_")
    synonyms = _listed_synonyms(column) or _listed_synonyms(name_without_unit)
    headers = []
    if measure.factor == 1:
        headers += [synonym for synonym in synonyms if synonym in METRIC_WITHOUT_A_UNIT]
    for name in (name_without_unit, *synonyms):
        for unit_word in measure.unit.first_release_words:
            headers += [f"{name} {unit_word}", f"{unit_word} {name}"]
    return headers


def _listed_synonyms(name: str) -> list[str]:
    return SYNONYMS[name].split(", ") if name in SYNONYMS else []
