"""Writes the Parquet copy: a folder for each table, and in a result table's a file for each plan date."""

import shutil
from collections.abc import Set
from datetime import date
from pathlib import Path

from .catalogue import published_tables, result_tables
from .store import Connection, literal
from .swap import flush


def write_parquet(connection: Connection, folder: Path, old: Path, unchanged: Set[date]) -> None:
    """From the connection's default database. The files of unchanged dates are taken over from the old folder."""
    for name in published_tables():
        (folder / name).mkdir(parents=True)
        dates = (
            connection.execute(f"select distinct plan_date from {name}").fetchall() if name in result_tables() else []
        )
        for (day,) in dates:
            file, earlier = (root / name / f"{day}.parquet" for root in (folder, old))
            if day in unchanged and earlier.is_file():
                _take_over(earlier, file)
            else:
                _copy(connection, f"from {name} where plan_date = {literal(day)}", file)
        if not dates:  # An empty table has a file too, so that a pattern always matches.
            _copy(connection, f"from {name}", folder / name / "all.parquet")


def _copy(connection: Connection, query: str, file: Path) -> None:
    connection.execute(f"copy ({query}) to {literal(file)} (format parquet)")
    flush(file)


def _take_over(earlier: Path, file: Path) -> None:
    try:
        file.hardlink_to(earlier)
    except OSError:
        shutil.copyfile(earlier, file)
