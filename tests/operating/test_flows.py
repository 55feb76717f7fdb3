"""The nightly and backfill flows, on a real Prefect server."""

from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import httpx
import pytest

from freightplan.workspace.errors import FreightplanError
from support.faults import crash, lose_the_legs
from support.workspaces import MONDAY, one_lane

TUESDAY, WEDNESDAY = MONDAY + timedelta(1), MONDAY + timedelta(2)
ORDERS = "order_id,order_date,product,quantity,origin,destination"


def test_backfilling_2015_gives_the_study_s_saving_and_a_second_backfill_solves_nothing(live):
    year = (date(2015, 1, 1), date(2015, 12, 31))
    assert len(live.example("toluca-samples").backfill(*year).planned) == 49
    totals = live.query("select sum(planned_cost), sum(actual_cost), sum(orders) from savings")
    assert totals == [(Decimal("441313.78"), Decimal("564984.41"), 50)]
    assert live.query("select sum(cost) from box_use") == [totals[0][:1]]
    runs = live.query("from runs order by plan_date")
    again = live.backfill(*year)
    assert (again.planned, len(again.unchanged)) == ([], 49)
    assert live.query("from runs order by plan_date") == runs


def test_only_the_dates_that_see_a_change_are_planned_again(live):
    one_lane(
        live,
        """
            A,2026-01-05,part,1,X,Y
            B,2026-01-06,part,1,X,Y
        """,
    )
    live.tables(
        timetables="""
            carrier,mode,origin,destination,transit_hours,crossing
            C,truck,X,Y,10,K
        """
    )
    assert live.backfill(MONDAY, WEDNESDAY).planned == [MONDAY, TUESDAY]

    live.file("orders-0.csv", f"{ORDERS}\nC,2026-01-07,PART,1,x,y\n")
    live.file(
        "tariffs-new.csv",
        "carrier,mode,origin,destination,rate,transit_hours,valid_from\nC,truck,X,Y,150,10,2026-01-07\n",
    )
    live.tables(
        border_waits="""
            crossing,observed_at,wait_minutes
            K,2026-01-06 08:00,30
        """,
        exchange_rates="""
            currency,date,rate
            EUR,2026-01-07,2
        """,
    )
    assert live.backfill(MONDAY, WEDNESDAY).planned == [WEDNESDAY]
    assert live.query("select planned_cost, hours from order_plans order by plan_date") == [
        (100, 11),
        (100, 11),
        (150, 10.5),
    ]

    one_lane(live, "A,2026-01-05,part,1,X,Y")
    assert live.backfill(MONDAY, WEDNESDAY).planned == [TUESDAY]
    assert live.query("select order_id from route_legs order by all") == [("A",), ("C",)]
    assert not (live.workspace.parquet / "route_legs" / f"{TUESDAY}.parquet").exists()
    assert live.backfill(MONDAY, MONDAY, overrides=["route.timing=day"]).planned == [MONDAY]
    assert live.backfill(WEDNESDAY, WEDNESDAY, force=True).planned == [WEDNESDAY]


def test_with_no_date_a_run_plans_today_and_catches_up_the_last_seven_days(live):
    live.settings(f'timezone = "UTC{12 - datetime.now(UTC).hour:+}"')  # Midnight is half a day away there.
    today = datetime.now(UTC).date()
    lines = {age: f"O{age},{today - timedelta(age)},part,1,X,Y" for age in (8, 7, 2)}
    assert one_lane(live, "\n".join(lines.values())).nightly(None).planned == [today - timedelta(n) for n in (7, 2, 0)]
    assert one_lane(live, lines[2].replace(",1,", ",5,")).nightly(None).planned == [today - timedelta(2), today]
    assert live.query("select order_id from order_plans order by all") == [("O2",), ("O7",)]  # Archiving loses nothing.


def test_open_orders_are_planned_each_night_counted_once_and_compared_with_the_night_before(live):
    lines = """
        A,2026-01-05,part,1,X,Y,open,130
        B,2026-01-05,part,1,X,Y,,90
        C,2026-01-06,part,1,X,Z,,70
    """
    one_lane(live, lines, ",status,actual_cost").settings('[scenarios."dear\'/x"]\nscale.rates = 2')
    live.file(
        "tariffs-2.csv",
        "carrier,mode,origin,destination,rate,transit_hours,valid_from\nC,truck,X,Y,120,10,2026-01-06\n",
    )
    live.backfill(MONDAY, TUESDAY)
    live.nightly(TUESDAY, scenario="dear'/x")
    changes = live.query(
        "select order_id, change, previous_cost, planned_cost from plan_changes where scenario = 'base'"
    )
    assert changes == [("A", "repriced", 100, 120), ("B", "closed", 100, None), ("C", "new", None, None)]
    totals = "sum(orders), sum(unplanned_orders), sum(compared_planned_cost), sum(actual_cost), sum(saving)"
    assert live.query(f"select {totals} from savings where scenario = 'base'") == [(3, 1, 220, 220, 0)]
    assert live.query("select carrier, mode, legs, freight_cost from carrier_mix where scenario = 'base'") == [
        ("C", "truck", 2, 220)
    ]
    assert live.query("select scenario, order_id, extra_cost from scenario_comparison") == [
        ("dear'/x", "A", 120),
        ("dear'/x", "C", None),
    ]


def test_bad_rows_are_published_until_mended_and_shown_in_prefect(live, prefect_url):
    one_lane(
        live,
        """
            A,2026-01-05,part,1,X,Y
            B,2026-01-05,part,<b>|,X,Y
        """,
    ).nightly()
    rejected = live.query("select plan_date, table_name, file, line, column_name, value from rejected_rows")
    assert rejected == [(MONDAY, "orders", "orders.csv", 3, "quantity", "<b>|")]
    assert live.query("select rows_read, rows_rejected from data_quality where table_name = 'orders'") == [(2, 1)]
    assert live.query("select order_id from orders") == [("A",)]
    query = {"artifacts": {"flow_run_id": {"any_": [live.query("select flow_run_id from runs")[0][0]]}}}
    artifacts = {a["key"]: a["data"] for a in httpx.post(f"{prefect_url}/artifacts/filter", json=query).json()}
    assert "| route | 2 | 1 | 100.00 |" in artifacts["freightplan-summary"]
    assert "'&#60;b&#62;&#124;' is not a number" in artifacts["freightplan-validation"]
    one_lane(live).nightly()
    assert live.query("from rejected_rows") == []


def test_a_failed_run_leaves_the_published_files_untouched(live):
    one_lane(live).nightly()
    before = live.published_bytes()
    with pytest.raises(FreightplanError, match="the column 'rate' is missing"):
        live.tables(
            tariffs="""
                carrier,origin,destination
                C,X,Y
            """
        ).nightly()
    assert live.published_bytes() == before


@pytest.mark.parametrize(("spoil", "message"), [(crash, "route job failed"), (lose_the_legs, "failed validation")])
def test_one_failing_date_does_not_lose_the_others(live, monkeypatch, spoil, message):
    from freightplan.flows.summary import PartialRunError

    one_lane(live, "A,2026-01-05,part,1,X,Y,open", ",status")
    with monkeypatch.context() as patch, pytest.raises(PartialRunError, match=f"2026-01-06: .*{message}"):
        spoil(patch, TUESDAY)
        live.backfill(MONDAY, WEDNESDAY)
    assert live.query("select plan_date from order_plans order by all") == [(MONDAY,), (WEDNESDAY,)]
    assert live.backfill(MONDAY, WEDNESDAY).planned == [TUESDAY]
