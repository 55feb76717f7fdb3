"""The kinds of value that the keys of a [sources.<table>] mapping take, each with the check that Pydantic runs on it.

A validator's error is shown after the key and its value, so it reads as the rest of that sentence.
"""

import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator

from .setting_types import Text, as_list

CELL_ADDRESS = re.compile(r"(?P<letters>[A-Z]{1,3})(?P<row>[1-9][0-9]{0,6})")


def _is_row_number(value: Any) -> bool:
    if isinstance(value, str):
        return value.strip().isdecimal() and int(value) >= 1
    return isinstance(value, int | float) and value >= 1 and value % 1 == 0


def _check_header_rows(value: Any) -> int | tuple[int, ...] | None:
    """Returns one row's number, or the numbers of several from the top down."""
    if value is None:
        return None
    numbers = as_list(value)
    if not numbers or not all(map(_is_row_number, numbers)):
        raise ValueError("is not a row's number, such as 6, or a list of them, such as [6, 7]. Rows count from 1.")
    rows = sorted({int(number) for number in numbers})
    return tuple(rows) if len(rows) > 1 else rows[0]


def _check_last_row(value: Any) -> int | str | None:
    if value is None or value == "blank":
        return value
    if not _is_row_number(value):
        raise ValueError('is neither a row\'s number, such as 24, nor "blank", for the row before the first empty one.')
    return int(value)


def _check_texts(value: Any) -> Any:
    """Lets one text stand for a list of one, and refuses lists and tables inside the list."""
    texts = as_list(value)
    if any(isinstance(text, dict | list) for text in texts):
        raise ValueError('is not a text or a list of texts, such as ["one", "another"].')
    return texts


def _require_a_value(values: tuple[str, ...]) -> tuple[str, ...]:
    if not values:
        raise ValueError('would keep no row. List the values to keep, with "" for an empty cell.')
    return values


def _check_headers(value: Any) -> Any:
    """Returns one header as itself, even if it came in a list."""
    headers = _check_texts(value)
    if not headers or (len(headers) > 1 and "" in headers):
        raise ValueError('is not a header, or a list of headers to join, such as ["Plant", "Delivery"].')
    return tuple(headers) if len(headers) > 1 else headers[0]


def _check_cell_address(value: Any) -> str:
    """Returns an address in capitals, and without the $ signs that a spreadsheet may put in it."""
    address = str(value).strip().upper().replace("$", "")
    if not CELL_ADDRESS.fullmatch(address):
        raise ValueError('is not the address of one cell, such as "D2". A fixed value belongs under constants.')
    return address


def _check_separator(value: Any) -> str:
    if not isinstance(value, str) or not value:
        raise ValueError('is not the text that stands between the parts, such as "/".')
    return value


def _check_columns_of_header(value: Any) -> Any:
    if not isinstance(value, dict):
        raise ValueError('must give the columns that the header stands for, such as { basis = "kg" }, or be {}.')
    return value


HeaderRows = Annotated[int | tuple[int, ...] | None, BeforeValidator(_check_header_rows)]
LastRow = Annotated[int | Literal["blank"] | None, BeforeValidator(_check_last_row)]
Texts = Annotated[tuple[Text, ...], BeforeValidator(_check_texts)]
KeptValues = Annotated[Texts, AfterValidator(_require_a_value)]
Headers = Annotated[Text | tuple[Text, ...], BeforeValidator(_check_headers)]
CellAddress = Annotated[str, BeforeValidator(_check_cell_address)]
Separator = Annotated[str, BeforeValidator(_check_separator)]
ColumnsOfHeader = Annotated[dict[str, Text], BeforeValidator(_check_columns_of_header)]
