"""Next month's sheet is never misread in silence."""

from datetime import date

import pytest
from reading.mapped_sheets import read

from freightplan.sources.mapping.reshaping import matrix
from support.workspaces import forked_command, one_lane

SHEET = """\
Valid from,2026-03-01
Valid to,2026-03-31

Port,Status,MIN,+45,+100,Fuel
X,Active,75,3.4,2.5,0.6
Y,Active,80,3.6,2.7,0.6

Rates are per kg.
"""
MAPPING = """
[sources.tariffs]
file = "air.csv"
header_row = 4
last_row = 6
where = { Status = ["Active"] }
columns = { destination = "Port", minimum_charge = "MIN" }
cells = { valid_from = "B1", valid_to = "B2" }
constants = { carrier = "C", origin = "A", basis = "kg" }
unpivot = { "+{min_kg}" = {}, Fuel = { charge = "fuel", minimum_charge = 0 } }
"""
ROWS = [(rate, date(2026, 3, 31)) for rate in (3.4, 2.5, 0.6, 3.6, 2.7, 0.6)]


def changed(space, old="", new="", mapping=MAPPING):
    assert old in SHEET
    return read(space.file("air.csv", SHEET.replace(old, new)).settings(mapping))


def test_the_sheet_that_the_mapping_was_written_for_gets_no_note(space):
    reading = changed(space)
    assert (reading.rows("rate", "valid_to"), reading.notes) == (ROWS, "")


@pytest.mark.parametrize(("new", "row"), [("31\nAsk us\n\n", 5), ("31\n", 3)])
def test_headers_are_followed_when_the_title_grows_or_shrinks_below_its_cells(space, new, row):
    reading = changed(space, "31\n\n", new)
    assert reading.rows("rate", "valid_to") == ROWS
    assert f"the headers are in row {row}, and not in row 4 as header_row says" in reading.notes


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Port,", "Ports to,", "the column 'Port' is missing. Did you mean 'Ports to'?"),
        ("Status", "State", "where names the header 'Status', which is not there. Did you mean 'State'?"),
        ("Fuel", "Fuel/kg", "unpivot names 'Fuel', which matches no header. Did you mean 'Fuel/kg'?"),
        ("+45,+100", "Q45,Q100", "unpivot names '+{min_kg}', which matches no header"),
        ("+100", "+45", "matches '+45' in both column D and E"),
        ("Valid from", "Rates\nValid from", "from B1, which is empty. If it has moved, correct cells: B2 holds"),
        ("2026-03-31", "until,2026-03-31", "line 2: cells takes valid_to from B2, which holds 'until'"),
        ("Valid to", "Issued,2026-02-20\nValid to", "may mean '2026-02-20' in B2 or '2026-03-31' in B3 for valid_to"),
        ("\nPort", "Port,Status,MIN,+45,Fuel\nZ,Active,1,2,3\nPort", "Both row 3 and row 5 do"),
    ],
)
def test_a_change_that_would_misprice_is_an_error_that_names_the_key(space, old, new, message):
    assert message in changed(space, old, new).errors


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Fuel\nX,Active,75,3.4,2.5,0.6", "Fuel,War\nX,Active,75,3.4,2.5,0.6,0.1", "no key of unpivot matches 'War'"),
        ("\nRates", "Z,Active,80,3.6,2.7,0.6\nRates", "row 7 looks like data, but is not read, as last_row"),
        ("Rates are per kg.", "Baltic\nZ,Active,80,3.6,2.7,0.6", "row 9 looks like data"),
        ("Active", "Aktiv", "where keeps no row: it asks for 'Active' under 'Status', which has 'Aktiv'"),
    ],
)
def test_a_change_that_leaves_something_unread_gets_a_note(space, old, new, message):
    assert message in changed(space, old, new).notes


def test_a_key_whose_column_is_gone_and_a_table_that_has_shrunk_get_notes(space):
    assert "unpivot names 'War', which" in changed(space, mapping=MAPPING.replace("Fuel =", "War = {}, Fuel =")).notes
    assert "row 8 follows an empty row" in changed(space, mapping=MAPPING.replace("= 6", "= 8")).notes
    reading = changed(space, "0.6\nY", "0.6\n\nY", MAPPING.replace("= 6", '= "blank"'))
    assert (len(reading.frame), "row 7 looks like data" in reading.notes) == (3, True)


def test_a_second_table_is_not_taken_for_one_whose_header_is_renamed(space):
    text = SHEET.replace("Port,", "Ports to,") + "Port,Status,MIN,+45,+100,Fuel\nZ,Active,1,2,3,4\n"
    assert "line 4: the column 'Port' is missing" in read(space.file("air.csv", text).settings(MAPPING)).errors


def test_a_minimum_that_goes_to_freight_and_a_surcharge_gets_a_note(space):
    notes = changed(space, mapping=MAPPING.replace(", minimum_charge = 0", "")).notes
    assert "'MIN' is the minimum of both the freight and the surcharges under 'Fuel'" in notes


def test_a_bad_value_in_unpivot_is_one_error(space):
    errors = changed(space, mapping=MAPPING.replace('charge = "fuel"', 'basis = "kilt"')).errors
    assert errors.startswith("freightplan.toml: basis = 'kilt' for 'Fuel' in [sources.tariffs.unpivot] ")


def test_a_bad_cell_of_a_matrix_is_rejected_alone_under_its_own_header(space):
    changed(space, "2.7", "2.7x")
    inputs = space.read()
    assert inputs.rejected.select("file", "line", "column_name", "value").rows() == [("air.csv", 6, "+100", "2.7x")]
    assert inputs.tables["tariffs"]["rejection"].count() == 1


def test_an_order_that_takes_another_orders_address_gets_a_note(space):
    space.tables(orders="order_id,destination\n1,X\n1,\n2,Y\n3,\n4,Z").settings("""
        [sources.orders]
        fill_down = ["destination"]
        constants = { order_date = 2026-01-05, product = "P", quantity = 1 }
    """)
    assert "the order on line 5 has no 'destination' of its own" in read(space, "orders").notes


def test_rows_past_the_limit_are_refused_before_they_are_built(space, monkeypatch):
    places = "/".join(map(str, range(5000)))
    space.tables(tariffs=f"carrier,origin,destination,rate\nC,{places},{places},1")
    space.settings('[sources.tariffs]\nsplit = { origin = "/", destination = "/" }')
    assert "split would make 25,000,000 rows, over the limit of 20,000,000" in read(space).errors
    monkeypatch.setattr(matrix, "MAX_ROWS", 5)
    assert "unpivot would make 6 rows, over the limit of 5" in changed(space).errors


def test_a_quote_gives_each_cell_of_a_line_its_own_currency(space):
    one_lane(space).tables(
        tariffs="carrier,origin,destination,transit_hours,Haul,Toll\nC,X,Y,10,100,EUR 10",
        exchange_rates="currency,date,rate\nEUR,2026-01-01,2",
    ).settings('[sources.tariffs]\nunpivot = { Haul = {}, Toll = { charge = "toll" } }')
    shown = forked_command("quote", space.root, "X", "Y", "--date", "2026-01-05").stdout
    assert "120.00 USD" in shown
    assert "100.00 USD" in shown
    assert "10.00 EUR at 2" in shown
