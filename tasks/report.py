"""report: draws published/report.html from the published tables."""

from datetime import date

from ..report.html import write_report
from ..report.scope import Scope
from .dag_task import Run, dag_task


@dag_task(task_run_name="report")
def report(run: Run, dates: frozenset[date]) -> None:
    """Shows these dates of the run's scenario, or all of its dates if the run covered none."""
    write_report(run.workspace, Scope(run.scenario, sorted(dates) or None))
