"""GTFS feeds: real ones where they are at hand, and a small one for the quirks of the format."""

import csv
import io
import zipfile
from datetime import UTC, date, datetime, time, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

import pytest

from support.workspaces import csv_lines, shared

CALTRAIN = "data/gtfs/caltrain-2017-07-24.zip"
GTFS_SAMPLE = "data/gtfs/sample-feed-1.zip"
SMALL_FEED = {
    "agency": """
        agency_name,agency_timezone
        Rail,America/Chicago
    """,
    "stops": """
        stop_id,stop_name
        01,Alpha
        02,Beta
        03,Gamma
    """,
    "routes": """
        route_id,route_type
        R,2
    """,
    "trips": """
        route_id,service_id,trip_id
        R,S,T
    """,
    "calendar": """
        service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date
        S,1,1,1,1,1,1,1,20260101,20261231
    """,
    "stop_times": """
        trip_id,arrival_time,departure_time,stop_id,stop_sequence
        T,8:00:00,8:00:00,01,1
        T,9:00:00,9:00:00,02,2
    """,
}


def add_small_feed(space, **replaced_files):
    """Adds a feed of one daily trip, with some of its files replaced. A file that is given as None is left out."""
    zipped = io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        for name, text in (SMALL_FEED | replaced_files).items():
            if text is not None:
                archive.writestr(f"feed/{name}.txt", csv_lines(text))
    space.file("timetables.zip", zipped.getvalue())


def timetable_of(space, feed):
    space.file("timetables.zip", shared(feed).read_bytes())
    return space.clean("timetables").rows(named=True)


def leaves_on(leg, day):
    if leg["departure_date"]:
        return leg["departure_date"] == day
    return f"{day:%a}".lower() in leg["weekdays"] and leg["valid_from"] <= day <= leg["valid_to"]


def caltrain_trip_that_arrives_at(arrival_time):
    """Returns a trip's id and its stops, straight from the feed's own file."""
    with zipfile.ZipFile(shared(CALTRAIN)) as archive:
        text = archive.read("stop_times.txt").decode("utf-8-sig")
    calls = list(csv.DictReader(io.StringIO(text)))
    trip = next(call["trip_id"] for call in calls if call["arrival_time"] == arrival_time)
    return trip, [call["stop_id"] for call in calls if call["trip_id"] == trip]


def test_a_caltrain_trip_that_ends_at_25_43_arrives_on_the_next_day(space):
    trip, stops = caltrain_trip_that_arrives_at("25:43:00")
    rate_of_each_hop = "\n".join(f"Caltrain,{origin},{destination},1" for origin, destination in pairwise(stops))
    cost_at_each_stop = "\n".join(f"{stop},50" for stop in stops)
    space.file("timetables/caltrain.zip", shared(CALTRAIN).read_bytes())
    space.tables(
        tariffs=f"""
            carrier,origin,destination,rate
            {rate_of_each_hop}
        """,
        transfers=f"""
            location,cost
            {cost_at_each_stop}
        """,
        orders=f"""
            order_id,order_date,product,quantity,origin,destination
            A,2017-07-29,p,1,{stops[0]},{stops[-1]}
        """,
    )
    plan = space.plan(date(2017, 7, 29), "route.ready_time=23:30")
    hop_count = len(stops) - 1
    assert plan["route_frontier"].select("cost", "arrives_local").rows() == [(hop_count, datetime(2017, 7, 30, 1, 43))]
    assert set(plan["route_legs"]["voyage"]) == {trip}


@pytest.mark.parametrize(("day", "service"), [(date(2017, 9, 4), "Sunday"), (date(2017, 9, 5), "Weekday")])
def test_caltrain_runs_its_sunday_service_on_labor_day_and_not_the_day_after(space, day, service):
    legs = [leg for leg in timetable_of(space, CALTRAIN) if leaves_on(leg, day)]
    end_of_last_nights_trips = time(4)
    voyages = {leg["voyage"] for leg in legs if leg["departure_time"] > end_of_last_nights_trips}
    assert voyages
    assert all(service in voyage for voyage in voyages)


