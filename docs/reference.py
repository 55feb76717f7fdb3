"""Writes the reference pages from the declarations. Run it with `make docs`."""

import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Literal, get_args, get_origin

from pydantic import BaseModel

from freightplan.sources.tables import TABLES
from freightplan.sources.tables.declaration import Column
from freightplan.warehouse.catalogue import mart_tables, result_tables
from freightplan.workspace.settings import Settings, Source

_NOTICE = "<!-- Written by `make docs`. Change the declaration, not this page. -->"


def _table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (headers, ["---"] * len(headers), *rows)
    return "\n".join(f"| {' | '.join(cell.replace('|', '&#124;') for cell in line)} |" for line in lines)


def _column(column: Column) -> list[str]:
    kind = ", ".join(f"`{choice}`" for choice in column.choices) or column.kind
    return [f"**{column.name}**" if column.required else column.name, kind, column.default or "", column.about]


def _inputs() -> Iterator[str]:
    yield "Every table is optional. Bold columns are required. [Your own files](inputs.md) gives their forms."
    for name, table in sorted(TABLES.items()):
        yield f"## {name}"
        yield f"One row is {table.about}." + (f" Key: {', '.join(table.key)}." if table.key else "")
        yield _table(["Column", "Kind", "Default", "Meaning"], map(_column, table.columns))


def _published() -> Iterator[str]:
    yield (
        "Result tables start with `plan_date`, `scenario` and `run_id`, and planning a date again replaces that date "
        "and scenario, whole. Marts are rebuilt by every run. The cleaned [input tables](input-tables.md) are "
        "published too, with the `file` and `line` of each row."
    )
    shared = ("plan_date", "scenario", "run_id")
    for title, tables, left_out in (("Results", result_tables(), shared), ("Marts", mart_tables(), ())):
        yield f"## {title}"
        for name, table in sorted(tables.items()):
            yield f"### {name}"
            yield table.about
            yield _table(["Column", "Meaning"], (row for row in table.columns.items() if row[0] not in left_out))


def _section(section: BaseModel) -> str:
    rows, defaults = [], section.model_dump(mode="json")
    for name, field in type(section).model_fields.items():
        if field.description:
            choices = get_args(field.annotation) if get_origin(field.annotation) is Literal else ()
            listed = f": {', '.join(f'`{choice}`' for choice in choices)}" if choices else ""
            default = "" if defaults[name] in (None, [], {}) else f"`{json.dumps(defaults[name])}`"
            rows.append([name, default, field.description + listed])
    return _table(["Key", "Default", "Meaning"], rows)


def _settings() -> Iterator[str]:
    yield "`freightplan.toml` is optional, and an unknown key is an error. `--set section.key=value` overrides it."
    settings = Settings.model_validate({})
    yield "## Top level"
    yield _section(settings)
    for name, section in (*settings, ("sources.<table>", Source.model_validate({}))):
        if isinstance(section, BaseModel):
            yield f"## `[{name}]`"
            yield _section(section)
    yield "## `[scenarios.<name>]`"
    yield "Overrides of the sections above. See [Operating](operating.md#scenarios)."


def pages() -> dict[str, str]:
    """By file name under docs/."""
    parts = {"Input tables": _inputs(), "Published tables": _published(), "Settings": _settings()}
    return {
        f"{title.lower().replace(' ', '-')}.md": "\n\n".join([f"# {title}", _NOTICE, *body]) + "\n"
        for title, body in parts.items()
    }


if __name__ == "__main__":
    for file, text in pages().items():
        (Path(__file__).parent / file).write_text(text, encoding="utf-8")
