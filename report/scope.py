"""Chooses which published runs a report or an export shows."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from .. import sql
from ..warehouse.store import Connection, connect, literal
from ..workspace.config import BASE
from ..workspace.errors import FreightplanError
from ..workspace.names import hint

_STAND_INS = {"plan_caveats": "report/helpers/no_caveats", "charges": "report/helpers/no_charges"}
"""What makes an empty table in the place of each that an earlier release did not publish."""


@dataclass(frozen=True)
class Scope:
    """A scope is one scenario, on some or all of its plan dates."""

    scenario: str | None = None
    """None stands for the scenario of the last run."""
    dates: Sequence[date] | None = None
    """None stands for all dates."""


@contextmanager
def connect_to_scope(plans: Path, scope: Scope) -> Iterator[Connection]:
    """Opens the published tables for reading, with two additions that queries use to keep within the scope.

    The variable `scenario` names its scenario, and the temporary table `shown_runs` has its rows of `runs`.
    """
    with connect(":memory:") as connection:
        connection.execute(f"attach {literal(plans)} as published (read_only); use published")
        scenario = scope.scenario or _last_scenario(connection)
        connection.execute(f"set variable scenario = {literal(scenario)}")
        connection.execute(f"""
            create temp table shown_runs as
            select * from runs where scenario = getvariable('scenario') and {_date_condition(scope)}
        """)
        for table, stand_in in _STAND_INS.items():
            if not connection.execute(f"from duckdb_tables() where table_name = {literal(table)}").fetchall():
                connection.execute(sql.statement(stand_in))
        yield connection


def require_runs(plans: Path, scope: Scope) -> None:
    """Raises an error if no published run is in the scope, so that a mistyped option does not give an empty report."""
    with connect_to_scope(plans, scope) as connection:
        if connection.execute("from shown_runs").fetchall():
            return
        published_scenarios = [name for (name,) in connection.execute("select distinct scenario from runs").fetchall()]

    suggestion = ""
    if scope.scenario and scope.scenario not in published_scenarios:
        suggestion = hint(scope.scenario, published_scenarios)
    scenario = scope.scenario or "the last scenario"
    on_date = f" on {scope.dates[0]}" if scope.dates else ""
    raise FreightplanError(f"No run of {scenario}{on_date} is published.{suggestion or ' Plan it first.'}")


def _last_scenario(connection: Connection) -> str:
    """Returns the scenario of the run that finished last, or base if there is no run."""
    [(scenario,)] = connection.execute("select arg_max(scenario, finished_at) from runs").fetchall()
    return scenario or BASE


def _date_condition(scope: Scope) -> str:
    """Returns the SQL condition that holds for the scope's plan dates."""
    if scope.dates is None:
        return "true"
    dates = ", ".join(literal(day) for day in scope.dates)
    return f"plan_date in [{dates}]::date[]"
