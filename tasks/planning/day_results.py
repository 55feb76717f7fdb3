"""Puts the result tables of a date's jobs together."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import polars as pl

from ...workspace.errors import FreightplanError
from ..jobs.result_tables import MONEY, Tables, plans_table, warnings_table
from .day import Day
from .job_steps import job_failure

_EXACT_INPUT_MONEY = pl.Decimal(38, 6)


@dataclass(frozen=True)
class DayResults:
    tables: Tables
    failures: list[str]
    """A line for each job that failed, in whole or in part."""


def day_results(day: Day, tables_by_job: Mapping[str, Tables]) -> DayResults:
    """The date's result tables. If every solve failed it raises an error, so that the date keeps its old results."""
    tables = concatenate(_with_job_and_gap(job_name, tables) for job_name, tables in tables_by_job.items())
    job_failures = (job_failure(job_name, tables) for job_name, tables in tables_by_job.items())
    failures = [failure for failure in job_failures if failure]
    if failures and (tables["solves"]["status"] == "failed").all():
        raise FreightplanError(*failures)
    tables["order_plans"] = _order_plans(day.tables["lines"], tables.get("order_plans", plans_table([])))
    return DayResults(_with_order_remarks(tables, day.tables["order_remarks"]), failures)


def concatenate(all_tables: Iterable[Tables]) -> Tables:
    """Stacks the tables that have the same name, leaving out empty ones. A column that one of them lacks is null."""
    frames_by_name: dict[str, list[pl.DataFrame]] = {}
    for tables in all_tables:
        for name, rows in tables.items():
            if len(rows):
                frames_by_name.setdefault(name, []).append(rows)
    return {name: pl.concat(frames, how="diagonal_relaxed") for name, frames in frames_by_name.items()}


def _with_job_and_gap(job_name: str, tables: Tables) -> Tables:
    """Adds to a job's `solves` the two columns that are worked out alike for all jobs."""
    if "solves" not in tables:
        return tables
    objective = pl.col("objective").cast(pl.Float64)
    bound = pl.col("bound").cast(pl.Float64)
    gap = pl.when(objective == bound).then(0.0).otherwise((objective - bound) / objective)
    return {**tables, "solves": tables["solves"].with_columns(job=pl.lit(job_name), gap=gap)}


def _order_plans(lines: pl.DataFrame, job_plans: pl.DataFrame) -> pl.DataFrame:
    """A row for every order of the date, whether a job planned it, a job refused it, or it reached no job."""
    line_cost = pl.col("actual_cost").cast(_EXACT_INPUT_MONEY)
    orders = lines.group_by("order_id", maintain_order=True).agg(
        pl.col("handling", "origin", "destination", "problem").first(),
        pl.col("order_date", "due_date").min(),
        actual_cost=pl.when(line_cost.count() > 0).then(line_cost.sum()),
    )
    orders = orders.join(job_plans, on="order_id", how="left", maintain_order="left").with_columns(
        actual_cost=pl.col("actual_cost").round(2, mode="half_away_from_zero").cast(MONEY),
        reason=pl.coalesce("problem", "reason"),
    )
    is_planned_whole = pl.col("reason").is_null()
    return orders.drop("problem").with_columns(
        status=pl.when(is_planned_whole).then(pl.lit("planned")).otherwise(pl.lit("unplanned")),
        in_part=~is_planned_whole & pl.col("planned_cost").is_not_null(),
        saving=pl.when(is_planned_whole).then(pl.col("actual_cost") - pl.col("planned_cost")),
    )


def _with_order_remarks(tables: Tables, remarks: pl.DataFrame) -> Tables:
    """Adds the doubts about the date's orders to `warnings`, and to the reasons of those that are unplanned."""
    if remarks.is_empty():
        return tables
    hints = remarks.filter("explains").group_by("order_id").agg(hint=pl.col("remark").str.join(" Also, "))
    plans = tables["order_plans"].join(hints, on="order_id", how="left", maintain_order="left")
    reason_and_hint = pl.format("{}. Note: {}", pl.col("reason").str.strip_suffix("."), "hint")
    plans = plans.with_columns(reason=pl.coalesce(reason_and_hint, "reason")).drop("hint")
    warnings = warnings_table("inputs", remarks.filter("warns").select("order_id", "remark").iter_rows())
    return concatenate([{**tables, "order_plans": plans}, {"warnings": warnings}])
