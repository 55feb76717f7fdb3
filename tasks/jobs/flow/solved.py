"""What the flow job's solve step hands to its check step."""

from dataclasses import dataclass

import polars as pl

from ....models import flow


@dataclass(frozen=True)
class SolvedFlows:
    """A result with the problem and settings that it answers. It is pickled if the two steps run on two workers."""

    problem: flow.Problem
    settings: flow.Settings
    result: flow.Result
    services: pl.DataFrame
    """A row for each of the problem's services, with those between zones."""
