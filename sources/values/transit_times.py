"""Works out the transit time of timetable rows that give an arrival in place of one, and checks rows that give both."""

from dataclasses import dataclass, fields
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple

import polars as pl

from ...workspace.zones import zone
from ..tables.declaration import WHOLE_ROW
from .faults import has_fault, with_fault
from .timestamps import TimeZones
from .weekdays import weekday_numbers

_ARRIVAL_COLUMNS = ("arrival_time", "arrival_weekday", "arrival_date", "arrival_day_offset")
_ANY_WINTER_DAY = date(2026, 1, 5)
"""The day from which an undated leg is timed. It is fixed, so that the same files always give the same rows."""
_POSSIBLE_DAY_OFFSETS = range(-1, 1000)
"""A leg that crosses the date line eastwards may arrive on the day before it left."""
_TOLERATED_DIFFERENCE_HOURS = 1
"""A stated transit time may differ from the arrival by this much, as it does when one end is on summer time."""
_DECIMAL_PLACES = 6
_NO_DEPARTURE_DATE = "comes with no departure_date. Give that, or arrival_day_offset in place of this date."
_START_OF_DAY = time(0, 0)
_END_OF_DAY = time(23, 59)
_COLUMNS_OF_A_LEG = (
    WHOLE_ROW,
    "transit_hours",
    "weekdays",
    "departure_date",
    "departure_time",
    "timezone",
    "valid_from",
)


class _LegError(ValueError):
    """Says which column of a timetable row is at fault, and why."""

    def __init__(self, column: str, reason: str) -> None:
        super().__init__(reason)
        self.column = column


@dataclass(frozen=True)
class _Leg:
    """The columns of a timetable row that bear on its transit time."""

    transit_hours: Decimal | None
    weekdays: str | None
    valid_from: date | None
    departure_date: date | None
    departure_time: time | None
    arrival_time: time | None
    arrival_weekday: str | None
    arrival_date: date | None
    arrival_day_offset: int | None
    origin_zone: str
    destination_zone: str
    is_unreadable: bool
    """Whether one of these values is unusable, or an end unknown. The row is rejected for that alone."""


class _Transit(NamedTuple):
    """What a row's arrival works out to. All is None where the row's own transit_hours stands."""

    day_offset: int | None = None
    hours: Decimal | None = None
    fault: str | None = None
    faulty_column: str | None = None


class _FirstRun(NamedTuple):
    """The first run of a leg, whose day of arrival is still to be found."""

    departs: datetime
    arrival_time: time
    destination_zone: str

    def hours_if_arriving_after(self, days: int) -> float:
        """Returns the real hours under way, if the leg arrives this many calendar days after its departure."""
        arrival_day = self.departs.date() + timedelta(days=days)
        arrives = datetime.combine(arrival_day, self.arrival_time, zone(self.destination_zone))
        return (arrives.timestamp() - self.departs.timestamp()) / 3600


def with_transit_times(timetables: pl.DataFrame, location_zones: TimeZones) -> pl.DataFrame:
    """Where an arrival replaces the transit time, fills in arrival_day_offset, and transit_hours as on the first run.

    Elsewhere arrival_day_offset is left blank, so that it tells the planner which of the two to follow.
    """
    frame = _with_clock_times_for_dates(timetables).with_row_index("row")
    has_arrival = pl.any_horizontal(pl.col(*_ARRIVAL_COLUMNS).is_not_null()) | has_fault(frame, _ARRIVAL_COLUMNS)
    has_unknown_end = location_zones.is_unlisted(pl.col("origin")) | location_zones.is_unlisted(pl.col("destination"))
    with_arrival = frame.filter(has_arrival).with_columns(
        is_unreadable=has_fault(frame, (*_COLUMNS_OF_A_LEG, *_ARRIVAL_COLUMNS)) | has_unknown_end,
        origin_zone=pl.coalesce("timezone", location_zones.of(pl.col("origin"))),
        destination_zone=pl.coalesce("timezone", location_zones.of(pl.col("destination"))),
    )
    legs = with_arrival.select(field.name for field in fields(_Leg)).iter_rows()
    schema = {
        "day_offset": pl.Int64,
        "hours": timetables.schema["transit_hours"],
        "fault": pl.String,
        "faulty_column": pl.String,
    }
    transits = pl.DataFrame([_transit_or_fault(_Leg(*values)) for values in legs], schema, orient="row")

    frame = frame.join(transits.with_columns(with_arrival["row"]), on="row", how="left", maintain_order="left")
    frame = frame.with_columns(arrival_day_offset="day_offset", transit_hours=pl.coalesce("transit_hours", "hours"))
    for column in frame["faulty_column"].drop_nulls().unique().sort():
        frame = with_fault(frame, column, pl.when(pl.col("faulty_column") == column).then("fault"))
    return frame.drop("row", *schema)


def _with_clock_times_for_dates(timetables: pl.DataFrame) -> pl.DataFrame:
    """Lets a sailing that has only dates leave at the start of one and arrive at the end of the other.

    So cargo is never planned to come too late for the ship, or to go on before the ship is in.
    """
    has_both_dates = pl.col("departure_date").is_not_null() & pl.col("arrival_date").is_not_null()
    needs_times = has_both_dates & pl.col("transit_hours").is_null()
    return timetables.with_columns(
        pl.col("departure_time").fill_null(pl.when(needs_times).then(_START_OF_DAY)),
        pl.col("arrival_time").fill_null(pl.when(needs_times).then(_END_OF_DAY)),
    )


