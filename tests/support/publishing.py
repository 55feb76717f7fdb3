"""The nightly flow's own tasks, called one after another with no Prefect server, for tests that need many runs."""

from freightplan.tasks.dag_task import Run
from freightplan.tasks.find_files import find_files
from freightplan.tasks.load import load
from freightplan.tasks.marts import marts
from freightplan.tasks.network import network
from freightplan.tasks.planning.direct import current_inputs
from freightplan.tasks.publish import publish
from freightplan.warehouse import summaries
from freightplan.workspace.config import load_settings
from support.nights import solve_and_store


def plan_and_publish(space, first, last=None, scenario="base", overrides=()):
    """Backfills the dates, or with no last date runs one night. Returns the rows of the totals that it would print."""
    settings = load_settings(space.workspace, scenario, overrides)
    run = Run(
        workspace=space.workspace,
        scenario=scenario,
        settings=settings,
        first_date=first,
        last_date=last or first,
        is_nightly=last is None,
    )
    with current_inputs(space.workspace, settings) as connection:
        loaded = load.fn(run, find_files.fn(run), {})
        networks = {plan_date: network.fn(run, loaded, plan_date) for plan_date in loaded.value.line_counts}
        assert solve_and_store(run, networks) == []
        publish.fn(run, marts.fn(run))
        return summaries.totals(connection, scenario, list(networks)).rows()
