"""Cargo stays aboard, or changes, as a feed's blocks, transfers and ships say."""

import pytest

from support.feeds import PETREL, PLATFORMS, add_dcsa, add_gtfs, add_tariffs, journeys, routing, ship, stop_times

ONE_BLOCK = "route_id,service_id,trip_id,block_id\nR,daily,1,K\nQ,daily,2,K"
TRANSFERS = "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id,to_trip_id,to_route_id"
STAYS_ABOARD = [(1500, "Mon 02 12:00")]
CHANGES_AT_ONCE = [(1800, "Mon 02 12:00")]
CHANGES_NEXT_DAY = [(1800, "Tue 03 12:00")]


def from_a_to_c(space, handling_hours=0):
    add_tariffs(space, "Rail,A,B,1000", "Rail,B,C,500")
    space.tables(transfers=f"location,cost,handling_hours\nB,300,{handling_hours}")
    return journeys(space, "A", "C")


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"trips": ONE_BLOCK}, STAYS_ABOARD),
        ({"transfers": f"{TRANSFERS}\nB,B,4,,1,2,"}, STAYS_ABOARD),
        ({"trips": ONE_BLOCK, "transfers": f"{TRANSFERS}\n,,5,,1,2,"}, CHANGES_NEXT_DAY),
        (
            {"stop_times": stop_times("A 20:00, B 23:00", "B 00:30, C 02:00"), "transfers": f"{TRANSFERS}\n,,4,,1,2,"},
            [(1500, "Tue 03 02:00")],
        ),
        ({"trips": ONE_BLOCK.replace("daily,2", "friday,2")}, [(1500, "Fri 06 12:00")]),
    ],
    ids=["block", "in seat", "must alight", "in seat overnight", "block on Fridays"],
)
def test_cargo_stays_aboard_a_vehicle_that_runs_two_trips(space, files, expected):
    add_gtfs(space, **files)
    assert from_a_to_c(space, handling_hours=2) == expected


def test_cargo_does_not_wait_aboard_for_another_days_block(space):
    weeks = """
        service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date
        daily,1,1,1,1,0,0,0,20260101,20261231
        friday,0,0,0,0,1,0,0,20260101,20261231
    """
    add_gtfs(space, trips=ONE_BLOCK.replace("daily,2", "friday,2"), calendar=weeks)
    assert from_a_to_c(space) == [(1800, "Fri 06 12:00")]


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("B,B,2,3600,,,", CHANGES_NEXT_DAY),
        ("B,B,3,,,,", []),
        ("B,B,3,,,,\nB,B,1,,1,2,", CHANGES_AT_ONCE),
        ("B,B,2,3600,,,\nB1,B2,2,1800,,,\nB,B,3,,,,R", CHANGES_AT_ONCE),
    ],
    ids=["least time", "not possible", "trips over stops", "platforms over stations, and another route"],
)
def test_the_most_specific_transfer_applies(space, rules, expected):
    calls = stop_times("A 08:00, B1 10:00", "B2 10:30, C 12:00")
    add_gtfs(space, stops=PLATFORMS, stop_times=calls, transfers=f"{TRANSFERS}\n{rules}")
    assert from_a_to_c(space) == expected


def test_a_trip_id_in_two_feeds_is_two_vehicles(space):
    add_gtfs(space, "timetables-1.zip", stop_times=stop_times("A 08:00, B 10:00"))
    add_gtfs(space, "timetables-2.zip", stop_times=stop_times("B 10:30, C 12:00"))
    assert from_a_to_c(space) == CHANGES_AT_ONCE


def test_cargo_does_not_stay_aboard_from_the_end_of_a_loop_to_its_next_start(space):
    add_gtfs(space, stop_times=stop_times("B 10:30, C 12:00, A 13:00, B 14:00"))
    assert from_a_to_c(space) == CHANGES_NEXT_DAY


TO_ANTWERP = ("NLRTM", "03T10", "BEANR", "04T10")
FROM_ANTWERP = ("BEANR", "05T10", "FRLEH", "06T10")


def from_rotterdam_to_le_havre(space):
    add_tariffs(space, "ZZLN,NLRTM,BEANR,1000", "ZZLN,BEANR,FRLEH,500")
    space.tables(transfers="location,cost\nBEANR,300")
    return [cost for cost, _ in journeys(space, "NLRTM", "FRLEH")]


@pytest.mark.parametrize(
    ("onward_legs", "cost"),
    [
        ([ship(*FROM_ANTWERP, voyage="602W")], 1500),
        ([ship(*FROM_ANTWERP, imo=PETREL, service="BB2")], 1800),
        ([ship(*FROM_ANTWERP, imo=None)], 1500),
        ([ship("BEANR", "18T10", "FRLEH", "19T10", voyage="603E")], 1800),
        ([ship("GBFXT", "06T10", "BEANR", "07T10"), ship("BEANR", "08T10", "FRLEH", "09T10")], 1800),
    ],
    ids=["new voyage number", "another ship", "no IMO number", "a later loop", "elsewhere in between"],
)
def test_cargo_stays_aboard_one_ship_through_one_port_call(space, onward_legs, cost):
    add_dcsa(space, routing(ship(*TO_ANTWERP)))
    add_dcsa(space, routing(*onward_legs), name="timetables-onward.json")
    assert from_rotterdam_to_le_havre(space) == [cost]


def test_a_routings_own_transhipment_holds_after_the_cut_off_for_cargo_from_the_shore(space):
    onward = ship(*FROM_ANTWERP, imo=PETREL)
    add_dcsa(space, routing(ship(*TO_ANTWERP), onward), routing(onward, FCO="02T10"))
    assert from_rotterdam_to_le_havre(space) == [1800]
