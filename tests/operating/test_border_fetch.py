"""Fetching the border feed, from a loopback server."""

import threading
import time
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from freightplan.workspace.errors import FreightplanError
from support.workspaces import one_lane

# It has one reading: a wait of 90 minutes at noon, written in Spanish and in Latin-1 as the real feed can be.
FEED = b"""<?xml version='1.0' encoding='ISO-8859-1'?>
<border_wait_time>
  <last_updated_date>2026-1-4</last_updated_date>
  <last_updated_time>13:41:1</last_updated_time>
  <port>
    <port_number>070801</port_number>
    <date>1/4/2026</date>
    <commercial_vehicle_lanes>
      <standard_lanes>
        <update_time>En Mediod\xeda CST</update_time>
        <operational_status>demora</operational_status>
        <delay_minutes>1 hrs 30 min</delay_minutes>
      </standard_lanes>
    </commercial_vehicle_lanes>
  </port>
</border_wait_time>"""
FEED_AN_HOUR_LATER = FEED.replace(b"Mediod\xeda", b"1:00 pm")
SIGN_IN_PAGE = b"<html>Sign in</html>"
NO_ANSWER = None
SHORT_TIMEOUT_SECONDS = 1


class ScriptedHandler(BaseHTTPRequestHandler):
    """Answers each request with the next of the server's replies: a body, a bare status, or NO_ANSWER."""

    def do_GET(self):
        reply = self.server.replies.pop(0)
        if reply is NO_ANSWER:
            time.sleep(2 * SHORT_TIMEOUT_SECONDS)
        elif isinstance(reply, HTTPStatus):
            self.answer(reply, b"")
        else:
            self.answer(HTTPStatus.OK, reply)

    def answer(self, status, body):
        self.send_response(status)
        # A redirect leads back to this server, under another host name.
        self.send_header("Location", f"http://localhost:{self.server.server_port}/")
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def replies(live):
    """Points a workspace with one border crossing at a server, and gives the list of that server's coming replies."""
    with ThreadingHTTPServer(("127.0.0.1", 0), ScriptedHandler) as server:
        server.replies = []
        threading.Thread(target=server.serve_forever, daemon=True).start()
        one_lane(live).tables(
            timetables="""
                carrier,mode,origin,destination,transit_hours,crossing
                C,truck,X,Y,10,070801
            """
        )
        live.settings(f"""
            [border]
            feed_url = "http://127.0.0.1:{server.server_port}/?key=hush"
            feed_timeout_seconds = 60
            feed_retries = 1
        """)
        yield server.replies
        server.shutdown()


def fetch(space):
    """Runs the border_fetch flow, and returns the number of new readings."""
    from freightplan.flows.border_fetch import border_fetch

    return border_fetch(str(space.root))


def test_a_run_fetches_after_a_retry_and_plans_on_the_history_when_a_fetch_fails(live, replies):
    replies += [HTTPStatus.SERVICE_UNAVAILABLE, FEED]
    assert live.nightly().warnings == []

    replies += [NO_ANSWER, NO_ANSWER]
    impatient = live.nightly(overrides=[f"border.feed_timeout_seconds={SHORT_TIMEOUT_SECONDS}"])
    assert "took more than 1 s" in impatient.warnings[0]
    assert live.query("select hours from order_plans") == [(11.5,)]  # The drive, and the wait that was stored.
    [(published_settings,)] = live.query("select settings from runs")
    assert "hush" not in published_settings
    assert replies == []


def test_a_reading_that_comes_back_is_stored_once(live, replies):
    replies += [FEED, FEED, FEED_AN_HOUR_LATER]
    new_readings = [fetch(live) for _ in range(3)]
    assert new_readings == [1, 0, 1]
    assert live.clean("border_waits", "crossing", "wait_minutes") == [("070801", 90), ("070801", 90)]


def test_the_file_that_a_killed_fetch_left_is_never_read_and_is_cleared(live, replies):
    live.file("border_waits/.cbp-2026-01-04.csv.123", "crossing,observed_at,la")
    assert live.errors() == ""
    replies += [FEED]
    fetch(live)
    assert [path.name for path in (live.workspace.inputs / "border_waits").iterdir()] == ["cbp-2026-01-04.csv"]


@pytest.mark.parametrize(
    ("wrong_replies", "message"),
    [
        ([HTTPStatus.NOT_FOUND], "answered 404"),
        ([HTTPStatus.FOUND], "moved to localhost"),
        ([SIGN_IN_PAGE, SIGN_IN_PAGE], "not the CBP feed"),
    ],
)
def test_a_wrong_reply_is_never_stored_and_only_a_passing_fault_is_retried(live, replies, wrong_replies, message):
    replies += [*wrong_replies, FEED]
    with pytest.raises(FreightplanError, match=message):
        fetch(live)
    assert replies == [FEED]
    assert not (live.workspace.inputs / "border_waits").exists()
