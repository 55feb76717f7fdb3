"""The shape that all jobs share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

import polars as pl

from ...workspace.settings import Settings
from .result_tables import Tables

RATE_TABLES = ("tariffs", "zones", "places", "leg_distances")
"""The tables of sql/network from which prices are found."""
NETWORK_TABLES = (
    *RATE_TABLES,
    "horizon",
    "services",
    "zone_services",
    "timetable_lanes",
    "rejected_rates",
    "transfers",
    "holidays",
    "crossings",
    "border_estimates",
)
"""The tables of sql/network that a job reads if its freight travels on the timetabled services."""


@dataclass(frozen=True)
class JobInput:
    """All that a job is given for one plan date. It needs no warehouse and no disk, so any worker can solve it."""

    plan_date: date
    settings: Settings
    tables: Mapping[str, pl.DataFrame]
    """The tables that the job reads, and `lines`, which holds the order lines that this job is to plan."""


@dataclass(frozen=True, kw_only=True)
class Job:
    """One kind of planning: what it reads, and its two steps in the DAG."""

    name: str
    reads: tuple[str, ...]
    """Its tables, each after those that it is built from. Each is a file of sql/network or sql/jobs/<job>."""
    solve: Callable[[JobInput], Any]
    """Builds the model's problem and solves it. What it returns goes to `check`, and must be fit to pickle."""
    check: Callable[[JobInput, Any], Tables] | None = None
    """Runs the model's independent checker, withholds each plan that fails it, and returns the result tables.

    Their `order_plans` has order_id, and a planned_cost or a reason, or both where only a part is sent. A job that
    only gives advice has no checker, and its `solve` returns the tables.
    """
    handling: str | None = None
    """The job plans the orders with this handling, on each date that has some."""
    runs_with_inputs: tuple[str, ...] = ()
    """A job that plans no orders runs on every date, provided that one of these input tables has rows."""
    cores: int = 0
    """For a job that searches until its time is up, the cores that it keeps busy. They are reserved for it."""
    cached_by_settings: tuple[str, ...] | None = None
    """Set this if the results follow from these settings and the job's tables alone, whatever the plan date.

    The job is then solved only when one of them changes.
    """
