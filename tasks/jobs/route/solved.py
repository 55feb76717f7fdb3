"""What the route job's solve hands to its check."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # Importing the model would load Numba.
    from ....models import routing


@dataclass(frozen=True)
class SolvedRoutes:
    problem: routing.Problem
    settings: routing.Settings
    result: routing.Result
