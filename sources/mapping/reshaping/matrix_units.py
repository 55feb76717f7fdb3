"""Holds a matrix to the units that its headers state, so that pounds are never read as kg, nor miles as km."""

import re
from collections.abc import Iterator, Mapping

from ...tables.declaration import Table
from ...values.units import Unit, family_of, measures_of, unit_named
from ..column_names import names_of
from ..header_units import names_in, units_in_header
from .header_patterns import literal_parts, placeholders

_REST_OF_A_RANGE = r"\s*(?:[-–]|to|bis|a|à)\s*(?:\{[^{}]*\}|\d[\d.,]*)"
_WORD_AFTER_A_NUMBER = re.compile(rf"(?:{_REST_OF_A_RANGE})?\s*[(\[]?([^\W\d_]+3?)")
"""In '100-500 lb', the unit is that of both numbers."""
_ANY_PLACE = "place"
"""Stands for a place's name in a header, because Miles City states no unit."""


def unit_mistakes(table: Table, key: str, listed: Mapping[str, str]) -> Iterator[str]:
    """Yields a mistake where a key of `unpivot` gives a number to a column in another unit than the one after it."""
    texts_after = {name: key.partition(f"{{{name}}}")[2] for name in placeholders(key)}
    for name, value in listed.items():
        same_number = re.search(rf"(?<![\d.,]){re.escape(value)}(?![\d.,])", key)
        if value and same_number:
            texts_after[name] = key[same_number.end() :]

    for name, text in texts_after.items():
        word = _WORD_AFTER_A_NUMBER.match(text)
        stated = unit_named(word[1]) if word else None
        if stated is None or name not in names_of(table):
            continue
        column, measure = names_of(table)[name]
        if measure.unit and measure.unit != stated and stated in family_of(measure.unit):
            yield f"'{key}' is in another unit than {name}. Write {names_in({stated}, column)[0]} instead."


def name_of_cells(cell_column: str, key: str, listed: Mapping[str, str], corner: str) -> str:
    """Returns our name for the cells under a key, such as miles for km.

    The unit is that of the key's own text, or else that of the `corner`, which is the header over the rows' labels.
    """
    own_text = _ANY_PLACE.join(literal_parts(key))
    for value in filter(None, listed.values()):
        own_text = own_text.replace(value, _ANY_PLACE)
    stated = stated_units(own_text, cell_column) or stated_units(corner, cell_column)
    return names_in(stated, cell_column)[0] if len(stated) == 1 else cell_column


def stated_units(header: str, column: str) -> set[Unit]:
    """Returns the units that a header states, of those in which the column may come."""
    own_unit = measures_of(column)[0].unit
    return units_in_header(header, family_of(own_unit)) if own_unit else set()
