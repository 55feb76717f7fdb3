"""The limits at which a query is stopped, and the refusal that tells the user."""

from dataclasses import dataclass

from ...formats.limits import MAX_ROWS


class QueryError(Exception):
    """A query cannot be run. The message follows the words 'the sql of [sources.<table>]'."""


@dataclass(frozen=True)
class QueryLimits:
    seconds: float = 60
    memory_megabytes: int = 2048
    rows: int = MAX_ROWS

    def too_slow(self) -> QueryError:
        return _stopped_at(f"{self.seconds:g} seconds")

    def too_much_memory(self) -> QueryError:
        return _stopped_at(f"{self.memory_megabytes:,} MB of memory")

    def too_many_rows(self) -> QueryError:
        return _stopped_at(f"{self.rows:,} rows")


LIMITS = QueryLimits()


def _stopped_at(limit: str) -> QueryError:
    return QueryError(
        f"was stopped at the limit of {limit}. Look for a join with no condition or a recursion with no end, "
        "or give it fewer rows."
    )
