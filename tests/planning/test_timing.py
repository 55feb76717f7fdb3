"""Clocks, calendars, transfers and borders, from files to hours, by both methods."""

from datetime import UTC, date, datetime, timedelta

import pytest

from support.workspaces import MONDAY

LEG = "carrier,mode,origin,destination"


@pytest.fixture(params=["search", "milp"])
def trip(space, request):
    """An open order from X to Z, where each leg costs 10."""
    return space.settings(f'route.method = "{request.param}"').tables(
        orders="order_id,order_date,product,quantity,origin,destination,status / A,2026-01-05,p,2,X,Z,open",
        tariffs="carrier,origin,destination,rate / C,X,Y,10 / C,Y,Z,10 / C,X,Z,10",
    )


def test_a_cut_off_is_met_to_the_minute(trip):
    trip.tables(timetables=f"{LEG},transit_hours,departure_time,cutoff_hours / C,air,X,Z,1,04:00,4")
    assert trip.frontier() == [(10, 5)]
    assert trip.frontier(MONDAY, "route.ready_time=00:01") == [(10, 1739 / 60)]
    assert trip.frontier(MONDAY, "route.timing=day") == [(10, 1)]


def test_hours_are_elapsed_time_when_the_clocks_change(trip):
    trip.tables(
        locations="location,timezone / X,Europe/Paris / Y, / Z,America/Mexico_City",
        timetables=f"{LEG},transit_hours,weekdays,departure_time / C,air,X,Z,12,sun,10:00",
    )
    assert trip.frontier(date(2026, 3, 21)) == [(10, 46)]
    assert trip.frontier(date(2026, 3, 28)) == [(10, 45)]
    leg = trip.plan(date(2026, 3, 28))["route_legs"].row(0, named=True)
    assert (leg["departs_at"], leg["arrives_local"]) == (
        datetime(2026, 3, 29, 8, tzinfo=UTC),
        datetime(2026, 3, 29, 14),
    )


@pytest.mark.parametrize("arrival", ["arrival_weekday / sun", "arrival_day_offset / 1"])
def test_an_arrival_time_keeps_its_clock_when_the_clocks_change(trip, arrival):
    column, value = arrival.split(" / ")
    trip.tables(
        locations="location,timezone / X,Europe/Paris / Y, / Z,Europe/London",
        timetables=f"{LEG},weekdays,departure_time,arrival_time,{column} / C,ship,X,Z,sat,20:00,07:00,{value}",
    )
    assert [trip.frontier(date(2026, 3, day)) for day in (21, 28)] == [[(10, 32)], [(10, 31)]]


def test_a_dated_sailing_may_carry_its_times_in_its_dates(trip):
    trip.tables(timetables=f"{LEG},departure_date,arrival_date / C,ship,X,Z,2026-01-07 20:00,2026-01-20 06:00")
    assert trip.frontier() == [(10, 15 * 24 + 6)]
    assert trip.reason(date(2026, 1, 12)).startswith("no service reaches Z")


def test_nothing_departs_on_a_holiday_of_its_carrier_or_origin(trip):
    trip.tables(
        timetables=f"{LEG},transit_hours / C,truck,X,Z,1",
        holidays="date,carrier,location"
        " / 2026-01-05,C, / 2026-01-06,,X / 2026-01-07,, / 2026-01-08,D,X / 2026-01-08,,Z",
    )
    assert trip.frontier() == [(10, 73)]
    assert trip.frontier(MONDAY, "route.timing=day") == []


def test_cargo_that_stays_aboard_pays_no_transfer_or_cut_off(trip):
    legs = f"{LEG},transit_hours,departure_time,cutoff_hours,voyage / C,ship,X,Y,5,01:00,1,V1 / C,ship,Y,Z,5,07:00,6,"
    trip.tables(transfers="location,from_mode,to_mode,cost,handling_hours / Y,,,99,0 / Y,ocean,ship,7,2")
    assert trip.tables(timetables=f"{legs}V1").frontier() == [(20, 12)]
    assert trip.tables(timetables=f"{legs}V2").frontier() == [(27, 36)]


