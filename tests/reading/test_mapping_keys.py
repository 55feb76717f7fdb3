"""Each key of a mapping does what the manual says, in the manual's order."""

import re
from datetime import date

import pytest
from reading.mapped_sheets import read
from reading.workbooks import workbook

from freightplan.workspace.errors import FreightplanError

LANE = 'carrier = "C", origin = "A"'


def mapped(space, text, keys, constants=LANE, file="rates.csv", table="tariffs"):
    space.file(file, text).settings(f'[sources.{table}]\nfile = "{file}"\nconstants = {{ {constants} }}\n{keys}')
    return read(space, table)


def test_each_sheet_that_a_star_fits_is_read_with_its_own_cells(space):
    def sheet(origin, rate):
        return [[origin], ["destination", "rate"], ["X", rate]]

    sheets = {"From A": sheet("A", 1), "Notes": [["Hello"]], "from B": sheet("B", 2), "From old": sheet("C", 3)}
    book = workbook(sheets, lambda book: book.get_worksheet_by_name("From old").hide())
    keys = 'sheet = "From *"\nheader_row = 2\ncells = { origin = "a1" }'
    reading = mapped(space, book, keys, 'carrier = "C"', "r.xlsx")
    assert reading.rows("origin", "rate", "file", "line") == [
        ("A", 1, "r.xlsx[From A]", 3),
        ("B", 2, "r.xlsx[from B]", 3),
    ]
    assert "r.xlsx[From old]: a hidden sheet" in reading.notes

    book = workbook({"From A": sheet("A", 1), "From B": [["B"], ["port", "amount due"], ["X", 2]]})
    assert "r.xlsx[From B], line 2: the column" in mapped(space, book, keys, 'carrier = "C"', "r.xlsx").errors


def test_merged_cells_count_down_and_across_in_headers_and_data(space):
    def merge(book):
        sheet = book.worksheets()[0]
        for cells, value in [("A1:A2", "To"), ("B1:C1", "Box"), ("A3:A4", "X"), ("B3:C3", 900), ("A5:D5", "Baltic")]:
            sheet.merge_range(cells, value)

    rows = [[], [None, "20'", "40'", "45'"], [], [None, 700, 800, 5], [], ["Y", 1]]
    keys = 'header_row = [1, 2]\ncolumns = { destination = "To" }\nunpivot = { "Box {equipment}" = {} }'
    reading = mapped(space, workbook({"S": rows}, merge), keys, file="r.xlsx")
    assert reading.rows("destination", "rate", "line") == [("X", 900, 3)] * 2 + [
        ("X", 700, 4),
        ("X", 800, 4),
        ("Y", 1, 6),
    ]
    assert "no key of unpivot matches '45''" in reading.notes


def test_in_csv_a_column_joins_the_group_on_its_left_unless_it_is_known_alone(space):
    text = ",Freight,,BAF,,\nTo,20',40',20',40',Days\nX,1,2,3,4,5\n"
    keys = """header_row = [1, 2]
        columns = { destination = "To", transit_days = "Days" }
        unpivot = { "Freight {equipment}" = {}, "BAF {equipment}" = { charge = "BAF" } }"""
    assert mapped(space, text, keys).rows("charge", "equipment", "rate", "transit_hours") == [
        ("freight", "20'", 1, 120),
        ("freight", "40'", 2, 120),
        ("BAF", "20'", 3, 120),
        ("BAF", "40'", 4, 120),
    ]


def test_rows_of_csv_count_as_a_spreadsheet_shows_them_and_keep_their_lines(space):
    text = 'sep=;\n"Rates\nof March";2026-03-31\n\ndestination;rate\n"X\nport";1\nY;2\n\nSee terms\n'
    reading = mapped(space, text, 'header_row = 3\nlast_row = 5\ncells = { valid_to = "B1" }')
    assert reading.rows("rate", "valid_to", "line") == [(1, date(2026, 3, 31), 6), (2, date(2026, 3, 31), 8)]
    assert reading.notes == ""
    for row_or_line in (3, 5):  # The first release counted lines.
        reading = mapped(space, text.partition("\nSee")[0], f"header_row = {row_or_line}")
        assert (reading.rows("rate"), reading.notes) == ([(1,), (2,)], "")


def test_blank_comes_before_fill_down_and_that_before_where(space):
    text = "Kind,destination,rate\nSpot,W,1\nContract,X,2\n DITTO ,Y,3\n\n,Z,4\nSpot,V,5\n,U,6\n"
    reading = mapped(space, text, 'blank = "ditto"\nfill_down = "kind"\nwhere = { Kind = "contract" }')
    assert reading.rows("destination", "line") == [("X", 3), ("Y", 4), ("Z", 6)]
    assert reading.notes == "rates.csv: where leaves out the rows that have 'Spot' under 'Kind'."


