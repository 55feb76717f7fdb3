"""publish: swaps the new plans.duckdb in. From here on the run has changed what BI tools see."""

from pathlib import Path

from ..warehouse.publish import publish_plans
from ..warehouse.store import connect
from .dag_task import Output, Run, dag_task


@dag_task(task_run_name="publish")
def publish(run: Run, staged_plans: Output[Path]) -> Output[Path]:
    """Puts the staged file in the place of plans.duckdb, and gives that path."""
    with connect(run.workspace.warehouse) as connection:
        publish_plans(connection, run.workspace, staged_plans.value)
    return Output(run.workspace.plans)
