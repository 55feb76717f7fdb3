"""Files as spreadsheets, Arrow and an ERP system wrote them give the results that were worked out for them."""

import re
from datetime import UTC, date, datetime, time
from decimal import Decimal

import pytest

from freightplan.sources.mapping.input_files import digest_of, input_files
from support.workspaces import ROOT, expected, shared


@pytest.mark.parametrize(
    ("folder", "table", "columns", "rows"),
    [
        ("hidden-rate-row", "tariffs", ["rate"], [(900,)]),
        ("parquet-panic", "border_waits", ["observed_at"], [(datetime(2026, 3, 2, 3, 30, tzinfo=UTC),)]),
        ("xlsx-1904", "timetables", ["departure_date", "departure_time"], [(date(2026, 3, 5), time(8))]),
        ("xlsx-currency", "tariffs", ["rate", "currency"], [(1000, "EUR")]),
        ("xlsx-midnight", "crossings", ["closes"], [(time(0),), (time(0),)]),
    ],
)
def test_a_file_is_read_as_it_is_shown(space, folder, table, columns, rows):
    assert space.copy(shared(f"faults/files/{folder}")).clean(table, *columns) == rows


def test_heads_and_items_cost_what_was_worked_out(space):
    space.copy(shared("cases/sheets/erp-header-items"))
    costs = {
        row["order_id"]: Decimal(row["cost"]) if row["cost"] else None for row in expected("sheets/erp-header-items")
    }
    assert dict(space.plan(date(2026, 3, 2))["order_plans"].select("order_id", "planned_cost").rows()) == costs


def test_a_change_in_a_file_of_a_query_is_noticed(space):
    digests = {
        digest_of(input_files(space.file("exports/EKPO.csv", f"MENGE\n{quantity}").workspace.inputs))
        for quantity in (1, 2)
    }
    assert len(digests) == 2


def test_the_manuals_recipe_for_heads_and_items(space):
    recipe = (ROOT / "docs/sheets.md").read_text().partition("### An ERP's heads and items")[2]
    head, item, settings = re.findall(r"```(?:csv|toml)\n(.*?)```", recipe, re.DOTALL)[:3]
    orders = space.file("EKKO.csv", head).file("EKPO.csv", item).settings(settings).read().tables["orders"]
    assert orders.select("file", "line", "line_id", "order_date", "product", "quantity").rows() == [
        ("EKPO.csv", 2, "00010", date(2026, 3, 23), "100410", 60),
        ("EKPO.csv", 4, "00030", date(2026, 3, 23), "100577", 2400),
    ]
