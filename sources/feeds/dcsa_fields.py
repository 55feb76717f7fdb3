"""Reads single fields of a DCSA routing."""

from datetime import datetime

from ..formats.documents import text_at, value_at


def list_at(record: object, *keys: str) -> list[object]:
    """Returns the list under some nested keys, or an empty one if something else is there."""
    value = value_at(record, *keys)
    return value if isinstance(value, list) else []


def mode_of(leg: object) -> str:
    return text_at(leg, "transport", "modeOfTransport") or "MULTIMODAL"


def parse_date_time(text: str) -> datetime:
    """Returns a DCSA dateTime, to the minute. One without an offset from UTC is refused, as its zone is unknown."""
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        moment = None
    if moment is None or moment.tzinfo is None:
        raise ValueError(f"comes from the dateTime '{text}'. DCSA needs one like 2026-01-14T09:21:00+01:00.")
    return moment.replace(second=0, microsecond=0)


def date_time_at(record: object, *keys: str) -> datetime | None:
    """Returns the dateTime under some nested keys, or None if it is unreadable."""
    try:
        return parse_date_time(text_at(record, *keys))
    except ValueError:
        return None
