"""The CBP border feed: real captures where they are at hand, and small ones for its quirks."""

import json
from datetime import datetime

import pytest

from freightplan.sources.feeds.cbp import reading_time
from support.workspaces import shared


def add_captures(space, prefix=""):
    for capture in shared("data/cbp").glob("bwt*"):
        space.file(f"border_waits/{prefix}{capture.name}", capture.read_bytes())


def readings(space):
    return space.clean("border_waits", "crossing", "lane", "observed_at", "wait_minutes")


def port_with_fast_lane(number, status, wait):
    lane = {"update_time": "En 1:00 pm CDT", "operational_status": status, "delay_minutes": wait}
    return {
        "port_number": number,
        "date": "6/29/2022",
        "time": "13:25:16",
        "commercial_vehicle_lanes": {"FAST_lanes": lane},
    }


def test_the_captures_give_the_waits_that_their_ports_posted(space):
    add_captures(space)
    rows = readings(space)
    assert ("230502", "standard", datetime.fromisoformat("2014-04-28T20:00-05:00"), 70) in rows
    assert ("070801", "standard", datetime.fromisoformat("2022-06-29T12:00-04:00"), 0) in rows
    assert ("070801", "fast") not in {(crossing, lane) for crossing, lane, _, _ in rows}


def test_a_capture_that_was_fetched_twice_counts_once(space):
    add_captures(space)
    fetched_once = readings(space)
    add_captures(space, prefix="again-")
    assert sorted(readings(space)) == sorted(set(fetched_once))


@pytest.mark.parametrize(
    ("update", "stamps", "moment"),
    [
        ("At 11:00 pm CDT", ("8/8/2026", "00:16:34"), "2026-08-07T23:00-05:00"),
        ("At Midnight CST", ("1/8/2026", "00:16:34"), "2026-01-08T00:00-06:00"),
        ("En Medianoche CST", ("1/8/2026", "23:50:00"), "2026-01-09T00:00-06:00"),
        ("En Mediodía CDT", ("7/13/2026", "13:51:42"), "2026-07-13T12:00-05:00"),
        ("At 2:00 pm CDT", ("7/13/2026", "13:51:42"), "2026-07-13T14:00-05:00"),
        ("At 4:00 pm PST", ("6/30/2022", "17:32:00"), "2022-06-30T16:00-08:00"),
        ("At 9:00 pm PDT", ("4/28/2014", "", "2014-4-29 0:41:1"), "2014-04-28T21:00-07:00"),
        ("At 2:00 pm CDT", ("3/26/2026", "", "2026-4-14 22:44:5"), "2026-03-26T14:00-05:00"),
    ],
)
def test_a_reading_is_placed_at_its_own_time(update, stamps, moment):
    assert reading_time(update, *stamps) == datetime.fromisoformat(moment)


def test_a_closed_or_pending_lane_in_the_feed_is_unknown_and_never_zero(space):
    ports = [
        port_with_fast_lane("L00", "Sin demora", "8"),
        port_with_fast_lane("L01", "Carriles cerrados", "0"),
        port_with_fast_lane("L02", "Update Pending", ""),
        port_with_fast_lane("L03", "demora", "1 hr"),
    ]
    space.file("border_waits.json", json.dumps(ports))
    assert space.clean("border_waits", "crossing", "lane", "wait_minutes") == [("L00", "fast", 8), ("L03", "fast", 60)]


def test_a_row_with_no_reading_is_skipped_and_not_rejected(space):
    space.tables(
        border_waits="""
            crossing,observed_at,wait_minutes,status
            M,2026-01-01,,
            M,2026-01-02,0,Lanes Closed
            M,2026-01-03,N/A,
            M,2026-01-04,15,
        """
    )
    assert space.clean("border_waits", "wait_minutes") == [(15,)]
