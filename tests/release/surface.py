"""Describes the public surface of the freightplan that is installed, as plain data that can be frozen.

A description maps each owner (a function, class, command, section or table) to its parts (parameters, flags, keys or
columns), and each part to the facts that a user's program may rely on.
"""

import dataclasses
import functools
import importlib
import inspect
import re
import typing
from enum import Enum
from pathlib import Path

import duckdb
import typer.main
import yaml

from freightplan.cli.main import app

MODEL_PACKAGES = ("routing", "flow", "packing", "pickup", "consolidation", "frontier", "rating")
FLOWS = ("nightly", "backfill", "border_fetch")


def python_names() -> dict:
    """Returns the flows, and every name in the `__all__` of a model package."""
    described = {}
    for name in FLOWS:
        flow = getattr(importlib.import_module(f"freightplan.flows.{name}"), name)
        described[f"flows.{name}.{name}"] = _parameters(flow.fn) | {"(flow)": {"name": flow.name}}
    for package_name in MODEL_PACKAGES:
        package = importlib.import_module(f"freightplan.models.{package_name}")
        for name in package.__all__:
            owner = f"models.{package_name}.{name}"
            public = getattr(package, name)
            if inspect.isclass(public):
                described |= _class_and_methods(owner, public)
            elif typing.get_origin(public):
                described[owner] = {}  # An alias of a type has nothing but its name.
            else:
                described[owner] = _parameters(public)
    return described


def _class_and_methods(owner, public_class):
    parts = _parameters(public_class)
    if dataclasses.is_dataclass(public_class):
        parts["(class)"] = {"frozen_dataclass": public_class.__dataclass_params__.frozen}
        for field in dataclasses.fields(public_class):
            parts.setdefault(field.name, {}).update(_field_facts(field))
    if issubclass(public_class, tuple):  # A further field would break a program that unpacks the tuple.
        parts["(class)"] = {"tuple_of": list(public_class._fields)}

    described = {owner: parts}
    for name, member in inspect.getmembers(public_class):
        if name.startswith("_"):
            continue
        if isinstance(member, property | functools.cached_property):
            parts.setdefault(name, {})["readable"] = True
        elif inspect.isfunction(member) or inspect.ismethod(member):
            described[f"{owner}.{name}"] = _parameters(member)
    return described


def _field_facts(field):
    facts = {"readable": True}
    if field.default_factory is not dataclasses.MISSING:
        facts["default"] = _default_as_text(field.default_factory())
    if typing.get_origin(field.type) is typing.Literal:
        facts["choices"] = list(typing.get_args(field.type))
    return facts


def _parameters(function):
    parameters = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    parts = {}
    for position, parameter in enumerate(parameters, start=1):
        facts = parts[parameter.name] = {}
        if parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD):
            facts["position"] = position
        if parameter.kind in (parameter.KEYWORD_ONLY, parameter.POSITIONAL_OR_KEYWORD):
            facts["by_name"] = True
        if parameter.default is not parameter.empty:
            facts["default"] = _default_as_text(parameter.default)
        elif parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            facts["required"] = True
    return parts


def _default_as_text(default):
    """Equal values get the same text: 60.0 is 60, and a dataclass shows only the fields that it changes."""
    if dataclasses.is_dataclass(default):
        values = {field: getattr(default, field.name) for field in dataclasses.fields(default)}
        changed = [f"{field.name}={value!r}" for field, value in values.items() if value != field.default]
        return f"{type(default).__name__}({', '.join(changed)})"
    if isinstance(default, float) and default.is_integer():
        return repr(int(default))
    return repr(default)


def commands() -> dict:
    """Returns every command with its arguments, which are known by their position, and its flags."""
    program = typer.main.get_command(app)
    described = {"freightplan": _arguments_and_flags(program)}
    for name, command in program.commands.items():
        described[f"freightplan {name}"] = _arguments_and_flags(command)
    return described


def _arguments_and_flags(command):
    parts = {}
    arguments = [parameter for parameter in command.params if parameter.param_type_name == "argument"]
    for position, argument in enumerate(arguments, start=1):
        parts[f"argument {position}"] = _command_line_facts(argument)
    for option in command.params:
        if option.param_type_name == "option":
            for flag in option.opts:
                parts[flag] = _command_line_facts(option) | {"takes_a_value": not option.is_flag}
    return parts


