"""Reads JSON, JSON Lines and XML. In a JSON document, a record's number stands for its line."""

import io
import json
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from .limits import (
    MAX_COLUMNS,
    MAX_DOCUMENT_BYTES,
    MAX_NESTING,
    UnreadableError,
    nested_too_deep,
    refuse_too_large,
    refuse_too_many,
)
from .sheet import BROKEN, KEYS_LINE, Row, Sheet, as_text, to_cell

_JSON_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?')
_NOT_A_BRACKET = re.compile(r"[^\[\]{}]+")
_ESCAPED_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")
_LINE_BREAK = re.compile(r"\r\n|\r|\n")


def parse_xml(data: bytes) -> Element:
    """Returns the root of an XML document. Entities and deep nesting are refused, as they can take all the memory."""
    refuse_too_large(len(data), MAX_DOCUMENT_BYTES)
    try:
        return _parse_xml_within_depth(data.lstrip(b" \t\r\n"))
    except DefusedXmlException:
        raise UnreadableError("it declares XML entities, which are never expanded. Remove its DOCTYPE.") from None
    except ParseError as error:
        line, _ = error.position
        raise UnreadableError(f"it is not well-formed XML ({error}). Download it again.", line) from None
    except (LookupError, ValueError):
        raise UnreadableError("it declares an encoding that XML readers do not know. Save it as UTF-8.") from None


def _parse_xml_within_depth(data: bytes) -> Element:
    """Returns the root element, which is the last to close. It stops as soon as elements are nested too deep."""
    depth = 0
    last_closed = Element("none")
    for event, element in iterparse(io.BytesIO(data), ("start", "end")):
        if event == "start":
            depth += 1
        else:
            depth -= 1
            last_closed = element
        if depth > MAX_NESTING:
            raise nested_too_deep()
    return last_closed


def _object_with_conflicts_marked(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """Returns a JSON object. A key that is given two different values gets a broken cell, not just the last value."""
    record = dict(pairs)
    if len(record) < len(pairs):
        conflicting_keys = [key for key, value in pairs if record[key] != value]
        record |= dict.fromkeys(conflicting_keys, f"{BROKEN}is given twice. Keep one.")
    return record


_DECODER = json.JSONDecoder(parse_float=Decimal, parse_int=Decimal, object_pairs_hook=_object_with_conflicts_marked)


def parse_json(text: str, line: int | None = None) -> object:
    """Returns a JSON document, with its numbers as exact decimals. `line` is for a record of a JSON Lines file."""
    refuse_too_large(len(text), MAX_DOCUMENT_BYTES)
    _refuse_deep_json(text)
    try:
        document = _DECODER.decode(text)
        if _ESCAPED_SURROGATE.search(text):  # Half a surrogate pair can be parsed but not stored. Encoding finds it.
            json.dumps(document, ensure_ascii=False, default=str).encode()
    except json.JSONDecodeError as error:
        remedy = "If each line is a record, name it .jsonl." if error.msg == "Extra data" else "Export it again."
        message = f"it is not valid JSON: {error.msg}, column {error.colno}. {remedy}"
        raise UnreadableError(message, line or error.lineno) from None
    except (UnicodeEncodeError, ArithmeticError):
        message = "it holds half a Unicode character or an endless number. Export it again."
        raise UnreadableError(message, line) from None
    return document


def _refuse_deep_json(text: str) -> None:
    """Counts the brackets outside strings before parsing, because the parser would overflow the stack first."""
    if text.count("[") + text.count("{") <= MAX_NESTING:
        return
    outside_strings = _JSON_STRING.sub("", text)
    depth = 0
    for bracket in _NOT_A_BRACKET.sub("", outside_strings):
        depth += 1 if bracket in "[{" else -1
        if depth > MAX_NESTING:
            raise nested_too_deep()


def value_at(record: object, *keys: str) -> object:
    """Returns the value under some nested keys of a document, or None where a key is missing."""
    for key in keys:
        if not isinstance(record, dict):
            return None
        record = record.get(key)
    return record


def text_at(record: object, *keys: str) -> str:
    """Returns the value under some nested keys as trimmed text, which is empty where a key is missing."""
    return as_text(to_cell(value_at(record, *keys))).strip()


def read_json_lines(text: str) -> Sheet:
    """Returns the sheet of a file that has one JSON record on each line. Blank lines are skipped but counted."""
    lines = enumerate(_LINE_BREAK.split(text), 1)
    records = [(number, parse_json(line, number)) for number, line in lines if line.strip()]
    return Sheet(partial(_rows_of_records, records))


def json_sheets(document: object) -> list[Sheet]:
    """Returns a sheet for each key that holds a list of records, or else one for the list or the single record."""
    if isinstance(document, list):
        return [_sheet_of_records(document)]
    if isinstance(document, dict):
        sheets = [_sheet_of_records(value, key) for key, value in document.items() if _is_list_of_records(value)]
        if sheets:
            return sheets
    return [_sheet_of_records([document])]


def _is_list_of_records(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(item, dict) for item in value)


def _sheet_of_records(records: list[object], name: str | None = None) -> Sheet:
    numbered_records = list(enumerate(records, 1))
    return Sheet(partial(_rows_of_records, numbered_records), name)


def _rows_of_records(numbered_records: Sequence[tuple[int, object]]) -> Iterator[Row]:
    """Yields the keys of all records as headers, and then each record's cells, blank where it lacks a key."""
    flat_records = {}
    for line, record in numbered_records:
        if not isinstance(record, dict):
            raise UnreadableError('each record must be an object, such as {"order_id": "A1"}.', line)
        flat_records[line] = _flattened(record)

    headers = list(dict.fromkeys(key for record in flat_records.values() for key in record))
    refuse_too_many(len(headers), MAX_COLUMNS, "columns")
    yield KEYS_LINE, headers
    for line, record in flat_records.items():
        yield line, [to_cell(record.get(header)) for header in headers]


def _flattened(record: dict[str, object]) -> dict[str, object]:
    """Returns a record with the keys of its nested objects added as columns, such as ship_to.city."""
    flat_record = dict(record)
    for key, value in record.items():
        if isinstance(value, dict):
            for nested_key, nested_value in _flattened(value).items():
                flat_record[f"{key}.{nested_key}"] = nested_value
    return flat_record
