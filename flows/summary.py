"""What a flow gives back."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import polars as pl

from ..tasks.planning.input_report import InputReport
from ..workspace.errors import FreightplanError

_TABLE_WITH_ALL_REMARKS = {"warning": "warnings", "unplanned": "order_plans"}


@dataclass
class Summary:
    scenario: str
    currency: str
    published: Path
    planned: list[date] = field(default_factory=list)
    """The dates that were solved and stored."""
    unchanged: list[date] = field(default_factory=list)
    """The dates whose results were up to date."""
    failures: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass
class RunDetails(Summary):
    """A summary with what the command line and Prefect's artifacts show besides."""

    inputs: InputReport | None = None
    result_expectations: int = 0
    totals: pl.DataFrame = field(default_factory=pl.DataFrame)
    imports: pl.DataFrame = field(default_factory=pl.DataFrame)
    attention: pl.DataFrame = field(default_factory=pl.DataFrame)

    def headline(self) -> str:
        """One sentence on which dates were planned, and which needed no planning."""
        parts = [f"Planned {_dates_in_words(self.planned)}" if self.planned else "Solved nothing"]
        if self.unchanged:
            parts.append(f"{_dates_in_words(self.unchanged)} already up to date")
        elif not self.planned:
            parts.append("no date in the range has anything to plan")
        return f"{'; '.join(parts)} (scenario {self.scenario})."

    def remarks(self) -> list[str]:
        """The commonest warnings and reasons for no plan, each with an example and how many are like it."""
        if self.attention.is_empty():
            return []
        lines = []
        for rows in self.attention.partition_by("kind"):
            kind = rows["kind"][0]
            for row in rows.iter_rows(named=True):
                others = f" and {row['subjects'] - 1:,} more" if row["subjects"] > 1 else ""
                lines.append(f"{kind.capitalize()}: {row['subject'] or 'the run'}{others}: {row['message']}")
            not_shown = rows["messages"][0] - len(rows)
            if not_shown:
                lines.append(
                    f"{kind.capitalize()}: {not_shown:,} other messages are in {_TABLE_WITH_ALL_REMARKS[kind]}."
                )
        return lines


class PartialRunError(FreightplanError):
    """Results were published, but some dates or jobs failed."""

    summary: Summary


def _dates_in_words(dates: list[date]) -> str:
    if len(dates) == 1:
        return str(dates[0])
    return f"{len(dates):,} dates from {min(dates)} to {max(dates)}"