def test_a_trip_with_a_frequency_is_written_out_run_by_run(space):
    legs = [leg for leg in timetable_of(space, GTFS_SAMPLE) if leaves_on(leg, date(2007, 6, 5))]
    shuttle_times = sorted(leg["departure_time"] for leg in legs if leg["voyage"].startswith("STBA"))
    assert len(shuttle_times) == 32
    assert (shuttle_times[0], shuttle_times[-1]) == (time(6), time(21, 30))


def test_nothing_leaves_on_a_day_that_the_calendar_removes(space):
    timetable = timetable_of(space, GTFS_SAMPLE)
    assert not any(leaves_on(leg, date(2007, 6, 4)) for leg in timetable)
    assert any(leaves_on(leg, date(2007, 6, 11)) for leg in timetable)


@pytest.mark.parametrize("day", [date(2026, 3, 6), date(2026, 3, 7), date(2026, 10, 31)])
def test_times_count_from_noon_through_a_change_of_the_clocks(space, day):
    add_small_feed(
        space,
        stop_times="""
            trip_id,arrival_time,departure_time,stop_id,stop_sequence
            T,23:00:00,23:00:00,01,1
            T,26:30:00,26:30:00,02,2
            T,28:00:00,28:00:00,03,3
        """,
    )
    space.tables(
        tariffs="""
            carrier,origin,destination,rate
            Rail,Alpha,Beta,1
            Rail,02,03,1
        """,
        orders=f"""
            order_id,order_date,product,quantity,origin,destination
            A,{day},p,1,01,gamma
        """,
    )
    noon = datetime.combine(day, time(12), ZoneInfo("America/Chicago")).astimezone(UTC)
    start_of_service_day = noon - timedelta(hours=12)
    departures = [start_of_service_day + timedelta(hours=hours) for hours in (23, 26.5)]
    assert space.plan(day)["route_legs"]["departs_at"].to_list() == departures


def test_cargo_neither_joins_nor_leaves_where_the_feed_forbids_it(space):
    add_small_feed(
        space,
        stop_times="""
            trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type
            T,8:00:00,8:00:00,01,1,,
            T,9:00:00,9:00:00,02,2,1,1
            T,10:00:00,10:00:00,03,3,,
        """,
    )
    space.tables(
        tariffs="""
            carrier,origin,destination,rate
            Rail,01,02,1
            Rail,02,03,1
        """,
        orders="""
            order_id,order_date,product,quantity,origin,destination
            leaves,2026-01-05,p,1,01,02
            stays on,2026-01-05,p,1,01,03
            joins,2026-01-05,p,1,02,03
        """,
    )
    statuses = dict(space.plan()["order_plans"].select("order_id", "status").rows())
    assert statuses == {"leaves": "unplanned", "stays on": "planned", "joins": "unplanned"}


@pytest.mark.parametrize(
    ("last_call", "message"),
    [
        ("T,9:00:00,9:00:00,09,2", "stop_times.txt, line 3, column stop_id: '09' is not in stops.txt"),
        ("T,7:00:00,7:00:00,02,2", "runs backwards"),
        ("T,9:00,9:00,02,2", "is not a time"),
    ],
)
def test_a_feed_with_a_bad_stop_time_is_refused(space, last_call, message):
    add_small_feed(
        space,
        stop_times=f"""
            trip_id,arrival_time,departure_time,stop_id,stop_sequence
            T,8:00:00,8:00:00,01,1
            {last_call}
        """,
    )
    assert message in space.errors()


@pytest.mark.parametrize(
    ("file", "message"), [("trips", "it has no trips.txt"), ("calendar", "'S' is not in calendar.txt")]
)
def test_a_feed_that_lacks_a_file_is_refused(space, file, message):
    add_small_feed(space, **{file: None})
    assert message in space.errors()


def test_a_feed_that_lacks_a_required_column_is_refused(space):
    add_small_feed(
        space,
        routes="""
            route_id
            R
        """,
    )
    assert "routes.txt has no column route_type" in space.errors()
