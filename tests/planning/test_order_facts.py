"""An order has one origin, ready time, transit and arrival, whichever job or hold asks. MONDAY is 2026-01-05."""

import random
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import pytest

from freightplan.models.packing.holds import Parcel, hold_savings
from freightplan.tasks.planning.direct import current_inputs, day_of, plan_day
from freightplan.workspace.config import load_settings
from support.workspaces import MONDAY

TUESDAY = date(2026, 1, 6)
ORDERS_HEADER = "order_id,order_date,product,quantity,origin,destination,due_date,ready_at,handling,status\n"
TARIFFS_HEADER = "carrier,mode,origin,destination,rate,transit_hours,max_kg,valid_from,valid_to\n"


def by_post(space, orders, tariffs="Post,parcel,A,B,100,72,,,", shipping_cost="", discounts="2,10"):
    """Boxes of up to five units of 1 kg, which by default take 72 hours and earn 10% from two."""
    return space.tables(
        orders=ORDERS_HEADER + orders,
        tariffs=TARIFFS_HEADER + tariffs,
        products="product,weight_kg\nP,1\nQ,1",
        boxes=f"box,product,min_units,max_units,box_cost,shipping_cost\nS,P,1,5,1,{shipping_cost}\nS,Q,1,5,1,",
        parcel_discounts=f"min_boxes,discount_percent\n{discounts}",
    )


def on_time(tables):
    return dict(tables["order_plans"].select("order_id", "on_time").rows())


def holds(tables):
    return tables["parcel_holds"].select("order_id", "saving").rows() if "parcel_holds" in tables else []


def holds_by_day(space, days):
    settings = load_settings(space.workspace)
    with current_inputs(space.workspace, settings) as connection:
        return [holds(plan_day(day_of(connection, settings, day)).tables) for day in days]


def test_a_parcel_is_late_if_it_is_not_ready_in_time_or_the_scenario_slows_it(space):
    orders = """
        not-ready,2026-01-05,P,5,A,B,2026-01-09,2026-01-12 08:00,,
        ready,2026-01-05,P,5,A,B,2026-01-08,,,
    """
    by_post(space, orders).settings("[scenarios.slow]\nscale.transit_times = 3")
    assert on_time(space.plan()) == {"not-ready": False, "ready": True}
    slow = space.plan(scenario="slow")
    assert on_time(slow) == {"not-ready": False, "ready": False}
    assert slow["order_plans"].select("hours", "arrives_at").row(1) == (216, datetime(2026, 1, 14, tzinfo=UTC))


def test_a_parcel_arrives_as_the_same_order_would_as_a_route(space):
    """The orders differ in their lines' ready times, their due dates and whether they are still open from before."""
    generator = random.Random(1)
    lines = []
    for number in range(40):
        order_date = generator.choice(["2026-01-02", "2026-01-05"])
        for product in "PQ":
            due_date = MONDAY + timedelta(days=generator.randint(1, 5))
            ready_at = generator.choice(["", datetime(2026, 1, 4) + timedelta(minutes=generator.randrange(5000))])
            for handling in ("parcel", "route"):
                lines.append(f"{handling}{number},{order_date},{product},1,A,B,{due_date},{ready_at},{handling},open")
    by_post(space, "\n".join(lines), "Post,parcel,A,B,100,30.5,,,").tables(
        locations="location,timezone\nA,UTC+05:30\nB,America/Los_Angeles",
        holidays="date,carrier,location\n2026-01-06,Post,\n2026-01-07,,B",
    )

    plans = space.plan(MONDAY, "route.ready_time=09:15", "scale.transit_times=1.25")["order_plans"]

    parcels, routes = (plans.filter(handling=name)["arrives_at", "hours", "on_time"] for name in ("parcel", "route"))
    assert parcels.rows() == routes.rows()
    assert set(parcels["on_time"]) == {True, False}


