"""The conventions under which one text can mean two things, as 1,250, 03/04/2026 and the weekday Di can."""

from enum import Enum

from ..tables.declaration import Column
from .weekdays import LANGUAGES

Readings = str | dict[str, str]
"""What a text means: one value, or a value for each convention under which the text makes sense."""


class Ambiguity(Enum):
    """A way in which a text can be unclear. Its value is the conventions."""

    DECIMAL_MARK = (".", ",")
    DATE_ORDER = ("dmy", "mdy", "ymd")
    LANGUAGE = LANGUAGES

    @property
    def conventions(self) -> tuple[str, ...]:
        return self.value


def ambiguity_of(column: Column) -> Ambiguity | None:
    """Returns the way in which this column's values can be unclear, if there is one."""
    if column.kind in ("date", "moment"):
        return Ambiguity.DATE_ORDER
    if column.kind in ("number", "money", "whole"):
        return Ambiguity.DECIMAL_MARK
    if column.kind == "weekdays":
        return Ambiguity.LANGUAGE
    return None
