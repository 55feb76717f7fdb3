"""marts: builds the next plans.duckdb aside, with the results, the clean inputs and the marts for BI."""

import logging
from pathlib import Path

from ..warehouse.publish import stage_plans
from ..warehouse.store import connect
from .dag_task import Output, Run, dag_task

log = logging.getLogger(__name__)


@dag_task(task_run_name="marts")
def marts(run: Run) -> Output[Path]:
    """Gives the path of the new file, which no BI tool sees yet."""
    log.info("Publishing (scenario %s)", run.scenario)
    with connect(run.workspace.warehouse) as connection:
        return Output(stage_plans(connection, run.workspace))
