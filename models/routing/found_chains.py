"""What either method returns for a group of queries."""

from dataclasses import dataclass

from .kernels import Ints

LEG_COLUMNS = ("query", "chain", "service")
QUERY, CHAIN, SERVICE = range(len(LEG_COLUMNS))
"""The columns of a table of legs. The legs of a chain stand together, in travelling order."""


@dataclass(frozen=True)
class FoundChains:
    """The chains of each query, none of which dominates another. Queries are numbered by their place in the group."""

    legs: Ints
    """Rows of QUERY, CHAIN and SERVICE."""
    complete: list[bool]
    """By query: whether it is proven that no efficient chain is missing."""
    seconds: list[float]
    errors: dict[int, str]
    """By query: how the solver failed, if it did."""
