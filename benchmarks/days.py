"""What a job sees of a workspace, for the benchmarks of single models."""

from datetime import date
from pathlib import Path

from freightplan.tasks.days import Day, gather_day
from freightplan.tasks.inputs import current_inputs
from freightplan.warehouse.day import DayTables, scenario_variables
from freightplan.workspace.config import load_settings
from freightplan.workspace.paths import Workspace


def day_of(folder: Path, day: date) -> Day:
    workspace = Workspace(folder)
    with current_inputs(workspace, settings := load_settings(workspace)) as connection:
        return gather_day(DayTables(connection, day, scenario_variables(connection, settings)), day, settings)