def test_the_recommended_point_is_the_cheapest_on_time_else_the_fastest(trip):
    trip.tables(
        timetables=f"{LEG},transit_hours / C,ship,X,Z,72 / C,truck,X,Y,20 / C,truck,Y,Z,20",
        orders="order_id,order_date,product,quantity,origin,destination,due_date,ready_at"
        " / A,2026-01-05,p,1,X,Z,2026-01-08, / B,2026-01-05,p,1,X,Z,2026-01-07, / C,2026-01-05,p,1,X,Z,2026-01-05,"
        " / D,2026-01-05,p,1,X,Z,, / E,2026-01-05,p,1,X,Z,9999-12-31,2031-01-01 08:00",
    )
    plans = trip.plan()["order_plans"]
    assert plans.select("planned_cost", "on_time").rows() == [
        (10, True),
        (20, True),
        (20, False),
        (10, None),
        (10, True),
    ]
    assert plans["arrives_at"][4] == datetime(2031, 1, 4, 8, tzinfo=UTC)


def test_shelf_life_is_a_hard_limit_or_a_price_for_each_hour(trip):
    trip.tables(timetables=f"{LEG},transit_hours / C,ship,X,Z,72 / C,truck,X,Y,20 / C,truck,Y,Z,20")
    header = "product,max_transit_hours,spoilage_cost_per_hour"
    assert trip.tables(products=f"{header} / p,40,").frontier() == [(20, 40)]
    assert trip.tables(products=f"{header} / p,48,0.1").frontier() == [(14.8, 72), (20, 40)]
    assert trip.tables(products=f"{header} / p,48,1").frontier() == [(20, 40)]
    assert "takes 40 hours, over the shelf life of 39" in trip.tables(products=f"{header} / p,39,").reason()


def readings(hour, *waits):
    """One for each of the Mondays before the plan date."""
    return [f"X1,{MONDAY - timedelta(weeks=week + 1)} {hour:02}:00,{wait}" for week, wait in enumerate(waits)]


@pytest.fixture
def border(trip):
    rows = [
        *readings(9, *[120] * 5),
        *readings(10, 0, 5, 10, 15, 20),
        "X1,2026-01-05 09:00,9999",
        "X1,2025-11-09 23:00,9999",
    ]
    return trip.tables(
        timetables=f"{LEG},transit_hours,crossing / C,truck,X,Z,1,X1",
        border_waits=" / ".join(["crossing,observed_at,wait_minutes", *rows]),
    )


@pytest.mark.parametrize(("wait", "minutes"), [("expected", 100), ("low", 92), ("high", 108)])
def test_a_truck_holds_back_for_a_shorter_queue(border, wait, minutes):
    assert border.frontier(MONDAY, "route.ready_time=09:30", f"border.wait={wait}") == [(10, minutes / 60)]


def test_a_closed_crossing_holds_the_truck_until_it_opens(border):
    border.tables(crossings="crossing,weekdays,opens,closes / X1,tue-fri,10:00,24:00")
    assert border.frontier() == [(10, (34 * 60 + 10 + 60) / 60)]
    assert border.frontier(MONDAY, "route.timing=day") == [(10, 125 / 60)]


def test_estimates_fall_back_from_the_hour_of_the_week_and_use_only_earlier_readings(border):
    estimates = border.plan()["border_estimates"]
    found = {
        row[:2]: row[2:] for row in estimates.select("weekday", "hour", "basis", "readings", "expected_minutes").rows()
    }
    assert len(found) == 169
    assert found[1, 10] == ("hour of week", 5, 10)
    assert found[3, 9] == ("hour of day", 5, 120)
    assert found[3, 11] == found[None, None] == ("all hours", 10, 65)


def test_a_crossing_with_no_readings_takes_the_default_and_warns(border):
    tables = border.plan(date(2027, 1, 4), "border.default_minutes=30")
    assert tables["route_legs"]["border_hours"].item() == 0.5
    assert "no recent readings" in tables["warnings"]["message"].item()
