"""Reads a workspace's inputs into typed frames that are ready for validation."""

from pathlib import Path

import polars as pl

from ..workspace.errors import FreightplanError
from ..workspace.names import keyword
from ..workspace.settings import Settings
from .bands import band_gaps
from .declaration import WHOLE_ROW, fault_of
from .feeds.cbp import NO_READING
from .findings import Findings
from .gather import Gathered
from .headers import check_mapping
from .keys import with_key_applied
from .moments import with_instants, with_transit_times, zone_of
from .spelling import Spelling
from .tables import TABLES
from .typed import typed_table, with_fault


def read_inputs(files: dict[str, Path], settings: Settings) -> tuple[dict[str, pl.DataFrame], Findings]:
    """Every table, empty where nothing feeds it. A file that cannot be read is a finding, and the rest is read."""
    mistakes = [
        m for name, sources in settings.sources.items() for s in sources for m in check_mapping(name, s, TABLES)
    ]
    if mistakes:
        raise FreightplanError(*mistakes)
    findings, spelling, frames = Findings(), Spelling(), {}
    gathered = Gathered(files, settings, findings)
    for name, table in TABLES.items():
        frame = spelling.unify(table, typed_table(table, gathered.parts.pop(name, []), settings.currency, findings))
        if name == "locations":
            frame = spelling.add_places(frame, gathered.places)
        frame = _completed(name, frame, frames, settings.timezone)
        for rule in table.rules:
            frame = with_fault(frame, rule.column, pl.when(rule.broken).then(pl.lit(rule.reason)))
        frames[name] = with_key_applied(table, frame, findings)
    findings.notes += band_gaps(frames["tariffs"])
    return frames, findings


def _completed(name: str, frame: pl.DataFrame, earlier: dict[str, pl.DataFrame], timezone: str) -> pl.DataFrame:
    """What a row means only together with another table."""
    if name == "timetables":
        return with_transit_times(frame, earlier["locations"], timezone)
    if name == "orders":
        origin = pl.col("origin")
        if frame["ready_at"].is_not_null().any():
            origin = origin.fill_null(origin.drop_nulls().first().over("order_id"))
        return with_instants(frame, "ready_at", zone_of(origin, earlier["locations"], "location", timezone))
    if name == "border_waits":
        zones = zone_of(pl.col("crossing"), earlier["crossings"], "crossing", timezone)
        return with_instants(_with_a_reading(frame), "observed_at", zones, local="observed_local")
    return frame


def _with_a_reading(waits: pl.DataFrame) -> pl.DataFrame:
    closed = [status for status in waits["status"].drop_nulls().unique() if keyword(status) in NO_READING]
    given = [name for name in ("wait_minutes", fault_of("wait_minutes"), fault_of(WHOLE_ROW)) if name in waits.columns]
    return waits.filter(
        pl.any_horizontal(pl.col(given).is_not_null()) & ~pl.col("status").is_in(closed).fill_null(False)
    )
