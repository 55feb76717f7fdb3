"""DCSA routings, from the standard's own examples. Those have placeholders for their times, which are made up here."""

import json
from datetime import date, datetime

from support.workspaces import shared

FOUR_LEG_EXAMPLE = "data/dcsa/cs-1.0.0-ptpnextpage.json"
ONE_LEG_EXAMPLE = "data/dcsa/cs-1.0.0-ptp.json"
DEPARTURES_AND_ARRIVALS = [
    ("2024-09-11T08:00:00-07:00", "2024-09-11T14:00:00-07:00"),
    ("2024-09-14T10:00:00-07:00", "2024-09-30T06:00:00+08:00"),
    ("2024-10-03T12:00:00+08:00", "2024-11-01T07:00:00+01:00"),
    ("2024-11-03T09:00:00+01:00", "2024-11-04T09:30:00+01:00"),
]


def routing_with_times(example, departures_and_arrivals):
    routing = json.loads(shared(example).read_text())[0]
    for leg, (departs, arrives) in zip(routing["legs"], departures_and_arrivals, strict=True):
        leg["departure"]["dateTime"] = departs
        leg["arrival"]["dateTime"] = arrives
    return routing


def add_both_examples(space):
    four_legs = routing_with_times(FOUR_LEG_EXAMPLE, DEPARTURES_AND_ARRIVALS)
    one_leg = routing_with_times(ONE_LEG_EXAMPLE, [DEPARTURES_AND_ARRIVALS[2]])
    space.file("timetables.json", json.dumps([four_legs, one_leg]))


def test_each_leg_has_its_voyage_transit_time_and_cut_off(space):
    add_both_examples(space)
    assert space.clean("timetables", "carrier", "mode", "origin", "voyage", "transit_hours", "cutoff_hours") == [
        ("CMA", "truck", "USCOL", None, 6, 0),
        ("CMA", "ship", "USSEA", "0TNDMN1MA", 365, 42),
        ("CMA", "ship", "CNSGH", "0MEJ9W1MA", 698, 0),
        ("CMA", "rail truck", "ESVLC", None, 24.5, 0),
        ("MAEU", "ship", "NLAMS", "2103N", 698, 0),
    ]


def test_an_order_follows_a_routing_to_its_last_arrival(space):
    add_both_examples(space)
    space.tables(
        tariffs="""
            carrier,origin,destination,rate
            CMA,USCOL,USSEA,1
            CMA,USSEA,CNSGH,1
            CMA,CNSGH,ESVLC,1
            CMA,ESVLC,Madrid,1
        """,
        orders="""
            order_id,order_date,product,quantity,origin,destination
            A,2024-09-10,p,1,USCOL,ESMAD
        """,
    )
    frontier = space.plan(date(2024, 9, 10))["route_frontier"]
    assert frontier["arrives_at"].item() == datetime.fromisoformat("2024-11-04T09:30:00+01:00")


def test_a_leg_with_a_placeholder_for_its_time_is_rejected(space):
    space.file("timetables.json", shared(FOUR_LEG_EXAMPLE).read_bytes())
    assert "DEPARTURE_DATE" in space.read().rejected["reason"][0]


def test_a_routing_without_what_the_standard_requires_is_refused(space):
    space.file("timetables.json", '[{"legs": []}]')
    assert "has no 'placeOfReceipt'" in space.errors()
