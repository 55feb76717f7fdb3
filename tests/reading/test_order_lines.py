"""No order line is lost: line_id, repeats, later files, and files with no order_id."""

import pytest

from freightplan.workspace.errors import FreightplanError

ORDER = "order_date,origin,destination,order_id,product,quantity"
TARIFFS = "carrier,mode,origin,destination,rate,basis,transit_hours\nRoadco,truck,A,B,10,unit,5"


def orders(space, *rows, more="", name="orders.csv"):
    lines = [f"{ORDER}{more}", *(f"2026-01-05,A,B,{row}" for row in rows)]
    return space.tables(tariffs=TARIFFS).file(name, "\n".join(lines))


def warnings_of(inputs):
    return [warning for validation in inputs.validations for warning in validation.warnings]


def counts_of(inputs):
    return inputs.summary.filter(table_name="orders").drop("table_name").row(0, named=True)


def test_rows_that_differ_only_in_an_unread_column_get_a_warning_whose_remedy_ships_both(space):
    orders(space, "S1,bolt,40,a,10", "S1,Bolt,40,b,20", "S2,bolt,1,a,10", "S2,bolt,1,a,10", more=",lot,line_no")
    inputs = space.read()
    assert counts_of(inputs) == {"rows_read": 2, "rows_rejected": 0, "rows_overridden": 0, "rows_repeated": 2}
    unread, identical = warnings_of(inputs)
    assert unread.startswith("orders.csv, line 2: order S1 has bolt again on line 3, which is dropped")
    assert "differs only in 'line_no', 'lot'" in unread
    assert 'line_id = "line_no" under [sources.orders.columns]' in unread
    assert "order S2" in identical
    assert 'repeated = "add"' in identical
    assert space.plan()["warnings"].filter(subject="S1")["message"].to_list() == [unread]

    space.settings('[sources.orders.columns]\nline_id = "line_no"')
    assert space.plan()["order_plans"]["planned_cost"].to_list() == [800, 10]


def test_a_product_twice_on_an_order_is_rejected_with_a_remedy_that_ships_both(space):
    orders(space, "S1,bolt,40,10", "S1,bolt,25,20", more=",line_no")
    reasons = space.read().rejected["reason"].to_list()
    assert len(reasons) == 2
    assert 'map line_id = "line_no" under [sources.orders.columns], or set repeated = "add"' in reasons[0]

    space.settings('[sources.orders]\nrepeated = "add"')
    assert space.plan()["order_plans"]["planned_cost"].item() == 650


def test_line_id_counts_only_under_its_exact_name_and_may_not_repeat(space):
    orders(space, "A,bolt,1,1", "A,bolt,2,2", "B,bolt,1,01", "B,bolt,2,1", more=",line_id", name="orders-1.csv")
    orders(space, "C,bolt,1,1", "C,bolt,2,2", more=",Line ID", name="orders-2.csv")
    rejected = space.read().rejected
    assert rejected["value"].to_list() == ["B", "B", "C", "C"]
    assert "the same order_id, line_id and product" in rejected["reason"][0]
    assert 'line_id = "Line ID"' in rejected["reason"][2]


def test_a_later_file_replaces_the_line_with_its_line_id_or_else_all_lines_of_its_product(space):
    earlier = [f"{order},bolt,{units},{units:05}" for order in ("one", "all", "swap") for units in (10, 20)]
    orders(space, *earlier, "gains,bolt,5,", more=",line_id", name="orders-1.csv")
    later = ("one,bolt,7,20", "gains,bolt,2,1", "gains,bolt,3,2", "swap,nut,9,20")
    orders(space, *later, more=",line_id", name="orders-2.csv")
    orders(space, "all,bolt,8", name="orders-3.csv")
    inputs = space.read()
    units = dict(inputs.tables["orders"].group_by("order_id").agg("quantity").iter_rows())
    assert units == {"one": [10, 7], "all": [8], "gains": [2, 3], "swap": [10, 20, 9]}
    assert counts_of(inputs) == {"rows_read": 8, "rows_rejected": 0, "rows_overridden": 4, "rows_repeated": 0}
    fewer, substitute = warnings_of(inputs)
    assert fewer.startswith("orders-3.csv, line 2: order all has 2 lines of bolt in orders-1.csv")
    assert substitute.startswith("orders-1.csv, line 7: order swap has bolt on line_id 00020, and orders-2.csv")


def test_added_rows_add_up_within_a_file_and_never_across_files(space):
    space.settings('[sources.orders]\nrepeated = "add"')
    orders(space, "A,bolt,1", "A,bolt,1", "B,bolt,4", "B,bolt,4", name="orders-1.csv")
    orders(space, "A,bolt,1", "A,bolt,1", "A,bolt,2", name="orders-2.csv")
    assert space.clean("orders", "order_id", "quantity") == [("B", 4), ("B", 4), ("A", 1), ("A", 1), ("A", 2)]


def test_each_row_of_a_file_with_no_order_id_is_an_order(space):
    rows = "order_date,product,quantity\n2026-01-05,bolt,1\n\n2026-01-05,bolt,1\n"
    space.file("orders-1.csv", rows).file("orders/2.csv", rows)
    inputs = space.read()
    names = ["orders-1.csv:2", "orders-1.csv:4", "orders/2.csv:2", "orders/2.csv:4"]
    assert inputs.tables["orders"]["order_id"].to_list() == names
    assert "each row is an order" in "".join(inputs.findings.notes)


@pytest.mark.parametrize(("header", "settings"), [("ordr_id", ""), ("Ref", 'columns = { order_id = "Delivery" }')])
def test_an_order_id_that_is_misspelt_or_mapped_must_be_there(space, header, settings):
    space.settings(f"[sources.orders]\n{settings}")
    space.file("orders.csv", f"{header},order_date,product,quantity\nA,2026-01-05,bolt,1")
    assert "is missing" in space.errors()


def test_reshaped_files_name_their_orders_and_their_unread_columns(space):
    space.settings(
        """
        [[sources.orders]]
        file = "form.csv"
        cells = { order_id = "B1" }
        columns = { product = "product" }
        [[sources.orders]]
        file = "kits.csv"
        split = { product = "/" }
        [[sources.orders]]
        file = "plants.csv"
        columns = { order_id = ["Plant", "Delivery"] }
        """
    )
    space.file("form.csv", "Our ref,F7\norder_date,product,quantity\n2026-01-05,bolt,1")
    space.file("kits.csv", "order_date,product,quantity\n2026-01-05,bolt/nut,1")
    space.file(
        "plants.csv", "Plant,Delivery,lot,order_date,product,quantity\nP,1,a,2026-01-05,x,1\nP,1,b,2026-01-05,x,1"
    )
    inputs = space.read()
    assert inputs.tables["orders"]["order_id"].to_list() == ["F7", "kits.csv:2", "kits.csv:2.2", "P/1"]
    [note] = [note for note in inputs.findings.notes if "each row is an order" in note]
    assert note.startswith("kits.csv: ")
    [warning] = warnings_of(inputs)
    assert "differs only in 'lot'" in warning


def test_only_orders_may_be_added(space):
    space.settings('[sources.products]\nrepeated = "add"')
    with pytest.raises(FreightplanError, match="repeated is for orders only"):
        space.read()
