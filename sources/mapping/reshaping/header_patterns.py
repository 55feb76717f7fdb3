"""Matches a matrix's headers with the keys of `unpivot`, which are exact headers or patterns such as "+{min_kg}"."""

import re
from functools import lru_cache

from ....workspace.names import plain
from ....workspace.settings import Source
from ...tables.declaration import NUMERIC, Table
from ..column_names import names_of

_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_LONGEST_HEADER_FOR_A_PATTERN = 120
"""A longer cell is a remark. Trying a pattern of several parts on it would be slow."""

_PLAIN_SIGNS = str.maketrans("’‘′´`”“″–—−", "'''''\"\"\"---")
_IGNORED_IN_A_HEADER = re.compile(r"[\s_'\"\u200b\ufeff]+")
_ANY_TEXT = "(.+?)"
_TEXT_THAT_STARTS_AS_A_NUMBER = r"(\W*?\d.*?)"
_TEXT_WITH_A_DIGIT = r"(\D*\d.*?)"
_CACHED_KEYS = 4096


@lru_cache(maxsize=_CACHED_KEYS)
def exact_form(header: str) -> str:
    """Returns the form in which exact headers are compared. Signs count, as +45 and -45 are different weights."""
    return _IGNORED_IN_A_HEADER.sub("", plain(header.translate(_PLAIN_SIGNS)))


def placeholders(key: str) -> list[str]:
    """Returns our columns that a key takes from the header. An exact header takes none."""
    return [name.strip() for name in _PLACEHOLDER.findall(key)]


def literal_parts(key: str) -> list[str]:
    """Returns the text before, between and after a key's placeholders."""
    return _PLACEHOLDER.split(key)[::2]


def matrix_column(table: Table) -> str | None:
    """Returns the column that the cells of a matrix give, or None if the table cannot come as a matrix."""
    if table.name == "forecasts":
        return "pallets"
    if table.name == "distances":
        return "km"
    return "rate" if "rate" in table.by_name else None


class MatrixKeys:
    """The keys of one mapping's `unpivot`."""

    def __init__(self, table: Table, source: Source) -> None:
        keys = source.unpivot
        self._exact_keys = {exact_form(key): key for key in keys if not placeholders(key)}
        patterns = sorted(filter(placeholders, keys), key=lambda key: -len("".join(literal_parts(key))))
        self._patterns = {key: _compiled(key, table, source) for key in patterns}

    def exact_key(self, header: str) -> str | None:
        return self._exact_keys.get(exact_form(header))

    def pattern_key(self, header: str) -> tuple[str, dict[str, str]] | None:
        """Returns the pattern that fits a header, and each column's part. The one with most text of its own wins."""
        if len(header) > _LONGEST_HEADER_FOR_A_PATTERN:
            return None
        header = " ".join(header.split())
        for key, pattern in self._patterns.items():
            match = pattern.fullmatch(header.translate(_PLAIN_SIGNS))
            if match:
                names = enumerate(placeholders(key), 1)
                return key, {name: header[slice(*match.span(group))].strip() for group, name in names}
        return None


def _compiled(key: str, table: Table, source: Source) -> re.Pattern[str]:
    """Returns a pattern's regular expression. Case and spacing are free, but a space between two parts is needed."""
    literals = literal_parts(key.strip().translate(_PLAIN_SIGNS))
    expression = _literal_expression(literals[0])
    for name, literal in zip(placeholders(key), literals[1:], strict=True):
        expression += _part_expression(name, table, source) + _literal_expression(literal)
    return re.compile(expression, re.IGNORECASE)


def _literal_expression(literal: str) -> str:
    if not literal.strip():
        return " " if literal else ""
    characters = " ?".join(map(re.escape, "".join(literal.split())))
    # "Zone {destination}" fits Zone2, but must not take the s of Zones for a place.
    word_start = r"(?<![^\W\d])" if literal[0].isspace() and literal.strip()[0].isalpha() else ""
    word_end = r"(?![^\W\d])" if literal[-1].isspace() and literal.strip()[-1].isalpha() else ""
    return f" ?{word_start}{characters}{word_end} ?"


def _part_expression(name: str, table: Table, source: Source) -> str:
    """Returns the expression for one part. A number starts with a digit and a date has one, unless `values` lists it.

    So "{max_pallets} Pal." skips 'Maut Pal.', and "{period_start}" skips 'Total'.
    """
    column = table.by_name[names_of(table)[name].column]
    is_translated = not {name, column.name}.isdisjoint(source.values)
    if is_translated:
        return _ANY_TEXT
    if column.kind == "date":
        return _TEXT_WITH_A_DIGIT
    return _TEXT_THAT_STARTS_AS_A_NUMBER if column.kind in NUMERIC else _ANY_TEXT
