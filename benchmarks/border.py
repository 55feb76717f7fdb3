"""Scores the wait estimates on the week after their history, beside one mean for each crossing."""

import math
from datetime import date, timedelta
from pathlib import Path

import polars as pl

from freightplan.sources.feeds.cbp import reading_time
from freightplan.tasks.planning.direct import current_inputs
from freightplan.warehouse.day_tables import DayTables
from freightplan.warehouse.scenario import scenario_variables
from freightplan.warehouse.store import Connection, fetch_frame
from freightplan.workspace.config import load_settings
from freightplan.workspace.paths import Workspace
from freightplan.workspace.settings import Settings

from .shared import shared

_READINGS = "select crossing, lane, observed_local, wait_minutes::double as wait from clean.border_waits"
_LABELS_BY_FORECAST = {
    "expected_minutes": "the estimates",
    "crossing_mean": "baseline: one mean for each crossing",
    "lane_mean": "baseline: one mean for each crossing and lane",
}


def run(folder: Path) -> None:
    """Estimates each week of real readings from the history before it alone, and prints the errors over all weeks."""
    capture = shared("data/cbp/south-texas-2026.csv")
    if capture is None:
        return
    _write_border_waits(capture, folder / "inputs")
    workspace = Workspace(folder)
    settings = load_settings(workspace, overrides=["timezone=America/Chicago"])
    history = timedelta(days=settings.border.history_days)
    weeks = []
    with current_inputs(workspace, settings) as connection:
        readings = fetch_frame(connection, _READINGS)
        for first_day in _first_days_of_test_weeks(readings, history):
            estimates = _estimates_on(first_day, connection, settings)
            weeks.append(_week_with_forecasts(readings, estimates, first_day, history))
    _print_scores(weeks)


def _write_border_waits(capture: Path, inputs: Path) -> None:
    """Converts a scraper's capture of the feed to border_waits. Of one reading's repeats, the last fetched counts."""
    captured = pl.read_csv(capture, infer_schema=False).drop_nulls(["update_time", "delay_minutes"]).sort("fetched_at")
    observed_times = []
    for update_time, updated_at in captured.select("update_time", "updated_at").rows():
        port_date, port_time = updated_at.split()
        observed_times.append(reading_time(update_time, port_date, port_time).isoformat())
    readings = captured.select(
        "lane", "status", crossing="port_number", observed_at=pl.Series(observed_times), wait_minutes="delay_minutes"
    )
    inputs.mkdir()
    readings.unique(["crossing", "lane", "observed_at"], keep="last").write_csv(inputs / "border_waits.csv")


def _first_days_of_test_weeks(readings: pl.DataFrame, history: timedelta) -> pl.Series:
    """Returns the first day of each week that has a full history of readings before it.

    The capture starts on the first day that is followed by another. The scattered readings before that are old ones,
    which idle ports were still repeating.
    """
    days = readings["observed_local"].dt.date().unique().sort()
    gap_to_next_day = days.diff().shift(-1)
    capture_start = days.filter(gap_to_next_day <= timedelta(days=1))[0]
    return pl.date_range(capture_start + history, days[-1], "1w", eager=True)


def _estimates_on(plan_date: date, connection: Connection, settings: Settings) -> pl.DataFrame:
    """Returns the border_estimates that the planner would use on a plan date."""
    day_tables = DayTables(connection, plan_date, scenario_variables(connection, settings))
    day_tables.fetch(["border_estimates"])
    return day_tables.frames["border_estimates"]


def _week_with_forecasts(
    readings: pl.DataFrame, estimates: pl.DataFrame, first_day: date, history: timedelta
) -> pl.DataFrame:
    """Returns a week's readings, each beside the planner's estimate and two plain means of the same history."""
    observed = pl.col("observed_local")
    past = readings.filter(observed >= first_day - history, observed < first_day)
    crossing_means = past.group_by("crossing").agg(crossing_mean=pl.col("wait").mean())
    lane_means = past.group_by("crossing", "lane").agg(lane_mean=pl.col("wait").mean())
    return (
        readings.filter(observed >= first_day, observed < first_day + timedelta(weeks=1))
        .with_columns(weekday=observed.dt.weekday().cast(pl.Int64), hour=observed.dt.hour().cast(pl.Int64))
        .join(estimates, on=["crossing", "lane", "weekday", "hour"])
        .join(crossing_means, on="crossing")
        .join(lane_means, on=["crossing", "lane"])
    )


def _print_scores(weeks: list[pl.DataFrame]) -> None:
    """Prints each forecast's errors, and how often the wait lay between the estimate's 10th and 90th percentiles."""
    readings = pl.concat(weeks)
    print(f"  {len(readings):,} readings in {len(weeks)} weeks; errors in minutes")
    for forecast, label in _LABELS_BY_FORECAST.items():
        errors = readings[forecast] - readings["wait"]
        mean_absolute = errors.abs().sum() / len(errors)
        root_mean_square = math.sqrt(errors.pow(2).sum() / len(errors))
        print(f"  {label:<50} mean absolute {mean_absolute:5.1f}   root mean square {root_mean_square:5.1f}")
    share_within = readings["wait"].is_between(readings["low_minutes"], readings["high_minutes"]).mean()
    print(f"  {share_within:.0%} of the readings lie between low and high")
