"""Words Pydantic's complaints about freightplan.toml for the person who wrote the file."""

from pydantic import BaseModel
from pydantic_core import ErrorDetails

from .names import hint
from .settings import Settings, Source

SECRET_SETTINGS = ("feed_url", "postgres_url")
"""These addresses may hold a password or a key, so no message repeats their values."""
_PARTS_OF_A_MAPPINGS_NAME = len(("sources", "<table>"))


def explain_problem(problem: ErrorDetails) -> str:
    """Returns a sentence that names the setting, repeats its value unless that is secret, and says what is wrong."""
    key_path = [part for part in problem["loc"] if isinstance(part, str)]  # The other parts are positions in lists.
    key = ".".join(key_path)
    if problem["type"] == "extra_forbidden":
        return f"unknown setting '{key}'.{_advice_on_unknown_key(key_path)}"

    is_secret = key_path[0] == "publish" or key_path[-1] in SECRET_SETTINGS
    setting = key if is_secret else f"{key} = {problem['input']!r}"
    is_a_whole_mapping = key_path[0] == "sources" and len(key_path) == _PARTS_OF_A_MAPPINGS_NAME
    if is_a_whole_mapping and problem["type"] == "value_error":
        setting = f"[{key}]"
    if problem["type"] == "dict_type":
        return f"{setting}: it must be a table, such as {{ name = value }}."
    if problem["type"] == "value_error":  # Our validators word their errors to follow the setting: "is not a ...".
        return f"{setting} {problem.get('ctx', {})['error']}"
    if problem["type"] == "model_type":
        return f"{setting}: it must be a section."
    return f"{setting}: {problem['msg']}."


def _advice_on_unknown_key(key_path: list[str]) -> str:
    """Returns a sentence on what the user probably meant: a real setting in the wrong section, or a misspelt one."""
    key = key_path[-1]
    sections_with_key = [f"[{name}]" for name, section in _sections().items() if key in section.model_fields]
    if sections_with_key:
        return f" It belongs under {' or '.join(sections_with_key)}."
    if key in Settings.model_fields:
        return " It belongs at the top of the file, before any section."
    allowed_keys = _keys_allowed_beside(key_path)
    return hint(key, allowed_keys) or f" The settings there are: {', '.join(allowed_keys)}."


def _keys_allowed_beside(key_path: list[str]) -> list[str]:
    """Returns the keys that the file may have in the section where this key was written."""
    is_top_level = len(key_path) == 1
    if is_top_level:
        return [*Settings.model_fields, "scenarios"]
    section = _sections().get(key_path[0], Source)  # Only [sources.<table>] is not among the fixed sections.
    return list(section.model_fields)


def _sections() -> dict[str, type[BaseModel]]:
    """Returns the class that declares each fixed section of the file, such as [route], by the section's name."""
    return {
        name: type(field.default)
        for name, field in Settings.model_fields.items()
        if isinstance(field.default, BaseModel)
    }
