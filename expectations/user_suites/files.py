"""Reads the user's suites. One that cannot be read, or names an unknown column, is an error: it is never skipped."""

import hashlib
import json
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...warehouse.catalogue import input_tables, result_tables
from ...workspace.errors import FreightplanError
from ...workspace.names import hint
from ...workspace.paths import Workspace
from ..engine import library_expectation
from ..validations import Expectation

MAX_SUITE_BYTES = 10 * 2**20

_LONGEST_ARGUMENTS = 200
_COLUMN_ARGUMENTS = ("column", "column_A", "column_B", "column_list", "column_set")
_NEEDS_A_SECOND_TABLE = ("expect_query_results_to_match_comparison", "expect_table_row_count_to_equal_other_table")
_SUITE_SHAPE = 'A suite looks like {"expectations": [{"type": "expect_...", "kwargs": {...}}]}.'


class SuiteError(FreightplanError):
    """A user's suite cannot be read or run."""


@dataclass(frozen=True)
class UserSuites:
    by_table: Mapping[str, list[Expectation]] = field(default_factory=dict)

    def on_inputs(self) -> dict[str, list[Expectation]]:
        return {name: suite for name, suite in self.by_table.items() if name in input_tables()}

    def on_results(self) -> dict[str, list[Expectation]]:
        return {name: suite for name, suite in self.by_table.items() if name in result_tables()}


def read_user_suites(workspace: Workspace) -> UserSuites:
    """Every suite of the workspace. The faults of all of them are raised together."""
    suites: dict[str, list[Expectation]] = {}
    problems: list[str] = []
    for path in _suite_files(workspace):
        try:
            expectations = _read_suite(path, label=path.relative_to(workspace.root).as_posix())
        except SuiteError as error:
            problems += error.problems
        else:
            suites.setdefault(_table_name(path), []).extend(expectations)
    if problems:
        raise SuiteError(*problems)
    return UserSuites(suites)


def suites_digest(workspace: Workspace, results_only: bool = False) -> str:
    """A digest that changes when any suite does. It does not need the suites to be valid, or the library."""
    digest = hashlib.sha256()
    for path in _suite_files(workspace):
        if not results_only or _table_name(path) in result_tables():
            label = path.relative_to(workspace.root).as_posix()
            digest.update(ascii(label).encode() + _content(path, label))
    return digest.hexdigest()


def _suite_files(workspace: Workspace) -> list[Path]:
    """The files that are meant as suites: all JSON, and anything else named for a table, which is then refused."""
    tables = input_tables() | result_tables()
    files = []
    for path in sorted(workspace.expectations.rglob("*")):
        is_hidden = any(part.startswith(".") for part in path.relative_to(workspace.expectations).parts)
        is_meant_as_suite = path.suffix.lower() == ".json" or _table_name(path) in tables
        is_script_or_note = path.suffix.lower() in (".py", ".md")
        if is_meant_as_suite and not (is_hidden or is_script_or_note or path.is_dir()):
            files.append(path)
    return files


def _table_name(path: Path) -> str:
    return path.name.partition(".")[0].lower()


def _content(path: Path, label: str) -> bytes:
    try:
        if not path.is_file() or path.stat().st_size > MAX_SUITE_BYTES:
            raise SuiteError(f"{label}: a suite must be a regular file of at most {MAX_SUITE_BYTES // 2**20} MB.")
        return path.read_bytes()
    except OSError as error:
        raise SuiteError(f"{label}: it cannot be opened: {error.strerror}. Check its permissions.") from None


def _read_suite(path: Path, label: str) -> list[Expectation]:
    """The expectations of one file, each checked against the library and against the columns of its table."""
    tables = input_tables() | result_tables()
    table_name = _table_name(path)
    if table_name not in tables:
        advice = hint(table_name, tables) or " Name it for one, such as orders.json."
        raise SuiteError(f"{label}: '{table_name}' is not an input or a result table.{advice}")
    if path.suffix.lower() != ".json":
        raise SuiteError(f"{label}: a suite must be JSON. Save it as {table_name}.json, or move it away.")
    expectations = []
    problems = []
    for number, entry in enumerate(_entries(_content(path, label), label), start=1):
        try:
            expectations.append(_expectation(entry, label, table_name, list(tables[table_name].columns)))
        except ValueError as error:
            problems.append(f"{label}, expectation {number}: {error}")
    if problems:
        raise SuiteError(*problems)
    return expectations


