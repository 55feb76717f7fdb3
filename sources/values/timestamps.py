"""Turns the moments that files give in local time into instants in UTC, by the zones of locations and crossings."""

from dataclasses import dataclass
from datetime import UTC, datetime

import polars as pl

from ...workspace.names import keyword
from ...workspace.zones import zone
from ..feeds.cbp import NO_READING
from ..tables.declaration import WHOLE_ROW, fault_of
from .faults import with_fault

_FIRST_REFUSED_YEAR = "2200"
"""A later moment is a mistake or a placeholder such as 9999-12-31, which overflows when its zone is applied."""


@dataclass(frozen=True)
class TimeZones:
    """The time zone of each location, or of each crossing."""

    by_name: dict[str, str]
    default: str
    """The workspace's zone, which applies to a name that has none and to a blank name."""
    listed_names: list[str] | None = None
    """The only names that are allowed, if the user lists them."""

    def is_unlisted(self, names: pl.Expr) -> pl.Expr:
        """Marks the names that validation will reject, and whose zone is therefore not known."""
        return pl.lit(False) if self.listed_names is None else ~names.is_in(self.listed_names).fill_null(False)

    def of(self, names: pl.Expr) -> pl.Expr:
        return names.replace_strict(self.by_name, default=self.default, return_dtype=pl.String).fill_null(self.default)


def with_ready_instants(orders: pl.DataFrame, location_zones: TimeZones) -> pl.DataFrame:
    """Returns the orders with ready_at in UTC. It is local to the line's origin, or else to its order's origin."""
    origin = pl.col("origin")
    if orders["ready_at"].is_not_null().any():  # Grouping by order is slow, and most files have no ready_at.
        origin = origin.fill_null(origin.drop_nulls().first().over("order_id"))
    return _with_instants(orders, "ready_at", location_zones.of(origin)).drop("local_time")


def with_observation_instants(border_waits: pl.DataFrame, crossing_zones: TimeZones) -> pl.DataFrame:
    """Returns the rows that hold a reading, with observed_at in UTC, and observed_local on the crossing's clock."""
    readings = _rows_with_a_reading(border_waits)
    readings = _with_instants(readings, "observed_at", crossing_zones.of(pl.col("crossing")))
    return readings.rename({"local_time": "observed_local"})


def _rows_with_a_reading(border_waits: pl.DataFrame) -> pl.DataFrame:
    """Drops closed lanes and blank waits, which say nothing of the wait. A faulty row stays, so that it is reported."""
    statuses = border_waits["status"].drop_nulls().unique()
    closed_statuses = [status for status in statuses if keyword(status) in NO_READING]
    is_closed = pl.col("status").is_in(closed_statuses).fill_null(False)

    wait_and_faults = ("wait_minutes", fault_of("wait_minutes"), fault_of(WHOLE_ROW))
    present_columns = [name for name in wait_and_faults if name in border_waits.columns]
    has_wait_or_fault = pl.any_horizontal(pl.col(present_columns).is_not_null())
    return border_waits.filter(has_wait_or_fault & ~is_closed)


def _with_instants(frame: pl.DataFrame, column: str, zone_names: pl.Expr) -> pl.DataFrame:
    """Turns a column of parsed dates into instants in UTC, and adds `local_time`: each instant on its zone's clock."""
    is_too_late = pl.col(column) >= _FIRST_REFUSED_YEAR
    frame = with_fault(frame, column, pl.when(is_too_late).then(pl.lit("is after 2199. Correct the year.")))
    frame = frame.with_columns(parsed_date=pl.when(~is_too_late).then(column), zone_name=zone_names).drop(column)

    keys = ["parsed_date", "zone_name"]
    instants = _instants_of(frame.select(keys).drop_nulls().unique()).rename({"instant": column})
    return frame.join(instants, on=keys, how="left", maintain_order="left").drop(keys)


def _instants_of(dates_and_zones: pl.DataFrame) -> pl.DataFrame:
    """Adds the `instant` and `local_time` of each date in its zone. A date with an offset from UTC keeps that offset.

    Python does this rather than Polars, because a zone may be a fixed offset, such as UTC-06:00.
    """
    instants = []
    local_times = []
    for parsed_date, zone_name in dates_and_zones.iter_rows():
        local_zone = zone(zone_name)
        moment = datetime.fromisoformat(parsed_date)
        if moment.tzinfo is None:
            moment = moment.replace(tzinfo=local_zone)
        instant = moment.astimezone(UTC)
        instants.append(instant.replace(tzinfo=None))
        local_times.append(instant.astimezone(local_zone).replace(tzinfo=None))
    return dates_and_zones.with_columns(
        instant=pl.Series(instants, dtype=pl.Datetime("us")).dt.replace_time_zone("UTC"),
        local_time=pl.Series(local_times, dtype=pl.Datetime("us")),
    )
