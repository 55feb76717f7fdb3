"""The border job publishes the estimates of border waits that the day's plans rest on."""

from ..job import Job, JobInput
from ..result_tables import Tables


def solve(job_input: JobInput) -> Tables:
    """The estimates as they are. sql/network/border_estimates.sql has worked them out, so nothing is left to solve."""
    return {"border_estimates": job_input.tables["border_estimates"]}


JOB = Job(name="border", reads=("border_estimates",), solve=solve, runs_with_inputs=("border_waits", "timetables"))
