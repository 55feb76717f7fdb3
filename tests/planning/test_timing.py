"""Clocks, calendars, transfers and borders, from files to hours, by both methods.

A frontier is a list of points, each with its cost and its hours.
"""

from datetime import UTC, date, datetime

import pytest

from support.workspaces import MONDAY

# Europe's clocks go forward on Sunday 2026-03-29.
ORDINARY_SATURDAY = date(2026, 3, 21)
SATURDAY_BEFORE_SUMMER_TIME = date(2026, 3, 28)

SLOW_SHIP_OR_TWO_TRUCKS = """
    carrier,mode,origin,destination,transit_hours
    C,ship,X,Z,72
    C,truck,X,Y,20
    C,truck,Y,Z,20
"""


@pytest.fixture(params=["search", "milp"])
def trip(space, request):
    """An open order from X to Z, where each leg costs 10. Each test adds its own timetable."""
    space.settings(f'route.method = "{request.param}"')
    return space.tables(
        orders="""
            order_id,order_date,product,quantity,origin,destination,status
            A,2026-01-05,p,2,X,Z,open
        """,
        tariffs="""
            carrier,origin,destination,rate
            C,X,Y,10
            C,Y,Z,10
            C,X,Z,10
        """,
    )


def test_a_cut_off_is_met_to_the_minute(trip):
    trip.tables(
        timetables="""
            carrier,mode,origin,destination,transit_hours,departure_time,cutoff_hours
            C,air,X,Z,1,04:00,4
        """
    )
    minutes_by_the_next_flight = (24 + 5) * 60 - 1

    assert trip.frontier() == [(10, 5)]
    assert trip.frontier(MONDAY, "route.ready_time=00:01") == [(10, minutes_by_the_next_flight / 60)]
    assert trip.frontier(MONDAY, "route.timing=day") == [(10, 1)]


def test_hours_are_elapsed_time_when_the_clocks_change(trip):
    trip.tables(
        locations="""
            location,timezone
            X,Europe/Paris
            Y,
            Z,America/Mexico_City
        """,
        timetables="""
            carrier,mode,origin,destination,transit_hours,weekdays,departure_time
            C,air,X,Z,12,sun,10:00
        """,
    )
    assert trip.frontier(ORDINARY_SATURDAY) == [(10, 46)]
    assert trip.frontier(SATURDAY_BEFORE_SUMMER_TIME) == [(10, 45)]

    leg = trip.plan(SATURDAY_BEFORE_SUMMER_TIME)["route_legs"].row(0, named=True)
    assert leg["departs_at"] == datetime(2026, 3, 29, 8, tzinfo=UTC)
    assert leg["arrives_local"] == datetime(2026, 3, 29, 14)


@pytest.mark.parametrize(("arrival_column", "arrival_day"), [("arrival_weekday", "sun"), ("arrival_day_offset", "1")])
def test_an_arrival_time_keeps_its_clock_when_the_clocks_change(trip, arrival_column, arrival_day):
    trip.tables(
        locations="""
            location,timezone
            X,Europe/Paris
            Y,
            Z,Europe/London
        """,
        timetables=f"""
            carrier,mode,origin,destination,weekdays,departure_time,arrival_time,{arrival_column}
            C,ship,X,Z,sat,20:00,07:00,{arrival_day}
        """,
    )
    assert trip.frontier(ORDINARY_SATURDAY) == [(10, 32)]
    assert trip.frontier(SATURDAY_BEFORE_SUMMER_TIME) == [(10, 31)]


def test_a_dated_sailing_may_carry_its_times_in_its_dates(trip):
    trip.tables(
        timetables="""
            carrier,mode,origin,destination,departure_date,arrival_date
            C,ship,X,Z,2026-01-07 20:00,2026-01-20 06:00
        """
    )
    after_it_sailed = date(2026, 1, 12)

    assert trip.frontier() == [(10, 15 * 24 + 6)]
    assert trip.reason(after_it_sailed).startswith("no service reaches Z")


def test_nothing_departs_on_a_holiday_of_its_carrier_or_origin(trip):
    """The truck waits three days. The holidays of the 8th are those of another carrier and of the destination."""
    trip.tables(
        timetables="""
            carrier,mode,origin,destination,transit_hours
            C,truck,X,Z,1
        """,
        holidays="""
            date,carrier,location
            2026-01-05,C,
            2026-01-06,,X
            2026-01-07,,
            2026-01-08,D,X
            2026-01-08,,Z
        """,
    )
    assert trip.frontier() == [(10, 3 * 24 + 1)]
    assert trip.frontier(MONDAY, "route.timing=day") == []


def test_cargo_that_stays_aboard_pays_no_transfer_or_cut_off(trip):
    trip.tables(
        transfers="""
            location,from_mode,to_mode,cost,handling_hours
            Y,,,99,0
            Y,ocean,ship,7,2
        """
    )

    def frontier_with_second_leg_on(voyage):
        trip.tables(
            timetables=f"""
                carrier,mode,origin,destination,transit_hours,departure_time,cutoff_hours,voyage
                C,ship,X,Y,5,01:00,1,V1
                C,ship,Y,Z,5,07:00,6,{voyage}
            """
        )
        return trip.frontier()

    assert frontier_with_second_leg_on("V1") == [(20, 12)]
    assert frontier_with_second_leg_on("V2") == [(27, 36)]


