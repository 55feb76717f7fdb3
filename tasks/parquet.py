"""parquet: copies the published tables to published/parquet."""

from ..warehouse.parquet import write_parquet
from ..warehouse.store import connect
from .dag_task import Run, dag_task


@dag_task(task_run_name="parquet")
def parquet(run: Run) -> None:
    with connect(run.workspace.warehouse) as connection:
        write_parquet(connection, run.workspace)
