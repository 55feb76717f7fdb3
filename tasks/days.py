"""One plan date: what it sees, and its results. Solving needs neither the warehouse nor a disk, so any worker can."""

import hashlib
import logging
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

import polars as pl

from ..warehouse.day import DayTables
from ..workspace.errors import FreightplanError
from ..workspace.settings import Settings
from ..workspace.version import version
from .jobs import JOBS
from .jobs.job import Job, JobInput
from .jobs.result_tables import MONEY, Tables, plans_table, solves_table, warnings_table

log = logging.getLogger(__name__)
_PLANNABLE = pl.col("problem").is_null()


@dataclass(frozen=True)
class Day:
    plan_date: date
    settings: Settings
    tables: Tables
    job_names: tuple[str, ...]
    done: dict[str, Tables] = field(default_factory=dict)
    """The results of jobs that need not be solved again."""
    version: str = field(default_factory=version)

    def fingerprint(self) -> str:
        """Covers only what this date sees, so that later orders, rates and readings leave it alone."""
        return self._digest(f"{self.plan_date} {self.settings.model_dump_json()}", self.tables)

    def fingerprint_of(self, job: Job) -> str:
        return self._digest(self.settings.model_dump_json(include=set(job.cached_by_settings or ())), job.reads)

    def _digest(self, start: str, names: Iterable[str]) -> str:
        digest = hashlib.sha256(f"{self.version} {start}".encode())
        for name in names:
            digest.update(f"{name}\n{self.tables[name].write_csv()}".encode())
        return digest.hexdigest()

    def jobs(self) -> list[Job]:
        return [job for job in JOBS if job.name in self.job_names]


@dataclass(frozen=True)
class Solved:
    tables: Tables
    failures: list[str]
    """If there are any, the tables are partial."""


def require_solver(settings: Settings) -> None:
    if settings.solver != "HIGHS":  # That one is a dependency, and asking would import CVXPY.
        from ..models.solving.milp import installed_solvers

        if settings.solver not in (installed := installed_solvers()):
            raise FreightplanError(f"solver = '{settings.solver}' is not installed. These are: {', '.join(installed)}.")


def gather_day(source: DayTables, plan_date: date, settings: Settings, lines: str | None = None) -> Day:
    """`lines` is a query that stands in for the orders of the date. Then only their job runs."""
    source.build("open_lines", lines)
    source.fetch(["lines"])
    handlings, inputs = set(source.frames["lines"].filter(_PLANNABLE)["handling"]), source.inputs_with_rows()
    jobs = [
        job for job in JOBS if job.handling in handlings or (not lines and inputs.intersection(job.runs_with_inputs))
    ]
    for job in jobs:
        source.fetch(job.reads)
    return Day(plan_date, settings.for_planning(), source.frames, tuple(job.name for job in jobs))


def solve_job(day: Day, name: str) -> Tables:
    """A job that crashes leaves its orders unplanned."""
    if day.version != version():
        raise FreightplanError(f"a worker has freightplan {version()}, not {day.version}. Install the same on all.")
    job, lines = next(job for job in JOBS if job.name == name), day.tables["lines"]
    mine = lines.filter(_PLANNABLE, handling=job.handling) if job.handling else lines.clear()
    try:
        output = job.solve(job_input := JobInput(day.plan_date, day.settings, {**day.tables, "lines": mine}))
        output = job.check(job_input, output) if job.check else output
    except Exception as error:
        log.debug("The %s job crashed", job.name, exc_info=True)
        output = _crashed(job, mine, f"the {job.name} job failed ({type(error).__name__}: {error})")
    if "solves" in output:
        output["solves"] = _with_gap(output["solves"]).with_columns(job=pl.lit(job.name))
    return {name: table for name, table in output.items() if len(table)}


def solve_day(day: Day) -> Solved:
    """If no job succeeds, the date fails and keeps its old results."""
    tables = combined([day.done[name] if name in day.done else solve_job(day, name) for name in day.job_names])
    solves, failures = tables.get("solves", solves_table([]).with_columns(job=pl.lit(""))), []
    for (job,), failed in solves.filter(status="failed").group_by("job", maintain_order=True):
        others = f" and {len(failed) - 1:,} more" if len(failed) > 1 else ""
        failures.append(f"{job}, {failed['subject'][0]}{others}: {failed['reason'][0]}")
    if failures and (solves["status"] == "failed").all():
        raise FreightplanError(*failures)
    outcomes = tables.get("order_plans", plans_table([]))
    return Solved({**tables, "order_plans": _order_plans(day.tables["lines"], outcomes)}, failures)


def combined(outputs: list[Tables]) -> Tables:
    names = dict.fromkeys(name for output in outputs for name in output)
    return {
        name: pl.concat([output[name] for output in outputs if name in output], how="diagonal_relaxed")
        for name in names
    }


def _crashed(job: Job, lines: pl.DataFrame, reason: str) -> Tables:
    orders = lines["order_id"].unique(maintain_order=True).to_list()
    return {
        "order_plans": plans_table({"order_id": order_id, "reason": reason} for order_id in orders),
        "solves": solves_table({"subject": s, "status": "failed", "reason": reason} for s in orders or [job.name]),
        "warnings": warnings_table(job.name, [(None, reason)]),
    }


def _with_gap(solves: pl.DataFrame) -> pl.DataFrame:
    objective, bound = pl.col("objective").cast(pl.Float64), pl.col("bound").cast(pl.Float64)
    return solves.with_columns(gap=pl.when(objective == bound).then(0.0).otherwise((objective - bound) / objective))


def _order_plans(lines: pl.DataFrame, outcomes: pl.DataFrame) -> pl.DataFrame:
    """A row for every order of the day, whatever the jobs made of it."""
    paid, whole = pl.col("actual_cost").cast(pl.Decimal(38, 6)), pl.col("reason").is_null()
    orders = lines.group_by("order_id", maintain_order=True).agg(
        pl.col("handling", "origin", "destination", "problem").first(),
        pl.col("order_date", "due_date").min(),
        actual_cost=pl.when(paid.count() > 0).then(paid.sum()),
    )
    return (
        orders.join(outcomes, on="order_id", how="left", maintain_order="left")
        .with_columns(
            pl.col("actual_cost").round(2, mode="half_away_from_zero").cast(MONEY),
            reason=pl.coalesce("problem", "reason"),
        )
        .with_columns(
            status=pl.when(whole).then(pl.lit("planned")).otherwise(pl.lit("unplanned")),
            in_part=~whole & pl.col("planned_cost").is_not_null(),
            saving=pl.when(whole).then(pl.col("actual_cost") - pl.col("planned_cost")),
        )
        .drop("problem")
    )
