"""The CBP, GTFS and DCSA feeds: real captures where they are at hand, and small ones for their quirks."""

import csv
import io
import json
import zipfile
from datetime import UTC, date, datetime, time, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

import pytest

from freightplan.sources.feeds.cbp import reading_time
from support.workspaces import shared

ORDERS = "order_id,order_date,product,quantity,origin,destination"


def at(text):
    return datetime.fromisoformat(text).astimezone(UTC)


def test_the_cbp_captures_load_once_however_often_they_were_fetched(space):
    for file in shared("data/cbp").glob("bwt*"):
        space.file(f"border_waits/{file.name}", file.read_bytes()).file(
            f"border_waits/again-{file.name}", file.read_bytes()
        )
    rows = space.clean("border_waits", "crossing", "lane", "observed_at", "wait_minutes")
    assert len(rows) == len(set(rows))
    assert ("230502", "standard", at("2014-04-28T20:00-05:00"), 70) in rows
    assert ("070801", "standard", at("2022-06-29T12:00-04:00"), 0) in rows
    assert not [row for row in rows if row[:2] == ("070801", "fast")]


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
    assert reading_time(update, *stamps) == at(moment)


def test_a_lane_with_no_reading_is_unknown_and_never_zero(space):
    lanes = [("Sin demora", "8"), ("Carriles cerrados", "0"), ("Update Pending", ""), ("demora", "1 hr")]
    ports = [
        {
            **{"port_number": f"L0{number}", "date": "6/29/2022", "time": "13:25:16"},
            "commercial_vehicle_lanes": {
                "FAST_lanes": {"update_time": "En 1:00 pm CDT", "operational_status": status, "delay_minutes": wait}
            },
        }
        for number, (status, wait) in enumerate(lanes)
    ]
    space.file("border_waits.json", json.dumps(ports))
    space.file(
        "border_waits.csv",
        "crossing,observed_at,wait_minutes,status\nM,2026-01-01,,\nM,2026-01-02,0,Lanes Closed\nM,2026-01-03,N/A,\n",
    )
    assert space.clean("border_waits", "crossing", "lane", "wait_minutes") == [("L00", "fast", 8), ("L03", "fast", 60)]


def departures(rows, day):
    """(voyage, origin, local time) of the timetable rows that leave on this day."""
    weekday = f"{day:%a}".lower()
    return {
        (row["voyage"], row["origin"], row["departure_time"])
        for row in rows
        if row["departure_date"] == day
        or (row["weekdays"] and weekday in row["weekdays"] and row["valid_from"] <= day <= row["valid_to"])
    }


def test_a_caltrain_trip_that_ends_at_25_43_arrives_on_the_next_day(space):
    feed = shared("data/gtfs/caltrain-2017-07-24.zip")
    with zipfile.ZipFile(feed) as archive:
        calls = list(csv.DictReader(io.StringIO(archive.read("stop_times.txt").decode("utf-8-sig"))))
    trip = next(call["trip_id"] for call in calls if call["arrival_time"] == "25:43:00")
    calls = [call for call in calls if call["trip_id"] == trip]
    stops = [call["stop_id"] for call in calls]
    space.file("timetables/caltrain.zip", feed.read_bytes()).tables(
        tariffs=" / ".join(
            [
                "carrier,origin,destination,rate",
                *(f"Caltrain,{a},{b},1" for a, b in pairwise(stops)),
            ]
        ),
        transfers=" / ".join(["location,cost", *(f"{stop},50" for stop in stops)]),
        orders=f"{ORDERS} / A,2017-07-29,p,1,{stops[0]},{stops[-1]}",
    )
    tables = space.plan(date(2017, 7, 29), "route.ready_time=23:30")
    assert tables["route_frontier"].select("cost", "arrives_local").rows() == [
        (len(stops) - 1, datetime(2017, 7, 30, 1, 43))
    ]
    assert set(tables["route_legs"]["voyage"]) == {trip}

    rows = space.clean("timetables").rows(named=True)
    labor_day, tuesday = (
        {voyage for voyage, _, at in departures(rows, date(2017, 9, d)) if at > time(4)} for d in (4, 5)
    )
    assert all("Sunday" in voyage for voyage in labor_day) and labor_day
    assert all("Weekday" in voyage for voyage in tuesday) and tuesday


def test_the_gtfs_sample_writes_out_its_frequencies_and_leaves_out_its_exception(space):
    rows = (
        space.file("timetables.zip", shared("data/gtfs/sample-feed-1.zip").read_bytes())
        .clean("timetables")
        .rows(named=True)
    )
    shuttle = sorted(at for voyage, _, at in departures(rows, date(2007, 6, 5)) if voyage.startswith("STBA"))
    assert (len(shuttle), shuttle[0], shuttle[-1]) == (32, time(6), time(21, 30))
    assert departures(rows, date(2007, 6, 4)) == set()


def gtfs(calls, **replaced):
    files = {
        "agency": "agency_name,agency_timezone\nRail,America/Chicago",
        "stops": "stop_id,stop_name\n01,Alpha\n02,Beta\n03,Gamma",
        "routes": "route_id,route_type\nR,2",
        "trips": "route_id,service_id,trip_id\nR,S,T",
        "calendar": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date"
        "\nS,1,1,1,1,1,1,1,20260101,20261231",
        "stop_times": "\n".join(
            ["trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type", *calls]
        ),
    }
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        for name, text in (files | replaced).items():
            if text:
                archive.writestr(f"feed/{name}.txt", text)
    return out.getvalue()


