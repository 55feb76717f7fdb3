"""The columns under which an input table is published.

A published column never changes its type. So a number that is read to more places than it was first published with is
published twice: rounded under its own name, and as it is planned with under exact_<name>.
"""

from ..sources.tables import TABLES
from ..sources.tables.declaration import USUAL_PLACES, WHOLE_DIGITS, Column

_PROVENANCE = {"file": "The file under inputs/ that gave the row", "line": "Its line there"}
_PUBLISHED_WEIGHT_PLACES = 10


def column_comments(table_name: str) -> dict[str, str]:
    """The comment of each published column, in the table's order."""
    comments = {column.name: column.about for column in TABLES[table_name].columns} | _PROVENANCE
    for column in _finer_columns(table_name):
        comments[column.name] += f". Rounded to {_published_places(column)} decimal places"
        comments[f"exact_{column.name}"] = f"{column.name} as it is planned with, to {column.places} decimal places"
    return comments


def select_list(table_name: str) -> str:
    """The SQL that takes the published columns from the clean table."""
    expressions = {name: f'"{name}"' for name in column_comments(table_name)}
    for column in _finer_columns(table_name):
        places = _published_places(column)
        expressions[column.name] += f"::decimal({WHOLE_DIGITS + places}, {places})"
        expressions[f"exact_{column.name}"] = f'{table_name}."{column.name}"'
    return ", ".join(f'{expression} as "{name}"' for name, expression in expressions.items())


def _finer_columns(table_name: str) -> list[Column]:
    return [column for column in TABLES[table_name].columns if column.places > _published_places(column)]


def _published_places(column: Column) -> int:
    """The decimal places of a column's published type. Only the first release's columns have fewer than are read."""
    if column.is_later:
        return column.places
    return _PUBLISHED_WEIGHT_PLACES if column.name.endswith("_kg") else USUAL_PLACES
