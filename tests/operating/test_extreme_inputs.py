"""What `check` accepts, a run can publish: no large number, empty table or odd text crashes a night."""

import csv
import random
from datetime import date
from decimal import Decimal

import pytest

from freightplan.models import pickup
from freightplan.sources.tables import TABLES
from freightplan.workspace.errors import FreightplanError
from support.nights import publish_night
from support.workspaces import MONDAY, one_lane

LARGEST = 999_999_999_999
ORDERS = "order_id,order_date,product,quantity,origin,destination,handling"


def with_pickups(space, orders, capacity):
    return space.tables(
        distances="origin,destination,km\nDepot,S1,10\nS1,Plant,10",
        tariffs="carrier,mode,origin,destination,rate,transit_hours\nAce,truck,A,B,100,8",
        orders=f"{ORDERS}\no1,2026-01-05,P,2,S1,Plant,pickup\n{orders}",
        vehicles=f"carrier,depot,capacity_pallets,hiring_cost\nAce,Depot,{capacity},100",
    )


def test_a_capacity_that_stands_for_no_limit_is_planned_with(space):
    with_pickups(space, "o2,2026-01-05,P,1,A,B,route\no3,2026-01-05,P,3000000000,S1,Plant,pickup", 9_999_999_999)
    assert publish_night(space, "pickup.method=milp") == []
    plans = space.query("select order_id, planned_cost, reason from order_plans order by all")
    assert plans[:2] == [("o1", 120, None), ("o2", 100, None)]
    assert "3,000,000,000 pallets are over the limit" in plans[2][2]
    assert space.query("select capacity_pallets from pickup_stops") == [(2**31 - 1,)]


def test_a_mistyped_quantity_leaves_the_plants_other_pickups_planned(space):
    plans = with_pickups(space, "o2,2026-01-05,P,50000,S1,Plant,pickup", 10).plan(MONDAY, "pickup.method=milp")
    assert plans["order_plans"]["planned_cost"].to_list() == [120, None]
    assert "limit of 1,000 stops" in plans["order_plans"]["reason"][1]


def test_suppliers_a_hair_apart_and_a_depot_far_away_are_planned():
    suppliers = ["S1", "S2", "S3"]
    km = {(first, second): 1e-13 for first in suppliers for second in [*suppliers, "Plant"]}
    km |= {("Depot", supplier): 9000.0 for supplier in suppliers}
    problem = pickup.Problem(
        plant="Plant",
        loads=tuple(pickup.Load(order_id=supplier, location=supplier, pallets=1) for supplier in suppliers),
        vehicles=(pickup.Vehicle(carrier="Ace", depot="Depot", capacity_pallets=3, hiring_cost=Decimal(0)),),
        km=km,
    )
    result = pickup.solve(problem, pickup.Settings(method="heuristic", iterations=10))
    assert result.recommended.total_cost == 9000


def test_a_plan_too_dear_to_publish_is_listed_and_totals_beyond_a_column_are_published(space):
    """Each part is an hour over its shelf life. A and B each fit a column of money. Their sum and C do not."""
    one_lane(space, "A,2026-01-05,part,6000,X,Y\nB,2026-01-05,part,6000,X,Y\nC,2026-01-05,part,99999999,X,Y")
    space.tables(products=f"product,max_transit_hours,spoilage_cost_per_hour\npart,9,{LARGEST}")
    assert publish_night(space) == []
    cost = 6000 * LARGEST + 100
    plans = space.query("select planned_cost, reason from order_plans order by order_id")
    assert plans[:2] == [(cost, None), (cost, None)]
    assert "too large to publish" in plans[2][1]
    assert space.query("select sum(planned_cost) from savings") == [(2 * cost,)]


def test_a_least_weight_too_large_to_count_is_billed_in_full(space):
    one_lane(space, "A,2026-01-05,part,1,X,Y,5", more=",weight_kg")
    space.tables(tariffs=f"carrier,origin,destination,basis,rate,min_kg,transit_hours\nC,X,Y,kg,0.01,{LARGEST},10")
    assert space.frontier() == [(LARGEST / 100, 10)]


