"""The backfill flow."""

from datetime import date

from prefect import flow

from ..tasks.dag_task import Run
from ..workspace.config import BASE, load_settings
from ..workspace.errors import UsageError
from ..workspace.paths import Workspace
from .dag import run_dag
from .running import THREADS, running
from .solvers import started_solvers
from .summary import Summary


@flow(name="freightplan-backfill", task_runner=THREADS, persist_result=False)
def backfill(
    workspace: str,
    from_date: date,
    to_date: date,
    scenario: str = BASE,
    overrides: list[str] | None = None,
    workers: int | None = None,
    dask: str | None = None,
    force: bool = False,
) -> Summary:
    """Loads once, plans every date of a range that is missing or stale, and publishes.

    Args:
        workspace: The workspace's folder.
        from_date: The first date.
        to_date: The last date.
        scenario: A scenario of freightplan.toml.
        overrides: Settings such as route.timing=day.
        workers: Dates to plan at once. By default, one for each core or Dask thread.
        dask: The address of a Dask scheduler to solve on.
        force: Plan dates that are up to date too.
    """
    if from_date > to_date or (workers is not None and workers < 1):
        raise UsageError("from_date must not be after to_date, and workers must be at least 1.")
    folder = Workspace.open(workspace)
    settings = load_settings(folder, scenario, overrides or ())
    run = Run(
        workspace=folder, scenario=scenario, settings=settings, first_date=from_date, last_date=to_date, force=force
    )
    with running(run) as details, started_solvers(workers, dask) as solvers:
        run_dag(run, solvers, details, after=[])
    return details
