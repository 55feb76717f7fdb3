"""read <table>: turns one table's files into typed rows."""

from ..sources.read import TypedTable, read_table
from .dag_task import Output, dag_task
from .find_files import FoundFiles


@dag_task(task_run_name="read {table}")
def read(table: str, found: Output[FoundFiles]) -> Output[TypedTable]:
    """A file that cannot be read becomes an error among the table's findings, so that all are reported together."""
    assert found.value.files
    return Output(read_table(found.value.files.matches, table))
