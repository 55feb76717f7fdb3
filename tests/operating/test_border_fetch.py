"""Fetching the border feed, from a loopback server."""

import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from freightplan.workspace.errors import FreightplanError
from support.workspaces import one_lane

FEED = b"""<?xml version='1.0' encoding='ISO-8859-1'?><border_wait_time>
<last_updated_date>2026-1-4</last_updated_date><last_updated_time>13:41:1</last_updated_time>
<port><port_number>070801</port_number><date>1/4/2026</date><commercial_vehicle_lanes><standard_lanes>
<update_time>En Mediod\xeda CST</update_time><operational_status>demora</operational_status>
<delay_minutes>1 hrs 30 min</delay_minutes></standard_lanes></commercial_vehicle_lanes></port></border_wait_time>"""


@pytest.fixture
def replies(live):
    """A list of what the server will answer: a body, a status, or 'slow'. Each request takes one."""
    queue = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            reply = queue.pop(0)
            if reply == "slow":
                return time.sleep(2)
            self.send_response(reply if isinstance(reply, int) else 200)
            self.send_header("Location", f"http://localhost:{self.server.server_port}/")
            self.end_headers()
            return self.wfile.write(b"" if isinstance(reply, int) else reply)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/?key=hush"
        one_lane(live).settings(f'[border]\nfeed_url = "{url}"\nfeed_timeout_seconds = 1\nfeed_retries = 1')
        live.tables(timetables="carrier,mode,origin,destination,transit_hours,crossing / C,truck,X,Y,10,070801")
        yield queue
        server.shutdown()


def fetch(space):
    from freightplan.flows.border_fetch import border_fetch

    return border_fetch(str(space.root))


def test_a_run_fetches_after_a_retry_and_plans_on_the_history_when_a_fetch_fails(live, replies):
    replies += [503, FEED]
    assert live.nightly().warnings == []
    replies += ["slow", "slow"]
    assert "took more than 1 s" in live.nightly().warnings[0]
    assert live.query("select hours from order_plans") == [(11.5,)]
    assert "hush" not in live.query("select settings from runs")[0][0]
    assert replies == []


def test_a_reading_that_comes_back_is_stored_once(live, replies):
    replies += [FEED, FEED, FEED.replace(b"Mediod\xeda", b"1:00 pm")]
    assert [fetch(live) for _ in range(3)] == [1, 0, 1]
    assert live.clean("border_waits", "crossing", "wait_minutes") == [("070801", 90)] * 2


@pytest.mark.parametrize(
    ("answers", "message"),
    [([404], "answered 404"), ([302], "moved to localhost"), ([b"<html>Sign in</html>"] * 2, "not the CBP feed")],
)
def test_a_wrong_reply_is_never_stored_and_only_a_passing_fault_is_retried(live, replies, answers, message):
    replies += [*answers, FEED]
    with pytest.raises(FreightplanError, match=message):
        fetch(live)
    assert replies == [FEED]
    assert not (live.workspace.inputs / "border_waits").exists()
