"""Gives the benchmarks of single models what a job sees of a workspace."""

from datetime import date
from pathlib import Path

from freightplan.tasks.days import Day, gather_day
from freightplan.tasks.inputs import current_inputs
from freightplan.warehouse.day import DayTables, scenario_variables
from freightplan.workspace.config import load_settings
from freightplan.workspace.paths import Workspace


def day_of(folder: Path, day: date) -> Day:
    """Returns the tables and settings of one plan date, built by the nightly flow's own steps but without Prefect."""
    workspace = Workspace(folder)
    settings = load_settings(workspace)
    with current_inputs(workspace, settings) as connection:
        day_tables = DayTables(connection, day, scenario_variables(connection, settings))
        return gather_day(day_tables, day, settings)