def test_the_recommended_point_is_the_cheapest_on_time_else_the_fastest(trip):
    trip.tables(
        timetables=SLOW_SHIP_OR_TWO_TRUCKS,
        orders="""
            order_id,order_date,product,quantity,origin,destination,due_date,ready_at
            A,2026-01-05,p,1,X,Z,2026-01-08,
            B,2026-01-05,p,1,X,Z,2026-01-07,
            C,2026-01-05,p,1,X,Z,2026-01-05,
            D,2026-01-05,p,1,X,Z,,
            E,2026-01-05,p,1,X,Z,9999-12-31,2031-01-01 08:00
        """,
    )

    plans = trip.plan()["order_plans"]

    assert plans.select("order_id", "planned_cost", "on_time").rows() == [
        ("A", 10, True),  # The ship is on time.
        ("B", 20, True),  # Only the trucks are on time.
        ("C", 20, False),  # Nothing is on time, and the trucks are fastest.
        ("D", 10, None),  # It has no due date.
        ("E", 10, True),  # It is ready years after the plan date.
    ]
    assert plans.filter(order_id="E")["arrives_at"].item() == datetime(2031, 1, 4, 8, tzinfo=UTC)


def test_shelf_life_is_a_hard_limit_or_a_price_for_each_hour(trip):
    trip.tables(timetables=SLOW_SHIP_OR_TWO_TRUCKS)

    def with_shelf_life(hours, cost_per_hour=""):
        return trip.tables(
            products=f"""
                product,max_transit_hours,spoilage_cost_per_hour
                p,{hours},{cost_per_hour}
            """
        )

    assert with_shelf_life(40).frontier() == [(20, 40)]
    assert with_shelf_life(48, cost_per_hour=0.1).frontier() == [(14.8, 72), (20, 40)]
    assert with_shelf_life(48, cost_per_hour=1).frontier() == [(20, 40)]
    assert "takes 40 hours, over the shelf life of 39" in with_shelf_life(39).reason()


@pytest.fixture
def border(trip):
    """A one-hour truck over a crossing, where five Mondays had a long queue at 09:00 and a short one at 10:00.

    The last two readings must play no part: one is of the plan date, and one is older than the 56 days of history.
    """
    return trip.tables(
        timetables="""
            carrier,mode,origin,destination,transit_hours,crossing
            C,truck,X,Z,1,X1
        """,
        border_waits="""
            crossing,observed_at,wait_minutes
            X1,2025-12-29 09:00,120
            X1,2025-12-22 09:00,120
            X1,2025-12-15 09:00,120
            X1,2025-12-08 09:00,120
            X1,2025-12-01 09:00,120
            X1,2025-12-29 10:00,0
            X1,2025-12-22 10:00,5
            X1,2025-12-15 10:00,10
            X1,2025-12-08 10:00,15
            X1,2025-12-01 10:00,20
            X1,2026-01-05 09:00,9999
            X1,2025-11-09 23:00,9999
        """,
    )


@pytest.mark.parametrize(("estimate", "queue_minutes"), [("expected", 10), ("low", 2), ("high", 18)])
def test_a_truck_holds_back_for_a_shorter_queue(border, estimate, queue_minutes):
    """It is ready at 09:30, and joins the queue at 10:00."""
    minutes = 30 + queue_minutes + 60
    assert border.frontier(MONDAY, "route.ready_time=09:30", f"border.wait={estimate}") == [(10, minutes / 60)]


def test_a_closed_crossing_holds_the_truck_until_it_opens(border):
    border.tables(
        crossings="""
            crossing,weekdays,opens,closes
            X1,tue-fri,10:00,24:00
        """
    )
    minutes_until_it_opens = (24 + 10) * 60
    queue_at_ten = 10
    queue_over_all_hours = 65
    transit = 60

    assert border.frontier() == [(10, (minutes_until_it_opens + queue_at_ten + transit) / 60)]
    assert border.frontier(MONDAY, "route.timing=day") == [(10, (queue_over_all_hours + transit) / 60)]


def test_estimates_fall_back_from_the_hour_of_the_week_and_use_only_earlier_readings(border):
    monday, wednesday = 1, 3

    estimates = {
        (row["weekday"], row["hour"]): (row["basis"], row["readings"], row["expected_minutes"])
        for row in border.plan()["border_estimates"].iter_rows(named=True)
    }

    assert len(estimates) == 7 * 24 + 1  # Each hour of the week has one, and so have all hours together.
    assert estimates[monday, 10] == ("hour of week", 5, 10)
    assert estimates[wednesday, 9] == ("hour of day", 5, 120)
    assert estimates[wednesday, 11] == ("all hours", 10, 65)
    assert estimates[None, None] == ("all hours", 10, 65)


def test_a_crossing_with_no_readings_takes_the_default_and_warns(border):
    a_year_later = date(2027, 1, 4)

    results = border.plan(a_year_later, "border.default_minutes=30")

    assert results["route_legs"]["border_hours"].item() == 0.5
    assert "no recent readings" in results["warnings"]["message"].item()
