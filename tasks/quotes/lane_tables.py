"""Fetches the part of a day's network that concerns one order's lane, so that a large rate book costs little."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from ... import sql
from ...models.rating.zones import Zones
from ...warehouse.day_tables import DayTables
from ...warehouse.scenario import scenario_variables
from ...warehouse.store import Connection, fetch_frame, literal
from ...workspace.settings import Settings
from ..jobs.job import RATE_TABLES
from ..jobs.order_lines import OrderLine
from ..jobs.rates import zones_and_places
from ..jobs.result_tables import Tables

Row = Mapping[str, Any]

_TARIFF_MAY_FIT = """
    (origin is null or list_contains(getvariable('quote.origin_names'), origin))
    and (destination is null or list_contains(getvariable('quote.destination_names'), destination))
"""
_IS_ON_THE_LANE = "origin = getvariable('quote.origin') and destination = getvariable('quote.destination')"


@dataclass(frozen=True, kw_only=True)
class LaneTables:
    """What a plan date knows about the lane of an order of one line."""

    plan_date: date
    settings: Settings
    line: OrderLine
    network: Tables
    """Tables of sql/network. `tariffs` and `services` have only the rows that may concern the lane."""
    timetable_rows: list[Row]
    """The rows of sql/quote/lane_timetables.sql."""
    freight_rows: list[Row]
    """The rows of sql/quote/lane_freight.sql whose zones hold the lane's ends for their carrier."""


def fetch_lane_tables(connection: Connection, settings: Settings, plan_date: date, line_query: str) -> LaneTables:
    """The tables for the one order line that `line_query` gives, in the place of the date's own."""
    day_tables = DayTables(connection, plan_date, scenario_variables(connection, settings))
    day_tables.build("open_lines", line_query)
    day_tables.fetch(["lines", "zones", "places"])
    line = day_tables.frames["lines"].row(0, named=True)

    zones = Zones(*zones_and_places(day_tables.frames))
    for end in ("origin", "destination"):
        names = [line[end], *{entry.zone for entry, _ in zones.holding(line[end])}]
        connection.execute(f'set variable "quote.{end}" = {literal(line[end])}')
        connection.execute(f'set variable "quote.{end}_names" = {_sql_list(names)}')

    day_tables.fetch_part("tariffs", _TARIFF_MAY_FIT)
    day_tables.fetch([*RATE_TABLES, "horizon", "holidays", "zone_services", "timetable_lanes"])
    day_tables.fetch_part("services", _IS_ON_THE_LANE)
    return LaneTables(
        plan_date=plan_date,
        settings=settings,
        line=line,
        network=day_tables.frames,
        timetable_rows=_rows_of(connection, "lane_timetables"),
        freight_rows=[row for row in _rows_of(connection, "lane_freight") if _holds_the_lane(row, line, zones)],
    )


def _sql_list(names: Iterable[str]) -> str:
    return f"[{', '.join(map(literal, names))}]"


def _rows_of(connection: Connection, query_name: str) -> list[Row]:
    return list(fetch_frame(connection, sql.statement(f"quote/{query_name}")).iter_rows(named=True))


def _holds_the_lane(freight: Row, line: OrderLine, zones: Zones) -> bool:
    """Whether each end of the tariff is the order's own, or a zone that holds it for this carrier and origin."""
    for end in ("origin", "destination"):
        names = {line[end]}
        for entry, _ in zones.holding(line[end]):
            if entry.carrier in (None, freight["carrier"]) and entry.origin in (None, line["origin"]):
                names.add(entry.zone)
        if freight[end] not in names:
            return False
    return True
