"""Writes the reference pages from the declarations of the tables and settings. Run it with `make docs`."""

import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from freightplan.sources.tables import TABLES
from freightplan.sources.tables.declaration import Column
from freightplan.warehouse.catalogue import TableComments, mart_tables, result_tables
from freightplan.workspace.settings import Settings, Source

_NOTICE = "<!-- Written by `make docs`. Change the declaration, not this page. -->"
_COLUMNS_OF_EVERY_RESULT = ("plan_date", "scenario", "run_id")


def pages() -> dict[str, str]:
    """Returns the Markdown of each reference page, by its file name under docs/."""
    return {
        "input-tables.md": _page("Input tables", _input_table_blocks()),
        "published-tables.md": _page("Published tables", _published_table_blocks()),
        "settings.md": _page("Settings", _settings_blocks()),
    }


def _page(title: str, blocks: Iterable[str]) -> str:
    """Joins blocks of Markdown, each a heading, a paragraph or a table, under a title and a notice not to edit."""
    return "\n\n".join([f"# {title}", _NOTICE, *blocks]) + "\n"


def _input_table_blocks() -> Iterator[str]:
    """Yields, for each input table, a heading, what one row is, its key, and its columns."""
    yield "Every table is optional. Bold columns are required. [Your own files](inputs.md) gives their forms."
    for name, table in sorted(TABLES.items()):
        key_sentence = f" Key: {', '.join(table.key)}." if table.key else ""
        yield f"## {name}"
        yield f"One row is {table.about}.{key_sentence}"
        yield _markdown_table(["Column", "Kind", "Default", "Meaning"], map(_input_column_row, table.columns))


def _input_column_row(column: Column) -> list[str]:
    """Returns a column's cells. Its name is bold if it is required, and any fixed choices stand in for its kind."""
    name = f"**{column.name}**" if column.required else column.name
    kind = _code_list(column.choices) if column.choices else column.kind
    return [name, kind, column.default or "", column.about]


def _published_table_blocks() -> Iterator[str]:
    """Yields the result tables and then the marts. The columns that all result tables share are explained once."""
    yield (
        "Result tables start with `plan_date`, `scenario` and `run_id`, and planning a date again replaces that date "
        "and scenario, whole. Marts are rebuilt by every run. The cleaned [input tables](input-tables.md) are "
        "published too, with the `file` and `line` of each row."
    )
    yield "## Results"
    yield from _described_table_blocks(result_tables(), omitted_columns=_COLUMNS_OF_EVERY_RESULT)
    yield "## Marts"
    yield from _described_table_blocks(mart_tables())


def _described_table_blocks(tables: dict[str, TableComments], omitted_columns: Collection[str] = ()) -> Iterator[str]:
    """Yields, for each published table, a heading, what one row is, and the meaning of its columns."""
    for name, table in sorted(tables.items()):
        rows = [(column, meaning) for column, meaning in table.columns.items() if column not in omitted_columns]
        yield f"### {name}"
        yield table.about
        yield _markdown_table(["Column", "Meaning"], rows)


def _settings_blocks() -> Iterator[str]:
    """Yields a heading and a table for the top level of freightplan.toml, and for each of its sections."""
    yield "`freightplan.toml` is optional, and an unknown key is an error. `--set section.key=value` overrides it."
    defaults = Settings.model_validate({})
    yield "## Top level"
    yield _settings_table(defaults)
    sections = {name: value for name, value in defaults if isinstance(value, BaseModel)}
    sections["sources.<table>"] = Source.model_validate({})
    for name, section in sections.items():
        yield f"## `[{name}]`"
        yield _settings_table(section)
    yield "## `[scenarios.<name>]`"
    yield "Overrides of the sections above. See [Operating](operating.md#scenarios)."


def _settings_table(section: BaseModel) -> str:
    """Returns the table of a section's settings. A default that is unset or empty is left blank."""
    defaults = section.model_dump(mode="json")
    rows = []
    for name, field in type(section).model_fields.items():
        if field.description:  # A field with no description is a section itself, and gets its own table.
            default = "" if defaults[name] in (None, [], {}) else f"`{json.dumps(defaults[name])}`"
            rows.append([name, default, _setting_meaning(field)])
    return _markdown_table(["Key", "Default", "Meaning"], rows)


def _setting_meaning(field: FieldInfo) -> str:
    """Returns a setting's description, followed by its choices if it takes only certain words."""
    if get_origin(field.annotation) is Literal:
        return f"{field.description}: {_code_list(get_args(field.annotation))}"
    return str(field.description)


def _code_list(words: Iterable[str]) -> str:
    return ", ".join(f"`{word}`" for word in words)


def _markdown_table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    rule = ["---"] * len(headers)
    return "\n".join(_markdown_row(cells) for cells in (headers, rule, *rows))


def _markdown_row(cells: Sequence[str]) -> str:
    """Returns one line of a table. A bar in a cell's text is escaped, or it would end the cell."""
    escaped_cells = [cell.replace("|", "&#124;") for cell in cells]
    return f"| {' | '.join(escaped_cells)} |"


if __name__ == "__main__":
    for file_name, markdown in pages().items():
        (Path(__file__).parent / file_name).write_text(markdown, encoding="utf-8")
