"""JSON, JSON Lines and XML. A record of a JSON document has its number for a line."""

import io
import json
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from .limits import (
    MAX_COLUMNS,
    MAX_DOCUMENT_BYTES,
    MAX_NESTING,
    UnreadableError,
    refuse_above,
    refuse_larger,
    too_deep,
)
from .sheet import BROKEN, Row, Sheet, to_cell

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?')
_NOT_BRACKET = re.compile(r"[^\[\]{}]+")
_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")


def parse_xml(data: bytes) -> Element:
    refuse_larger(len(data), MAX_DOCUMENT_BYTES)
    depth, element = 0, Element("none")
    try:
        for event, element in iterparse(io.BytesIO(data.lstrip(b" \t\r\n")), ("start", "end")):  # noqa: B007
            depth += 1 if event == "start" else -1
            if depth > MAX_NESTING:
                raise too_deep()
    except DefusedXmlException:
        raise UnreadableError("it declares XML entities, which are never expanded. Remove its DOCTYPE.") from None
    except ParseError as error:
        raise UnreadableError(f"it is not well-formed XML ({error}). Download it again.", error.position[0]) from None
    except (LookupError, ValueError):
        raise UnreadableError("it declares an encoding that XML readers do not know. Save it as UTF-8.") from None
    return element


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        record |= {key: f"{BROKEN}is given twice. Keep one." for key, value in pairs if record[key] != value}
    return record


_DECODER = json.JSONDecoder(parse_float=Decimal, parse_int=Decimal, object_pairs_hook=_without_repeats)


def parse_json(text: str, line: int | None = None) -> Any:
    refuse_larger(len(text), MAX_DOCUMENT_BYTES)
    if text.count("[") + text.count("{") > MAX_NESTING:
        depth = 0
        for bracket in _NOT_BRACKET.sub("", _STRING.sub("", text)):
            depth += 1 if bracket in "[{" else -1
            if depth > MAX_NESTING:
                raise too_deep()
    try:
        document = _DECODER.decode(text)
        if _SURROGATE.search(text):
            json.dumps(document, ensure_ascii=False, default=str).encode()
    except json.JSONDecodeError as error:
        remedy = "If each line is a record, name it .jsonl." if error.msg == "Extra data" else "Export it again."
        raise UnreadableError(
            f"it is not valid JSON: {error.msg}, column {error.colno}. {remedy}", line or error.lineno
        ) from None
    except (UnicodeEncodeError, ArithmeticError):
        raise UnreadableError(
            "it holds half a Unicode character or an endless number. Export it again.", line
        ) from None
    return document


def read_json_lines(text: str) -> Sheet:
    lines = enumerate(re.split(r"\r\n|\r|\n", text), 1)
    return _sheet([(number, parse_json(line, number)) for number, line in lines if line.strip()], None)


def json_sheets(document: Any) -> list[Sheet]:
    """A list of records, one record, or an object whose keys hold lists of records."""
    if isinstance(document, dict):
        lists = {
            key: rows
            for key, rows in document.items()
            if isinstance(rows, list) and all(isinstance(r, dict) for r in rows)
        }
        if lists:
            return [_sheet(list(enumerate(rows, 1)), key) for key, rows in lists.items()]
    return [_sheet(list(enumerate(document if isinstance(document, list) else [document], 1)), None)]


def _sheet(records: Sequence[tuple[int, Any]], name: str | None) -> Sheet:
    def rows() -> Iterator[Row]:
        for line, record in records:
            if not isinstance(record, dict):
                raise UnreadableError('each record must be an object, such as {"order_id": "A1"}.', line)
        flat = [(line, _flattened(record)) for line, record in records]
        headers = list(dict.fromkeys(key for _, record in flat for key in record))
        refuse_above(len(headers), MAX_COLUMNS, "columns")
        yield 0, headers
        for line, record in flat:
            yield line, [to_cell(record.get(header)) for header in headers]

    return Sheet(rows, name)


def _flattened(record: dict[str, Any]) -> dict[str, Any]:
    """An inner object's keys become columns such as ship_to.city."""
    inner = {key: _flattened(value) for key, value in record.items() if isinstance(value, dict)}
    return record | {f"{key}.{part}": value for key, parts in inner.items() for part, value in parts.items()}
