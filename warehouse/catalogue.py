"""The published tables and their comments, read from where each table is declared.

In SQL, a file's first comment describes its table, and a comment after a column describes that column.
"""

import re
from dataclasses import dataclass
from functools import cache

from .. import sql
from ..sources.tables import TABLES
from .published_inputs import column_comments

_COMMENTED_COLUMN = re.compile(r"^(?:    |alter table \S+ add column )(\w+) .*? -- (.+)$", re.MULTILINE)


@dataclass(frozen=True)
class TableComments:
    about: str
    """Says what one row is."""
    columns: dict[str, str]
    """The comment of each column, in the table's order."""


@cache
def result_tables() -> dict[str, TableComments]:
    """The tables that have rows for each plan date and scenario.

    Each is created by one migration, and later ones may add columns in a file of the same name.
    """
    scripts: dict[str, str] = {}
    for migration in sql.migrations():
        for name, script in migration.items():
            if f"results.{name}" in script:
                scripts[name] = scripts.get(name, "") + script
    return {name: _comments_in(script) for name, script in scripts.items()}


@cache
def mart_tables() -> dict[str, TableComments]:
    """The tables that every run builds again from the results and the inputs."""
    return {name: _comments_in(script) for name, script in sql.statements("marts").items()}


@cache
def input_tables() -> dict[str, TableComments]:
    """The cleaned inputs, with the file and line of each row."""
    tables = {}
    for name, table in TABLES.items():
        tables[name] = TableComments(f"One row is {table.about}.", column_comments(name))
    return tables


def published_tables() -> dict[str, TableComments]:
    return result_tables() | mart_tables() | input_tables()


def _comments_in(script: str) -> TableComments:
    first_line = script.splitlines()[0]
    return TableComments(first_line.removeprefix("-- "), dict(_COMMENTED_COLUMN.findall(script)))
