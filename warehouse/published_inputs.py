"""The columns under which an input table is published.

A published column never changes its type. So a number that is read to more than six places is published twice: rounded
under its own name, and as it is planned with under exact_<name>.
"""

from ..sources.tables import TABLES
from ..sources.tables.declaration import USUAL_PLACES, WHOLE_DIGITS, Column

_PROVENANCE = {"file": "The file under inputs/ that gave the row", "line": "Its line there"}


def column_comments(table_name: str) -> dict[str, str]:
    """The comment of each published column, in the table's order."""
    comments = {column.name: column.about for column in TABLES[table_name].columns} | _PROVENANCE
    for column in _finer_columns(table_name):
        comments[column.name] += f". Rounded to {USUAL_PLACES} decimal places"
        comments[f"exact_{column.name}"] = f"{column.name} as it is planned with, to {column.places} decimal places"
    return comments


def select_list(table_name: str) -> str:
    """The SQL that takes the published columns from the clean table."""
    expressions = {name: f'"{name}"' for name in column_comments(table_name)}
    for column in _finer_columns(table_name):
        expressions[column.name] += f"::decimal({WHOLE_DIGITS + USUAL_PLACES}, {USUAL_PLACES})"
        expressions[f"exact_{column.name}"] = f'{table_name}."{column.name}"'
    return ", ".join(f'{expression} as "{name}"' for name, expression in expressions.items())


def _finer_columns(table_name: str) -> list[Column]:
    return [column for column in TABLES[table_name].columns if column.fine_places]
