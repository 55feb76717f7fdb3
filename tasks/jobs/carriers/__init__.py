"""The job that ranks carriers. It gives advice and plans no orders, so it has no check step."""

from ..job import Job, JobInput
from ..result_tables import Tables
from .problem import READS, rank_carriers
from .results import result_tables


def solve(job_input: JobInput) -> Tables:
    """Ranks the carriers, and returns the tables that show their scores and how those came about."""
    return result_tables(rank_carriers(job_input.tables, job_input.settings))


JOB = Job(name="carriers", reads=READS, solve=solve, runs_with_inputs=READS)
