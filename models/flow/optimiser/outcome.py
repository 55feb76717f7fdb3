"""What the solver's process sends back."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ...rating.volumes import Product
from ..network import Path
from ..problem import Method, Status


class Load(NamedTuple):
    """One product, travelling under one of the rates of a service that has a fixed price."""

    service: int
    rate_number: int
    """The rate's position among the network's rates of the service."""
    product: Product


class Flows(NamedTuple):
    """The values of the model's variables, leaving out those that are zero."""

    path_units: dict[Path, float]
    load_units: dict[Load, float]
    missed_minimums: dict[int, float]
    """The units by which each service falls short of its minimum."""


class Solution(NamedTuple):
    """The flows at one point of the frontier."""

    flows: Flows
    proven: bool
    """Whether the point is proven efficient."""


@dataclass(frozen=True)
class Outcome:
    """The solutions that the sweep found, or the cause of its finding none."""

    status: Status
    method: Method = "corners"
    solutions: list[Solution] = field(default_factory=list)
    complete: bool = False
    bound: float | None = None
    """A lower bound on the cost of the cheapest solution."""
    paths: list[Path] = field(default_factory=list)
    """The paths that the model could choose from."""
    minimums_set_aside: frozenset[int] = frozenset()
    """The services whose minimum is ignored, because they lie on no path."""
    missed_minimums: dict[int, float] = field(default_factory=dict)
    """If the other minimums cannot all be reached, the units by which each service falls short at best."""
    solver_error: str | None = None
