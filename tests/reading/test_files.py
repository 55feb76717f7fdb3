"""Which file feeds which table, how it is mapped, and which row stands where a key is repeated."""

import polars as pl


def one_order(order_id):
    return f"""
        order_id,order_date,product,quantity
        {order_id},2026-01-05,p,1
    """


def test_a_file_or_folder_feeds_the_table_that_it_is_named_for(space):
    space.file("orders.csv", one_order("A"))
    space.file("Orders-2026-01.CSV", one_order("B"))
    space.file("orders/monday.csv", one_order("C"))
    space.file("2026/orders_b.csv", one_order("D"))
    assert sorted(space.clean("orders", "order_id")) == [("A",), ("B",), ("C",), ("D",)]


def test_files_that_feed_nothing_are_listed(space):
    space.file("orders/readme.pdf", "junk")
    space.file("stockouts.csv", "junk")
    findings = space.read().findings
    assert findings.errors == []
    assert [note.split()[0] for note in findings.notes] == ["orders/readme.pdf", "stockouts.csv"]


def test_hidden_and_lock_files_are_passed_over_in_silence(space):
    space.file(".orders.csv", "junk")
    space.file("~$orders.xlsx", "junk")
    findings = space.read().findings
    assert (findings.errors, findings.notes) == ([], [])


def test_a_misspelt_file_name_gets_a_hint(space):
    space.file("tarifs.csv", "junk")
    assert space.read().findings.notes == ["tarifs.csv feeds no table. Did you mean 'tariffs'?"]


def test_a_misspelt_optional_column_gets_a_hint(space):
    space.tables(
        transfers="""
            location,handlng_hours
            X,1
        """
    )
    assert space.read().findings.notes == [
        "transfers.csv: the column 'handlng_hours' is not read. Did you mean 'handling_hours'?"
    ]


def test_a_mapping_renames_columns_and_values_and_sets_constants_for_its_own_files(space):
    space.file(
        "erp/jan.csv",
        """
            Ref;When;Item;Pcs;Gross;State;status
            A;05/01/2026;p;2;10;X9;junk
        """,
    )
    space.file(
        "web.csv",
        """
            order_id,order_date,product,quantity
            B,2026-01-06,p,1
        """,
    )
    space.settings("""
        [[sources.orders]]
        file = "erp/*.csv"
        date_order = "dmy"
        values.status = { x9 = "open" }
        constants = { origin = "Toluca", due_date = 2026-02-01 }
        [sources.orders.columns]
        order_id = "Ref"
        order_date = "when"
        product = "Item"
        quantity = "Pcs"
        weight_lb = "Gross"
        status = "State"

        [[sources.orders]]
        file = "web.csv"
    """)
    rows = space.clean("orders", "order_id", "order_date", "weight_kg", "status", "origin", "due_date")
    assert [tuple(map(str, row)) for row in rows] == [
        ("A", "2026-01-05", "4.53592370000000", "open", "Toluca", "2026-02-01"),
        ("B", "2026-01-06", "None", "None", "None", "None"),
    ]


def test_the_last_file_wins_even_with_a_bad_row(space):
    space.file(
        "products-1.csv",
        """
            product,weight_kg
            a,1
            b,bad
            c,3
        """,
    )
    space.file(
        "products-2.csv",
        """
            product,weight_kg
            A,5
            b,2
            c,bad
        """,
    )
    inputs = space.read()
    accepted = inputs.tables["products"].filter(pl.col("rejection").is_null())
    assert accepted.select("product", "weight_kg").rows() == [("a", 5), ("b", 2)]
    assert inputs.rejected.select("file", "line").rows() == [("products-2.csv", 4)]
    assert inputs.summary.filter(table_name="products")["rows_overridden"].item() == 3


def test_identical_rows_in_one_file_count_once(space):
    space.tables(
        products="""
            product,weight_kg
            b,2
            b,2.0
        """
    )
    assert space.clean("products", "product", "weight_kg") == [("b", 2)]


def test_conflicting_rows_in_one_file_are_both_rejected(space):
    space.tables(
        products="""
            product,weight_kg
            d,1
            d,2
        """
    )
    assert space.read().rejected["line"].to_list() == [2, 3]


def test_a_declared_code_page_is_followed(space):
    space.file("locations.csv", "location\nŁódź\n".encode("cp1250")).settings('encoding = "cp1250"')
    assert space.clean("locations", "location") == [("Łódź",)]