def _transit_or_fault(leg: _Leg) -> _Transit:
    """Returns a leg's transit, or its fault. A faulty leg gets 0 hours, so that it is not also reported as blank."""
    if leg.is_unreadable:
        return _Transit(hours=Decimal(0))
    try:
        return _transit(leg)
    except _LegError as fault:
        return _Transit(hours=Decimal(0), fault=str(fault), faulty_column=fault.column)
    except (ValueError, OverflowError):
        column = "departure_date" if leg.departure_date else "valid_from"
        return _Transit(hours=Decimal(0), fault="is too far off to time the leg. Correct it.", faulty_column=column)


def _transit(leg: _Leg) -> _Transit:
    """Returns the transit that a leg's arrival implies. A stated transit time stands, if the arrival agrees with it."""
    arrival_days = (leg.arrival_weekday, leg.arrival_date, leg.arrival_day_offset)
    if leg.arrival_time is None or leg.departure_time is None or all(day is None for day in arrival_days):
        if leg.transit_hours is not None:
            return _Transit()
        raise _what_is_missing(leg)

    departs = datetime.combine(_first_departure_day(leg), leg.departure_time, zone(leg.origin_zone))
    first_run = _FirstRun(departs, leg.arrival_time, leg.destination_zone)
    day_offset = _arrival_day_offset(leg, first_run)
    hours = first_run.hours_if_arriving_after(day_offset)
    if hours < 0:
        is_an_earlier_date = leg.arrival_date and day_offset < 0
        reason = "is before the departure. Check the day, and the time zones of both locations."
        raise _LegError("arrival_date" if is_an_earlier_date else "arrival_time", reason)
    if leg.transit_hours is None:
        return _Transit(day_offset, round(Decimal(hours), _DECIMAL_PLACES))

    stated_hours = float(leg.transit_hours)
    if abs(hours - stated_hours) > _TOLERATED_DIFFERENCE_HOURS:
        raise _LegError(
            "arrival_time", f"makes the transit {hours:g} hours, not {stated_hours:g}. Keep one of the two."
        )
    return _Transit()


def _what_is_missing(leg: _Leg) -> _LegError:
    """Returns the fault of a leg whose arrival is incomplete. It names a value that the row has, and what it lacks."""
    if leg.arrival_date and not leg.departure_date:
        return _LegError("arrival_date", _NO_DEPARTURE_DATE)
    given = [column for column in _ARRIVAL_COLUMNS if getattr(leg, column) is not None]
    missing = [column for column in ("departure_time", "arrival_time") if getattr(leg, column) is None]
    if given == ["arrival_time"]:
        missing.append("one of arrival_weekday, arrival_date or arrival_day_offset")
    return _LegError(given[0], f"gives no transit time without {' and '.join(missing)}. Add that, or transit_hours.")


def _first_departure_day(leg: _Leg) -> date:
    """Returns a dated leg's day, or else the first of its weekdays on which it is in force."""
    if leg.departure_date:
        return leg.departure_date
    first_day_in_force = leg.valid_from or _ANY_WINTER_DAY
    days_to_wait = min((weekday - first_day_in_force.weekday()) % 7 for weekday in weekday_numbers(leg.weekdays))
    return first_day_in_force + timedelta(days=days_to_wait)


def _arrival_day_offset(leg: _Leg, first_run: _FirstRun) -> int:
    """Returns the calendar days from departure to arrival. All columns that give the day of arrival must agree."""
    offsets = set()
    if leg.arrival_day_offset is not None:
        offsets.add(leg.arrival_day_offset)
    if leg.arrival_date:
        if not leg.departure_date:
            raise _LegError("arrival_date", _NO_DEPARTURE_DATE)
        offsets.add((leg.arrival_date - leg.departure_date).days)

    if leg.arrival_weekday:
        offsets_on_weekday = _offsets_on_arrival_weekday(leg, first_run)
        if not offsets:
            return _likeliest_offset(offsets_on_weekday, first_run, leg.transit_hours)
        if not offsets.issubset(offsets_on_weekday):
            raise _LegError("arrival_weekday", "is not the weekday of the arrival. Correct one of them.")
    if len(offsets) > 1:
        raise _LegError("arrival_day_offset", "disagrees with arrival_date. Keep one.")
    return offsets.pop()


def _offsets_on_arrival_weekday(leg: _Leg, first_run: _FirstRun) -> list[int]:
    """Returns, in order, the day offsets at which a leg would arrive on its arrival_weekday and after its departure."""
    arrival_weekdays = weekday_numbers(leg.arrival_weekday)
    leaves_on_several_days = not leg.departure_date and len(weekday_numbers(leg.weekdays)) > 1
    if len(arrival_weekdays) > 1 or leaves_on_several_days:
        raise _LegError("arrival_weekday", "is for several days. Use a row for each, or arrival_day_offset.")
    departure_weekday = first_run.departs.weekday()
    on_weekday = [days for days in _POSSIBLE_DAY_OFFSETS if (departure_weekday + days) % 7 in arrival_weekdays]
    return [days for days in on_weekday if first_run.hours_if_arriving_after(days) > 0]


def _likeliest_offset(offsets: list[int], first_run: _FirstRun, stated_hours: Decimal | None) -> int:
    """Returns the earliest offset, unless a stated transit time shows that the leg arrives in a later week."""
    if stated_hours is None:
        return offsets[0]
    return min(offsets, key=lambda days: abs(first_run.hours_if_arriving_after(days) - float(stated_hours)))
