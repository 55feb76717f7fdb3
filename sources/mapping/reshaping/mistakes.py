"""Finds the mistakes in a mapping's `unpivot` that show without any file."""

from collections.abc import Iterator

from ....workspace.settings import Source
from ...tables.declaration import Table
from ..column_names import names_of
from .header_patterns import exact_form, literal_parts, matrix_column, placeholders
from .matrix_units import unit_mistakes

_MOST_PARTS_OF_A_PATTERN = 4


def unpivot_mistakes(table: Table, source: Source) -> Iterator[str]:
    """Yields each mistake, in words that follow the name of the section. Unknown columns are found elsewhere."""
    if not source.unpivot:
        return
    cell_column = matrix_column(table)
    if cell_column is None:
        yield f"{table.name} cannot come as a matrix. Tariffs, exchange rates, forecasts and distances can. Use sql."
        return

    mapped_names = [name for name in source.columns if source.headers_of(name)]
    for name in dict.fromkeys((*mapped_names, *source.cells, *source.constants, *names_in_unpivot(source))):
        if name in names_of(table) and names_of(table)[name].column == cell_column:
            yield f"the cells of the matrix give {cell_column}, so no other key of this mapping can. Remove {name}."

    keys_by_form: dict[str, str] = {}
    for key, columns in source.unpivot.items():
        first_key = keys_by_form.setdefault(exact_form(key), key)
        if first_key != key:
            yield f"'{first_key}' and '{key}' are the same header. Keep one."
        yield from _pattern_mistakes(key, list(columns))
        yield from unit_mistakes(table, key, columns)


def names_in_unpivot(source: Source) -> list[str]:
    """Returns our columns that the headers of the matrix stand for."""
    names = [name for key, columns in source.unpivot.items() for name in (*placeholders(key), *columns)]
    return list(dict.fromkeys(names))


def _pattern_mistakes(key: str, listed_names: list[str]) -> Iterator[str]:
    names = [*placeholders(key), *listed_names]
    literals = literal_parts(key)
    if not exact_form(key):
        yield f"'{key}' names no header. Write the header, or a pattern such as \"+{{min_kg}}\"."
    if any("{" in literal or "}" in literal for literal in literals):
        yield f"'{key}' has a brace with no partner. Write a pattern like \"+{{min_kg}}\"."
    if "" in literals[1:-1]:
        yield f"'{key}' has two parts with nothing between them, so it could be read in several ways."
    if len(placeholders(key)) > _MOST_PARTS_OF_A_PATTERN:
        yield f"'{key}' has more than the limit of {_MOST_PARTS_OF_A_PATTERN} parts. List its headers one by one."
    for name in dict.fromkeys(names):
        if names.count(name) > 1:
            yield f"'{key}' gives {name} twice. Keep one."
