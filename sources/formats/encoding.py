"""Turns bytes into text, or refuses to guess."""

import codecs
import re

from .limits import UnreadableError

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = {"cp1252": "Windows-1252", "cp850": "DOS code page 850", "mac_roman": "Mac Roman"}
_LOWER, _UPPER = "a-záàâãäåæçéèêëíîïñóôõöøúùûüœßš", "A-ZÁÀÂÃÄÅÆÇÉÈÊËÍÎÏÑÓÔÕÖØÚÙÛÜŒŠ"
_SIGNS = "€£¥°ºª²³®©™×«»¿¡·½¼¾“”‘–—…•§"
_ODD = re.compile(
    rf"[^\x00-\x7f{_LOWER}{_UPPER}{_SIGNS}’´\xa0]"  # Not of a western language.
    rf"|[{_LOWER}][{_UPPER[3:]}]|[A-Za-z][{_UPPER[3:]}{_SIGNS}][{_LOWER}]"  # A capital or a sign inside a word.
    rf"|[{_LOWER[3:]}{_UPPER[3:]}][{_LOWER[3:]}{_UPPER[3:]}{_SIGNS}][{_LOWER[3:]}{_UPPER[3:]}]"  # Another alphabet.
)
_NOT_ASCII = re.compile(rb"[\x80-\xff]+")
_UTF8_LETTER = re.compile(rb"[\xc3][\x80-\xbf]")


def decode(data: bytes, declared: str | None, notes: list[str]) -> str:
    """Unicode is recognised whatever is declared, as one folder often holds files of both kinds."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    if encoding is None:
        try:
            return _without_nul(data.decode())
        except UnicodeDecodeError as error:
            encoding = declared or _code_page(data, error.start, notes)
    try:
        return _without_nul(data.decode(encoding))
    except UnicodeDecodeError as error:
        raise UnreadableError(
            f"it is not valid {encoding}. Save it again as UTF-8, or correct the encoding setting.",
            _line_at(data, error.start),
        ) from None


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) * 4 > len(data[:2000]) and min(even, odd) * 10 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _without_nul(text: str) -> str:
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        raise UnreadableError("it is not a text file, or it is damaged. Export it again, under the right extension.")
    return text


def _line_at(data: bytes, position: int) -> int:
    return max(data.count(b"\n", 0, position), data.count(b"\r", 0, position)) + 1


def _code_page(data: bytes, position: int, notes: list[str]) -> str:
    """Windows-1252 if the accented words make sense in it, else the only other western page in which they do."""
    words = b"\n".join({data[max(0, run.start() - 1) : run.end() + 1] for run in _NOT_ASCII.finditer(data)})
    sensible = [page for page in _WESTERN if not _ODD.search(words.decode(page, "replace"))]
    if _UTF8_LETTER.search(data):
        raise UnreadableError("it mixes UTF-8 with another encoding. Save it again as UTF-8.", _line_at(data, position))
    if sensible[:1] == ["cp1252"] or len(sensible) == 1:
        notes.append(f"it is not Unicode, and is read as {_WESTERN[sensible[0]]}. If names look wrong, set encoding.")
        return sensible[0]
    from charset_normalizer import from_bytes

    guess = sensible or [match.encoding for match in from_bytes(data[:1_000_000])] or ["cp1252"]
    raise UnreadableError(
        f'it is not Unicode, and its code page is unclear. Save it as UTF-8, or set encoding = "{guess[0]}" '
        "(or the right one) in freightplan.toml.",
        _line_at(data, position),
    )
