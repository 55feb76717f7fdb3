"""The nightly flow."""

from datetime import date, datetime, timedelta

from prefect import flow
from prefect.client.schemas.objects import State

from ..tasks.dag_task import Run
from ..tasks.fetch import fetch
from ..workspace.config import BASE, load_settings
from ..workspace.paths import Workspace
from ..workspace.zones import zone
from .dag import run_dag
from .running import THREADS, running
from .solvers import started_solvers
from .summary import RunDetails, Summary

CATCH_UP_DAYS = 7


@flow(name="freightplan-nightly", task_runner=THREADS, persist_result=False)
def nightly(
    workspace: str, plan_date: date | None = None, scenario: str = BASE, overrides: list[str] | None = None
) -> Summary:
    """Plans one date and publishes. With no date: today, and any of the last seven days that is missing or stale.

    Args:
        workspace: The workspace's folder.
        plan_date: The date to plan.
        scenario: A scenario of freightplan.toml.
        overrides: Settings such as route.timing=day.
    """
    folder = Workspace.open(workspace)
    settings = load_settings(folder, scenario, overrides or ())
    today = datetime.now(zone(settings.timezone)).date()
    run = Run(
        workspace=folder,
        scenario=scenario,
        settings=settings,
        first_date=plan_date or today - timedelta(CATCH_UP_DAYS),
        last_date=plan_date or today,
        is_nightly=True,
    )
    with running(run) as details, started_solvers() as solvers:
        run_dag(run, solvers, details, after=_fetch_border_waits(run, details))
    return details


def _fetch_border_waits(run: Run, details: RunDetails) -> list[State]:
    """Runs the fetch task, if a feed is configured. Its failure is only a warning, as stored readings will do."""
    border = run.settings.border
    if not border.feed_url:
        return []
    fetched = fetch.with_options(retries=border.feed_retries)(run.workspace, border, return_state=True)
    if fetched.is_failed():
        details.warnings.append(f"Warning: {fetched.result(raise_on_failure=False)} The plans use the stored readings.")
    return [fetched]
