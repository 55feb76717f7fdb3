"""Runs the SQL of sql/network and sql/jobs, which gives each job what one plan date sees in one scenario."""

from collections.abc import Iterable, Mapping
from datetime import date

import polars as pl

from .. import sql
from ..workspace.errors import FreightplanError
from .store import Connection, fetch_frame, literal

_PLANNED_YEARS = range(2, 9990)
"""A plan looks some days back and some years ahead, and Python's dates run from the year 1 to 9999."""


class DayTables:
    """Builds the tables of one plan date. Each becomes a temporary table, so that later ones can read it."""

    def __init__(self, connection: Connection, plan_date: date, variables: Mapping[str, str]) -> None:
        """`variables` are the scenario's, from `scenario_variables`."""
        if plan_date.year not in _PLANNED_YEARS:
            raise FreightplanError(f"{plan_date} is too near the end of the calendar to plan. Correct the year.")
        self.connection = connection
        self.plan_date = plan_date
        self.frames: dict[str, pl.DataFrame] = {}
        variables = {**variables, "plan_date": f"date {literal(plan_date)}"}
        names_in_use = sorted(variables.keys() & sql.variables_read())  # Setting all would slow a backfill.
        connection.execute(";".join(f'set variable "{name}" = {variables[name]}' for name in names_in_use))
        connection.execute(sql.statement("network/macros"))

    def build(self, name: str, query: str | None = None) -> None:
        """Makes a temporary table, from its own file of SQL or from a query that stands in for that."""
        self.connection.execute(f"create or replace temp table {name} as {query or sql.day_query(name)}")

    def fetch_part(self, name: str, condition: str) -> None:
        """Like `fetch`, but the table has only the rows that meet a condition in SQL."""
        self.build(name, f"from ({sql.day_query(name)}\n) where {condition}")
        self.frames[name] = fetch_frame(self.connection, f"from temp.{name}")

    def fetch(self, names: Iterable[str]) -> None:
        """Builds each of these tables that `frames` lacks, in order, and puts its rows there."""
        for name in names:
            if name not in self.frames:
                self.build(name)
                self.frames[name] = fetch_frame(self.connection, f"from temp.{name}")
