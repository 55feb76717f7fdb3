"""Reads freightplan.toml, with a scenario and --set overrides laid over it."""

import codecs
import os
import tomllib
from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import ValidationError

from .errors import FreightplanError, UsageError
from .names import hint
from .paths import Workspace
from .setting_errors import SECRET_SETTINGS, explain_problem
from .settings import Settings

BASE = "base"
"""The name of the scenario that overrides nothing."""

# The inputs are read once, and all scenarios are published side by side, so no scenario may change these.
_SHARED_BY_ALL_SCENARIOS = ("currency", "timezone", "sources", "date_order", "decimal_mark", "encoding", "publish")

Document = dict[str, Any]
"""Settings as TOML gives them, with a nested dictionary for each section, before they are validated."""


def load_settings(workspace: Workspace, scenario: str = BASE, overrides: Iterable[str] = ()) -> Settings:
    """Returns the settings of one scenario.

    Each layer overrides those before it: the file, the scenario, the environment, and then each --set. Every
    scenario in the file is checked, whichever is asked for, so that a mistake shows on the day it is made.
    """
    document = _read_settings_file(workspace)
    scenarios = _pop_scenarios(document)
    _validate(document, "freightplan.toml", FreightplanError)
    for name, changes in scenarios.items():
        _check_scenario(name, changes, document)
    _require_known_scenario(scenario, [BASE, *scenarios])

    document = _merge(document, scenarios.get(scenario, {}))
    postgres_url = os.environ.get("FREIGHTPLAN_POSTGRES_URL")
    if postgres_url:
        document = _merge(document, {"publish": {"postgres_url": postgres_url}})
    for override in overrides:
        document = _merge(document, _parse_override(override))
    # The file and its scenarios have passed, so any mistake that is left came from the command line.
    return _validate(document, "--set", UsageError)


def _read_settings_file(workspace: Workspace) -> Document:
    """Returns the contents of freightplan.toml, or an empty document if the workspace has no such file.

    TOML is UTF-8 by its standard, but Windows editors also save UTF-16 and byte order marks, so those are read too.
    """
    if not workspace.settings.exists():
        return {}
    content = workspace.settings.read_bytes()
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return tomllib.loads(content.decode("utf-16" if is_utf16 else "utf-8-sig"))
    except UnicodeDecodeError:
        raise FreightplanError("freightplan.toml is not UTF-8. Save it again as UTF-8.") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise FreightplanError(f'freightplan.toml is not valid TOML: {error}. Text needs "quotes".') from None


def _pop_scenarios(document: Document) -> dict[str, Document]:
    """Takes the [scenarios.<name>] sections out of the document, and returns each one's changes by its name."""
    scenarios = document.pop("scenarios", {})
    if not isinstance(scenarios, dict) or not all(isinstance(changes, dict) for changes in scenarios.values()):
        raise FreightplanError("freightplan.toml: write each scenario as a section, such as [scenarios.strike].")
    return scenarios


def _check_scenario(name: str, changes: Document, base_document: Document) -> None:
    """Raises an error if the scenario changes a setting that all scenarios share, or gives one a wrong value."""
    written_in = f"freightplan.toml, [scenarios.{name}]"
    for key in _SHARED_BY_ALL_SCENARIOS:
        if key in changes:
            raise FreightplanError(f"{written_in}: all scenarios share '{key}'. Set it at the top level.")
    _validate(_merge(base_document, changes), written_in, FreightplanError)


def _require_known_scenario(scenario: str, known: list[str]) -> None:
    if scenario not in known:
        raise UsageError(f"No scenario is called '{scenario}'. There are: {', '.join(known)}.{hint(scenario, known)}")


def _parse_override(override: str) -> Document:
    """Returns one --set value as a document: route.timing=day becomes {"route": {"timing": "day"}}."""
    key, equals_sign, text = override.partition("=")
    key = key.strip()
    if not equals_sign or not key:
        raise UsageError(f"--set takes key=value, such as route.timing=day, not '{key}'.")
    _refuse_credentials(key, text)

    nested = _parse_value(text.strip())
    for name in reversed(key.split(".")):
        nested = {name: nested}
    return nested


def _refuse_credentials(key: str, text: str) -> None:
    """Raises an error if a --set value is an address with a login in it, which Prefect's UI would show to all."""
    may_be_address = key.split(".")[0] == "publish" or key.endswith(SECRET_SETTINGS)
    has_login = "@" in text or "password" in text.lower()
    if may_be_address and has_login:
        raise UsageError(
            "Prefect stores --set values with the run, so they cannot hold credentials. "
            "Put the address in freightplan.toml, or PostgreSQL's in FREIGHTPLAN_POSTGRES_URL."
        )


def _parse_value(text: str) -> Any:
    """Returns a --set value as TOML reads it, or else as plain text, so that words need no quotes in a shell.

    TOML has no null, so the word `none` unsets a setting.
    """
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError:
        return None if text.lower() == "none" else text


def _merge(base: Mapping[str, Any], changes: Mapping[str, Any]) -> Document:
    """Returns the base with the changes laid over it. A changed section keeps the keys that the changes leave out."""
    merged = dict(base)
    for key, value in changes.items():
        both_are_sections = isinstance(value, dict) and isinstance(base.get(key), dict)
        merged[key] = _merge(base[key], value) if both_are_sections else value
    return merged


def _validate(document: Document, written_in: str, error_type: type[FreightplanError]) -> Settings:
    """Returns the document as Settings, or raises one error that lists each mistake and where it was written."""
    try:
        return Settings.model_validate(document)
    except ValidationError as error:
        messages = [f"{written_in}: {explain_problem(problem)}" for problem in error.errors()]
        raise error_type(*messages) from None
