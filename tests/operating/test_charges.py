"""The table `charges` is audited, published and shown."""

from decimal import Decimal

import polars as pl
import pytest
from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from freightplan.expectations.results import validate_results, withholding_reason
from freightplan.expectations.user_suites.files import read_user_suites
from freightplan.report.scope import Scope
from freightplan.report.xlsx import write_workbook
from freightplan.warehouse.catalogue import result_tables
from support.browser import browsing
from support.nights import publish_night
from support.workspaces import MONDAY, Space, one_lane

IMAGE = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    """A route with a cheap chain of two legs and a dear flight, and a parcel order of two boxes."""
    space = Space(tmp_path_factory.mktemp("charges") / "plans").tables(
        tariffs=f"""
            carrier,mode,origin,destination,charge,basis,rate,transit_hours
            Road,truck,X,Hub,,pallet,40,10
            Road,truck,Hub,Y,,shipment,30,10
            Road,,,,{IMAGE},percent,10,
            Sky,air,X,Y,,shipment,900,2
            Post,parcel,X,Home,,kg,2,24
            Post,,,,fuel,percent,25,
        """,
        transfers="location,cost\nHub,7",
        products="product,weight_kg\npart,1\npen,1",
        boxes="box,product,min_units,max_units,box_cost\nsmall,pen,1,3,1",
        orders="""
            order_id,order_date,product,quantity,origin,destination
            A,2026-01-05,part,2,X,Y
            P,2026-01-05,pen,6,X,Home
        """,
    )
    assert publish_night(space) == []
    return space


def rows_under(page, title):
    rows = page.locator(f"div:has(> h3:text-is('{title}')) tbody tr")
    return [row.locator("td").all_text_contents() for row in rows.all()]


def test_the_report_itemises_the_recommended_point_and_each_box(published):
    with browsing(published.workspace.report) as page:
        assert rows_under(page, "Charges of point 1") == [
            ["X → Hub", "freight", "2 pallets", "tariffs.csv, line 2", "80.00"],
            ["X → Hub", IMAGE, "freight of 80.00", "tariffs.csv, line 4", "8.00"],
            ["Hub → Y", "freight", "1 shipment", "tariffs.csv, line 3", "30.00"],
            ["Hub → Y", IMAGE, "freight of 30.00", "tariffs.csv, line 4", "3.00"],
        ]
        expect(page.locator("#routes .details")).to_contain_text("7.00 USD for transfers")
        assert rows_under(page, "Charges for each box") == [
            ["1–2", "freight", "3 kg", "tariffs.csv, line 6", "6.00"],
            ["1–2", "fuel", "freight of 6.00", "tariffs.csv, line 7", "1.50"],
        ]

        page.locator("#routes tr", has_text="900.00").click()
        expect(page.locator("#routes .details")).to_contain_text("Only the recommended point ★ is itemised")
        assert rows_under(page, "Charges of point 1") == []


def test_charges_are_published_with_comments_and_exported(published, tmp_path):
    comments = published.query("select column_name, comment from duckdb_columns() where table_name = 'charges'")
    assert dict(comments) == result_tables()["charges"].columns
    assert published.query("select sum(amount) from charges where order_id = 'A'") == [(121,)]

    write_workbook(published.workspace.plans, Scope(), tmp_path / "plans.xlsx")
    header, *rows = CalamineWorkbook.from_path(tmp_path / "plans.xlsx").get_sheet_by_name("charges").to_python()
    assert sum(row[header.index("amount")] for row in rows) == 121 + 2 * 7.5


def test_a_leg_whose_lines_do_not_add_up_is_withheld(published):
    planned = published.plan()
    tables = {name: planned[name].with_columns(plan_date=MONDAY) for name in ("route_frontier", "route_legs")}
    charges = planned["charges"].with_columns(plan_date=MONDAY)

    def reason(**more_tables):
        validations = validate_results(tables | more_tables, [MONDAY], read_user_suites(published.workspace))
        return withholding_reason(validations[MONDAY])

    assert reason(charges=charges) is None
    assert "add up to its freight_cost" in reason(charges=charges.with_columns(pl.col("amount") + Decimal("0.01")))
    assert "has lines in charges" in reason(charges=charges.filter(leg=1))
    assert "has lines in charges" in reason()

    tables.clear()  # A night of parcels has no legs at all.
    assert reason(charges=charges.filter(order_id="P").drop("leg")) is None
    assert "add up to its freight_cost" in reason(charges=charges)


def test_moving_a_tariff_plans_again_but_leaves_scenarios_comparable(space):
    header = "carrier,origin,destination,rate,transit_hours,charge"
    rows = ["C,X,Y,100,10,", "C,X,Y,5,,tolls", "C,X,Y,5,,fuel"]
    before = one_lane(space).tables(tariffs="\n".join([header, *rows])).day()
    moved = space.tables(tariffs="\n".join([header, *reversed(rows)])).day()
    dearer = space.tables(tariffs="\n".join([header, *rows]).replace("100", "101")).day()

    assert before.order_inputs_digest() == moved.order_inputs_digest() != dearer.order_inputs_digest()
    assert before.fingerprint("") != moved.fingerprint("")  # Else `charges` would keep the old lines.