@pytest.mark.parametrize("day", [date(2026, 3, 6), date(2026, 3, 7), date(2026, 10, 31)])
def test_gtfs_times_count_from_noon_through_a_change_of_the_clocks(space, day):
    space.file(
        "timetables.zip", gtfs(["T,23:00:00,23:00:00,01,1", "T,26:30:00,26:30:00,02,2", "T,28:00:00,28:00:00,03,3"])
    )
    space.tables(
        tariffs="carrier,origin,destination,rate / Rail,Alpha,Beta,1 / Rail,02,03,1",
        orders=f"{ORDERS} / A,{day},p,1,01,gamma",
    )
    start = datetime.combine(day, time(12), ZoneInfo("America/Chicago")).astimezone(UTC) - timedelta(hours=12)
    assert space.plan(day)["route_legs"]["departs_at"].to_list() == [start + timedelta(hours=h) for h in (23, 26.5)]


def test_cargo_neither_joins_nor_leaves_where_gtfs_forbids_it(space):
    space.file(
        "timetables.zip", gtfs(["T,8:00:00,8:00:00,01,1", "T,9:00:00,9:00:00,02,2,1,1", "T,10:00:00,10:00:00,03,3"])
    )
    orders = " / ".join(f"{a}-{b},2026-01-05,p,1,{a},{b}" for a, b in (("01", "02"), ("01", "03"), ("02", "03")))
    space.tables(tariffs="carrier,origin,destination,rate / Rail,01,02,1 / Rail,02,03,1", orders=f"{ORDERS} / {orders}")
    assert space.plan()["order_plans"]["status"].to_list() == ["unplanned", "planned", "unplanned"]


@pytest.mark.parametrize(
    ("last_call", "replaced", "message"),
    [
        ("T,9:00:00,9:00:00,09,2", {}, "stop_times.txt, line 3, column stop_id: '09' is not in stops.txt"),
        ("T,7:00:00,7:00:00,02,2", {}, "runs backwards"),
        ("T,9:00,9:00,02,2", {}, "is not a time"),
        ("T,9:00:00,9:00:00,02,2", {"trips": ""}, "it has no trips.txt"),
        ("T,9:00:00,9:00:00,02,2", {"calendar": ""}, "'S' is not in calendar.txt"),
        ("T,9:00:00,9:00:00,02,2", {"routes": "route_id\nR"}, "routes.txt has no column route_type"),
    ],
)
def test_a_gtfs_feed_that_breaks_its_reference_is_refused(space, last_call, replaced, message):
    assert message in space.file("timetables.zip", gtfs(["T,8:00:00,8:00:00,01,1", last_call], **replaced)).errors()


def test_the_dcsa_examples_give_dated_legs_with_their_voyages_and_cut_offs(space):
    text = shared("data/dcsa/cs-1.0.0-ptpnextpage.json").read_text()
    assert "DEPARTURE_DATE" in space.file("timetables.json", text).read().rejected["reason"][0]
    routing = json.loads(text)[0]
    times = [
        ("2024-09-11T08:00:00-07:00", "2024-09-11T14:00:00-07:00"),
        ("2024-09-14T10:00:00-07:00", "2024-09-30T06:00:00+08:00"),
        ("2024-10-03T12:00:00+08:00", "2024-11-01T07:00:00+01:00"),
        ("2024-11-03T09:00:00+01:00", "2024-11-04T09:30:00+01:00"),
    ]
    for leg, (departs, arrives) in zip(routing["legs"], times, strict=True):
        leg["departure"]["dateTime"], leg["arrival"]["dateTime"] = departs, arrives
    single = (
        shared("data/dcsa/cs-1.0.0-ptp.json")
        .read_text()
        .replace("DEPARTURE_DATE", times[2][0])
        .replace("ARRIVAL_DATE", times[2][1])
    )
    space.file("timetables.json", json.dumps([routing, *json.loads(single)]))
    assert space.clean("timetables", "carrier", "mode", "origin", "voyage", "transit_hours", "cutoff_hours") == [
        ("CMA", "truck", "USCOL", None, 6, 0),
        ("CMA", "ship", "USSEA", "0TNDMN1MA", 365, 42),
        ("CMA", "ship", "CNSGH", "0MEJ9W1MA", 698, 0),
        ("CMA", "rail truck", "ESVLC", None, 24.5, 0),
        ("MAEU", "ship", "NLAMS", "2103N", 698, 0),
    ]
    lanes = "CMA,USCOL,USSEA,1 / CMA,USSEA,CNSGH,1 / CMA,CNSGH,ESVLC,1 / CMA,ESVLC,Madrid,1"
    space.tables(
        tariffs=f"carrier,origin,destination,rate / {lanes}", orders=f"{ORDERS} / A,2024-09-10,p,1,USCOL,ESMAD"
    )
    assert space.plan(date(2024, 9, 10))["route_frontier"]["arrives_at"].item() == at(times[3][1])


def test_a_dcsa_routing_without_what_its_spec_requires_is_refused(space):
    assert "has no 'placeOfReceipt'" in space.file("timetables.json", '[{"legs": []}]').errors()
