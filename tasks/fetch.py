"""fetch border waits: adds the CBP feed's current readings to the inputs."""

import logging
from typing import Any

from prefect.client.schemas.objects import State

from ..workspace.errors import TransientError
from ..workspace.paths import Workspace
from ..workspace.settings import Border
from .dag_task import dag_task
from .planning.border_feed import fetch_border_feed

log = logging.getLogger(__name__)

_SECONDS_BEFORE_RETRIES = [1.0, 3.0, 10.0]


def _is_transient(_task: Any, _task_run: Any, state: State) -> bool:
    """Tells Prefect to retry only a failure that may pass, such as a time-out."""
    return isinstance(state.result(raise_on_failure=False), TransientError)


@dag_task(
    task_run_name="fetch border waits", retry_condition_fn=_is_transient, retry_delay_seconds=_SECONDS_BEFORE_RETRIES
)
def fetch(workspace: Workspace, border: Border) -> int:
    """Returns the number of readings that were new."""
    assert border.feed_url
    new_readings = fetch_border_feed(workspace, border.feed_url.get_secret_value(), border.feed_timeout_seconds)
    log.info("Stored %d new border readings", new_readings)
    return new_readings
