"""The nightly flow."""

from datetime import date, datetime, timedelta

from prefect import flow

from ..workspace.config import BASE, load_settings
from ..workspace.errors import FreightplanError
from ..workspace.paths import Workspace
from ..workspace.zones import zone
from .artifacts import logging_to_prefect
from .border_fetch import fetch
from .fill import Request, fill
from .summary import Summary

CATCH_UP_DAYS = 7


@flow(name="freightplan-nightly", persist_result=False)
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
    place = Workspace.open(workspace)
    settings, warnings = load_settings(place, scenario, overrides or ()), []
    day = plan_date or datetime.now(zone(settings.timezone)).date()
    with logging_to_prefect():
        if settings.border.feed_url:
            try:
                fetch(place, settings)
            except FreightplanError as error:
                warnings.append(f"Warning: {error} The plans use the stored readings.")
        first = plan_date or day - timedelta(CATCH_UP_DAYS)
        return fill(place, scenario, settings, Request(first, day, always=day, keep_archived=True), warnings)
