"""A workbook is read as it is shown. Its tables are lists of cells here, because each cell's type matters."""

from datetime import date
from decimal import Decimal

from reading.workbooks import workbook

ORDER_HEADERS = ["order_id", "order_date", "product", "quantity"]
MONDAY = date(2026, 1, 5)


def test_ids_and_names_are_read_as_they_are_shown(space):
    orders = [
        ORDER_HEADERS,
        [(70801, "000000"), MONDAY, "NA", 1],
        [1447296446.7, MONDAY, "p", 1],
    ]
    space.file("book.xlsx", workbook({"orders": orders}))
    assert space.clean("orders", "order_id", "product") == [("070801", "NA"), ("1447296446.7", "p")]


def test_a_column_may_mix_typed_cells_with_text_and_serial_numbers(space):
    orders = [
        ORDER_HEADERS,
        ["A", MONDAY, "p", 1.125],
        ["B", 46027, "p", "2,5"],
    ]
    space.file("book.xlsx", workbook({"orders": orders}))
    assert space.clean("orders", "order_date", "quantity") == [(MONDAY, Decimal("1.125")), (MONDAY, Decimal("2.5"))]


def test_a_percentage_is_read_as_it_is_shown(space):
    discounts = [
        ["min_boxes", "discount_percent"],
        [2, (0.076944, "0.00%")],
    ]
    space.file("book.xlsx", workbook({"parcel discounts": discounts}))
    assert space.clean("parcel_discounts", "discount_percent") == [(Decimal("7.6944"),)]


def test_a_merged_cell_counts_for_every_row_that_it_spans(space):
    def merge_order_ids(book):
        book.get_worksheet_by_name("orders").merge_range("A2:A3", "A")

    orders = [
        ORDER_HEADERS,
        [None, MONDAY, "p", 1],
        [None, MONDAY, "q", 1],
    ]
    space.file("book.xlsx", workbook({"orders": orders}, merge_order_ids))
    assert space.clean("orders", "order_id", "product") == [("A", "p"), ("A", "q")]


def test_a_hidden_sheet_is_not_read(space):
    def hide_old_orders(book):
        book.get_worksheet_by_name("orders old").hide()

    sheets = {
        "orders": [ORDER_HEADERS, ["new", MONDAY, "p", 1]],
        "orders old": [ORDER_HEADERS, ["old", MONDAY, "p", 1]],
    }
    space.file("book.xlsx", workbook(sheets, hide_old_orders))
    assert space.clean("orders", "order_id") == [("new",)]


def test_a_broken_formula_is_rejected_and_not_taken_for_blank(space):
    def add_costs(book):
        sheet = book.get_worksheet_by_name("S")
        sheet.write_formula("B2", "=1/0", value="#DIV/0!")
        sheet.write_formula("B3", "=1+1", value="")
        sheet.write_formula("B4", "=1+1", value=2)

    space.file("transfers.xlsx", workbook({"S": [["location", "cost"], ["X"], ["Y"], ["Z"]]}, add_costs))
    inputs = space.read()
    assert inputs.rejected.select("file", "line").rows() == [("transfers.xlsx[S]", 2), ("transfers.xlsx[S]", 3)]
    assert inputs.tables["transfers"]["cost"][2] == 2


def test_a_sheet_that_is_nearly_a_table_is_an_error_and_not_skipped(space):
    sheets = {
        "Jan": [["order_id", "order_date", "product", "quantity"], ["A", MONDAY, "p", 1]],
        "Feb": [["ordr", "order_date", "product", "quantity"], ["B", MONDAY, "p", 1]],
    }
    space.file("orders.xlsx", workbook(sheets))
    assert "orders.xlsx[Feb], line 1: the column 'order_id' is missing" in space.errors()


def test_a_stray_far_cell_is_refused_before_it_takes_the_memory(space):
    def add_far_cell(book):
        book.get_worksheet_by_name("S").write(1_000_000, 16_000, "x")

    space.file("holidays.xlsx", workbook({"S": [["date"]]}, add_far_cell))
    assert "limit of 50,000,000 cells" in space.errors()