def _command_line_facts(parameter):
    facts = {}
    if parameter.required:
        facts["required"] = True
    elif isinstance(parameter.default, Enum):
        facts["default"] = parameter.default.value
    else:
        facts["default"] = str(parameter.default)
    if parameter.multiple or parameter.nargs == -1:
        facts["repeats"] = True
    return facts


def settings(checkout: Path) -> dict:
    """Returns every setting by section. The page is generated from the declaration, and a test keeps it current."""
    described = {}
    for heading, row in _reference_rows(checkout / "docs/settings.md"):
        facts = {"default": row["Default"].strip("`")}
        if listed := re.search(r": (`[^`]+`(, `[^`]+`)+)$", row["Meaning"]):
            facts["choices"] = re.findall(r"`([^`]+)`", listed[1])
        described.setdefault(heading.strip("`"), {})[row["Key"]] = facts
    return described


def input_tables(checkout: Path) -> dict:
    """Returns every input table with its columns. This page too is generated from the declaration."""
    described = {}
    for table, row in _reference_rows(checkout / "docs/input-tables.md"):
        facts = {}
        if row["Column"].startswith("**"):
            facts["required"] = True
        if row["Default"]:
            facts["default"] = row["Default"]
        if choices := re.findall(r"`([^`]+)`", row["Kind"]):
            facts["choices"] = choices
        described.setdefault(table, {})[row["Column"].strip("*")] = facts
    return described


def _reference_rows(page):
    """Yields each row of the page's tables, with the heading above it."""
    for section in page.read_text(encoding="utf-8").split("\n## ")[1:]:
        heading, *lines = section.splitlines()
        rows = [[cell.strip() for cell in line.strip("|").split("|")] for line in lines if line.startswith("|")]
        for cells in rows[2:]:
            yield heading, dict(zip(rows[0], cells, strict=True))


def published_tables(workspace: Path) -> dict:
    """Returns every table of a workspace's plans.duckdb, with the type of each column."""
    with duckdb.connect(workspace / "published/plans.duckdb", read_only=True) as connection:
        columns = connection.execute(
            "select table_name, column_name, data_type from information_schema.columns order by 1, ordinal_position"
        ).fetchall()
    described = {}
    for table, column, data_type in columns:
        described.setdefault(table, {})[column] = {"type": data_type}
    return described


def deployments(checkout: Path) -> dict:
    """Returns each deployment of prefect.yaml, with its entrypoint, work pool and parameters."""
    described = {}
    for deployment in yaml.safe_load((checkout / "prefect.yaml").read_text(encoding="utf-8"))["deployments"]:
        described[deployment["name"]] = {
            "(deployment)": {"entrypoint": deployment["entrypoint"], "work_pool": deployment["work_pool"]["name"]},
            **{name: {"default": value} for name, value in deployment["parameters"].items()},
        }
    return described


def broken_promises(released: dict, today: dict) -> list[str]:
    """Returns what was removed or changed since the release. An addition is no break, unless it is required."""
    broken = []
    for owner, released_parts in released.items():
        if owner not in today:
            broken.append(f"{owner} is gone")
            continue
        for part, released_facts in released_parts.items():
            if part in today[owner]:
                broken += [f"{owner}: {part} {change}" for change in _changes(released_facts, today[owner][part])]
            else:
                broken.append(f"{owner}: {part} is gone")
        for part, facts in today[owner].items():
            if facts.get("required") and not released_parts.get(part, {}).get("required"):
                broken.append(f"{owner}: {part} is now required")
    return broken


def _changes(released_facts, facts):
    for fact, released_value in released_facts.items():
        if fact == "choices":
            lost = [choice for choice in released_value if choice not in facts.get(fact, [])]
            yield from (f"no longer takes {choice}" for choice in lost)
        elif fact != "required" and facts.get(fact) != released_value:
            yield f"had {fact} {released_value}, and now has {facts.get(fact)}"
