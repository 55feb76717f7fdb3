"""What the solve step hands to the check step. This module does not load the model."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import polars as pl

from ..result_tables import Tables, solves_table, warnings_table

if TYPE_CHECKING:
    from ....models.consolidation import Problem, Result, Settings


@dataclass(frozen=True)
class SolvedImports:
    """A result that is not checked yet, with all that the checker needs."""

    problem: "Problem"
    settings: "Settings"
    result: "Result"


@dataclass(frozen=True)
class NotSolved:
    """No problem was built, so there is nothing to check. The tables tell the user why."""

    tables: Tables


def nothing_to_plan(tables: Mapping[str, pl.DataFrame]) -> NotSolved:
    """Returns the outcome of a date with no forecasts to plan. It warns if they are all past, as they need renewing."""
    warnings = []
    if tables["forecast_span"]["is_past"].item():
        warnings.append(("forecasts", "they are all for periods that have passed, so no imports are planned"))
    return NotSolved({"warnings": warnings_table("consolidation", warnings)})


def refused(reason: str) -> NotSolved:
    """Returns the outcome of inputs that make no valid problem: a failed solve, with a reason for the user to mend."""
    return NotSolved({"solves": solves_table([{"subject": "imports", "status": "failed", "reason": reason}])})
