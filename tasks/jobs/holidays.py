"""The days on which a carrier does not leave a location."""

from collections import defaultdict
from datetime import date

import polars as pl


class Holidays:
    """The holidays of sql/network/holidays.sql. Services of one carrier and origin get the very same set of days."""

    def __init__(self, holidays: pl.DataFrame) -> None:
        self._days_by_scope: dict[tuple[str | None, str | None], set[date]] = defaultdict(set)
        """By carrier and location. None stands for any carrier, or for any location."""
        for day, carrier, location in holidays.iter_rows():
            self._days_by_scope[carrier, location].add(day)
        self._closed_days: dict[tuple[str, str], frozenset[date]] = {}

    def closed_days(self, carrier: str, origin: str) -> frozenset[date]:
        """The days on which this carrier does not leave this origin, by a holiday of both, either, or everyone."""
        if (carrier, origin) not in self._closed_days:
            scopes = ((carrier, origin), (carrier, None), (None, origin), (None, None))
            days = frozenset(day for scope in scopes for day in self._days_by_scope.get(scope, ()))
            self._closed_days[carrier, origin] = days
        return self._closed_days[carrier, origin]
