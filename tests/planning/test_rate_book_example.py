"""The rate-book example, as init writes it, against the prices that its expected.csv works out."""

import csv
from datetime import date
from decimal import Decimal

from support.workspaces import Space, command


def test_every_order_costs_what_its_working_says_and_route_takes_a_postcode(tmp_path):
    space = Space(tmp_path / "rates")
    assert command("init", space.root, "--example", "rate-book").returncode == 0
    with (space.root / "expected.csv").open(encoding="utf-8") as file:
        expected = {row["order_id"]: Decimal(row["cost"]) if row["cost"] else None for row in csv.DictReader(file)}

    plans = space.plan(date(2026, 3, 2))["order_plans"]

    assert len(expected) == 28
    assert dict(plans.select("order_id", "planned_cost").rows()) == expected
    # No order goes to 00401. Zone 5 holds it: 19, and 10% for fuel.
    assert "20.90" in command("route", space.root, "Plant", "00401", "--date", "2026-03-02", "--product", "gear").stdout
