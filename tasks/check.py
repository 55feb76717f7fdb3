"""check <job> <date>: replays a job's plans with code that shares nothing with its solver, and gives its tables."""

from typing import Any

from .dag_task import Output, dag_task, output_or_failure
from .jobs.result_tables import Tables
from .network import Network
from .planning.job_steps import check_job, job_failure


@dag_task(task_run_name="check {job} {network.value.day.plan_date}")
def check(job: str, network: Output[Network], solution: Output[Any]) -> Output[Tables]:
    """Fails if a plan is withheld or a solver failed, but passes on the other plans."""
    tables = check_job(network.value.day, job, solution.value)
    failure = job_failure(job, tables)
    return output_or_failure(tables, [failure] if failure else [])
