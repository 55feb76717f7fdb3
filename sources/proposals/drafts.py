"""A proposed mapping, with the reason for each of its lines."""

from dataclasses import dataclass, field
from typing import Any

from ..mapping.placeholders import FILL_IN

KEY_ORDER = (
    "file", "sheet", "delimiter", "date_order", "header_row", "last_row", "blank", "fill_down", "tables", "sql",
    "repeated", "where", "columns", "cells", "split", "values", "constants", "unpivot",
)  # fmt: skip


@dataclass
class Draft:
    """One [[sources.<table>]] section."""

    table: str
    about: str
    keys: dict[str, Any] = field(default_factory=dict)
    reasons: dict[tuple[str, ...], str] = field(default_factory=dict)
    """The comment on a key, such as ("header_row",), or on a line of one, such as ("columns", "origin")."""
    doubts: list[str] = field(default_factory=list)
    """What could not be told."""

    def set(self, key: str, value: Any, reason: str) -> None:
        self.keys[key] = value
        self.reasons[(key,)] = reason

    def add(self, key: str, name: str, value: Any, reason: str) -> None:
        self.keys.setdefault(key, {})[name] = value
        self.reasons[key, name] = reason

    def ask(self, column: str, question: str) -> None:
        """Leaves a constant for the user to fill in. No run reads the mapping until then."""
        self.add("constants", column, FILL_IN, question)
        self.doubts.append(f"{column}: {question}")

    def gives(self, column: str) -> bool:
        """Says whether any key gives one of our columns."""
        in_matrix = any(column in meaning for meaning in self.keys.get("unpivot", {}).values())
        return in_matrix or any(column in self.keys.get(key, {}) for key in ("columns", "cells", "constants"))

    @property
    def columns(self) -> dict[str, str]:
        return self.keys.get("columns", {})


@dataclass
class Proposal:
    """All that is proposed for one file."""

    file: str
    drafts: list[Draft] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    """What could not be told of the file as a whole."""

    @property
    def doubts(self) -> list[str]:
        return list(dict.fromkeys([*(doubt for draft in self.drafts for doubt in draft.doubts), *self.remarks]))


def quoted(texts: list[str]) -> str:
    return ", ".join(f"'{text}'" for text in texts)
