"""Adds a proposal to freightplan.toml, and keeps the file's comments, order, encoding and line ends."""

import codecs
import re
import shutil
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ...workspace.errors import FreightplanError
from ...workspace.setting_types import as_list
from .drafts import Proposal
from .toml_text import proposal_text, section_text

_ENCODINGS_BY_MARK = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
_SECTION_HEADER = re.compile(r"\[(.*?)\](?=\s*(#|$))")


def write_proposal(path: Path, proposal: Proposal) -> None:
    """Appends the proposal, whole or not at all. The file must load as it is."""
    content = path.read_bytes() if path.exists() else b""
    encoding = _ENCODINGS_BY_MARK.get(content[:2], "utf-8")
    text = content.decode(encoding)
    byte_order_mark = "\ufeff" if text.startswith("\ufeff") else ""
    new_text = _with_proposal(text.removeprefix(byte_order_mark), proposal)
    try:
        _replace_file(path.resolve(), (byte_order_mark + new_text).encode(encoding))
    except OSError as error:
        raise FreightplanError(f"{path} cannot be written: {error.strerror}. It is unchanged.") from None


def _with_proposal(text: str, proposal: Proposal) -> str:
    expected = _document(text)
    for draft in proposal.drafts:
        expected["sources"].setdefault(draft.table, []).append(draft.keys)

    line_end = "\r\n" if "\r\n" in text else "\n"
    for table in dict.fromkeys(draft.table for draft in proposal.drafts):
        text = _with_repeatable_section(text, table, line_end)
    text = _appended(text, proposal_text(proposal), line_end)
    if _document(text) != expected:
        raise FreightplanError("The mapping cannot be added to freightplan.toml, which is unchanged. Paste it in.")
    return text


def _document(text: str) -> dict[str, Any]:
    """Returns the settings with each table's mappings as a list, or nothing if the text is not TOML."""
    try:
        document = tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return {}
    return document | {"sources": {table: as_list(keys) for table, keys in document.get("sources", {}).items()}}


def _appended(text: str, addition: str, line_end: str) -> str:
    if text and not text.endswith("\n"):
        text += line_end
    return text + (line_end if text else "") + addition.replace("\n", line_end)


def _with_repeatable_section(text: str, table: str, line_end: str) -> str:
    """Returns the same settings in a form that lets another [[sources.<table>]] follow.

    A plain section gets double brackets. Any other form, such as an inline table, cannot be added to in TOML: it is
    turned into comments where it stands, and written anew at the end.
    """
    before = _document(text)
    statements = list(_statements(text))
    with_brackets = "".join(
        _SECTION_HEADER.sub(r"[[\1]]", statement, count=1) if path == ("sources", table) else statement
        for path, statement in statements
    )
    for candidate in (text, with_brackets):
        if _document(candidate) == before and _document(f"{candidate}\n[[sources.{table}]]"):
            return candidate

    all_are_inline = any(path == ("sources",) and not _is_header(statement) for path, statement in statements)
    moved = ("sources",) if all_are_inline else ("sources", table)
    text = ""
    for path, statement in statements:
        is_moved = path[: len(moved)] == moved
        text += re.sub(r"(?m)^(?=.)", "# ", statement) if is_moved else statement
    for name, mappings in before["sources"].items():
        if all_are_inline or name == table:
            for keys in mappings:
                text = _appended(text, section_text(name, keys), line_end)
    return text


def _statements(text: str) -> Iterator[tuple[tuple[str, ...], str]]:
    """Yields each header, key or comment of valid TOML with its text, and with the full name of what it sets."""
    section: tuple[str, ...] = ()
    statement = ""
    for line in re.findall(r"[^\n]*\n|[^\n]+", text):
        statement += line
        try:
            parsed = tomllib.loads(statement)
        except tomllib.TOMLDecodeError:
            continue  # The value goes on in the next line.
        if _is_header(statement):
            section = _dotted_name(parsed)
            yield section, statement
        elif parsed:
            is_all_sources = re.match(r"""\s*["']?sources["']?\s*=""", statement)
            yield (*section, *(("sources",) if is_all_sources else _dotted_name(parsed))), statement
        else:
            yield (), statement
        statement = ""


def _is_header(statement: str) -> bool:
    return statement.lstrip().startswith("[")


def _dotted_name(parsed: Any) -> tuple[str, ...]:
    if not isinstance(parsed, dict) or len(parsed) != 1:
        return ()
    ((key, value),) = parsed.items()
    return (key, *_dotted_name(value))


def _replace_file(path: Path, content: bytes) -> None:
    """Swaps the content in by a rename, and keeps the file's permissions. A file that is read-only is refused."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".freightplan-") as folder:
        new_file = Path(folder, path.name)
        new_file.write_bytes(content)
        if path.exists():
            path.open("ab").close()
            shutil.copymode(path, new_file)
        new_file.replace(path)
