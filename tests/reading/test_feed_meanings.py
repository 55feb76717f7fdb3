"""Places, times and cut-offs mean what GTFS and DCSA say, and what is not read is named."""

import json
from datetime import date, datetime, time

import pytest

from freightplan.sources.feeds.port_zones import port_zone
from freightplan.tasks.planning.direct import current_inputs
from freightplan.warehouse.names import InputNames
from freightplan.workspace.config import load_settings
from support.feeds import (
    PETREL,
    PLATFORMS,
    STOP_TIMES,
    add_dcsa,
    add_gtfs,
    add_tariffs,
    journeys,
    notes,
    routing,
    ship,
    stop_times,
    truck,
)

MARCH_3 = date(2026, 3, 3)
STOPS = "stop_id,stop_name,stop_lat,stop_lon"


def test_tariffs_and_commands_may_name_platforms(space):
    add_gtfs(space, stops=PLATFORMS, stop_times=stop_times("A 08:00, B1 09:00", "B2 11:00, C 12:00"))
    add_tariffs(space, "Rail,A,B1,10", "Rail,B2,C,10")
    assert journeys(space, "A", "C") == [(20, "Mon 02 12:00")]
    assert "2 platforms are known as their station: B1 as B, B2 as B." in notes(space)
    with current_inputs(space.workspace, load_settings(space.workspace)) as connection:
        assert InputNames(connection).find("location", "b2") == "B"


@pytest.mark.parametrize(("destination", "journey"), [("B", (10, "Mon 02 08:30")), ("C", (15, "Mon 02 10:00"))])
def test_an_untimed_stop_is_timed_by_distance_and_a_tariff_may_pass_it(space, destination, journey):
    add_gtfs(space, stop_times=stop_times("A 08:00, B, C 10:00"))
    add_tariffs(space, "Rail,A,B,10", "Rail,B,C,10", "Rail,A,C,15")
    assert journeys(space, "A", destination) == [journey]


def test_the_feeds_own_distances_time_an_untimed_stop(space):
    calls = f"{STOP_TIMES},shape_dist_traveled\n1,8:00:00,8:00:00,A,1,0\n1,,,B,2,75\n1,10:00:00,10:00:00,C,3,100"
    add_gtfs(space, stop_times=calls)
    assert ("B", time(9, 30)) in space.clean("timetables", "origin", "departure_time")
    assert "1 call has no time" in notes(space)


def test_an_on_demand_trip_is_left_out_and_counted(space):
    calls = f"""
        {STOP_TIMES},location_group_id,start_pickup_drop_off_window,end_pickup_drop_off_window
        1,,,,0,G,07:00:00,08:00:00
        1,08:00:00,08:00:00,A,1,,,
        1,10:00:00,10:00:00,B,2,,,
        2,,,,1,G,08:00:00,17:00:00
        2,,,,2,G,08:00:00,17:00:00
    """
    add_gtfs(space, stop_times=calls)
    add_tariffs(space, "Rail,A,B,1000")
    assert journeys(space, "A", "B") == [(1000, "Mon 02 10:00")]
    found = notes(space)
    assert "1 on-demand trip is left out" in found
    assert "1 on-demand call is left out" in found


def add_two_feeds(space, second_agency, second_stop):
    add_gtfs(
        space,
        "timetables-north.zip",
        stops=f"{STOPS}\n1,Alder,48,-100\n2,Birch,47,-100",
        stop_times=stop_times("1 08:00, 2 10:00"),
    )
    add_gtfs(
        space,
        "timetables-south.zip",
        agency=f"agency_name,agency_timezone\n{second_agency},UTC",
        stops=f"{STOPS}\n{second_stop}\n3,Dune,19,-100",
        stop_times=stop_times("2 10:30, 3 12:00"),
    )
    add_tariffs(space, "Rail,1,2,1000", f"{second_agency},2,3,500")


