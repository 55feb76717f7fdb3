"""A whole night in this process: the DAG's own tasks one after another, with no Prefect server."""

from freightplan.tasks.audit import audit
from freightplan.tasks.dag_task import FailedOutput, Output, Run
from freightplan.tasks.find_files import FoundFiles
from freightplan.tasks.load import load
from freightplan.tasks.marts import marts
from freightplan.tasks.network import network
from freightplan.tasks.planning.direct import current_inputs
from freightplan.tasks.planning.job_steps import check_job, solve_job
from freightplan.tasks.publish import publish
from freightplan.tasks.report import report
from freightplan.tasks.store import store
from freightplan.workspace.config import load_settings
from support.workspaces import MONDAY


def stored_night(space, *overrides, dates=(MONDAY,)):
    """Plans, audits and stores the dates. Returns the run, and a line for each date or job that failed."""
    settings = load_settings(space.workspace, "base", overrides)
    run = Run(
        workspace=space.workspace,
        scenario="base",
        settings=settings,
        first_date=dates[0],
        last_date=dates[-1],
        force=True,
    )
    with current_inputs(space.workspace, settings):
        loaded = load.fn(run, Output(FoundFiles(digest="", files=None)), {})
        networks = {plan_date: network.fn(run, loaded, plan_date) for plan_date in dates}
        return run, solve_and_store(run, networks)


def solve_and_store(run, networks):
    """Solves, checks, audits and stores the dates that are not up to date. Returns a line for each failure."""
    jobs = {
        key: Output(check_job(built.value.day, key.job_name, solve_job(built.value.day, key.job_name)))
        for built in networks.values()
        if built.value
        for key in built.value.solve_keys
    }
    try:
        audited = audit.fn("all", run, networks, jobs)
    except FailedOutput as withheld:
        audited = withheld
    return store.fn("all", run, audited).value.failures


def publish_night(space, *overrides, dates=(MONDAY,)):
    """Also publishes the dates and draws the report. Returns a line for each date or job that failed."""
    run, failures = stored_night(space, *overrides, dates=dates)
    publish.fn(run, marts.fn(run))
    report.fn(run, frozenset(dates))
    return failures
