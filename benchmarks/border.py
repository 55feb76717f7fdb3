"""Scores the wait estimates on the week after their history, beside one mean for each crossing."""

from datetime import timedelta
from pathlib import Path

import polars as pl

from freightplan.sources.feeds.cbp import reading_time
from freightplan.tasks.inputs import current_inputs
from freightplan.warehouse.day import DayTables, scenario_variables
from freightplan.warehouse.store import fetch_frame
from freightplan.workspace.config import load_settings
from freightplan.workspace.paths import Workspace

from .shared import shared


def _convert(capture: Path, inputs: Path) -> None:
    """From the scraper's layout to border_waits. Of one reading's repeats, the last fetched counts."""
    raw = pl.read_csv(capture, infer_schema=False).drop_nulls(["update_time", "delay_minutes"]).sort("fetched_at")
    times = [
        reading_time(update, *stamp.split()).isoformat()
        for update, stamp in raw.select("update_time", "updated_at").rows()
    ]
    readings = raw.select(
        "lane", "status", crossing="port_number", observed_at=pl.Series(times), wait_minutes="delay_minutes"
    )
    inputs.mkdir()
    readings.unique(["crossing", "lane", "observed_at"], keep="last").write_csv(inputs / "border_waits.csv")


def run(folder: Path) -> None:
    if not (capture := shared("data/cbp/south-texas-2026.csv")):
        return
    _convert(capture, folder / "inputs")
    workspace, weeks = Workspace(folder), []
    settings = load_settings(workspace, overrides=["timezone=America/Chicago"])
    history, local = timedelta(settings.border.history_days), pl.col("observed_local")
    with current_inputs(workspace, settings) as connection:
        readings = fetch_frame(
            connection, "select crossing, lane, observed_local, wait_minutes::double as wait from clean.border_waits"
        )
        days = readings["observed_local"].dt.date().unique().sort()
        start = days.filter(days.diff().shift(-1) <= timedelta(1))[0]  # Earlier readings are stale repeats.
        for day in pl.date_range(start + history, days[-1], "1w", eager=True):
            source = DayTables(connection, day, scenario_variables(connection, settings))
            source.fetch(["border_estimates"])
            past = readings.filter(local >= day - history, local < day)
            week = readings.filter(local >= day, local < day + timedelta(7))
            week = week.with_columns(weekday=local.dt.weekday().cast(pl.Int64), hour=local.dt.hour().cast(pl.Int64))
            weeks.append(
                week.join(source.frames["border_estimates"], on=["crossing", "lane", "weekday", "hour"])
                .join(past.group_by("crossing").agg(crossing_mean=pl.col("wait").mean()), on="crossing")
                .join(past.group_by("crossing", "lane").agg(lane_mean=pl.col("wait").mean()), on=["crossing", "lane"])
            )
    scored = pl.concat(weeks)
    print(f"  {len(scored):,} readings in {len(weeks)} weeks; errors in minutes")
    methods = {"expected_minutes": "the estimates", "crossing_mean": "baseline: one mean for each crossing"}
    for column, label in (methods | {"lane_mean": "baseline: one mean for each crossing and lane"}).items():
        error = scored[column] - scored["wait"]
        absolute, square = error.abs().sum() / len(error), error.pow(2).sum() / len(error)
        print(f"  {label:<50} mean absolute {absolute:5.1f}   root mean square {square**0.5:5.1f}")
    within = scored["wait"].is_between(scored["low_minutes"], scored["high_minutes"]).mean()
    print(f"  {within:.0%} of the readings lie between low and high")
