"""Finds the tables that a file or a sheet is meant for, by its name and by the user's [sources.<table>] mappings."""

import glob
import re
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import PurePosixPath

from ...workspace.errors import FreightplanError
from ...workspace.names import fold, hint
from ...workspace.settings import Reading, Settings, Source
from ..tables import SOURCE_TABLES
from ..tables.declaration import Table
from .column_names import names_of
from .header_units import column_hint
from .placeholders import placeholder_mistakes
from .reshaping.mistakes import names_in_unpivot, unpivot_mistakes

_NO_LETTER_OR_DIGIT_NEXT = r"(?![^\W_])"
_TABLE_NAME_PATTERNS = {
    name: re.compile(name.replace("_", "[ _-]?") + _NO_LETTER_OR_DIGIT_NEXT, re.IGNORECASE) for name in SOURCE_TABLES
}


@dataclass(frozen=True, eq=False)
class TableSource:
    """A table, and the settings with which a file is read for it."""

    table: Table
    source: Source
    """The mapping, with the workspace's top-level reading settings wherever it sets none itself."""
    is_tentative: bool = False
    """Whether only a name speaks for the table, and one that meant nothing to the first release."""


def table_named(*names: str) -> Table | None:
    """Returns the table that the first fitting name starts with: 'Border waits-2026' is named for border_waits.

    A table of the first release comes before a later one, so zones/orders.csv holds orders.
    """
    tables = []
    for name in names:
        for table_name, pattern in _TABLE_NAME_PATTERNS.items():
            if pattern.match(name.strip()):
                tables.append(SOURCE_TABLES[table_name])
    return min(tables, key=lambda table: table.is_later, default=None)


class TableSources:
    """The mappings of a workspace. Mappings that name unknown tables or columns are refused, all together."""

    def __init__(self, settings: Settings) -> None:
        sections = [(name, source) for name, sources in settings.sources.items() for source in sources]
        mistakes = [mistake for name, source in sections for mistake in _mistakes_in_mapping(name, source)]
        if mistakes:
            raise FreightplanError(*mistakes)
        self._top_level_settings = settings.model_dump(include=set(Reading.model_fields), exclude_none=True)
        self.mappings = [self._with_top_level_settings(SOURCE_TABLES[name], source) for name, source in sections]

    def naming_file(self, file: str) -> list[TableSource]:
        """Returns the mappings whose `file` names this file, or a folder that holds it."""
        return [mapping for mapping in self.mappings if pattern_names_file(mapping.source.file or "", file)]

    def for_name(self, *names: str) -> TableSource | None:
        """Returns how to read a file or sheet that is named for a table, or None if no name is a table's.

        A mapping with no `file` applies to all that is named for its table. Without one, the defaults apply.
        """
        table = table_named(*names)
        if table is None:
            return None
        for mapping in self.mappings:
            if mapping.table is table and not (mapping.source.file or mapping.source.sql):
                return mapping
        defaults = self._with_top_level_settings(table, Source.model_validate({}))
        return replace(defaults, is_tentative=table.is_later)

    def with_repeats(self, by_name: TableSource) -> list[TableSource]:
        """Returns what `for_name` gave, and the table's other mappings that reshape the same files in their own way."""
        others = [mapping for mapping in self.mappings if mapping.table is by_name.table and mapping is not by_name]
        for_any_file = [other for other in others if not (other.source.file or other.source.sql)]
        repeats = [other for other in for_any_file if other.source.sheet == by_name.source.sheet]
        return [by_name, *(repeat for repeat in repeats if repeat.source.reshapes or by_name.source.reshapes)]

    def unused_repeats(self) -> list[TableSource]:
        """Returns the mappings that name no file or sheet, and that an earlier one of their table leaves nothing to."""
        unused = []
        for mapping in self.mappings:
            source = mapping.source
            first = self.for_name(mapping.table.name)
            if first and not (source.file or source.sheet or source.sql) and mapping not in self.with_repeats(first):
                unused.append(mapping)
        return unused

    def for_sheet(self, sheet_name: str) -> list[TableSource]:
        """Returns the mappings that name this sheet in any workbook, or else the table that the sheet is named for."""
        mappings = [mapping for mapping in self.mappings if _names_sheet_in_any_workbook(mapping.source, sheet_name)]
        if mappings:
            return mappings
        by_name = self.for_name(sheet_name)
        if by_name is None or by_name.source.sheet:  # That table's mapping asks for another sheet.
            return []
        return self.with_repeats(by_name)

    def _with_top_level_settings(self, table: Table, source: Source) -> TableSource:
        inherited = {name: value for name, value in self._top_level_settings.items() if getattr(source, name) is None}
        return TableSource(table, source.model_copy(update=inherited))


def pattern_names_file(pattern: str, file: str) -> bool:
    """Says whether a path or a glob fits a file, or a folder that holds it. It may be written in Windows' style."""
    folders = PurePosixPath(file).parents[:-1]
    folded_paths = [fold(str(name)) for name in (file, *folders)]
    pattern = fold(pattern.replace("\\", "/"))
    pattern = pattern.removeprefix("./").removeprefix("inputs/")
    if not pattern:
        return False
    return any(path == pattern.rstrip("/") or fnmatchcase(path, pattern) for path in folded_paths)


def _names_sheet_in_any_workbook(source: Source, sheet_name: str) -> bool:
    if source.file or source.sql or not source.sheet:
        return False
    return names_sheet(source.sheet, sheet_name)


def names_sheet(wanted: str, sheet_name: str) -> bool:
    """Says whether a mapping's `sheet` fits a sheet's name. A * in it is any text, and no other sign is special."""
    return fnmatchcase(fold(sheet_name), "*".join(map(glob.escape, fold(wanted).split("*"))))


def _mistakes_in_mapping(table_name: str, source: Source) -> list[str]:
    """Returns a message for each table or column that a [sources.<table>] section names and that does not exist."""
    if table_name not in SOURCE_TABLES:
        return [f"freightplan.toml: [sources.{table_name}] names no input table.{hint(table_name, SOURCE_TABLES)}"]

    table = SOURCE_TABLES[table_name]
    known_names = names_of(table)
    general_advice = f" Our name goes left of the = sign. They are: {', '.join(table.by_name)}."
    subsections = {
        "unpivot": names_in_unpivot(source),
        "columns": source.columns,
        "cells": source.cells,
        "split": source.split,
        "values": source.values,
        "constants": source.constants,
    }
    mistakes = [f"freightplan.toml, [sources.{table_name}.unpivot]: {text}" for text in unpivot_mistakes(table, source)]
    mistakes += placeholder_mistakes(table_name, source.model_dump())
    if source.repeated and table_name != "orders":
        mistakes.append(f"freightplan.toml: repeated is for orders only. Remove it from [sources.{table_name}].")
    for subsection, names in subsections.items():
        for name in names:
            if name not in known_names:
                problem = f"{table_name} has no column '{name}', in [sources.{table_name}.{subsection}]."
                advice = column_hint(name, table, list(known_names)) or general_advice
                mistakes.append(f"freightplan.toml: {problem}{advice}")
    return mistakes
