"""Copies plans.duckdb to Parquet: a folder for each table, and in a result table's folder a file for each plan date."""

import shutil
from datetime import date
from pathlib import Path

import duckdb

from ..workspace.paths import Workspace
from ..workspace.version import version
from .catalogue import published_tables, result_tables
from .overbooking import IS_OVERBOOKING
from .publish import dated_runs
from .store import Connection, connect, get_state, literal, set_state, small_cache, transaction
from .swap import flush, replacing


def write_parquet(warehouse: Connection, workspace: Workspace) -> None:
    """Replaces published/parquet, whole. The files of dates that have not been planned again are kept."""
    with connect(":memory:") as plans, small_cache(plans), replacing(workspace.parquet) as new_folder:
        plans.execute(f"attach {literal(workspace.plans)} as published (read_only); use published")
        written_by_this_code = get_state(warehouse, "parquet") == version()
        unchanged_dates = _unchanged_dates(plans, workspace.parquet) if written_by_this_code else set()
        for name in published_tables():
            kept_dates = unchanged_dates
            if name == "warnings" and unchanged_dates:
                kept_dates = _with_same_overbooking(plans, workspace.parquet / name, unchanged_dates)
            _write_table(plans, name, new_folder / name, workspace.parquet / name, kept_dates)
    with transaction(warehouse):
        set_state(warehouse, "parquet", version())


def _unchanged_dates(plans: Connection, old_folder: Path) -> set[date]:
    """The plan dates for which the old folder holds exactly the runs that are published now."""
    files = ", ".join(literal(file) for file in (old_folder / "runs").glob("*.parquet"))
    try:
        old_runs = dated_runs(plans, f"read_parquet([{files}])")
    except duckdb.Error:  # The folder is gone or damaged, so all of it is written again.
        return set()
    changed_runs = old_runs ^ dated_runs(plans, "runs")
    return {run.plan_date for run in old_runs} - {run.plan_date for run in changed_runs}


def _with_same_overbooking(plans: Connection, old_folder: Path, dates: set[date]) -> set[date]:
    """Those of the dates whose old file of `warnings` still has the right overbooking warnings."""
    files = ", ".join(literal(file) for file in old_folder.glob("*.parquet"))
    old_rows = f"from read_parquet([{files}], hive_partitioning = false) where {IS_OVERBOOKING}"
    new_rows = f"from warnings where {IS_OVERBOOKING}"
    query = f"select plan_date from (({old_rows} except all {new_rows}) union ({new_rows} except all {old_rows}))"
    try:
        return dates - {plan_date for (plan_date,) in plans.execute(query).fetchall()}
    except duckdb.Error:  # The files are gone or damaged, so all of them are written again.
        return set()


def _write_table(plans: Connection, name: str, folder: Path, old_folder: Path, unchanged_dates: set[date]) -> None:
    """Writes one table's folder. An empty table gets a file too, so that a pattern such as *.parquet always matches."""
    folder.mkdir(parents=True)
    dates = []
    if name in result_tables():
        dates = [plan_date for (plan_date,) in plans.execute(f"select distinct plan_date from {name}").fetchall()]
    if not dates:
        _write_file(plans, f"from {name}", folder / "all.parquet")
    for plan_date in dates:
        file = folder / f"{plan_date}.parquet"
        old_file = old_folder / file.name
        if plan_date in unchanged_dates and old_file.is_file():
            _link_or_copy(old_file, file)
        else:
            _write_file(plans, f"from {name} where plan_date = {literal(plan_date)}", file)


def _write_file(plans: Connection, query: str, file: Path) -> None:
    plans.execute(f"copy ({query}) to {literal(file)} (format parquet)")
    flush(file)


def _link_or_copy(old_file: Path, file: Path) -> None:
    """Takes over an unchanged file. A hard link costs nothing, but not every file system has them."""
    try:
        file.hardlink_to(old_file)
    except OSError:
        shutil.copyfile(old_file, file)
