"""The Prefect tasks: one module for each box of the DAG, on the footing that `dag_task` gives them all.

The work that the quick commands share is in `planning/` and `jobs/`, which never import Prefect.
"""
