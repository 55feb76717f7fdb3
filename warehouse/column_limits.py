"""How large a number each published column can hold. A released column never changes its type."""

import re
from functools import cache
from typing import NamedTuple

import polars as pl

from .. import sql
from .store import Connection

LARGEST_INTEGER = 2**31 - 1
_LIMITED_COLUMN = re.compile(r"(?P<name>\w+) (?:integer|decimal\((?P<digits>\d+), ?(?P<places>\d+)\))")
_MONEY_TYPE = "decimal(18, 2)"
_WIDE_MONEY_TYPE = "decimal(38, 2)"
_MONEY_LIMIT = 10**16


class Excess(NamedTuple):
    """The rows of a result table that have a number too large for one of its columns."""

    table_name: str
    column: str
    rows: pl.DataFrame


def excesses(table_name: str, rows: pl.DataFrame) -> list[Excess]:
    """For each column of a result table that cannot hold all its numbers, the rows in which it cannot."""
    limits = {column: limit for column, limit in _limits(table_name).items() if column in rows.columns}
    too_large = rows.select(pl.col(column).cast(pl.Float64).abs() >= limit for column, limit in limits.items())
    return [Excess(table_name, flags.name, rows.filter(flags)) for flags in too_large if flags.any()]


def with_room_for_totals(connection: Connection, mart_scripts: dict[str, str]) -> dict[str, str]:
    """The marts' SQL, with wider money columns if all orders together cost more than the usual ones hold.

    Only placeholder prices such as 999999999999 add up to that much. Their plans are already stored when the marts are
    built, so without the wider columns the totals would overflow, in this run and in every later one.
    """
    query = "select sum(greatest(planned_cost::double, actual_cost::double)) from warehouse.results.order_plans"
    [(total,)] = connection.execute(query).fetchall()
    if total is None or total < _MONEY_LIMIT / 2:  # Half leaves room for the error of floating point.
        return mart_scripts
    return {name: script.replace(_MONEY_TYPE, _WIDE_MONEY_TYPE) for name, script in mart_scripts.items()}


@cache
def _limits(table_name: str) -> dict[str, float]:
    """The least number that does not fit, for each integer or decimal column that the migrations give the table."""
    limits = {}
    for migration in sql.migrations():
        for column in _LIMITED_COLUMN.finditer(migration.get(table_name, "")):
            if column["digits"]:
                limits[column["name"]] = 10.0 ** (int(column["digits"]) - int(column["places"]))
            else:
                limits[column["name"]] = LARGEST_INTEGER + 1.0
    return limits
