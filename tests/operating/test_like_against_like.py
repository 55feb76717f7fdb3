"""A total or a comparison sets like against like: the same goods, in one currency, from the same inputs."""

from datetime import timedelta
from decimal import Decimal

import duckdb
import pytest
from python_calamine import CalamineWorkbook

from freightplan.report.html import write_report
from freightplan.report.page_data import fetch_page_data
from freightplan.report.scope import Scope, connect_to_scope
from freightplan.report.xlsx import write_workbook
from freightplan.tasks.jobs.box_design.history import read_tables
from freightplan.tasks.planning.direct import current_inputs
from freightplan.workspace.config import load_settings
from support.publishing import plan_and_publish
from support.workspaces import MONDAY, one_lane

TUESDAY, WEDNESDAY = MONDAY + timedelta(1), MONDAY + timedelta(2)
ORDERS = "order_id,order_date,product,quantity,origin,destination,status,closed_date,actual_cost"
TARIFFS = "carrier,mode,origin,destination,rate,basis,transit_hours"
SAVINGS = "select sum(orders), sum(planned_cost), sum(actual_cost), sum(saving) from savings"
COMPARISON = "select base_cost, planned_cost, extra_cost, not_compared from scenario_comparison"


def ten_a_unit(space, lines):
    return space.tables(
        tariffs=f"{TARIFFS}\nAce,truck,A,B,10,unit,5\nAce,truck,Far,B,10,unit,5", orders=f"{ORDERS}\n{lines}"
    )


def report_rows(space, name):
    with connect_to_scope(space.workspace.plans, Scope()) as connection:
        return fetch_page_data(connection, row_limit=10)[name]


def test_a_cancelled_order_is_in_no_total_and_no_history_even_once_archived(space):
    lines = """
        sent,2026-01-05,P,10,A,B,shipped,,150
        dropped,2026-01-05,P,100,Far,B,cancelled,2026-01-06,50
    """
    ten_a_unit(space, lines).tables(locations="location,latitude,longitude\nA,20,-100\nB,22,-100\nFar,30,-100")
    assert plan_and_publish(space, MONDAY, WEDNESDAY) == [("route", 1, 0, 100, 150, 50)]
    plan_and_publish(space, WEDNESDAY)
    assert space.query(SAVINGS) == [(1, 100, 150, 50)]
    assert space.query("select distinct nearest_location from site_suggestions") == [("A",)]
    assert [row["order_id"] for row in report_rows(space, "route_orders")] == ["sent"]
    write_workbook(space.workspace.plans, Scope(), space.root / "plans.xlsx")
    _, caveat = CalamineWorkbook.from_path(space.root / "plans.xlsx").get_sheet_by_name("plan_caveats").to_python()
    assert caveat[2:4] == ["dropped", True]
    with current_inputs(space.workspace, load_settings(space.workspace)) as connection:
        box_history = read_tables(connection, load_settings(space.workspace), WEDNESDAY)["lines"]
    assert box_history["order_id"].to_list() == ["sent"]

    plan_and_publish(ten_a_unit(space, ""), WEDNESDAY)
    assert space.query(SAVINGS) == [(1, 100, 150, 50)]


@pytest.mark.parametrize("is_from_format_1", [False, True])
def test_an_order_whose_lines_close_on_different_days_counts_whole(space, is_from_format_1):
    lines = """
        o1,2026-01-05,P,10,A,B,shipped,2026-01-06,150
        o1,2026-01-05,Q,1,A,B,shipped,2026-01-07,20
    """
    assert plan_and_publish(ten_a_unit(space, lines), MONDAY, TUESDAY) == [("route", 1, 0, 110, 170, 60)]
    if is_from_format_1:
        with duckdb.connect(space.workspace.warehouse) as warehouse:
            warehouse.execute("delete from planned_lines; delete from known_lines; delete from state")
        plan_and_publish(space, MONDAY - timedelta(1))
    assert space.query(SAVINGS) == [(1, 110, 170, 60)]
    assert space.query("select freight_cost from carrier_mix") == [(110,)]
    assert [(row["planned_cost"], row["paid"]) for row in report_rows(space, "totals")] == [(110, 170)]
    assert space.query("select change, previous_cost, planned_cost from plan_changes") == [("lines changed", None, 10)]


