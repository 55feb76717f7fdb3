"""Places the times that files give in local terms."""

from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

import polars as pl

from ...workspace.names import keyword
from ...workspace.zones import zone
from ..feeds.cbp import NO_READING
from ..tables.declaration import WHOLE_ROW, fault_of
from .type_conversion import with_fault
from .weekdays import weekday_numbers

_ARRIVAL = ("arrival_time", "arrival_weekday", "arrival_date", "arrival_day_offset")
_ANY_WINTER_DAY = date(2026, 1, 5)


def zone_of(names: pl.Expr, zones: dict[str, str], default: str) -> pl.Expr:
    return names.replace_strict(zones, default=default, return_dtype=pl.String).fill_null(default)


def with_ready_instants(orders: pl.DataFrame, zones: dict[str, str], default: str) -> pl.DataFrame:
    origin = pl.col("origin")
    if orders["ready_at"].is_not_null().any():
        origin = origin.fill_null(origin.drop_nulls().first().over("order_id"))
    return with_instants(orders, "ready_at", zone_of(origin, zones, default))


def with_observation_instants(waits: pl.DataFrame, zones: dict[str, str], default: str) -> pl.DataFrame:
    closed = [status for status in waits["status"].drop_nulls().unique() if keyword(status) in NO_READING]
    given = [name for name in ("wait_minutes", fault_of("wait_minutes"), fault_of(WHOLE_ROW)) if name in waits.columns]
    waits = waits.filter(
        pl.any_horizontal(pl.col(given).is_not_null()) & ~pl.col("status").is_in(closed).fill_null(False)
    )
    return with_instants(waits, "observed_at", zone_of(pl.col("crossing"), zones, default), local="observed_local")


def with_instants(frame: pl.DataFrame, column: str, zones: pl.Expr, local: str | None = None) -> pl.DataFrame:
    """Turns a column of parsed stamps into UTC. `local` names a new column for their time on the zone's clock."""
    frame = with_fault(
        frame, column, pl.when(pl.col(column) >= "2200").then(pl.lit("is after 2199. Correct the year."))
    )
    frame = frame.with_columns(stamp=pl.when(pl.col(column) < "2200").then(column), zone=zones)
    rows = []
    for stamp, name in frame.select("stamp", "zone").drop_nulls().unique().iter_rows():
        moment = datetime.fromisoformat(stamp)
        moment = (moment if moment.tzinfo else moment.replace(tzinfo=zone(name))).astimezone(UTC)
        rows.append(
            (stamp, name, moment.replace(tzinfo=None), local and moment.astimezone(zone(name)).replace(tzinfo=None))
        )
    schema = {"stamp": pl.String, "zone": pl.String, column: pl.Datetime("us"), local or "unused": pl.Datetime("us")}
    placed = pl.DataFrame(rows, schema, orient="row").with_columns(pl.col(column).dt.replace_time_zone("UTC"))
    joined = frame.drop(column).join(placed, on=["stamp", "zone"], how="left", maintain_order="left")
    return joined.drop("stamp", "zone", "unused", strict=False)


def with_transit_times(timetables: pl.DataFrame, locations: dict[str, str], default: str) -> pl.DataFrame:
    """Where an arrival replaces the transit time, fills in arrival_day_offset, and transit_hours on the first day.

    Elsewhere arrival_day_offset is left blank, so that it tells which of the two the planner follows.
    """
    zones = {
        f"{end}_zone": pl.coalesce("timezone", zone_of(pl.col(end), locations, default))
        for end in ("origin", "destination")
    }
    frame = timetables.with_row_index("row")
    given = frame.filter(pl.any_horizontal(pl.col(*_ARRIVAL).is_not_null())).with_columns(**zones)
    rows = []
    for row in given.iter_rows(named=True):
        try:
            rows.append((row["row"], *_transit(row), None))
        except (ValueError, OverflowError) as error:
            rows.append((row["row"], None, Decimal(0), str(error)))
    schema = {"row": pl.UInt32, "offset": pl.Int64, "hours": timetables.schema["transit_hours"], "why": pl.String}
    frame = frame.join(pl.DataFrame(rows, schema, orient="row"), on="row", how="left", maintain_order="left")
    frame = frame.with_columns(arrival_day_offset="offset", transit_hours=pl.coalesce("transit_hours", "hours"))
    return with_fault(frame, "arrival_time", pl.col("why")).drop(*schema)


def _transit(row: dict[str, Any]) -> tuple[int | None, Decimal | None]:
    stated, has_day = row["transit_hours"], any(row[name] is not None for name in _ARRIVAL[1:])
    if row["arrival_time"] is None or row["departure_time"] is None or not has_day:
        if stated is not None:
            return None, None
        raise ValueError(
            "cannot replace transit_hours yet. It needs departure_time, arrival_time, and one of arrival_weekday, "
            "arrival_date or arrival_day_offset."
        )
    weekdays = weekday_numbers(row["weekdays"])
    day = row["departure_date"] or row["valid_from"] or _ANY_WINTER_DAY
    day += timedelta(0 if row["departure_date"] else min((weekday - day.weekday()) % 7 for weekday in weekdays))
    departs = datetime.combine(day, row["departure_time"], zone(row["origin_zone"])).timestamp()

    def hours(offset: int) -> float:
        clock: time = row["arrival_time"]
        return (
            datetime.combine(day + timedelta(offset), clock, zone(row["destination_zone"])).timestamp() - departs
        ) / 3600

    offsets = {row["arrival_day_offset"]} - {None}
    if row["arrival_date"]:
        if not row["departure_date"]:
            raise ValueError("comes with an arrival_date but no departure_date. Give that, or arrival_day_offset.")
        offsets.add((row["arrival_date"] - day).days)
    if row["arrival_weekday"]:
        arrival_days = weekday_numbers(row["arrival_weekday"])
        if len(arrival_days) > 1 or (len(weekdays) > 1 and not row["departure_date"]):
            raise ValueError(
                "comes with an arrival_weekday for several days. Use a row for each, or arrival_day_offset."
            )
        fitting = [n for n in range(-1, 1000) if (day.weekday() + n) % 7 in arrival_days and hours(n) > 0]
        if not offsets:
            offsets.add(fitting[0] if stated is None else min(fitting, key=lambda n: abs(hours(n) - float(stated))))
        elif not offsets <= set(fitting):
            raise ValueError("has an arrival_weekday that is not the weekday of its arrival. Correct one of them.")
    offset, *others = offsets
    if others:
        raise ValueError("has an arrival_date and an arrival_day_offset that disagree. Keep one.")
    if hours(offset) < 0:
        raise ValueError("is before the departure. Check the day, and the time zones of both locations.")
    if stated is not None and abs(hours(offset) - float(stated)) > 1:
        raise ValueError(f"makes the transit {hours(offset):g} hours, not {float(stated):g}. Keep one of the two.")
    return (offset, round(Decimal(hours(offset)), 6)) if stated is None else (None, None)
