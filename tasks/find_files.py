"""find files: sees whether the inputs have changed, and if so which files feed which table."""

import logging
from dataclasses import dataclass

from ..warehouse.loading import holds_inputs
from ..warehouse.store import connect
from .dag_task import Output, Run, dag_task
from .planning.inputs import InputFiles, find_input_files, inputs_digest

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class FoundFiles:
    digest: str
    files: InputFiles | None
    """None if the warehouse already holds these very inputs."""

    @property
    def tables_to_read(self) -> list[str]:
        return self.files.table_names if self.files else []


@dag_task(task_run_name="find files")
def find_files(run: Run) -> Output[FoundFiles]:
    digest = inputs_digest(run.workspace, run.settings)
    with connect(run.workspace.warehouse) as connection:
        if holds_inputs(connection, digest):
            return Output(FoundFiles(digest, files=None))
    log.info("Reading and validating the inputs")
    return Output(FoundFiles(digest, find_input_files(run.workspace, run.settings)))
