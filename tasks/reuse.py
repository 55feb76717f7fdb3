"""Solves a job whose results do not depend on the date only when its own inputs change."""

import threading
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import polars as pl

from ..warehouse.results import earlier_results
from ..warehouse.store import connect
from ..workspace.paths import Workspace
from .days import Day, solve_job
from .jobs.result_tables import Tables


class Reuse:
    """For one run. Dates that are planned at once wait for the one of them that solves."""

    def __init__(self, workspace: Workspace, force: bool) -> None:
        self._workspace, self._force = workspace, force
        self._solved: dict[str, Tables] = {}
        self._locks: dict[str, threading.Lock] = defaultdict(threading.Lock)

    def applied(self, day: Day, call: Callable[..., Any]) -> Day:
        done = {}
        for job in (job for job in day.jobs() if job.cached_by_settings is not None):
            fingerprint = day.fingerprint_of(job)
            with self._locks[fingerprint]:
                earlier = self._solved.get(fingerprint) or self._stored(job.name, fingerprint)
                self._solved[fingerprint] = tables = earlier or call(solve_job, day, job.name)
            if "solves" in tables:
                marks = {"input_fingerprint": pl.lit(fingerprint), "reused": pl.lit(bool(earlier))}
                tables = tables | {
                    "solves": tables["solves"].with_columns(seconds=pl.col("seconds") * (not earlier), **marks)
                }
            done[job.name] = tables
        return replace(day, done=done)

    def _stored(self, job: str, fingerprint: str) -> Tables | None:
        with connect(self._workspace.warehouse) as connection:
            return None if self._force else earlier_results(connection, job, fingerprint)
