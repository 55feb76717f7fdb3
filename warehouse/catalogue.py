"""The published tables and their comments, read from where each table is declared.

In SQL, a file's first comment describes its table, and a comment after a column describes that column.
"""

import re
from dataclasses import dataclass
from functools import cache

from .. import sql
from ..sources.tables import TABLES

_COLUMN = re.compile(r"^(?:    |alter table \S+ add column )(\w+) .*? -- (.+)$", re.MULTILINE)
_PROVENANCE = {"file": "The file under inputs/ that gave the row", "line": "Its line there"}


@dataclass(frozen=True)
class Described:
    about: str
    columns: dict[str, str]


def _described(text: str) -> Described:
    return Described(text.splitlines()[0].removeprefix("-- "), dict(_COLUMN.findall(text)))


@cache
def result_tables() -> dict[str, Described]:
    """Those with rows for each plan date and scenario."""
    texts: dict[str, str] = {}
    for migration in sql.migrations():
        for name, text in migration.items():
            if f"results.{name}" in text:
                texts[name] = texts.get(name, "") + text
    return {name: _described(text) for name, text in texts.items()}


@cache
def mart_tables() -> dict[str, Described]:
    return {name: _described(text) for name, text in sql.statements("marts").items()}


@cache
def input_tables() -> dict[str, Described]:
    return {
        name: Described(f"One row is {table.about}.", {**{c.name: c.about for c in table.columns}, **_PROVENANCE})
        for name, table in TABLES.items()
    }


def published_tables() -> dict[str, Described]:
    return result_tables() | mart_tables() | input_tables()
