"""Turns bytes into text. Where the encoding is unclear it refuses, because a wrong guess would corrupt names."""

import codecs
import re

from .limits import UnreadableError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),  # This mark starts with that of UTF-16, so it is tried first.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UTF16_SAMPLE_BYTES = 2000
_UTF16_LEAST_ZERO_SHARE = 1 / 4
"""Latin text in UTF-16 has a zero in every second byte. Half of that leaves room for other letters."""
_UTF16_ZERO_IMBALANCE = 10
"""The zeros of UTF-16 are nearly all at even places or all at odd ones. Those of a binary file are at both."""
_DETECTOR_SAMPLE_BYTES = 1_000_000

_WESTERN_CODE_PAGES = {"cp1252": "Windows-1252", "cp850": "DOS code page 850", "mac_roman": "Mac Roman"}
_ACCENTED_LOWER = "áàâãäåæçéèêëíîïñóôõöøúùûüœßš"
_ACCENTED_UPPER = "ÁÀÂÃÄÅÆÇÉÈÊËÍÎÏÑÓÔÕÖØÚÙÛÜŒŠ"
_ACCENTED = _ACCENTED_LOWER + _ACCENTED_UPPER
_SIGNS = "€£¥°ºª²³®©™×«»¿¡·½¼¾“”‘–—…•§"
_SIGN_OF_A_WRONG_CODE_PAGE = re.compile(
    rf"[^\x00-\x7f{_ACCENTED}{_SIGNS}’´\xa0]"  # A character of no western language.
    rf"|[a-z{_ACCENTED_LOWER}][{_ACCENTED_UPPER}]"  # An accented capital after a small letter.
    rf"|[A-Za-z][{_ACCENTED_UPPER}{_SIGNS}][a-z{_ACCENTED_LOWER}]"  # An accented capital or a sign inside a word.
    rf"|[{_ACCENTED}][{_ACCENTED}{_SIGNS}][{_ACCENTED}]"  # Three accents in a row, as another alphabet gives.
)
_NOT_ASCII = re.compile(rb"[\x80-\xff]+")
_ACCENTED_LETTER_IN_UTF8 = re.compile(rb"[\xc3][\x80-\xbf]")
_END_OF_FILE_PADDING = "\0\x1a"


def decode(data: bytes, declared_encoding: str | None, notes: list[str]) -> str:
    """Returns a file's text. If its code page had to be inferred, a note that says so is added to `notes`.

    Unicode is recognised whatever encoding is declared, because one folder often holds files of both kinds.
    """
    encoding = _encoding_by_byte_order_mark(data) or _utf16_without_a_mark(data)
    if encoding is None:
        try:
            return _checked_as_text(data.decode("utf-8"))
        except UnicodeDecodeError as error:
            encoding = declared_encoding or _infer_code_page(data, _line_at(data, error.start), notes)
    try:
        return _checked_as_text(data.decode(encoding))
    except UnicodeDecodeError as error:
        message = f"it is not valid {encoding}. Save it again as UTF-8, or correct the encoding setting."
        raise UnreadableError(message, _line_at(data, error.start)) from None


def _encoding_by_byte_order_mark(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    return None


def _utf16_without_a_mark(data: bytes) -> str | None:
    """Returns the kind of UTF-16 that the file's zero bytes point to, or None if they do not look like UTF-16."""
    sample = data[:_UTF16_SAMPLE_BYTES]
    zeros_at_even_places = sample[0::2].count(0)
    zeros_at_odd_places = sample[1::2].count(0)
    fewer_zeros, more_zeros = sorted((zeros_at_even_places, zeros_at_odd_places))
    has_many_zeros = more_zeros > len(sample) * _UTF16_LEAST_ZERO_SHARE
    zeros_are_on_one_side = more_zeros > fewer_zeros * _UTF16_ZERO_IMBALANCE
    if not (has_many_zeros and zeros_are_on_one_side):
        return None
    return "utf-16-le" if zeros_at_odd_places > zeros_at_even_places else "utf-16-be"


def _checked_as_text(text: str) -> str:
    """Returns the text without the padding that old programs add. A NUL anywhere else means that the file is binary."""
    text = text.rstrip(_END_OF_FILE_PADDING)
    if "\0" in text:
        raise UnreadableError("it is not a text file, or it is damaged. Export it again, under the right extension.")
    return text


def _line_at(data: bytes, position: int) -> int:
    """Returns the number of the line that holds a byte, whether lines end in LF, CR or both."""
    return max(data.count(b"\n", 0, position), data.count(b"\r", 0, position)) + 1


def _infer_code_page(data: bytes, first_non_utf8_line: int, notes: list[str]) -> str:
    """Returns Windows-1252 if the accented words make sense in it, or else the only western page in which they do."""
    if _ACCENTED_LETTER_IN_UTF8.search(data):
        raise UnreadableError("it mixes UTF-8 with another encoding. Save it again as UTF-8.", first_non_utf8_line)

    plausible_pages = _plausible_western_pages(data)
    if "cp1252" in plausible_pages or len(plausible_pages) == 1:
        page = plausible_pages[0]
        notes.append(
            f"it is not Unicode, and is read as {_WESTERN_CODE_PAGES[page]}. If names look wrong, set encoding."
        )
        return page

    suggestion = plausible_pages[0] if plausible_pages else _detectors_guess(data)
    raise UnreadableError(
        f'it is not Unicode, and its code page is unclear. Save it as UTF-8, or set encoding = "{suggestion}" '
        "(or the right one) in freightplan.toml.",
        first_non_utf8_line,
    )


def _plausible_western_pages(data: bytes) -> list[str]:
    """Returns the code pages in which every run of bytes beyond ASCII, with its two neighbours, could be in a word."""
    runs_with_neighbours = {data[max(0, run.start() - 1) : run.end() + 1] for run in _NOT_ASCII.finditer(data)}
    sample = b"\n".join(runs_with_neighbours)
    return [
        page for page in _WESTERN_CODE_PAGES if not _SIGN_OF_A_WRONG_CODE_PAGE.search(sample.decode(page, "replace"))
    ]


def _detectors_guess(data: bytes) -> str:
    """Returns charset-normalizer's best guess. It is often wrong on short files, so it is only ever suggested."""
    from charset_normalizer import from_bytes

    best_match = from_bytes(data[:_DETECTOR_SAMPLE_BYTES]).best()
    return "cp1252" if best_match is None else best_match.encoding
