"""Gives the benchmarks of single models what a job sees of a workspace."""

from datetime import date
from pathlib import Path

from freightplan.tasks.planning import direct
from freightplan.tasks.planning.day import Day
from freightplan.workspace.config import load_settings
from freightplan.workspace.paths import Workspace


def day_of(folder: Path, plan_date: date) -> Day:
    """Loads a workspace, and returns the tables of one plan date."""
    workspace = Workspace(folder)
    settings = load_settings(workspace)
    with direct.current_inputs(workspace, settings) as connection:
        return direct.day_of(connection, settings, plan_date)
