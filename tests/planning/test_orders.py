"""Which orders a date plans, and that none vanishes."""

from datetime import date
from decimal import Decimal

import pytest

from support.workspaces import MONDAY, one_lane


def test_an_order_is_planned_on_its_date_and_again_while_it_is_open(space):
    statuses = {"plain": ",", "shipped": "shipped,", "open": "open,", "closed": ",2026-01-07", "void": "cancelled,"}
    statuses["late-void"] = "cancelled,2026-01-07"
    one_lane(
        space,
        " / ".join(f"{name},2026-01-05,part,1,X,Y,{rest}" for name, rest in statuses.items()),
        ",status,closed_date",
    )
    planned = [set(space.plan(date(2026, 1, day))["order_plans"]["order_id"]) for day in (4, 5, 6, 7)]
    assert planned == [set(), set(statuses) - {"void"}, {"open", "closed", "late-void"}, {"open"}]


def test_an_order_has_one_row_and_its_actual_cost_sums_the_lines_that_have_one(space):
    lines = "A,2026-01-05,p,1,X,Y,80.10 / A,2026-01-05,q,1,,, / A,2026-01-05,r,1,X,Y,40 / B,2026-01-05,p,1,X,Y,"
    plans = one_lane(space, lines, ",actual_cost").plan()["order_plans"]
    assert plans.select("planned_cost", "actual_cost", "saving").rows() == [
        (100, Decimal("120.10"), Decimal("20.10")),
        (100, None, None),
    ]


@pytest.mark.parametrize(
    ("lines", "reason"),
    [
        ("A,2026-01-05,p,1,X,Y, / A,2026-01-05,q,-1,X,Y,", "orders.csv, line 3, column quantity: '-1' is out"),
        ("A,2026-01-05,p,1,X,Y, / A,soon,q,1,X,Y,", "orders.csv, line 3, column order_date"),
        ("A,2026-01-05,p,1,X,Y, / A,2026-01-05,p,2,X,Y,", "conflicts with line"),
        ("A,2026-01-05,p,1,X,Y, / A,2026-01-05,q,1,X,Z,", "different destinations"),
        ("A,2026-01-05,p,1,X,Y, / A,2026-01-06,q,1,X,Y,", "different order dates"),
        ("A,2026-01-05,p,1,X,Y, / A,2026-01-05,boxed,1,X,Y,", "mixes parcel and route"),
        ("A,2026-01-05,p,1,,Y,", "no origin"),
        ("A,2026-01-05,p,1,Y,Y,", "starts at its destination"),
        ("A,2026-01-05,p,1,X,Toluca,", "no service reaches Toluca from X within 120 days"),
        ("A,2026-01-05,p,1,X,Y,pickup", "no vehicle is available"),
        ("A,2026-01-05,boxed,1.5,X,Y,", "the quantity must be whole"),
        ("A,2026-01-05,unpriced,1,X,Y,", "no box of unpriced has a price"),
    ],
)
def test_an_order_that_cannot_be_planned_is_listed_with_its_reason(space, lines, reason):
    space.tables(boxes="box,product,min_units,max_units,shipping_cost / S,boxed,1,2,5 / S,unpriced,1,2,")
    assert reason in one_lane(space, lines, ",handling").reason()


@pytest.mark.parametrize(
    ("leg", "weight", "reason"),
    [
        ("10,,", "2400", "no rate for 2,400 kg from X to Toluca with C"),
        ("10,,", "", "give weight_kg"),
        ("10,2,", "1", "3 units exceed the capacity of 2 from X to Toluca with C"),
        ("2881,,", "1", "no service reaches Toluca within 120 days"),
        ("10,,2026-06-01", "1", "within 120 days"),
    ],
)
def test_the_reason_names_what_stands_in_the_way(space, leg, weight, reason):
    space.tables(
        orders=f"order_id,order_date,product,quantity,origin,destination,weight_kg"
        f" / A,2026-01-05,p,3,X,Toluca,{weight}",
        timetables=f"carrier,mode,origin,destination,transit_hours,capacity_units,valid_from / C,air,X,Toluca,{leg}",
        tariffs="carrier,origin,destination,basis,rate,max_kg / C,X,Toluca,kg,1,2000",
    )
    assert reason in space.reason()


def test_recommended_chains_that_overbook_a_departure_are_warned_of(space):
    one_lane(space, "A,2026-01-05,p,3,X,Y / B,2026-01-05,p,3,X,Y")
    header = "carrier,mode,origin,destination,transit_hours,capacity_units"
    assert "warnings" not in space.tables(timetables=f"{header} / C,truck,X,Y,10,6").plan()
    warning = space.tables(timetables=f"{header} / C,truck,X,Y,10,5").plan()["warnings"]["message"].item()
    assert "put 6 units on a capacity of 5" in warning


def test_of_chains_that_tie_the_same_is_chosen_whatever_the_order_of_the_rows(space):
    rows, chosen = [f"{carrier},X,Y,100,10" for carrier in "BAC"], set()
    for ordered in (rows, rows[::-1]):
        one_lane(space).tables(tariffs=" / ".join(["carrier,origin,destination,rate,transit_hours", *ordered]))
        chosen.add((space.day().fingerprint(), space.plan(MONDAY)["route_frontier"]["carriers"].item()))
    assert len(chosen) == 1
