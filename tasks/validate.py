"""validate <table>: runs Great Expectations on one input table, and marks its bad rows as rejected."""

from collections.abc import Mapping

from ..expectations.inputs import ValidatedTable
from ..sources.read import TypedTable
from .dag_task import Output, dag_task, output_or_failure, value_of
from .find_files import FoundFiles
from .planning.inputs import link_and_validate


@dag_task(task_run_name="validate {table}")
def validate(
    table: str,
    found: Output[FoundFiles],
    reads: Mapping[str, Output[TypedTable] | BaseException],
    earlier: Mapping[str, Output[ValidatedTable] | BaseException],
) -> Output[ValidatedTable]:
    """Fails if the table has an error that stops the run. A few rejected rows are no failure.

    `earlier` holds the tables whose names this one uses, such as locations.
    """
    assert found.value.files
    typed_tables = {name: value_of(upstream) for name, upstream in reads.items()}
    earlier_tables = {name: value_of(upstream) for name, upstream in earlier.items()}
    validated = link_and_validate(found.value.files, table, typed_tables, earlier_tables)
    return output_or_failure(validated, validated.findings.errors)