def test_a_box_with_placeholders_for_its_sides_is_packed(space):
    one_lane(space).tables(
        boxes=f"""
            box,product,min_units,max_units,shipping_cost,length_cm,width_cm,height_cm
            S,part,1,2,7,{LARGEST},{LARGEST},{LARGEST}
        """
    )
    assert space.plan()["order_plans"]["planned_cost"].item() == 7


def test_a_night_of_tables_with_only_headers_is_published(space):
    space.tables(**{name: ",".join(table.by_name) for name, table in TABLES.items()})
    assert publish_night(space) == []
    assert space.query("select plan_date from runs") == [(MONDAY,)]


def test_long_and_odd_text_is_published_or_rejected(space):
    long_id = "é" * 40_000
    one_lane(space, f"{long_id},2026-01-05,part,1,X,Y\nB,2026-01-05,pa\x01rt,1,X,Y")
    assert publish_night(space) == []
    assert space.query("select order_id, planned_cost from order_plans order by all") == [("B", None), (long_id, 100)]


def test_a_plan_date_at_the_end_of_the_calendar_is_refused(space):
    with pytest.raises(FreightplanError, match="Correct the year"):
        one_lane(space, "A,9999-12-31,part,1,X,Y").plan(date.max)


SMALL_WORKSPACE = {
    "orders": f"""{ORDERS},weight_kg,actual_cost,due_date,closed_date
        R,2026-01-05,part,3,X,Z,route,20,300,2026-01-09,2026-01-08
        P,2026-01-05,part,3,X,Y,parcel,20,300,2026-01-09,2026-01-08""",
    "products": "product,weight_kg,length_cm,width_cm,height_cm,units_per_pallet,max_transit_hours,"
    "spoilage_cost_per_hour\npart,2,10,10,10,4,5,1",
    "tariffs": """carrier,mode,origin,destination,basis,rate,minimum_charge,volumetric_divisor,currency,transit_hours
        C,truck,X,Y,lb,2,10,5000,EUR,10
        C,truck,Y,Z,pallet,2,10,5000,EUR,10
        D,parcel,X,Y,kg,2,10,5000,EUR,10""",
    "transfers": "location,cost,handling_hours\nY,5,1",
    "exchange_rates": "currency,date,rate\nEUR,2026-01-01,1.1",
    "boxes": "box,product,min_units,max_units,box_cost,tare_kg,length_cm,width_cm,height_cm\nS,part,1,2,1,1,9,9,9",
    "parcel_discounts": "min_boxes,discount_percent\n2,5",
}


def extremes_of(column):
    if column.kind == "date":
        return ["1970-01-01", "9999-12-31"]
    least = 1 if column.kind == "whole" else format(Decimal(1).scaleb(-column.places), "f")
    return [0, least, int(column.high or LARGEST)]


def with_extremes(space, tables, seed, share=0.25):
    """Writes the tables with a share of their numbers and dates at zero, at their least or at their most."""
    draw = random.Random(seed)
    for name, text in tables.items():
        rows = list(csv.DictReader(line.strip() for line in text.splitlines()))
        for column in TABLES[name].columns:
            may_change = column.kind in ("number", "money", "whole", "date") and column.name != "order_date"
            for row in rows:
                if may_change and column.name in row and draw.random() < share:
                    row[column.name] = draw.choice(extremes_of(column))
        lines = [rows[0], *(row.values() for row in rows)]
        space.file(f"{name}.csv", "\n".join(",".join(map(str, line)) for line in lines))
    return space


@pytest.mark.parametrize("seed", range(2))
def test_numbers_at_their_limits_are_planned_or_listed_with_a_reason(space, seed):
    assert publish_night(with_extremes(space, SMALL_WORKSPACE, seed)) == []
    outcomes = space.query("select order_id, (planned_cost is null) <> (reason is null) from order_plans order by all")
    assert outcomes == [("P", True), ("R", True)]
