"""One plan date: what it sees, and its results. Solving needs neither the warehouse nor a disk, so any worker can."""

import hashlib
import logging
from dataclasses import dataclass, field
from datetime import date

import polars as pl

from ..warehouse.day import DayTables
from ..workspace.errors import FreightplanError
from ..workspace.settings import Settings
from ..workspace.version import version
from .jobs import JOBS
from .jobs.job import MONEY, Job, Tables, warnings_table

log = logging.getLogger(__name__)
_PLANNABLE = pl.col("problem").is_null()


@dataclass(frozen=True)
class Day:
    plan_date: date
    settings: Settings
    tables: Tables
    version: str = field(default_factory=version)

    def fingerprint(self) -> str:
        """Covers only what this date sees, so that later orders, rates and readings leave it alone."""
        digest = hashlib.sha256(f"{self.version} {self.plan_date} {self.settings.model_dump_json()}".encode())
        for name, table in self.tables.items():
            digest.update(f"{name}\n{table.write_csv()}".encode())
        return digest.hexdigest()

    def jobs(self) -> list[Job]:
        handlings = {None, *self.tables["lines"].filter(_PLANNABLE)["handling"].unique()}
        return [job for job in JOBS if job.handling in handlings]


@dataclass(frozen=True)
class Solved:
    tables: Tables
    failures: list[str]
    """If there are any, the tables are partial."""


def require_solver(settings: Settings) -> None:
    if settings.solver != "HIGHS":  # That one is a dependency, and asking would import CVXPY.
        from ..models.milp import installed_solvers

        if settings.solver not in (installed := installed_solvers()):
            raise FreightplanError(f"solver = '{settings.solver}' is not installed. These are: {', '.join(installed)}.")


def gather_day(source: DayTables, plan_date: date, settings: Settings, lines: str | None = None) -> Day:
    """`lines` is a query that stands in for the orders of the date."""
    source.build("open_lines", lines)
    source.fetch(["lines"])
    day = Day(plan_date, settings.for_planning(), source.frames)
    for job in day.jobs():
        source.fetch(job.reads)
    return day


def solve_day(day: Day) -> Solved:
    """A job that crashes leaves its orders unplanned. If no job succeeds, the date fails and keeps its old results."""
    if day.version != version():
        raise FreightplanError(f"a worker has freightplan {version()}, not {day.version}. Install the same on all.")
    lines, outputs, failures, worked = day.tables["lines"], list[Tables](), [], False
    for job in day.jobs():
        mine = lines.filter(_PLANNABLE, handling=job.handling) if job.handling else lines.clear()
        try:
            output = job.solve({**day.tables, "lines": mine}, day.plan_date, day.settings)
        except Exception as error:
            log.debug("The %s job crashed", job.name, exc_info=True)
            output = _crashed(job, mine, f"the {job.name} job failed ({type(error).__name__}: {error})")
        if "solves" in output:
            output["solves"] = _with_gap(output["solves"]).with_columns(job=pl.lit(job.name))
            failed = output["order_plans"].filter(
                pl.col("order_id").is_in(output["solves"].filter(status="failed")["subject"].implode())
            )
            failures += [f"{len(failed):,} {job.handling} orders: {failed['reason'][0]}"] if len(failed) else []
            worked |= len(failed) < len(output["solves"])
        outputs.append(output)
    if failures and not worked:
        raise FreightplanError(*failures)
    tables = combined(outputs)
    return Solved({**tables, "order_plans": _order_plans(lines, tables.get("order_plans"))}, failures)


def combined(outputs: list[Tables]) -> Tables:
    names = dict.fromkeys(name for output in outputs for name in output)
    return {
        name: pl.concat([output[name] for output in outputs if name in output], how="diagonal_relaxed")
        for name in names
    }


def _crashed(job: Job, lines: pl.DataFrame, reason: str) -> Tables:
    orders, nothing = lines.select("order_id").unique(maintain_order=True), pl.lit(None, MONEY)
    return {
        "order_plans": orders.with_columns(reason=pl.lit(reason), planned_cost=nothing),
        "solves": orders.select(subject="order_id", status=pl.lit("failed"), objective=nothing, bound=nothing),
        "warnings": warnings_table(job.name, [(None, reason)]),
    }


def _with_gap(solves: pl.DataFrame) -> pl.DataFrame:
    objective, bound = pl.col("objective").cast(pl.Float64), pl.col("bound").cast(pl.Float64)
    return solves.with_columns(gap=pl.when(objective == bound).then(0.0).otherwise((objective - bound) / objective))


def _order_plans(lines: pl.DataFrame, outcomes: pl.DataFrame | None) -> pl.DataFrame:
    """A row for every order of the day, whatever the jobs made of it."""
    if outcomes is None:
        outcomes = pl.DataFrame(schema={"order_id": pl.String, "reason": pl.String, "planned_cost": MONEY})
    paid = pl.col("actual_cost").cast(pl.Decimal(38, 6))
    orders = lines.group_by("order_id", maintain_order=True).agg(
        pl.col("handling", "origin", "destination", "problem").first(),
        pl.col("order_date", "due_date").min(),
        actual_cost=pl.when(paid.count() > 0).then(paid.sum()),
    )
    no_job = ~pl.col("handling").is_in([job.handling for job in JOBS if job.handling])
    unsupported = pl.when(no_job).then(
        pl.format("this release has no {} job: set handling to route or parcel", "handling")
    )
    return (
        orders.join(outcomes, on="order_id", how="left", maintain_order="left")
        .with_columns(pl.col("actual_cost").round(2, mode="half_away_from_zero").cast(MONEY))
        .with_columns(
            reason=pl.coalesce("problem", "reason", unsupported),
            status=pl.when(pl.col("planned_cost").is_null()).then(pl.lit("unplanned")).otherwise(pl.lit("planned")),
            saving=pl.col("actual_cost") - pl.col("planned_cost"),
        )
        .drop("problem")
    )
