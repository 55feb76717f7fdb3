"""Runs the SQL of sql/day, which gives each job what one date sees in one scenario."""

from collections.abc import Iterable
from datetime import date
from functools import cached_property

import polars as pl

from .. import sql
from ..sources.values.words import parse_mode
from ..workspace.errors import FreightplanError
from ..workspace.names import fold, hint
from ..workspace.settings import Settings
from .store import Connection, fetch_frame, literal


class Names:
    """Matches names in settings and commands with those in the inputs."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    @cached_property
    def _known(self) -> dict[tuple[str, str], str]:
        query = """
            select 'location', name, min(location) from clean.locations where name is not null
            group by name having count(*) = 1
            union all select kind, name, name from staging.names
        """
        rows = self._connection.execute(query).fetchall()
        return {(kind, fold(alias)): name for kind, alias, name in sorted(rows, key=lambda row: row[1] == row[2])}

    def find(self, kind: str, name: str, context: str = "", error: type[FreightplanError] = FreightplanError) -> str:
        found = self._known.get((kind, fold(parse_mode(name) if kind == "mode" else name)))
        if found is None:
            others = [known for (k, _), known in self._known.items() if k == kind]
            raise error(f"{context}The inputs have no {kind} called '{name}'.{hint(name, others)}")
        return found


def scenario_variables(connection: Connection, settings: Settings) -> dict[str, str]:
    """The settings that the SQL reads, as SQL. A name that matches nothing would close nothing, so it is an error."""
    names, scale = Names(connection), settings.scale
    variables = {
        name: str(value) if isinstance(value, int | float) else literal(value)
        for name, value in settings.single_values().items()
    }
    for kind in ("location", "crossing", "carrier", "mode"):
        closed = (names.find(kind, name, f"close.{kind}s: ") for name in getattr(settings.close, f"{kind}s"))
        variables[f"close.{kind}s"] = f"[{', '.join(map(literal, closed))}]::varchar[]"
    factors = {"rates": scale.rates, "transit_times": scale.transit_times, "hiring_costs": scale.hiring_costs}
    for what in ("rates", "transit_times"):
        for kind in ("carrier", "mode"):
            for name, factor in getattr(scale, f"{what}_by_{kind}").items():
                factors[f"{what}/{kind}/{names.find(kind, name, f'scale.{what}_by_{kind}: ')}"] = factor
    entries = (f"{literal(key)}: {literal(f'{factor:f}')}::decimal(10, 6)" for key, factor in factors.items())
    return variables | {"scale": f"map {{{', '.join(entries)}}}"}


class DayTables:
    """Each table that is asked for becomes a temporary one, which those after it may read."""

    def __init__(self, connection: Connection, plan_date: date, variables: dict[str, str]) -> None:
        self.connection, self.frames = connection, dict[str, pl.DataFrame]()
        settings = {**variables, "plan_date": f"date {literal(plan_date)}"}
        connection.execute(";".join(f'set variable "{name}" = {value}' for name, value in settings.items()))
        connection.execute(sql.statement("network/macros"))

    def inputs_with_rows(self) -> set[str]:
        query = "select table_name from staging.load_summary where rows_read > rows_rejected"
        return {name for (name,) in self.connection.execute(query).fetchall()}

    def build(self, name: str, query: str | None = None) -> None:
        self.connection.execute(f"create or replace temp table {name} as {query or sql.day_query(name)}")

    def fetch(self, names: Iterable[str]) -> None:
        for name in names:
            if name not in self.frames:
                self.build(name)
                self.frames[name] = fetch_frame(self.connection, f"from temp.{name}")
