"""Which runs a report or an export shows."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from ..warehouse.store import Connection, connect, literal
from ..workspace.errors import FreightplanError
from ..workspace.names import hint


@dataclass(frozen=True)
class Scope:
    scenario: str | None = None
    """By default that of the last run."""
    dates: Sequence[date] | None = None
    """By default all."""


@contextmanager
def opened(plans: Path, scope: Scope) -> Iterator[Connection]:
    """With the variable `scenario`, the table `shown_runs`, and `last_of(table)` for the last of them that has rows."""
    with connect(":memory:") as connection:
        connection.execute(f"attach {literal(plans)} as published (read_only); use published")
        known = [
            name for (name,) in connection.execute("select scenario from runs order by finished_at desc").fetchall()
        ]
        scenario = scope.scenario or next(iter(known), "base")
        connection.execute(f"set variable scenario = {literal(scenario)}")
        among = "true" if scope.dates is None else f"plan_date in [{', '.join(map(literal, scope.dates))}]::date[]"
        connection.execute(f"""
            create temp table shown_runs as from runs where scenario = getvariable('scenario') and {among};
            create temp macro last_of(name) as table
                from query_table(name) where run_id = (
                    select arg_max(run_id, plan_date) from query_table(name) semi join shown_runs using (run_id)
                )
        """)
        yield connection


def require_runs(plans: Path, scope: Scope) -> None:
    with opened(plans, scope) as connection:
        if not connection.execute("from shown_runs").fetchall():
            known = [name for (name,) in connection.execute("select distinct scenario from runs").fetchall()]
            when = f" on {scope.dates[0]}" if scope.dates else ""
            advice = hint(scope.scenario, known) if scope.scenario and scope.scenario not in known else ""
            raise FreightplanError(
                f"No run of {scope.scenario or 'the last scenario'}{when} is published.{advice or ' Plan it first.'}"
            )
