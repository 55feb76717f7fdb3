"""Which orders a date plans, and that none vanishes."""

from datetime import date
from decimal import Decimal

import pytest

from support.workspaces import MONDAY, one_lane


def test_an_order_is_planned_on_its_date_and_again_while_it_is_open(space):
    one_lane(space).tables(
        orders="""
            order_id,order_date,product,quantity,origin,destination,status,closed_date
            plain,2026-01-05,part,1,X,Y,,
            shipped,2026-01-05,part,1,X,Y,shipped,
            open,2026-01-05,part,1,X,Y,open,
            closed,2026-01-05,part,1,X,Y,,2026-01-07
            void,2026-01-05,part,1,X,Y,cancelled,
            late-void,2026-01-05,part,1,X,Y,cancelled,2026-01-07
        """
    )

    def orders_planned_on(plan_date):
        return set(space.plan(plan_date)["order_plans"]["order_id"])

    assert orders_planned_on(date(2026, 1, 4)) == set()
    assert orders_planned_on(date(2026, 1, 5)) == {"plain", "shipped", "open", "closed", "late-void"}
    assert orders_planned_on(date(2026, 1, 6)) == {"open", "closed", "late-void"}
    assert orders_planned_on(date(2026, 1, 7)) == {"open"}


def test_an_order_has_one_row_and_its_actual_cost_sums_the_lines_that_have_one(space):
    one_lane(space).tables(
        orders="""
            order_id,order_date,product,quantity,origin,destination,actual_cost
            A,2026-01-05,p,1,X,Y,80.10
            A,2026-01-05,q,1,,,
            A,2026-01-05,r,1,X,Y,40
            B,2026-01-05,p,1,X,Y,
        """
    )

    plans = space.plan()["order_plans"]

    assert plans.select("planned_cost", "actual_cost", "saving").rows() == [
        (100, Decimal("120.10"), Decimal("20.10")),
        (100, None, None),
    ]


@pytest.fixture
def lane_and_boxes(space):
    """A truck from X to Y, and two products that go as parcels. The box of one of them has no price."""
    return one_lane(space).tables(
        boxes="""
            box,product,min_units,max_units,shipping_cost
            S,boxed,1,2,5
            S,unpriced,1,2,
        """
    )


@pytest.mark.parametrize(
    ("second_line", "reason"),
    [
        ("A,2026-01-05,q,-1,X,Y,", "orders.csv, line 3, column quantity: '-1' is out"),
        ("A,soon,q,1,X,Y,", "orders.csv, line 3, column order_date"),
        ("A,2026-01-05,p,2,X,Y,", "conflicts with line"),
        ("A,2026-01-05,q,1,X,Z,", "different destinations"),
        ("A,2026-01-06,q,1,X,Y,", "different order dates"),
        ("A,2026-01-05,boxed,1,X,Y,", "mixes parcel and route"),
    ],
)
def test_an_order_whose_second_line_is_bad_or_disagrees_is_listed_with_its_reason(lane_and_boxes, second_line, reason):
    lane_and_boxes.tables(
        orders=f"""
            order_id,order_date,product,quantity,origin,destination,handling
            A,2026-01-05,p,1,X,Y,
            {second_line}
        """
    )
    assert reason in lane_and_boxes.reason()


@pytest.mark.parametrize(
    ("order_line", "reason"),
    [
        ("A,2026-01-05,p,1,,Y,", "no origin"),
        ("A,2026-01-05,p,1,Y,Y,", "starts at its destination"),
        ("A,2026-01-05,p,1,X,Toluca,", "no service reaches Toluca from X within 120 days"),
        ("A,2026-01-05,p,1,X,Y,pickup", "no vehicle is available"),
        ("A,2026-01-05,boxed,1.5,X,Y,", "the quantity must be whole"),
        ("A,2026-01-05,unpriced,1,X,Y,", "no box of unpriced has a price"),
    ],
)
def test_an_order_that_cannot_be_planned_is_listed_with_its_reason(lane_and_boxes, order_line, reason):
    lane_and_boxes.tables(
        orders=f"""
            order_id,order_date,product,quantity,origin,destination,handling
            {order_line}
        """
    )
    assert reason in lane_and_boxes.reason()


@pytest.mark.parametrize(
    ("transit_hours", "capacity_units", "valid_from", "weight_kg", "reason"),
    [
        (10, "", "", 2400, "no rate for 2,400 kg from X to Toluca with C"),
        (10, "", "", "", "give weight_kg"),
        (10, 2, "", 1, "3 units exceed the capacity of 2 from X to Toluca with C"),
        (120 * 24 + 1, "", "", 1, "no service reaches Toluca within 120 days"),
        (10, "", "2026-06-01", 1, "within 120 days"),
    ],
)
def test_the_reason_names_what_stands_in_the_way(space, transit_hours, capacity_units, valid_from, weight_kg, reason):
    space.tables(
        orders=f"""
            order_id,order_date,product,quantity,origin,destination,weight_kg
            A,2026-01-05,p,3,X,Toluca,{weight_kg}
        """,
        timetables=f"""
            carrier,mode,origin,destination,transit_hours,capacity_units,valid_from
            C,air,X,Toluca,{transit_hours},{capacity_units},{valid_from}
        """,
        tariffs="""
            carrier,origin,destination,basis,rate,max_kg
            C,X,Toluca,kg,1,2000
        """,
    )
    assert reason in space.reason()


def test_recommended_chains_that_overbook_a_departure_are_warned_of(space):
    one_lane(space).tables(
        orders="""
            order_id,order_date,product,quantity,origin,destination
            A,2026-01-05,p,3,X,Y
            B,2026-01-05,p,3,X,Y
        """
    )

    def plan_with_capacity(units):
        space.tables(
            timetables=f"""
                carrier,mode,origin,destination,transit_hours,capacity_units
                C,truck,X,Y,10,{units}
            """
        )
        return space.plan()

    assert "warnings" not in plan_with_capacity(6)
    warning = plan_with_capacity(5)["warnings"]["message"].item()
    assert "put 6 units on a capacity of 5" in warning


def test_of_chains_that_tie_the_same_is_chosen_whatever_the_order_of_the_rows(space):
    one_lane(space)

    def digest_and_chosen_carrier(first, second, third):
        space.tables(
            tariffs=f"""
                carrier,origin,destination,rate,transit_hours
                {first},X,Y,100,10
                {second},X,Y,100,10
                {third},X,Y,100,10
            """
        )
        digest = space.day().order_inputs_digest()
        carrier = space.plan(MONDAY)["route_frontier"]["carriers"].item()
        return digest, carrier

    assert digest_and_chosen_carrier("B", "A", "C") == digest_and_chosen_carrier("C", "A", "B")