def test_a_star_in_blank_is_any_text_unless_it_stands_alone(space):
    text = "destination,rate,max_kg\nX,1,*\nY,2,see note (3)\nZ,3,45\n"
    assert mapped(space, text, 'blank = ["*", "See note (*)"]').rows("max_kg") == [(None,), (None,), (45,)]


def test_where_finds_a_code_that_a_spreadsheet_has_typed_as_a_number(space):
    book = workbook({"S": [["Plant", "destination", "rate"], [2, "X", 1], [20, "Y", 2], ["'002", "Z", 3]]})
    assert mapped(space, book, 'where = { Plant = "002" }', file="r.xlsx").rows("rate") == [(1,), (3,)]


def test_exact_headers_come_before_patterns_and_columns_before_both(space):
    text = "To,currency,+45,-45,+100,+ 300,+min,Zones\nX,EUR,1,2,3,4,5,6\n"
    keys = """columns = { destination = "To", minimum_charge = "-45" }
        [sources.tariffs.unpivot]
        "{service}" = {}
        "Zone {commodity}" = {}
        "+{min_kg}" = {}
        "+100" = { min_kg = 100.001 }"""
    assert mapped(space, text, keys).rows("rate", "min_kg", "service", "minimum_charge", "currency") == [
        (1, 45, None, 2, "EUR"),
        (3, 100.001, None, 2, "EUR"),
        (4, 300, None, 2, "EUR"),
        (5, None, "+min", 2, "EUR"),
        (6, None, "Zones", 2, "EUR"),
    ]


def test_a_header_wins_over_columns_cells_and_constants_in_any_unit_and_with_a_blank(space):
    text = "Express\ndestination;max_kg;A;B\nX;50;1,5;2,5\n"
    keys = """cells = { service = "A1" }
        unpivot = { A = {}, B = { max_lb = 100, service = "Eco", mode = "truck", round_kg = "" } }"""
    reading = mapped(space, text, keys, f'{LANE}, mode = "air", round_kg = 0.125')
    assert reading.rows("rate", "max_kg", "service", "mode", "round_kg") == [
        (1.5, 50, "Express", "air", 0.125),
        (2.5, 45.359237, "Eco", "truck", None),
    ]


def test_an_empty_cell_makes_no_row_and_a_currency_stays_in_its_cell(space):
    text = "Cur,USD\nto 1,to 2,to 3,to 4,to 5,to 6,to 7,to 8\nEUR 5,6,,-,N/A,#N/A,ask,0\n"
    keys = 'unpivot = { "to {destination}" = {} }\ncells = { currency = "B1" }\nvalues = { rate = { ask = "" } }'
    rows = [("1", 5, "EUR"), ("2", 6, "USD"), ("8", 0, "USD")]
    assert mapped(space, text, keys).rows("destination", "rate", "currency") == rows


def test_distances_and_forecasts_come_as_matrices_too(space):
    keys = 'columns = { origin = "column A" }\nunpivot = { "{destination}" = {} }'
    reading = mapped(space, ",A,B\nA,-,7\nB,8,\n", keys, "", table="distances")
    assert reading.rows("origin", "destination", "km") == [("A", "B", 7), ("B", "A", 8)]

    book = workbook({"S": [["Plan"], ["location", "product", date(2026, 1, 1), date(2026, 2, 1)], ["A", "P", 3, 4]]})
    reading = mapped(space, book, 'unpivot = { "{period_start}" = {} }', "", "f.xlsx", "forecasts")
    assert reading.rows("period_start", "pallets") == [(date(2026, 1, 1), 3), (date(2026, 2, 1), 4)]


def test_split_takes_any_keys_value_and_comes_before_values(space):
    text = "Eco + Fast\ndestination,rate,commodity\nRTM / ANR /,1,N/A\n"
    keys = """header_row = 2
        cells = { service = "A1" }
        split = { origin = ",", destination = "/", service = "+", commodity = "/" }
        values = { destination = { RTM = "Rotterdam" } }"""
    reading = mapped(space, text, keys, 'carrier = "C", origin = "A, B"')
    assert reading.rows("origin", "destination", "service", "commodity", "line") == [
        (origin, port, service, None, 3)
        for origin in "AB"
        for port in ("Rotterdam", "ANR")
        for service in ("Eco", "Fast")
    ]


def test_a_list_joins_columns_and_a_rows_own_value_comes_before_a_cell(space):
    book = workbook({"S": [["Werk"], ["Plant", "No", "product", "origin"], [10, 7, "P", "Hof"], [11, 7, "P", "-"]]})
    keys = 'columns = { order_id = ["Plant", "No"] }\ncells = { origin = "A1" }'
    reading = mapped(space, book, keys, "order_date = 2026-01-05, quantity = 1", "o.xlsx", "orders")
    assert reading.rows("order_id", "origin") == [("10/7", "Hof"), ("11/7", "Werk")]


