"""Brings the validated inputs into a warehouse, unless it already has these very files."""

import hashlib
import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

import polars as pl

from ..sources.mapping.input_files import digest_of, input_files
from ..warehouse.loading import store_inputs
from ..warehouse.store import Connection, connect, fetch_frame, get_state, migrate, open_warehouse, storage_errors
from ..workspace.errors import FreightplanError
from ..workspace.lock import BusyError, locked
from ..workspace.paths import Workspace
from ..workspace.settings import Reading, Settings
from ..workspace.version import version

if TYPE_CHECKING:
    from ..expectations.inputs import Validated

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class InputReport:
    summary: pl.DataFrame
    """A row for each table that has rows."""
    rejected: pl.DataFrame
    """The first of them."""
    notes: list[str]


class InputError(FreightplanError):
    """The inputs cannot be planned on."""

    report: InputReport | None = None


def validated_inputs(workspace: Workspace, settings: Settings) -> "Validated":
    from ..expectations.inputs import validate_inputs
    from ..sources.read import read_inputs

    log.info("Reading and validating the inputs")
    return validate_inputs(*read_inputs(input_files(workspace.inputs), settings))


def load_inputs(connection: Connection, workspace: Workspace, settings: Settings) -> None:
    reading = settings.model_dump_json(include={"currency", "timezone", "sources", *Reading.model_fields})
    digest = hashlib.sha256(f"{version()} {reading} {digest_of(input_files(workspace.inputs))}".encode()).hexdigest()
    if get_state(connection, "inputs") == digest:
        return
    inputs = validated_inputs(workspace, settings)
    if inputs.findings.errors:
        error = InputError(*dict.fromkeys(inputs.findings.errors))
        error.report = InputReport(
            inputs.summary.filter(pl.col("rows_read") > 0), inputs.rejected.head(50), inputs.findings.notes
        )
        raise error
    notes = pl.DataFrame({"note": inputs.findings.notes}, {"note": pl.String})
    reports = {"rejected_rows": inputs.rejected, "load_summary": inputs.summary, "input_notes": notes}
    store_inputs(connection, inputs.tables, reports, digest)


def input_report(connection: Connection) -> InputReport:
    return InputReport(
        fetch_frame(connection, "from staging.load_summary where rows_read > 0"),
        fetch_frame(connection, "from staging.rejected_rows limit 50"),
        [note for (note,) in connection.execute("from staging.input_notes").fetchall()],
    )


@contextmanager
def current_inputs(workspace: Workspace, settings: Settings) -> Iterator[Connection]:
    """For the quick commands. If a run holds the warehouse, or it cannot be written, the inputs go into memory."""
    with storage_errors(), ExitStack() as stack:
        try:
            stack.enter_context(locked(workspace, wait_seconds=0))
            connection = open_warehouse(workspace)
        except (BusyError, OSError):
            connection = connect(":memory:")
            migrate(connection, 0)
        load_inputs(stack.enter_context(connection), workspace, settings)
        yield connection
