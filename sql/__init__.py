"""The SQL, one table a file: migrations, staging, the day's network, and the marts for BI."""

import re
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).parent
_READ_COMMAND = re.compile(r"^\.read (\S+)\.sql$", re.MULTILINE)
_VARIABLE = re.compile(r"getvariable\('([^']+)'\)")


@cache
def statement(name: str) -> str:
    """The text of a file such as network/services. As in DuckDB's shell, a line `.read <file>` stands for that file."""
    text = (_ROOT / f"{name}.sql").read_text(encoding="utf-8")
    return _READ_COMMAND.sub(lambda command: statement(command[1]), text)


@cache
def day_query(table: str) -> str:
    """The query that builds a table for one plan date: a shared one of network/, or a job's own of jobs/<job>/."""
    (file,) = [*_ROOT.glob(f"network/{table}.sql"), *_ROOT.glob(f"jobs/*/{table}.sql")]
    return file.read_text(encoding="utf-8")


@cache
def variables_read() -> frozenset[str]:
    """The names of all the variables that some file reads."""
    texts = (file.read_text(encoding="utf-8") for file in _ROOT.rglob("*.sql"))
    return frozenset(name for text in texts for name in _VARIABLE.findall(text))


def statements(folder: str) -> dict[str, str]:
    """The files of a folder, in order, by their table. A leading number only sets that order."""
    stems = sorted(path.stem for path in (_ROOT / folder).glob("*.sql"))
    return {stem.lstrip("0123456789_"): statement(f"{folder}/{stem}") for stem in stems}


def migrations() -> list[dict[str, str]]:
    """Item n takes a warehouse from format n to n + 1. A released migration is never edited."""
    return [statements(f"migrations/{folder.name}") for folder in sorted((_ROOT / "migrations").glob("[0-9]*"))]
