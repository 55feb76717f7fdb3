"""Counts what a feed says that is not used, or is only estimated, so that `check` can tell the user."""

from collections import Counter
from typing import NamedTuple


class Remark(NamedTuple):
    """The words of a note that follow a count, for a count of one and for more, and what ends the note."""

    one: str
    several: str
    ending: str


class Remarks(Counter[Remark]):
    """How many things of one feed each remark applies to."""

    def notes(self) -> list[str]:
        return [
            f"{count:,} {remark.one if count == 1 else remark.several} {remark.ending}"
            for remark, count in self.items()
            if count
        ]
