"""Writes mappings as TOML. Users' text cannot end a string or a comment."""

import re
from collections.abc import Mapping
from datetime import date, time
from typing import Any

from .drafts import KEY_ORDER, Draft, Proposal

_BARE_KEY = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_SECTIONS = KEY_ORDER[KEY_ORDER.index("where") :]
_LONGEST_COMMENT = 300


def proposal_text(proposal: Proposal) -> str:
    """Returns the mappings, and then what could not be told, as comments."""
    parts = [_draft_text(draft) for draft in proposal.drafts]
    if proposal.doubts:
        lines = [comment(f"What could not be told of {proposal.file}:")]
        lines += [comment(f"- {doubt}") for doubt in proposal.doubts]
        parts.append("\n".join(lines))
    return "\n\n".join(parts) + "\n"


def section_text(table: str, keys: Mapping[str, Any]) -> str:
    """Returns a mapping that a user wrote, as a section that may be repeated."""
    lines = [f"{_key(key)} = {_value(value)}" for key, value in keys.items()]
    return "\n".join([f"[[sources.{_key(table)}]]", *lines]) + "\n"


def comment(text: str) -> str:
    one_line = _UNPRINTABLE.sub(" ", text)
    if len(one_line) > _LONGEST_COMMENT:
        one_line = one_line[:_LONGEST_COMMENT] + "..."
    return f"# {one_line}".rstrip()


def _draft_text(draft: Draft) -> str:
    lines = [comment(draft.about), f"[[sources.{draft.table}]]"]
    for key in filter(draft.keys.__contains__, KEY_ORDER):
        if key in _SECTIONS:
            lines.append(f"[sources.{draft.table}.{key}]")
            lines += [_line(name, value, draft.reasons[key, name]) for name, value in draft.keys[key].items()]
        else:
            lines.append(_line(key, draft.keys[key], draft.reasons[(key,)]))
    return "\n".join(lines)


def _line(key: str, value: Any, reason: str) -> str:
    is_plain_query = key == "sql" and "'''" not in value and not _UNPRINTABLE.search(value.replace("\n", ""))
    text = f"'''\n{value}'''" if is_plain_query else _value(value)
    return f"{_key(key)} = {text}" + (f"  {comment(reason)}" if reason else "")


def _key(key: str) -> str:
    return key if _BARE_KEY.fullmatch(key) else _value(key)


def _value(value: Any) -> str:
    if isinstance(value, str):
        escaped = value.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n").replace("\t", "\\t")
        return '"' + _UNPRINTABLE.sub(lambda match: f"\\u{ord(match[0]):04x}", escaped) + '"'
    if isinstance(value, Mapping):
        pairs = ", ".join(f"{_key(key)} = {_value(item)}" for key, item in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, date | time):
        return value.isoformat()
    return str(value).lower()
