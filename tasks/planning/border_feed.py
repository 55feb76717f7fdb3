"""Fetches the CBP feed into inputs/border_waits/, as one CSV file for each day of readings."""

import codecs
import csv
import io
import time
from collections import defaultdict
from http import HTTPStatus
from pathlib import Path
from typing import NamedTuple

import httpx
from filelock import FileLock

from ...sources.feeds.cbp import HEADERS, is_cbp, read_cbp_json, read_cbp_xml
from ...sources.formats.documents import parse_json, parse_xml
from ...sources.formats.encoding import decode
from ...sources.formats.limits import MEGABYTE, UnreadableError
from ...sources.formats.sheet import BROKEN, Sheet
from ...warehouse.swap import replacing
from ...workspace.errors import FreightplanError, TransientError
from ...workspace.paths import Workspace

_MAX_REPLY_BYTES = 16 * MEGABYTE  # The real feed is well under one.
_LOCK_WAIT_SECONDS = 60  # Another fetch holds the lock only while it writes a few small files.
_FORMULA_STARTS = "=+@"  # Users open the stored files in spreadsheets, which would run a cell that starts so.
_NOT_FETCHED = "The border feed was not fetched"  # No message gives the address, which may hold a key.


class Reading(NamedTuple):
    """One lane's wait at one time. The fields are the columns of the stored files, as text."""

    crossing: str
    observed_at: str
    lane: str
    wait_minutes: str
    status: str


def fetch_border_feed(workspace: Workspace, url: str, timeout: float) -> int:
    """Adds the feed's current readings to the workspace's inputs, and returns how many of them were new.

    A failure that may pass raises a TransientError, so that the fetch is tried again.
    """
    reply = _download(url, timeout)
    readings = _usable_readings(_parse_reply(reply))
    try:
        # An hourly fetch and a night's run may overlap, and each rewrites whole files.
        with FileLock(workspace.root / ".fetch.lock", timeout=_LOCK_WAIT_SECONDS):
            return _store_by_day(workspace.inputs / "border_waits", readings)
    except (OSError, ValueError, csv.Error) as error:
        raise FreightplanError(f"{_NOT_FETCHED}: it could not be stored in inputs/border_waits ({error}).") from None


def _download(url: str, timeout: float) -> bytes:
    """Returns the body of the reply. Redirects are followed only on the host that the user configured."""
    deadline = time.monotonic() + timeout

    def refuse_other_hosts(request: httpx.Request) -> None:
        if request.url.host != httpx.URL(url).host:
            raise FreightplanError(
                f"{_NOT_FETCHED}: it has moved to {request.url.host}. Set border.feed_url to its new address."
            )

    hooks = {"request": [refuse_other_hosts]}
    try:
        with (
            httpx.Client(timeout=timeout, follow_redirects=True, event_hooks=hooks) as client,
            client.stream("GET", url, headers={"Accept-Language": "en-US"}) as reply,
        ):
            _require_success(reply.status_code)
            return _read_body(reply, deadline)
    except (httpx.InvalidURL, httpx.UnsupportedProtocol):
        raise FreightplanError(f"{_NOT_FETCHED}: border.feed_url is not an http or https address.") from None
    except httpx.TimeoutException:
        raise TransientError(f"{_NOT_FETCHED}: it took more than {timeout:g} s.") from None
    except httpx.HTTPError as error:
        raise TransientError(f"{_NOT_FETCHED}: the connection failed ({type(error).__name__}).") from None


def _require_success(status: int) -> None:
    """Raises an error for any HTTP status but OK. It is transient if the server is failing or busy for now."""
    if status == HTTPStatus.OK:
        return
    message = f"{_NOT_FETCHED}: the server answered {status}."
    is_busy = status in (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)
    if is_busy or status >= HTTPStatus.INTERNAL_SERVER_ERROR:
        raise TransientError(message)
    raise FreightplanError(message)