def test_a_parcel_takes_the_transit_of_the_rate_that_priced_it(space):
    orders = """
        heavy,2026-01-05,P,5,A,B,2026-01-07,,,
        light,2026-01-05,P,1,A,B,2026-01-07,,,
        tuesday,2026-01-06,P,10,A,B,,,,
    """
    tariffs = "Post,parcel,A,B,10,36,2,,\nPost,parcel,A,B,15,240,,,"
    by_post(space, orders, tariffs, discounts="3,10")
    assert on_time(space.plan()) == {"heavy": False, "light": True}
    assert holds(space.plan(TUESDAY)) == [("light", 4)]
    assert holds(space.plan(TUESDAY, "scale.transit_times_by_carrier.Post=2")) == []


def test_a_box_of_a_fixed_price_is_on_time_or_late_only_if_every_rate_of_its_lane_agrees(space):
    orders = """
        roomy,2026-01-05,P,1,A,B,2026-01-10,,,
        tight,2026-01-05,P,1,A,B,2026-01-07,,,
        hopeless,2026-01-05,P,1,A,B,2026-01-05,,,
        no-rate,2026-01-05,P,1,A,C,2026-01-10,,,
        no-rate-not-ready,2026-01-05,P,1,A,C,2026-01-10,2026-01-11 00:00,,
    """
    by_post(space, orders, "Fast,parcel,A,B,9,24,,,\nSlow,parcel,A,B,1,120,,,", shipping_cost=50)
    expected = {"roomy": True, "tight": None, "hopeless": False, "no-rate": None, "no-rate-not-ready": False}
    assert on_time(space.plan()) == expected


def test_a_blank_origin_that_is_filled_in_counts_for_on_time_holds_and_closures(space):
    by_post(space, "mon,2026-01-05,P,1,,B,2026-01-09,,,\ntue,2026-01-06,P,1,A,,2026-01-08,,,")
    tables = space.plan(TUESDAY)
    assert tables["order_plans"].select("origin", "destination", "on_time").rows() == [("A", "B", False)]
    assert holds(tables) == [("mon", 20)]
    assert space.reason(MONDAY, "close.locations=A") == "A is closed in this scenario"


def test_a_blank_origin_is_filled_in_only_on_the_days_on_which_one_lane_fits(space):
    tariffs = "Post,parcel,A,B,100,72,,,2026-01-06\nPost,parcel,C,B,100,72,,2026-01-06,2026-01-07"
    by_post(space, "open,2026-01-05,P,1,,B,,,,open", tariffs)
    origins = [space.day(MONDAY + timedelta(days=offset)).tables["lines"]["origin"].item() for offset in range(4)]
    assert origins == ["A", None, "C", None]


@pytest.mark.parametrize(
    ("zone", "ready_at", "expected"),
    [
        ("UTC-06:00", "2026-01-05 18:30", [("mon", 20)]),
        ("UTC+05:30", "2026-01-06 00:10", []),
        ("Japan", "2026-01-06 08:00", []),
    ],
)
def test_an_order_is_ready_on_its_own_day_by_the_clock_of_its_origin(space, zone, ready_at, expected):
    by_post(space, f"mon,2026-01-05,P,5,A,B,,{ready_at},,\ntue,2026-01-06,P,5,A,B,,,,")
    assert holds(space.tables(locations=f"location,timezone\nA,{zone}\nB,").plan(TUESDAY)) == expected


def test_a_held_order_leaves_only_when_the_orders_that_it_waits_for_are_ready(space):
    orders = "mon,2026-01-05,P,5,A,B,2026-01-07,,,\ntue,2026-01-06,P,5,A,B,,2026-01-06 {},,"
    tariff = "Post,parcel,A,B,100,36,,,"
    assert holds(by_post(space, orders.format("11:59"), tariff).plan(TUESDAY)) == [("mon", 20)]
    assert holds(by_post(space, orders.format("12:00"), tariff).plan(TUESDAY)) == []


