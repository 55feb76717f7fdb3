"""A value that can be read in two ways stops the run, until its column or a setting settles it."""

from datetime import date
from decimal import Decimal

import pytest


def add_one_order(space, column, text):
    space.tables(
        orders=f"""
            order_id;order_date;product;quantity;{column}
            A;2026-01-05;p;1;{text}
        """
    )


@pytest.mark.parametrize(
    ("column", "unclear", "setting"),
    [
        ("due_date", "03/04/2026", "date_order"),
        ("actual_cost", "1,250", "decimal_mark"),
        ("actual_cost", "1.250", "decimal_mark"),
    ],
)
def test_two_readings_stop_the_run_and_name_the_setting(space, column, unclear, setting):
    add_one_order(space, column, unclear)
    error = space.errors()
    assert f"orders.csv, line 2, column {column}: '{unclear}' may be" in error
    assert setting in error


@pytest.mark.parametrize(
    ("column", "unclear", "proof", "value"),
    [
        ("due_date", "03/04/2026", "13/04/2026", date(2026, 4, 3)),
        ("due_date", "03/04/2026", "04/13/2026", date(2026, 3, 4)),
        ("actual_cost", "1,250", "7.5", 1250),
        ("actual_cost", "1,250", "7,5", Decimal("1.25")),
        ("actual_cost", "1.250", "7,5", 1250),
    ],
)
def test_another_value_in_the_column_settles_two_readings(space, column, unclear, proof, value):
    space.tables(
        orders=f"""
            order_id;order_date;product;quantity;{column}
            A;2026-01-05;p;1;{unclear}
            B;2026-01-05;p;1;{proof}
        """
    )
    assert space.clean("orders", column)[0] == (value,)


@pytest.mark.parametrize("section", ["", "[sources.orders]"])
@pytest.mark.parametrize(
    ("column", "unclear", "setting", "value"),
    [
        ("due_date", "03/04/2026", 'date_order = "dmy"', date(2026, 4, 3)),
        ("due_date", "03/04/2026", 'date_order = "mdy"', date(2026, 3, 4)),
        ("actual_cost", "1,250", 'decimal_mark = "."', 1250),
        ("actual_cost", "1,250", 'decimal_mark = ","', Decimal("1.25")),
        ("actual_cost", "1.250", 'decimal_mark = ","', 1250),
    ],
)
def test_a_setting_settles_two_readings(space, section, column, unclear, setting, value):
    add_one_order(space, column, unclear)
    space.settings(f"{section}\n{setting}")
    assert space.clean("orders", column) == [(value,)]


def test_a_column_that_proves_both_date_orders_settles_nothing(space):
    space.tables(
        holidays="""
            date
            13/04/2026
            04/13/2026
            03/04/2026
        """
    )
    assert "line 4" in space.errors()
