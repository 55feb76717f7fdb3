"""store: writes the audited results into the warehouse."""

import polars as pl

from ..warehouse.order_history import add_planned_lines, forget_replaced_lines
from ..warehouse.results import replace_results, replace_validations
from ..warehouse.store import connect
from .audit import Audited, DateOutcomes
from .dag_task import Output, Run, dag_task, value_of


@dag_task(task_run_name="store {label}")
def store(label: str, run: Run, audited: Output[Audited] | BaseException) -> Output[DateOutcomes]:
    """Replaces each planned date, whole. A run that is interrupted later does not have to plan these again."""
    results = value_of(audited)
    if results.validations:
        with connect(run.workspace.warehouse) as connection:
            validations = pl.concat(results.validations.values())
            replace_validations(connection, run.scenario, list(results.validations), validations)
            if results.planned_lines:
                add_planned_lines(connection, pl.concat(results.planned_lines))
            replace_results(connection, run.scenario, results.outcomes.planned, results.tables)
            forget_replaced_lines(connection, list(results.validations))
    return Output(results.outcomes)