def test_stops_of_two_feeds_that_share_an_id_are_kept_apart(space):
    add_two_feeds(space, "South", "2,Cactus,20,-100")
    assert space.clean("locations", "location") == [("1",), ("2 (Birch)",), ("2 (Cactus)",), ("3",)]
    assert journeys(space, "Alder", "Dune") == []
    assert journeys(space, "Cactus", "Dune") == [(500, "Mon 02 12:00")]


def test_a_shared_id_with_no_carrier_to_settle_it_is_rejected(space):
    add_two_feeds(space, "South", "2,Cactus,20,-100")
    space.tables(transfers="location,cost\n2,300")
    assert "Write '2 (Birch)' or '2 (Cactus)'" in space.read().rejected["reason"].item()


@pytest.mark.parametrize(("agency", "stop"), [("Rail", "2,Birch Yard,47.05,-100"), ("South", "2,Abedul,47.001,-100")])
def test_two_editions_or_two_agencies_that_agree_on_a_stop_share_it(space, agency, stop):
    add_two_feeds(space, agency, stop)
    assert space.clean("tariffs", "origin", "destination") == [("1", "2"), ("2", "3")]


def test_stop_ids_that_differ_only_in_case_are_two_stops(space):
    add_gtfs(space, stops="stop_id,stop_name\na,Alder\nA,Ash", stop_times=stop_times("a 08:00, A 10:00"))
    assert space.clean("timetables", "origin", "destination") == [("a (Alder)", "A (Ash)")]


def test_two_feeds_platforms_with_one_id_go_by_the_carrier(space):
    add_gtfs(space, stops=PLATFORMS)
    add_gtfs(
        space,
        "timetables-south.zip",
        agency="agency_name,agency_timezone\nSouth,UTC",
        stops="stop_id,parent_station\nX,\nY,\nB1,Y",
        stop_times=stop_times("X 08:00, B1 10:00"),
    )
    add_tariffs(space, "Rail,A,B1,1", "South,X,B1,1")
    assert space.clean("tariffs", "destination") == [("B",), ("Y",)]


def test_two_agencies_with_one_id_are_refused(space):
    add_gtfs(space, agency="agency_name,agency_timezone\nRail,UTC\nSouth,UTC")
    assert "agency.txt, line 3, column agency_id" in space.errors()


DOOR_TRUCK = truck("NLUTC", "02T06", "NLRTM", "02T09")
SAILING = ("NLRTM", "05T10", "FRLEH", "07T10")


def test_a_door_routings_cut_off_binds_its_ship(space):
    next_week = routing(ship("NLRTM", "12T10", "FRLEH", "14T10", voyage="602E"))
    add_dcsa(space, routing(DOOR_TRUCK, ship(*SAILING), FCO="02T12"), next_week)
    add_tariffs(space, "ZZLN,NLRTM,FRLEH,1000")
    assert journeys(space, "NLRTM", "FRLEH", MARCH_3) == [(1000, "Sat 14 10:00")]


@pytest.mark.parametrize(
    ("routings", "cutoff_hours"),
    [
        ([routing(ship(*SAILING, PCO="05T00"), FCO="04T10")], [24]),
        ([routing(truck("NLUTC", "02T06", "NLRTM", "02T09", FCO="04T10"), ship(*SAILING))], [0, 24]),
        ([routing(DOOR_TRUCK, ship(*SAILING), FCO="02T04", PCO="04T10", DCO="01T00")], [2, 24]),
        ([routing(ship(*SAILING), ship("FRLEH", "09T10", "ESVLC", "12T10", imo=PETREL), TCO="08T10")], [0, 24]),
        ([routing(ship(*SAILING), FCO="04T10"), routing(ship("NLRTM", "05T10", "ESVLC", "12T10"))], [24, 24]),
    ],
    ids=["on the leg and the routing", "on the truck", "inland and at the port", "transhipment", "on another routing"],
)
def test_a_cut_off_binds_wherever_it_is_given(space, routings, cutoff_hours):
    add_dcsa(space, *routings)
    assert space.clean("timetables")["cutoff_hours"].to_list() == cutoff_hours