def test_a_title_cell_alone_is_found_by_the_true_separator(space):
    reading = mapped(space, "Diesel;16,25%\n", 'cells = { rate = "B1" }', 'carrier = "C", charge = "fuel"')
    assert reading.rows("rate", "basis") == [(16.25, "percent")]


def test_repeated_mappings_with_no_file_each_read_the_tables_own_files(space):
    space.file("tariffs.csv", "carrier,Port,Way,charge,rate\nC,A,out,THC,1\nC,B,in,THC,2\n").settings("""
        [[sources.tariffs]]
        where = { Way = "out" }
        columns = { origin = "Port" }
        [[sources.tariffs]]
        where = { Way = "in" }
        columns = { destination = "Port" }
    """)
    assert read(space).rows("origin", "destination") == [("A", None), (None, "B")]


def test_a_repeated_mapping_that_only_renames_and_has_no_file_is_noted_as_unused(space):
    space.settings("[[sources.tariffs]]\n[[sources.tariffs]]\ncolumns = { rate = 'Price' }")
    assert "a second [[sources.tariffs]] with no file is not used" in read(space).notes


def test_records_that_share_a_line_are_all_reshaped(space):
    keys = 'unpivot = { "to {destination}" = {} }'
    rows = [("X", 1), ("Y", 2), ("X", 3)]
    assert (
        mapped(space, '[{"to X": 1, "to Y": 2}, {"to X": 3}]', keys, file="r.json").rows("destination", "rate") == rows
    )
    space.tables(ports="port\nA\nB", prices="to X\n1").settings(f"""
        [sources.tariffs]
        tables = {{ ports = "ports.csv", prices = "prices.csv" }}
        sql = "select 'C' as carrier, a.port || b.port as origin, prices.* from prices, ports a, ports b"
        {keys}
    """)
    assert sorted(read(space).rows("origin", "rate")) == [("AA", 1), ("AB", 1), ("BA", 1), ("BB", 1)]


def test_the_remedy_for_a_repeated_pair_keeps_one_way(space):
    space.tables(distances="origin,destination,km,via\nA,B,900,canal\nA,B,2100,cape\nA,C,400,")
    remedy = 'where = { "its header" = ["a value", ""] } under [sources.distances]'
    assert [remedy in reason for reason in space.read().rejected["reason"]] == [True, True]
    space.settings('[sources.distances]\nwhere = { via = ["canal", ""] }')
    assert read(space, "distances").rows("destination", "km") == [("B", 900), ("C", 400)]


def test_the_remedy_for_free_text_in_a_number_reads_every_order(space):
    lines = [
        f"S{n},2026-01-05,bolt,5," + (f"with load {n},billed with load {n}" if n % 2 else "101,61") for n in range(12)
    ]
    space.tables(orders="\n".join(["order_id,order_date,product,quantity,weight_kg,actual_cost", *lines]))
    reading = read(space.settings('[sources.orders.values.weight_kg]\n"with load *" = ""'), "orders")
    assert "'with load *' under values.weight_kg matches nothing" in reading.notes
    assert 'blank = ["with load *"]' in reading.notes
    [remedy] = re.findall(r"blank = \[.*?\]", reading.frame["fault:weight_kg"][1])
    reading = read(space.settings(f"[sources.orders]\n{remedy}"), "orders")
    assert reading.rows("weight_kg", "actual_cost") == [(101, 61), (None, None)] * 6


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("header_row = [0, 1]", "is not a row's number, such as 6"),
        ('last_row = "end"', 'nor "blank"'),
        ("header_row = 5\nlast_row = 5", "[sources.tariffs] has last_row = 5, which is not below header_row"),
        ('where = ["Active"]', "it must be a table"),
        ("where = { Status = [] }", "would keep no row"),
        ('cells = { carrier = "Acme" }', "A fixed value belongs under constants"),
        ('cells = { valid_too = "B2" }', "Did you mean 'valid_to'?"),
        ('unpivot = { A = "20GP" }', "must give the columns that the header stands for"),
        ('unpivot = { "+{min_kgs}" = {} }', "Did you mean 'min_kg'?"),
        ('unpivot = { "+{min_kg" = {} }', "has a brace with no partner"),
        ('unpivot = { "{origin}{destination}" = {} }', "two parts with nothing between them"),
        ('unpivot = { A = {} }\ncolumns = { rate = "B" }', "the cells of the matrix give rate"),
        ('sql = "select 1"', "has sql and no tables"),
    ],
)
def test_a_key_in_a_wrong_form_is_refused_with_the_right_one(space, keys, message):
    with pytest.raises(FreightplanError) as refusal:
        read(space.settings(f"[sources.tariffs]\n{keys}"))
    assert message in " ".join(refusal.value.problems)
