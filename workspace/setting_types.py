"""The kinds of value that settings take, each with the checks that Pydantic runs on it.

A validator's error is shown after the setting and its value, so it reads as the rest of that sentence.
"""

import codecs
from datetime import date, time
from decimal import Decimal
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

# Four bytes are a whole number of characters in UTF-8, UTF-16 and UTF-32 alike.
_SAMPLE_BYTES = b"a\0\0\0"


def _standard_encoding_name(name: str) -> str:
    """Returns Python's own name for a text encoding, such as cp1252 for windows-1252.

    A sample is decoded first, because a look-up alone also finds codecs that give no text, such as base64.
    """
    try:
        _SAMPLE_BYTES.decode(name)
    except LookupError:
        raise ValueError("is not an encoding. Use one such as utf-8, cp1252 or cp850.") from None
    return codecs.lookup(name).name


def _prepare_clock_time(value: Any) -> Any:
    """Pads "8:00" to the "08:00" that Pydantic can read, and refuses a number, which it would take for seconds."""
    if isinstance(value, int | float):
        raise ValueError('is not a time of day. Write it as "08:00".')
    if isinstance(value, str):
        return value.zfill(len("HH:MM"))
    return value


def _require_local_hours_and_minutes(clock_time: time) -> time:
    """Refuses seconds and offsets, because plans count whole minutes and each place has its own time zone."""
    if clock_time.tzinfo or clock_time.second or clock_time.microsecond:
        raise ValueError('must be hours and minutes with no offset, such as "08:00".')
    return clock_time


def as_list(value: Any) -> Any:
    """Wraps a single value in a list, so that users may leave out the brackets around one item."""
    return value if isinstance(value, list | tuple) else [value]


def _as_text(value: Any) -> Any:
    """Turns a number, date or time into text, so that a name such as 2026 needs no quotes in TOML."""
    return str(value) if isinstance(value, int | float | Decimal | date | time) else value


Encoding = Annotated[str, AfterValidator(_standard_encoding_name)]
ClockTime = Annotated[time, BeforeValidator(_prepare_clock_time), AfterValidator(_require_local_hours_and_minutes)]
Text = Annotated[str, BeforeValidator(_as_text)]
Names = Annotated[tuple[Text, ...], BeforeValidator(as_list)]
Factor = Annotated[Decimal, Field(ge=0, le=1000, decimal_places=6)]
Amount = Annotated[Decimal, Field(ge=0, le=10**6, decimal_places=6)]
Seconds = Annotated[float, Field(gt=0, le=1e6, description="Seconds allowed for each problem")]
