"""What reading has to say besides the rows."""

from collections import Counter
from dataclasses import dataclass, field


@dataclass
class Findings:
    errors: list[str] = field(default_factory=list)
    """These stop a run."""
    notes: list[str] = field(default_factory=list)
    incomplete: set[str] = field(default_factory=set)
    """Tables of which a file could not be read."""
    overrides: Counter[str] = field(default_factory=Counter)
    """By table: rows that a later file replaced."""


def where(file: str, line: int | None = None, column: str | None = None) -> str:
    return file + (f", line {line}" if line else "") + (f", column {column}" if column else "")
