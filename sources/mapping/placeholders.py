"""Finds the values that `freightplan map` left for the user. A mapping that still has one is refused."""

from collections.abc import Iterator, Mapping
from typing import Any

FILL_IN = "FILL IN"


def placeholder_mistakes(table_name: str, keys: Mapping[str, Any]) -> list[str]:
    """Returns a message for each value of a mapping that is still to be filled in."""
    of_file = f" for {keys['file']}" if keys.get("file") else ""
    return [
        f'freightplan.toml: {" > ".join(path)} is still "{FILL_IN}", in [sources.{table_name}]{of_file}. '
        "Give its value, or remove it if it does not apply."
        for path in _paths_to_placeholders(keys)
    ]


def _paths_to_placeholders(keys: Mapping[str, Any]) -> Iterator[tuple[str, ...]]:
    for key, value in keys.items():
        if value == FILL_IN:
            yield (key,)
        elif isinstance(value, Mapping):
            yield from ((key, *path) for path in _paths_to_placeholders(value))
