"""What one plan date sees: its order lines, the jobs that it needs, and their tables."""

import hashlib
from collections.abc import Iterable, Set
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from functools import cached_property

import polars as pl

from ...warehouse.day_tables import DayTables
from ...workspace.settings import Settings
from ...workspace.version import version
from ..jobs import JOBS
from ..jobs.job import JobInput
from ..jobs.result_tables import Tables

_HAS_NO_PROBLEM = pl.col("problem").is_null()
_SOURCE_COLUMNS = ("file", "line")


@dataclass(frozen=True)
class Day:
    """Holds its tables in memory. Solving it needs neither the warehouse nor a disk, so any worker can."""

    plan_date: date
    settings: Settings
    tables: Tables
    job_names: tuple[str, ...]
    version: str = field(default_factory=version)
    started_at: datetime = field(default_factory=lambda: datetime.now(UTC))

    def job_input(self, job_name: str) -> JobInput:
        """What a job is given: the tables that it reads, and the lines that have its handling and no problem."""
        job = JOBS[job_name]
        all_lines = self.tables["lines"]
        lines = all_lines.filter(_HAS_NO_PROBLEM, handling=job.handling) if job.handling else all_lines.clear()
        tables = {name: self.tables[name] for name in job.reads}
        return JobInput(self.plan_date, self.settings, {**tables, "lines": lines})

    def fingerprint(self, result_suites_digest: str) -> str:
        """Changes when the date must be planned again: with its tables, the settings, the code or the audit.

        It covers only what this date sees, so later orders, rates and border readings leave it alone.
        """
        actual_costs = self.tables["lines"].select("actual_cost").write_csv()
        context = f"{self.plan_date} {self.settings.model_dump_json()} {result_suites_digest} {actual_costs}"
        return self._digest(f"{self.version} {context}", self.tables)

    def order_inputs_digest(self) -> str:
        """A digest of the tables that the date's orders are planned from.

        What was paid shapes no plan, and nor does the file or line in which a tariff stands.
        """
        jobs = [JOBS[job_name] for job_name in self.job_names]
        table_names = {name for job in jobs if job.handling for name in job.reads}
        tables = [f"{name} {self._digest_without_sources(name)}" for name in sorted({"lines", *table_names})]
        return _sha256("\n".join(tables))

    def job_fingerprint(self, job_name: str) -> str | None:
        """For a job whose results are cached, a digest of all that they follow from. For any other job, None."""
        job = JOBS[job_name]
        if job.cached_by_settings is None:
            return None
        settings = self.settings.model_dump_json(include=set(job.cached_by_settings))
        return self._digest(f"{self.version} {settings}", job.reads)

    def _digest(self, context: str, table_names: Iterable[str]) -> str:
        tables = [f"{name} {self._table_digests[name]}" for name in table_names]
        return _sha256("\n".join([context, *tables]))

    def _digest_without_sources(self, table_name: str) -> str:
        """The table's digest. If its rows name their file and line, it ignores those and the order that they give."""
        rows = self.tables[table_name]
        if not set(_SOURCE_COLUMNS) <= set(rows.columns):
            return self._table_digests[table_name]
        text_lines = rows.drop(_SOURCE_COLUMNS).write_csv().split("\n")
        return _sha256("\n".join(sorted(text_lines)))

    @cached_property
    def _table_digests(self) -> dict[str, str]:
        """A digest of each table, without what was paid for the order lines."""
        tables = {**self.tables, "lines": self.tables["lines"].drop("actual_cost")}
        return {name: _sha256(rows.write_csv()) for name, rows in tables.items()}


def _sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def settings_as_json(settings: Settings) -> str:
    """The settings that shape plans, as `runs` publishes them."""
    return settings.for_planning().model_dump_json(exclude={"publish", "sources"})


def gather_day(
    day_tables: DayTables, settings: Settings, input_tables: Set[str], lines_query: str | None = None
) -> Day:
    """Builds the tables of each job that has orders to plan, or whose inputs are among `input_tables`.

    `lines_query` stands in for the orders of the date, where a command asks about an order of its own.
    """
    started_at = datetime.now(UTC)
    day_tables.build("open_lines", lines_query)
    day_tables.fetch(["lines", "order_remarks"])
    handlings = set(day_tables.frames["lines"].filter(_HAS_NO_PROBLEM)["handling"])
    job_names = []
    for job in JOBS.values():
        if job.handling in handlings or not input_tables.isdisjoint(job.runs_with_inputs):
            job_names.append(job.name)
            day_tables.fetch(job.reads)
    return Day(
        day_tables.plan_date, settings.for_planning(), day_tables.frames, tuple(job_names), started_at=started_at
    )