def _read_body(reply: httpx.Response, deadline: float) -> bytes:
    """Returns the body, unless it is too large or too slow.

    httpx limits only the wait for each chunk, so a server that trickles bytes needs a deadline for the whole.
    """
    body = bytearray()
    for chunk in reply.iter_bytes():
        body += chunk
        if len(body) > _MAX_REPLY_BYTES:
            raise FreightplanError(f"{_NOT_FETCHED}: the reply is over the limit of {_MAX_REPLY_BYTES // MEGABYTE} MB.")
        if time.monotonic() > deadline:
            raise httpx.ReadTimeout("")
    return bytes(body)


def _parse_reply(reply: bytes) -> Sheet:
    """Returns the readings of a reply in either of the feed's forms, XML or JSON.

    Any other reply is a transient error, because it is often a page that a proxy or the server shows for a while.
    """
    not_the_feed = TransientError(f"{_NOT_FETCHED}: the reply is not the CBP feed. Check border.feed_url.")
    is_xml = reply.lstrip(codecs.BOM_UTF8 + b" \t\r\n").startswith(b"<")
    try:
        if is_xml:
            return read_cbp_xml(parse_xml(reply))
        document = parse_json(decode(reply, "cp1252", []))
        if not is_cbp(document):
            raise not_the_feed
        return read_cbp_json(document)
    except UnreadableError:
        raise not_the_feed from None


def _usable_readings(sheet: Sheet) -> list[Reading]:
    """Returns the readings that name a crossing and were read in full.

    A few bad readings are usual, and are dropped. If all are bad, the feed has changed its form, which is an error.
    """
    readings = []
    for line, cells in sheet.rows():
        if line:  # Line 0 is the header.
            readings.append(Reading(*(cell.lstrip(_FORMULA_STARTS) for cell in cells)))
    usable = [reading for reading in readings if _is_usable(reading)]
    if readings and not usable:
        raise FreightplanError(f"{_NOT_FETCHED}: none of its {len(readings)} readings has a time that can be read.")
    return usable


def _is_usable(reading: Reading) -> bool:
    has_unreadable_cell = any(cell.startswith(BROKEN) for cell in reading)
    return bool(reading.crossing) and not has_unreadable_cell


def _store_by_day(folder: Path, readings: list[Reading]) -> int:
    """Merges each reading into the file of the day when it was observed, and returns how many were new."""
    for unfinished in folder.glob(".cbp-*"):  # A fetch that was killed left this. The caller holds the lock.
        unfinished.unlink()
    readings_by_day = defaultdict(list)
    for reading in readings:
        day = reading.observed_at[: len("YYYY-MM-DD")]
        readings_by_day[day].append(reading)
    new_count = 0
    for day in sorted(readings_by_day):
        new_count += _merge_into_file(folder / f"cbp-{day}.csv", readings_by_day[day])
    return new_count


def _merge_into_file(file: Path, readings: list[Reading]) -> int:
    """Adds the readings to a day's file, and returns how many were new.

    The feed repeats a reading until the next one, so one that comes back is stored once, with its latest value.
    A file that would not change is left alone, so that the inputs need not be read again.
    """
    stored = _by_crossing_time_and_lane(_read_stored_rows(file))
    merged = stored | _by_crossing_time_and_lane([list(reading) for reading in readings])
    if merged != stored:
        file.parent.mkdir(exist_ok=True)
        with replacing(file) as new_file, new_file.open("w", encoding="utf-8", newline="") as output:
            csv.writer(output).writerows([HEADERS, *sorted(merged.values())])
    return len(merged) - len(stored)


def _by_crossing_time_and_lane(rows: list[list[str]]) -> dict[tuple[str, ...], list[str]]:
    """Returns the rows by the leading columns that identify a reading. Of rows that share them, the last is kept."""
    key_length = HEADERS.index("wait_minutes")
    return {tuple(row[:key_length]): row for row in rows}


def _read_stored_rows(file: Path) -> list[list[str]]:
    """Returns the rows under a day's header. A file with another header is the user's own, and must not be replaced."""
    if not file.exists():
        return []
    text = file.read_text("utf-8-sig")  # A spreadsheet that saved the file may have added a byte order mark.
    rows = csv.reader(io.StringIO(text, newline=""))
    if next(rows, None) != list(HEADERS):
        raise ValueError(f"{file.name} has other columns: rename it")
    return list(rows)
