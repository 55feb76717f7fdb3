"""Boxes priced from rate cards, holds, the stock of boxes and box design, from files. MONDAY is 2026-01-05."""

import pickle
import random
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest

from freightplan.tasks.jobs import packing
from freightplan.tasks.jobs.job import JobInput
from freightplan.tasks.planning.direct import current_inputs
from freightplan.warehouse.day_tables import DayTables
from freightplan.warehouse.scenario import scenario_variables
from freightplan.workspace.config import load_settings
from support.publishing import plan_and_publish
from support.workspaces import MONDAY, command

ORDERS_HEADER = "order_id,order_date,product,quantity,origin,destination"


def with_rated_box(space):
    """A box of 20 litres that costs 1, weighs 1 kg and takes six units of 2 kg. Tariffs must price its shipping."""
    return space.tables(
        products="""
            product,weight_kg,length_cm,width_cm,height_cm
            P,2,10,10,10
        """,
        boxes="""
            box,product,min_units,max_units,box_cost,tare_kg,length_cm,width_cm,height_cm
            B,P,1,6,1,1,50,20,20
        """,
    )


def with_discounts(space):
    """A box for one unit that ships for 100, with 10% off from two boxes and 20% off from four."""
    return space.tables(
        boxes="""
            box,product,min_units,max_units,box_cost,shipping_cost
            B,P,1,1,7,100
        """,
        parcel_discounts="""
            min_boxes,discount_percent
            2,10
            4,20
        """,
    )


@pytest.mark.parametrize("method", ["dynamic", "milp"])
def test_a_box_goes_by_chargeable_weight_with_the_best_ranked_carrier_that_has_a_rate(space, method):
    with_rated_box(space).tables(
        tariffs="""
            carrier,mode,origin,destination,basis,rate,minimum_charge,max_kg,volumetric_divisor
            Good,parcel,X,Y,kg,10,0,12,5000
            Cheap,parcel,X,Y,kg,9,0,,5000
            Truck,truck,X,Y,kg,1,0,,
        """,
        carrier_metrics="""
            carrier,criterion,value,better
            Good,care,9,higher
            Cheap,care,1,higher
        """,
        orders="""
            order_id,order_date,product,quantity,origin,destination
            A,2026-01-05,P,1,X,Y
            B,2026-01-05,P,3,X,Y
            C,2026-01-05,P,6,X,Y
            D,2026-01-05,P,1,X,Z
        """,
    )
    tables = space.plan(MONDAY, f"packing.method={method}")
    assert tables["packing_plans"].select("cost", "carrier").rows() == [(41, "Good"), (71, "Good"), (118, "Cheap")]
    assert "no box of P has a price" in tables["order_plans"].filter(order_id="D")["reason"].item()
    assert tables["packing_rules"].filter(order_id="B")["cost"].to_list() == [71, 71, 71]


def test_a_parcel_that_its_carrier_delivers_after_the_due_date_is_late(space):
    with_rated_box(space).tables(
        tariffs="""
            carrier,mode,origin,destination,rate,transit_days
            C,parcel,X,Y,9,3
        """,
        orders="""
            order_id,order_date,product,quantity,origin,destination,due_date
            A,2026-01-05,P,1,X,Y,2026-01-07
            B,2026-01-05,P,1,X,Y,2026-01-08
            C,2026-01-05,P,1,X,Y,
        """,
    )
    assert space.plan()["order_plans"]["on_time"].to_list() == [False, True, None]


def test_a_blank_destination_is_not_guessed_when_the_scenario_closes_one_of_two_lanes(space):
    with_rated_box(space).tables(
        tariffs="""
            carrier,mode,origin,destination,basis,rate
            C,parcel,X,Y,kg,1
            D,parcel,X,Z,kg,1
        """,
        orders="""
            order_id,order_date,product,quantity,origin,destination
            A,2026-01-05,P,1,X,
        """,
    )
    assert "give the order an origin and destination" in space.reason(MONDAY, "close.carriers=C")


def packing_input(space):
    """What the packing job is given on MONDAY."""
    settings = load_settings(space.workspace)
    with current_inputs(space.workspace, settings) as connection:
        day_tables = DayTables(connection, MONDAY, scenario_variables(connection, settings))
        day_tables.build("open_lines")
        day_tables.fetch(["lines", *packing.JOB.reads])
    return JobInput(MONDAY, settings, day_tables.frames)


def test_the_check_step_withholds_a_plan_that_was_spoilt_on_its_way_from_another_worker(space):
    with_discounts(space).tables(
        orders="""
            order_id,order_date,product,quantity,origin,destination
            A,2026-01-05,P,1,X,Y
            B,2026-01-05,P,2,X,Y
        """
    )
    job_input = packing_input(space)
    solved = pickle.loads(pickle.dumps(packing.solve(job_input)))
    plans = solved.today.result.plans
    plans["A"] = replace(plans["A"], cost=Decimal(1))

    tables = packing.check(job_input, solved)

    assert "failed the independent check" in tables["order_plans"].filter(order_id="A")["reason"].item()
    assert tables["packing_plans"]["order_id"].to_list() == ["B", "B"]


