"""Reads freightplan.toml, with a scenario and --set overrides laid over it."""

import os
import tomllib
from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import BaseModel, ValidationError

from .errors import FreightplanError, UsageError
from .names import hint
from .paths import Workspace
from .settings import Settings, Source

BASE = "base"
_SHARED_BY_ALL_SCENARIOS = ("currency", "timezone", "sources", "date_order", "decimal_mark", "encoding", "publish")
_SECRET = ("feed_url", "postgres_url")


def load_settings(workspace: Workspace, scenario: str = BASE, overrides: Iterable[str] = ()) -> Settings:
    """The settings of one scenario. Every scenario in the file is checked, whichever is asked for."""
    document, scenarios = _read(workspace)
    _validated(document, "freightplan.toml", FreightplanError)
    for name, changes in scenarios.items():
        where = f"freightplan.toml, [scenarios.{name}]"
        if shared := [key for key in _SHARED_BY_ALL_SCENARIOS if key in changes]:
            raise FreightplanError(f"{where}: all scenarios share '{shared[0]}'. Set it at the top level.")
        _validated(_merged(document, changes), where, FreightplanError)
    if scenario != BASE and scenario not in scenarios:
        known = [BASE, *scenarios]
        raise UsageError(f"No scenario is called '{scenario}'. There are: {', '.join(known)}.{hint(scenario, known)}")
    document = _merged(document, scenarios.get(scenario, {}))
    if url := os.environ.get("FREIGHTPLAN_POSTGRES_URL"):
        document = _merged(document, {"publish": {"postgres_url": url}})
    for override in overrides:
        document = _merged(document, _parsed(override))
    return _validated(document, "--set", UsageError)


def _read(workspace: Workspace) -> tuple[dict[str, Any], dict[str, Any]]:
    if not workspace.settings.exists():
        return {}, {}
    data = workspace.settings.read_bytes()
    try:
        document = tomllib.loads(data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
    except UnicodeDecodeError:
        raise FreightplanError("freightplan.toml is not UTF-8. Save it again as UTF-8.") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise FreightplanError(f'freightplan.toml is not valid TOML: {error}. Text needs "quotes".') from None
    scenarios = document.pop("scenarios", {})
    if not isinstance(scenarios, dict) or not all(isinstance(changes, dict) for changes in scenarios.values()):
        raise FreightplanError("freightplan.toml: write each scenario as a section, such as [scenarios.strike].")
    return document, scenarios


def _parsed(override: str) -> dict[str, Any]:
    key, equals, text = (part.strip() for part in override.partition("="))
    if not equals or not key:
        raise UsageError(f"--set takes key=value, such as route.timing=day, not '{key}'.")
    if (key.split(".")[0] == "publish" or key.endswith(_SECRET)) and ("@" in text or "password" in text.lower()):
        raise UsageError(
            "Prefect stores --set values with the run, so they cannot hold credentials. "
            "Put the address in freightplan.toml, or PostgreSQL's in FREIGHTPLAN_POSTGRES_URL."
        )
    value: Any
    try:
        value = tomllib.loads(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError:
        value = None if text.lower() == "none" else text
    for part in reversed(key.split(".")):
        value = {part: value}
    return value


def _merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in changes.items():
        both_sections = isinstance(value, dict) and isinstance(base.get(key), dict)
        merged[key] = _merged(base[key], value) if both_sections else value
    return merged


def _validated(document: Mapping[str, Any], where: str, kind: type[FreightplanError]) -> Settings:
    try:
        return Settings.model_validate(document)
    except ValidationError as error:
        raise kind(*(f"{where}: {_explained(problem)}" for problem in error.errors())) from None


def _explained(problem: Mapping[str, Any]) -> str:
    path = [part for part in problem["loc"] if isinstance(part, str)]
    key = ".".join(path)
    if problem["type"] == "extra_forbidden":
        return f"unknown setting '{key}'.{_suggestion(path)}"
    secret = path[0] == "publish" or path[-1] in _SECRET
    value = "" if secret else f" = {problem['input']!r}"
    if problem["type"] == "value_error":
        return f"{key}{value} {problem['ctx']['error']}"
    return f"{key}{value}: {'it must be a section' if problem['type'] == 'model_type' else problem['msg']}."


def _suggestion(path: list[str]) -> str:
    sections = {
        name: type(field.default)
        for name, field in Settings.model_fields.items()
        if isinstance(field.default, BaseModel)
    }
    if len(path) == 1:
        beside = [*Settings.model_fields, "scenarios"]
    else:
        beside = list(sections.get(path[0], Source).model_fields)
    if homes := [f"[{name}]" for name, section in sections.items() if path[-1] in section.model_fields]:
        return f" It belongs under {' or '.join(homes)}."
    if path[-1] in Settings.model_fields:
        return " It belongs at the top of the file, before any section."
    return hint(path[-1], beside) or f" The settings there are: {', '.join(beside)}."
