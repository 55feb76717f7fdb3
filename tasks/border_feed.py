"""Fetches the CBP feed into inputs/border_waits/, as one CSV file for each day of readings."""

import csv
import io
import time

import httpx
from filelock import FileLock

from ..sources.feeds.cbp import HEADERS, is_cbp, read_cbp_json, read_cbp_xml
from ..sources.formats.documents import parse_json, parse_xml
from ..sources.formats.encoding import decode
from ..sources.formats.limits import MEGABYTE, UnreadableError
from ..sources.formats.sheet import BROKEN
from ..warehouse.swap import flush
from ..workspace.errors import FreightplanError, TransientError
from ..workspace.paths import Workspace

MAX_REPLY_BYTES = 16 * MEGABYTE
_FAILED = "The border feed was not fetched"  # No message gives the address, which may hold a key.


def fetch_border_feed(workspace: Workspace, url: str, timeout: float) -> int:
    """The number of readings that were new."""
    data = _download(url, timeout)
    try:
        if data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
            sheet = read_cbp_xml(parse_xml(data))
        elif is_cbp(document := parse_json(decode(data, "cp1252", []))):
            sheet = read_cbp_json(document)
        else:
            raise UnreadableError("no ports")
    except UnreadableError:
        raise TransientError(f"{_FAILED}: the reply is not the CBP feed. Check border.feed_url.") from None
    readings = [[cell.lstrip("=+@") for cell in cells] for line, cells in sheet.rows() if line]
    sound = [cells for cells in readings if cells[0] and not any(cell.startswith(BROKEN) for cell in cells)]
    if readings and not sound:
        raise FreightplanError(f"{_FAILED}: none of its {len(readings)} readings has a time that can be read.")
    try:
        with FileLock(workspace.root / ".fetch.lock", timeout=60):
            days = sorted({cells[1][:10] for cells in sound})
            return sum(_merge(workspace, day, [cells for cells in sound if cells[1].startswith(day)]) for day in days)
    except (OSError, ValueError, csv.Error) as error:
        raise FreightplanError(f"{_FAILED}: it could not be stored in inputs/border_waits ({error}).") from None


def _download(url: str, timeout: float) -> bytes:
    stop_at, data = time.monotonic() + timeout, bytearray()

    def stay_on_the_host(request: httpx.Request) -> None:
        if request.url.host != httpx.URL(url).host:
            raise FreightplanError(
                f"{_FAILED}: it has moved to {request.url.host}. Set border.feed_url to its new address."
            )

    try:
        with (
            httpx.Client(timeout=timeout, follow_redirects=True, event_hooks={"request": [stay_on_the_host]}) as client,
            client.stream("GET", url, headers={"Accept-Language": "en-US"}) as reply,
        ):
            if reply.status_code != 200:
                passing = reply.status_code >= 500 or reply.status_code in (408, 429)
                raise (TransientError if passing else FreightplanError)(
                    f"{_FAILED}: the server answered {reply.status_code}."
                )
            for chunk in reply.iter_bytes():
                data += chunk
                if len(data) > MAX_REPLY_BYTES:
                    raise FreightplanError(
                        f"{_FAILED}: the reply is over the limit of {MAX_REPLY_BYTES // MEGABYTE} MB."
                    )
                if time.monotonic() > stop_at:
                    raise httpx.ReadTimeout("")
    except (httpx.InvalidURL, httpx.UnsupportedProtocol):
        raise FreightplanError(f"{_FAILED}: border.feed_url is not an http or https address.") from None
    except httpx.TimeoutException:
        raise TransientError(f"{_FAILED}: it took more than {timeout:g} s.") from None
    except httpx.HTTPError as error:
        raise TransientError(f"{_FAILED}: the connection failed ({type(error).__name__}).") from None
    return bytes(data)


def _merge(workspace: Workspace, day: str, readings: list[list[str]]) -> int:
    """A reading that comes back counts once, with its latest value."""
    file = workspace.inputs / "border_waits" / f"cbp-{day}.csv"
    rows = list(csv.reader(io.StringIO(file.read_text("utf-8-sig"), newline=""))) if file.exists() else [list(HEADERS)]
    if rows[:1] != [list(HEADERS)]:
        raise ValueError(f"{file.name} has other columns: rename it")
    stored = {tuple(cells[:3]): cells for cells in rows[1:]}
    merged = stored | {tuple(cells[:3]): cells for cells in readings}
    if merged != stored:
        file.parent.mkdir(exist_ok=True)
        unfinished = file.with_name(".cbp.tmp")
        with unfinished.open("w", encoding="utf-8", newline="") as out:
            csv.writer(out).writerows([HEADERS, *sorted(merged.values())])
        flush(unfinished)
        unfinished.replace(file)
    return len(merged) - len(stored)
