"""What a flow gives back."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import polars as pl

from ..tasks.inputs import InputReport
from ..workspace.errors import FreightplanError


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
class Details(Summary):
    """What the command line and the artifacts show besides."""

    inputs: InputReport | None = None
    result_expectations: int = 0
    totals: pl.DataFrame = field(default_factory=pl.DataFrame)
    imports: pl.DataFrame = field(default_factory=pl.DataFrame)
    attention: pl.DataFrame = field(default_factory=pl.DataFrame)

    def headline(self) -> str:
        def dates(days: list[date]) -> str:
            return str(days[0]) if len(days) == 1 else f"{len(days):,} dates from {min(days)} to {max(days)}"

        parts = [f"Planned {dates(self.planned)}"] if self.planned else ["Solved nothing"]
        parts += [f"{dates(self.unchanged)} already up to date"] if self.unchanged else []
        parts += [] if self.planned or self.unchanged else ["no date in the range has anything to plan"]
        return f"{'; '.join(parts)} (scenario {self.scenario})."

    def remarks(self) -> list[str]:
        """The commonest reasons for no plan, and the commonest warnings."""
        lines = []
        for (kind,), rows in self.attention.partition_by("kind", as_dict=True).items() if len(self.attention) else ():
            for row in rows.iter_rows(named=True):
                others = f" and {row['subjects'] - 1:,} more" if row["subjects"] > 1 else ""
                lines.append(f"{str(kind).capitalize()}: {row['subject'] or 'the run'}{others}: {row['message']}")
            if rows["messages"][0] > len(rows):
                table = "warnings" if kind == "warning" else "order_plans"
                lines.append(
                    f"{str(kind).capitalize()}: {rows['messages'][0] - len(rows):,} other messages are in {table}."
                )
        return lines


class PartialRunError(FreightplanError):
    """Results were published, but some dates or jobs failed."""

    summary: Summary
