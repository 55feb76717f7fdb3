"""The two steps of a job, solve and check, and what stands in for its results if either crashes."""

from typing import Any

import polars as pl

from ...models.solving.cores import reserved_cores
from ...workspace.errors import FreightplanError
from ...workspace.settings import Settings
from ...workspace.version import version
from ..jobs import JOBS
from ..jobs.result_tables import Tables, plans_table, solves_table, warnings_table
from .day import Day
from .oversized_plans import day_without, orders_to_set_aside, oversized_results, set_aside_tables


def require_solver(settings: Settings) -> None:
    """Refuses a solver that is not installed. HiGHS always is, so asking about it would only waste CVXPY's import."""
    if settings.solver == "HIGHS":
        return
    from ...models.solving.milp import installed_solvers

    installed = installed_solvers()
    if settings.solver not in installed:
        raise FreightplanError(f"solver = '{settings.solver}' is not installed. These are: {', '.join(installed)}.")


def solve_job(day: Day, job_name: str) -> Any:
    """The job's solution, which `check_job` takes. A job with no checker gives its result tables at once."""
    if day.version != version():
        raise FreightplanError(f"a worker has freightplan {version()}, not {day.version}. Install the same on all.")
    job = JOBS[job_name]
    with reserved_cores(job.cores):
        return job.solve(day.job_input(job_name))


def check_job(day: Day, job_name: str, solution: Any) -> Tables:
    """The job's result tables, without any plan that fails its independent check.

    Orders whose plans are too large to publish are listed with that reason, and the others are solved again.
    """
    check = JOBS[job_name].check
    tables = solution if check is None else check(day.job_input(job_name), solution)
    oversized = oversized_results(tables)
    if not oversized:
        return tables

    order_ids = orders_to_set_aside(day, job_name, oversized)
    set_aside = set_aside_tables(job_name, order_ids, oversized)
    rest_of_day = day_without(day, order_ids)
    if rest_of_day.job_input(job_name).tables["lines"].is_empty():
        return set_aside
    tables = check_job(rest_of_day, job_name, solve_job(rest_of_day, job_name))
    for name, rows in set_aside.items():
        tables[name] = pl.concat([tables.get(name, rows.clear()), rows], how="diagonal_relaxed")
    return tables


def crashed_job_tables(day: Day, job_name: str, error: BaseException) -> Tables:
    """The results of a job that crashed. Each of its orders is listed as unplanned, so that none vanishes."""
    cause = str(error) if isinstance(error, FreightplanError) else f"{type(error).__name__}: {error}"
    reason = f"the {job_name} job failed ({cause})"
    order_ids = day.job_input(job_name).tables["lines"]["order_id"].unique(maintain_order=True).to_list()
    subjects = order_ids or [job_name]
    return {
        "order_plans": plans_table({"order_id": order_id, "reason": reason} for order_id in order_ids),
        "solves": solves_table({"subject": subject, "status": "failed", "reason": reason} for subject in subjects),
        "warnings": warnings_table(job_name, [(None, reason)]),
    }


def job_failure(job_name: str, tables: Tables) -> str | None:
    """A line on the job's failed solves, with the first one's reason, or None if none failed."""
    if "solves" not in tables:
        return None
    failed = tables["solves"].filter(pl.col("status") == "failed")
    if failed.is_empty():
        return None
    others = f" and {len(failed) - 1:,} more" if len(failed) > 1 else ""
    return f"{job_name}, {failed['subject'][0]}{others}: {failed['reason'][0]}"