def _entries(content: bytes, label: str) -> list[Any]:
    """The list under "expectations" in a suite's JSON."""
    try:
        document = json.loads(content)
    except json.JSONDecodeError as error:
        place = f"{label}, line {error.lineno}, column {error.colno}"
        raise SuiteError(f"{place}: it is not valid JSON ({error.msg}). Mend it there.") from None
    except (UnicodeDecodeError, RecursionError):
        raise SuiteError(f"{label}: it is not JSON in UTF-8. Save it again as that.") from None
    if not isinstance(document, dict) or not isinstance(document.get("expectations"), list):
        raise SuiteError(f"{label}: it has no list of expectations. {_SUITE_SHAPE}")
    return document["expectations"]


def _expectation(entry: Any, label: str, table_name: str, columns: list[str]) -> Expectation:
    """One entry of a suite. A ValueError says what is wrong with it."""
    if not (isinstance(entry, dict) and isinstance(entry.get("type"), str) and isinstance(entry.get("kwargs"), dict)):
        raise ValueError(f'it needs a "type" and "kwargs", as Great Expectations 1 writes them. {_SUITE_SHAPE}')
    if entry["type"] in _NEEDS_A_SECOND_TABLE:
        raise ValueError(f"{entry['type']} needs a second data source, and a suite sees only its table. Remove it.")
    kwargs = dict(entry["kwargs"])
    severity = kwargs.pop("severity", None) or entry.get("severity") or "critical"
    named_columns = list(_named_columns(kwargs))
    expectation = Expectation(
        type=entry["type"],
        kwargs=kwargs,
        description=kwargs.pop("description", None) or entry.get("description") or _as_a_call(entry["type"], kwargs),
        column_name=named_columns[0] if named_columns and not entry["type"].startswith("expect_table") else None,
        severity=str(severity).lower(),  # type: ignore[arg-type]  # The library refuses an unknown one, below.
        suite=label,
    )
    _require_valid_arguments(expectation)
    for column in [*named_columns, *_condition_columns(kwargs.get("row_condition"))]:
        if column not in columns:
            advice = hint(column, columns) or f" Its columns are: {', '.join(columns)}."
            raise ValueError(f"{table_name} has no column '{column}'.{advice}")
    return expectation


def _require_valid_arguments(expectation: Expectation) -> None:
    """Raises a ValueError, in the library's words, if the library does not accept an expectation."""
    try:
        library_expectation(expectation)
    except Exception as error:  # The library raises many kinds, with no common base.
        if type(error).__name__ == "ExpectationNotFoundError":
            raise ValueError(f"Great Expectations has no '{expectation.type}'. Check its spelling.") from None
        raise ValueError(f"Great Expectations refuses it: {' '.join(str(error).split())}") from None


def _named_columns(kwargs: Mapping[str, Any]) -> Iterator[str]:
    """The columns that an expectation tests."""
    for argument in _COLUMN_ARGUMENTS:
        value = kwargs.get(argument)
        if isinstance(value, list):
            yield from map(str, value)
        elif value is not None:
            yield str(value)


def _condition_columns(condition: Any) -> Iterator[str]:
    """The columns that a row condition compares. A condition that is written as text is checked when it runs."""
    if isinstance(condition, dict):
        if isinstance(condition.get("column"), dict):
            yield str(condition["column"].get("name"))
        for inner_condition in condition.get("conditions", ()):
            yield from _condition_columns(inner_condition)


def _as_a_call(expectation_type: str, kwargs: Mapping[str, Any]) -> str:
    """Describes an expectation that has no description of its own, by its type and arguments."""
    arguments = ", ".join(f"{name}={value!r}" for name, value in kwargs.items() if value is not None)
    return f"{expectation_type}({textwrap.shorten(arguments, _LONGEST_ARGUMENTS)})"