def test_one_cancelled_line_does_not_keep_the_rest_of_its_order_from_a_hold(space):
    by_post(space, "mon,2026-01-05,P,5,A,B,,,,\nmon,2026-01-05,Q,5,A,B,,,,cancelled\ntue,2026-01-06,P,5,A,B,,,,")
    assert holds(space.plan(TUESDAY)) == [("mon", 20)]


def test_a_day_that_gained_nothing_by_taking_in_orders_may_wait_itself(space):
    by_post(space, "mon,2026-01-05,P,10,A,B,,,,\ntue,2026-01-06,P,10,A,B,,,,\nwed,2026-01-07,P,5,A,B,,,,")
    assert holds_by_day(space, [MONDAY, TUESDAY, date(2026, 1, 7)]) == [[], [], [("tue", 10)]]


def test_orders_that_cannot_be_packed_are_in_no_hold(space):
    by_post(space, "mon,2026-01-05,P,5,A,C,,,,\ntue,2026-01-06,P,5,A,C,,,,")
    assert holds(space.plan(TUESDAY)) == []


def test_a_cent_that_comes_only_from_rounding_is_no_gain():
    parcel = Parcel(2, Decimal("10.04"))
    assert hold_savings({2: Decimal(10)}, [parcel], [parcel], []) == []


def test_an_earlier_hold_is_judged_at_the_rates_of_its_own_night(space):
    """At Wednesday's slower transit, Monday's order could not have waited for Tuesday's. But it did."""
    orders = "mon,2026-01-05,P,5,A,B,2026-01-07,,,\ntue,2026-01-06,P,5,A,B,,,,\nwed,2026-01-07,P,5,A,B,,,,"
    by_post(space, orders, "Post,parcel,A,B,100,24,,,2026-01-06\nPost,parcel,A,B,100,96,,2026-01-07,")
    assert holds_by_day(space, [TUESDAY, date(2026, 1, 7)]) == [[("mon", 20)], []]


def test_each_date_by_itself_finds_the_holds_of_a_walk_through_all_days(space):
    """Each lane has one order a day. Two lanes gain at every step, so their runs go back to their first days."""
    generator = random.Random(2)
    days = [MONDAY + timedelta(days=offset) for offset in range(40)]
    boxes_by_lane = {f"L{number}": [generator.choice([1, 1, 2, 4]) for _ in days] for number in range(12)}
    boxes_by_lane |= {"even": [1] * 40, "odd": [4, 4] + [1] * 38, "odd too": [4, 4, 4] + [1] * 37}

    def discount(boxes):
        return boxes * (20 if boxes >= 4 else 10 if boxes >= 2 else 0)

    lines = []
    expected = {day: [] for day in days}
    for lane, counts in boxes_by_lane.items():
        waiting = None
        for day, boxes in zip(days, counts, strict=True):
            lines.append(f"{lane} {day},{day},P,{boxes * 5},A,{lane},,,,")
            gain = waiting and discount(waiting + boxes) - discount(waiting) - discount(boxes)
            if gain:
                expected[day].append((f"{lane} {day - timedelta(days=1)}", gain))
            waiting = None if gain else boxes
    by_post(space, "\n".join(lines), shipping_cost=100, discounts="2,10\n4,20")

    asked = [days[index] for index in (39, 1, 4, 5, 32, 33)]
    assert [sorted(found) for found in holds_by_day(space, asked)] == [sorted(expected[day]) for day in asked]


def test_a_pickup_is_planned_only_once_its_goods_are_ready_at_its_origin(space):
    space.tables(
        orders=ORDERS_HEADER
        + """
            evening,2026-01-05,P,1,A,B,,2026-01-05 23:00,pickup,
            later,2026-01-05,P,1,A,B,,2026-01-07 08:00,pickup,open
            later,2026-01-05,Q,1,A,B,,,pickup,open
        """,
    ).settings('timezone = "America/Mexico_City"')
    problems = space.day().tables["lines"]["problem"].to_list()
    assert problems == [None] + ["it is not ready until 2026-01-07: give it the status open, to plan it then"] * 2
    assert space.day(date(2026, 1, 7)).tables["lines"]["problem"].to_list() == [None, None]
