"""Decides which tables a file or a sheet feeds."""

import re
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import PurePosixPath

from ..workspace.names import fold
from ..workspace.settings import Reading, Settings, Source
from .declaration import Table
from .tables import TABLES

_NAMES = {name: re.compile(name.replace("_", "[ _-]?") + r"(?![^\W_])", re.IGNORECASE) for name in TABLES}


@dataclass(frozen=True)
class Claim:
    table: Table
    source: Source
    """With the top-level reading settings filled in."""


def table_named(*names: str) -> Table | None:
    """The table whose name starts the first of these names that has one, alone or before a separator."""
    return next((TABLES[table] for name in names for table in TABLES if _NAMES[table].match(name.strip())), None)


class Claims:
    def __init__(self, settings: Settings) -> None:
        self.defaults = settings.model_dump(include=set(Reading.model_fields), exclude_none=True)
        self.mappings = [self._claim(TABLES[name], s) for name, sources in settings.sources.items() for s in sources]

    def _claim(self, table: Table, source: Source) -> Claim:
        unset = {key: value for key, value in self.defaults.items() if getattr(source, key) is None}
        return Claim(table, source.model_copy(update=unset))

    def mapped(self, file: str) -> list[Claim]:
        """The mappings that name this file, or a folder that holds it."""
        path = PurePosixPath(file)
        names = [fold(str(name)) for name in (path, *path.parents[:-1])]
        return [
            claim
            for claim in self.mappings
            if (
                pattern := fold((claim.source.file or "").replace("\\", "/")).removeprefix("./").removeprefix("inputs/")
            )
            and any(name == pattern.rstrip("/") or fnmatchcase(name, pattern) for name in names)
        ]

    def by_name(self, table: Table | None) -> Claim | None:
        """What applies to a file or sheet that is named for a table."""
        if table is None:
            return None
        general = (claim for claim in self.mappings if claim.table is table and not claim.source.file)
        return next(general, None) or self._claim(table, Source.model_validate({}))

    def by_sheet(self, sheet: str) -> list[Claim]:
        """Mappings that name this sheet in any workbook, or else the table that it is named for."""
        named = [
            c for c in self.mappings if not c.source.file and c.source.sheet and fold(c.source.sheet) == fold(sheet)
        ]
        own = self.by_name(table_named(sheet))
        return named or ([own] if own and not own.source.sheet else [])