def test_plans_in_an_earlier_currency_are_converted_or_else_left_out_with_a_reason(space):
    space.tables(
        tariffs="carrier,mode,origin,destination,rate,transit_hours,currency\nAce,truck,A,B,100,8,USD",
        orders=f"{ORDERS}\no1,2026-01-05,P,1,A,B,,,\no2,2026-01-06,P,1,A,B,,,",
        exchange_rates="currency,date,rate\nUSD,2026-01-01,20",
    )
    plan_and_publish(space, MONDAY)
    plan_and_publish(space, TUESDAY, overrides=["currency=MXN"])
    assert space.query("select orders, planned_cost, currency from savings") == [(2, 4000, "MXN")]
    assert space.query("select freight_cost from carrier_mix") == [(4000,)]
    assert space.query("select previous_cost from plan_changes where order_id = 'o1'") == [(2000,)]
    assert "4,000.00" in write_report(space.workspace, Scope()).read_text(encoding="utf-8")
    write_workbook(space.workspace.plans, Scope(), space.root / "plans.xlsx")
    sheet = CalamineWorkbook.from_path(space.root / "plans.xlsx").get_sheet_by_name("order_plans").to_python()
    assert sorted(row[-1] for row in sheet) == ["MXN", "USD", "currency"]

    space.tables(exchange_rates="currency,date,rate\nUSD,2026-01-06,20")
    plan_and_publish(space, TUESDAY, overrides=["currency=MXN"])
    no_rate = "it was planned in USD, with no exchange rate to MXN"
    assert space.query("select planned_cost, not_compared from latest_plans where order_id = 'o1'") == [(None, no_rate)]
    assert space.query("select planned_cost, uncosted_orders from savings") == [(2000, 1)]
    assert no_rate in write_report(space.workspace, Scope()).read_text(encoding="utf-8")


def test_a_small_exchange_rate_converts_with_all_its_digits(space):
    space.tables(
        tariffs=f"{TARIFFS}\nAce,truck,A,B,50000000,shipment,8",
        orders=f"{ORDERS}\no1,2026-01-05,P,1,A,B,,,60000000",
        exchange_rates="currency,date,rate\nVND,2026-01-01,0.00003846",
    )
    plan_and_publish(space, MONDAY, overrides=["currency=VND"])
    plan_and_publish(space, TUESDAY)
    assert space.query(SAVINGS) == [(1, 1923, Decimal("2307.60"), Decimal("384.60"))]


def test_a_scenario_is_compared_only_with_a_base_from_the_same_inputs_and_settings(space):
    one_lane(space).settings("[scenarios.fuel]\nscale.rates = 1.1")
    plan_and_publish(space, MONDAY, scenario="fuel")
    plan_and_publish(one_lane(space, "A,2026-01-05,part,1,X,Y,130\nB,2026-01-09,part,1,X,Y,", ",actual_cost"), MONDAY)
    assert space.query(COMPARISON) == [(100, 110, 10, None)]

    plan_and_publish(space.tables(tariffs=f"{TARIFFS}\nC,truck,X,Y,200,shipment,10"), MONDAY, MONDAY)
    assert space.query(COMPARISON) == [(None, None, None, "base was planned from other inputs: plan both again")]
    assert [(row["extra_cost"], row["uncompared"]) for row in report_rows(space, "scenarios")] == [(None, 1)]
    plan_and_publish(space, MONDAY, MONDAY, scenario="fuel")
    assert space.query(COMPARISON) == [(200, 220, 20, None)]

    plan_and_publish(space, MONDAY, overrides=["route.timing=day"])
    assert space.query(COMPARISON) == [(None, None, None, "base was planned with other settings: plan both again")]
    plan_and_publish(space, MONDAY, scenario="fuel", overrides=["route.timing=day", "scale.rates=1.5"])
    assert space.query(COMPARISON) == [(200, 300, 100, None)]


def test_a_part_of_an_order_is_not_set_against_the_whole(space):
    space.tables(
        tariffs=f"{TARIFFS}\nAce,truck,A,B,10,unit,5\nAce,truck,Far,B,10,unit,5",
        supplies="location,product,units_per_day\nA,P,6\nFar,P,6",
        orders="order_id,order_date,product,quantity,destination,handling\no1,2026-01-05,P,10,B,flow",
    ).settings("[scenarios.fire]\nclose.locations = 'Far'")
    plan_and_publish(space, MONDAY)
    plan_and_publish(space, MONDAY, scenario="fire")
    assert space.query(COMPARISON) == [(100, 60, None, "the two plans send different parts of it")]


def test_a_night_is_published_when_no_latest_plan_uses_a_box(space):
    space.tables(
        tariffs="carrier,mode,origin,destination,rate,transit_hours,valid_to\nPost,parcel,A,B,100,72,2026-01-05",
        orders=f"{ORDERS}\no1,2026-01-05,P,5,A,B,open,,",
        boxes="box,product,min_units,max_units,box_cost\nS,P,1,5,1",
        products="product,weight_kg\nP,1",
    )
    plan_and_publish(space, MONDAY)
    plan_and_publish(space, TUESDAY)
    assert space.query("select plan_date, status from latest_plans") == [(TUESDAY, "unplanned")]
    assert space.query("select box, boxes_used, share, suggested_stock from box_stock") == [("S", 0, None, 10)]


def test_a_sum_too_large_for_the_usual_column_is_published_in_full(space):
    plan_and_publish(one_lane(space, "A,2026-01-05,part,1,X,Y\nB,2026-01-05,part,1,X,Y"), MONDAY)
    with duckdb.connect(space.workspace.warehouse) as warehouse:
        warehouse.execute("update results.order_plans set planned_cost = 9e15; delete from state")
    plan_and_publish(space, TUESDAY)
    assert space.query("select orders, planned_cost from savings") == [(2, 18 * 10**15)]