@pytest.mark.parametrize("locations", [None, "location\nKRPUS\nUSLAX"])
def test_times_are_local_to_the_port(space, locations):
    this_week = routing(ship("KRPUS", "03T06+09:00", "USLAX", "15T20-07:00"))
    next_week = routing(ship("KRPUS", "10T06+09:00", "USLAX", "22T20-07:00", voyage="602E"))
    add_dcsa(space, this_week, next_week)
    add_tariffs(space, "ZZLN,KRPUS,USLAX,1000")
    if locations:
        space.tables(locations=locations)
    assert journeys(space, "KRPUS", "USLAX", MARCH_3) == [(1000, "Sun 15 20:00")]


@pytest.mark.parametrize(
    ("port", "times", "zone"),
    [
        ("NLRTM", ["2026-03-05T10:00+01:00"], "Europe/Amsterdam"),
        ("USLAX", ["2026-03-01T10:00-08:00", "2026-03-15T10:00-07:00"], "America/Los_Angeles"),
        ("USLAX", ["2026-07-01T10:00-07:00"], "UTC-07:00"),
        ("East Depot", ["2026-07-01T10:00+05:30"], "UTC+05:30"),
    ],
)
def test_a_port_gets_a_named_zone_where_its_offsets_show_one(port, times, zone):
    assert port_zone(port, list(map(datetime.fromisoformat, times))) == zone


def test_a_place_may_be_given_by_address_lines_or_a_facility(space):
    works = {"addressLines": ["Kiln Works", "7 Canal Road, Utrecht"]}
    depot = {"facilityName": "East Depot", "facility": {"facilityCode": "EDEP"}}
    last_truck = truck("FRLEH", "08T10", depot, "08T12")
    add_dcsa(space, routing(truck(works, "03T06", "NLRTM", "03T09"), ship(*SAILING), last_truck))
    assert space.clean("timetables", "origin", "destination") == [
        ("Kiln Works, 7 Canal Road, Utrecht", "NLRTM"),
        ("NLRTM", "FRLEH"),
        ("FRLEH", "East Depot"),
    ]


def test_what_a_routing_says_and_is_not_used_is_counted(space):
    leg = ship(*SAILING) | {"intermediateCalls": [{"location": {"UNLocationCode": "BEANR"}}]}
    add_dcsa(space, routing(leg, DCO="01T00", VCO="01T00", FCO="06T00"))
    found = notes(space)
    assert "1 intermediate call is left out" in found
    assert "2 cut-offs are not used, being for documents" in found
    assert "1 cut-off is not used, being after the departure" in found


NEWS_RSS = "<rss><channel><title>Port news</title></channel></rss>"


@pytest.mark.parametrize(
    ("file", "content", "message"),
    [
        ("border_waits.xml", NEWS_RSS, "the only RSS that is read is CBP's"),
        ("timetables.xml", '<PublicationDelivery xmlns="urn:netex"/>', "it is NeTEx"),
        ("timetables.json", [{"location": {"UNLocationCode": "NLRTM"}, "vesselSchedules": []}], "DCSA port schedule"),
        ("timetables.json", [{"carrierServiceCode": "AA1", "vesselSchedules": []}], "DCSA vessel schedule"),
        ("timetables.json", {"requestUri": "/v1", "statusCode": 404, "errors": []}, "DCSA error response (404)"),
        ("timetables.json", {"header": {"gtfsRealtimeVersion": "2.0"}, "entity": []}, "it is GTFS Realtime"),
        ("timetables.pb", "\x03", "looks like GTFS Realtime"),
        ("timetables/stop_times.txt", STOP_TIMES, "unzipped GTFS feed"),
    ],
)
def test_a_sibling_format_is_named_in_one_message(space, file, content, message):
    space.file(file, content if isinstance(content, str) else json.dumps(content))
    findings = space.read().findings
    (only_message,) = findings.errors + findings.notes
    assert message in only_message
