"""What the route job's solve hands to its check."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import polars as pl

if TYPE_CHECKING:  # Importing the model would load Numba.
    from ....models import routing


@dataclass(frozen=True)
class SolvedRoutes:
    problem: routing.Problem
    settings: routing.Settings
    result: routing.Result
    services: pl.DataFrame
    """A row for each of the problem's services."""