@pytest.mark.parametrize(
    ("earlier_order", "delays_and_savings"),
    [
        pytest.param("2026-01-02,P,1,X,Y,", [(1, 20)], id="a weekend does not count"),
        pytest.param("2025-12-29,P,3,X,Y,2026-01-05", [(5, 80 - 30)], id="only the gain in discount is saved"),
        pytest.param("2025-12-26,P,1,X,Y,", [], id="six working days are too many"),
        pytest.param("2026-01-02,P,1,X,Y,2026-01-04", [], id="it is due before today"),
        pytest.param("2026-01-02,P,1,X,Z,", [], id="it goes elsewhere"),
    ],
)
def test_a_hold_counts_working_days_and_never_passes_a_due_date(space, earlier_order, delays_and_savings):
    with_discounts(space).tables(
        orders=f"""
            order_id,order_date,product,quantity,origin,destination,due_date
            A,{earlier_order}
            B,2026-01-05,P,1,X,Y,
        """
    )
    tables = space.plan()
    holds = tables["parcel_holds"].select("delay_days", "saving").rows() if "parcel_holds" in tables else []
    assert holds == delays_and_savings
    assert tables["order_plans"]["planned_cost"].to_list() == [107]


@pytest.mark.parametrize(
    "orders",
    [
        pytest.param(
            """
            order_id,order_date,product,quantity,origin,destination,status,closed_date
            A,2026-01-02,P,1,X,Y,cancelled,2026-01-03
            B,2026-01-05,P,1,X,Y,,
            """,
            id="the earlier order is cancelled",
        ),
        pytest.param(
            """
            order_id,order_date,product,quantity,origin,destination,ready_at
            A,2026-01-02,P,1,X,Y,
            B,2026-01-05,P,1,X,Y,2026-01-20 08:00
            """,
            id="today's order is not ready",
        ),
    ],
)
def test_an_order_that_is_cancelled_or_not_ready_is_in_no_hold(space, orders):
    assert "parcel_holds" not in with_discounts(space).tables(orders=orders).plan()


def test_over_many_days_no_order_is_in_two_holds(space):
    days = [MONDAY + timedelta(days=offset) for offset in (0, 1, 2, 3, 4, 21, 22)]
    one_order_a_day = [f"{order_id},{day},P,1,X,Y" for order_id, day in enumerate(days)]
    with_discounts(space).tables(orders="\n".join([ORDERS_HEADER, *one_order_a_day]))

    holds_by_day = {}
    for day in days:
        tables = space.plan(day)
        if "parcel_holds" in tables:
            holds_by_day[day] = tables["parcel_holds"].select("order_id", "with_orders").rows()

    assert holds_by_day == {days[1]: [("0", "1")], days[3]: [("2", "3")], days[6]: [("5", "6")]}


def test_the_stock_of_boxes_fills_the_store_and_keeps_the_minimum(space):
    plan_and_publish(space.example("toluca-samples"), date(2015, 1, 1), date(2015, 2, 10))
    assert space.query("select count(*), sum(suggested_stock), min(suggested_stock) from box_stock") == [(10, 200, 10)]
    most_stocked_and_total = space.query("select arg_max(box, suggested_stock), sum(boxes_used) from box_stock")
    most_used_and_total = space.query("select mode(box), count(*) from packing_plans")
    assert most_stocked_and_total == most_used_and_total


def with_history_to_design_for(space):
    """Forty orders of two products, one named like a formula, and one more order on a lane that has no tariff."""
    generator = random.Random(0)
    orders = [ORDERS_HEADER]
    for order_id in range(40):
        product = generator.choice(["P", "=Q"])
        orders.append(f"{order_id},{MONDAY},{product},{generator.randint(1, 30)},X,Y")
    orders.append(f"Z,{MONDAY},P,1,X,Z")
    return space.tables(
        orders="\n".join(orders),
        products="""
            product,weight_kg,length_cm,width_cm,height_cm
            P,2,10,10,10
            =Q,0.5,20,12.5,30
        """,
        boxes="""
            box,product,min_units,max_units
            B,P,1,6
            B,=Q,1,6
        """,
        tariffs="""
            carrier,mode,origin,destination,basis,rate,minimum_charge,max_kg,volumetric_divisor
            C,parcel,X,Y,kg,3,12,25,4000
        """,
    )


def proven_costs(output):
    """The costs that design-boxes shows as proven best, by the number of boxes."""
    costs = {}
    for line in output.splitlines():
        if "proven best" in line:
            count, cost, *_ = line.split()
            costs[int(count)] = Decimal(cost.replace(",", ""))
    return costs


def test_designed_boxes_are_a_table_that_plans_for_the_cost_shown(space):
    with_history_to_design_for(space)

    shown = command("design-boxes", space.root, "--count", 4, "--set", "design.padding_cm=2")

    assert shown.returncode == 0
    assert "1 line is left out: no tariff of mode parcel is in force from X to Z" in shown.stderr
    costs = proven_costs(shown.stdout)
    assert list(costs) == [2, 3, 4]
    assert costs[2] > costs[3] > costs[4]
    designed_boxes = (space.root / "designed-boxes.csv").read_text()
    assert "\n=Q" not in designed_boxes
    order_plans = space.file("boxes.csv", designed_boxes).plan()["order_plans"]
    assert order_plans["planned_cost"].sum() == costs[4]


def test_a_design_with_fewer_boxes_than_products_is_refused(space):
    with_history_to_design_for(space)
    assert "raise the count" in command("design-boxes", space.root, "--count", 1).stderr


def test_the_slip_numbers_the_boxes_and_can_show_the_rules(space):
    space.example("toluca-samples").plan()
    slip = command("pack", space.root, "tall sample=57", "--rules").stdout
    slip_on_one_line = " ".join(slip.split())
    assert "[ ] 1-4 4 × B10 (80 × 60 × 50 cm) 12 × tall sample 26" in slip_on_one_line
    assert "rule 1: one box type" in slip_on_one_line
