"""postgres: copies the published tables to the user's PostgreSQL database."""

from ..warehouse.postgres import publish_to_postgres
from .dag_task import Run, dag_task


@dag_task(task_run_name="postgres")
def postgres(run: Run) -> None:
    target = run.settings.publish
    assert target.postgres_url
    publish_to_postgres(run.workspace.plans, target.postgres_url.get_secret_value(), target.postgres_schema)
