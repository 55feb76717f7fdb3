"""solve <job> <date>: builds one job's problem and solves it. It runs in a thread here, or on a Dask worker."""

from typing import Any

from .dag_task import Output, dag_task
from .network import Network
from .planning.job_steps import solve_job


@dag_task(task_run_name="solve {job} {network.value.day.plan_date}")
def solve(job: str, network: Output[Network]) -> Output[Any]:
    """Gives the job's solution."""
    return Output(solve_job(network.value.day, job))
