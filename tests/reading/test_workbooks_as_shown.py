"""A workbook's number formats, date system and hidden cells count as the person at the screen takes them."""

import io
import re
import zipfile
from datetime import date, datetime, time

import pytest
from reading.workbooks import workbook

from freightplan.sources.formats.limits import UnreadableError
from freightplan.sources.formats.sheet import NATIVE
from freightplan.sources.formats.xlsx import read_workbook

ORDER_HEADERS = ["order_id", "order_date", "product", "quantity"]
TARIFF_HEADERS = ["carrier", "origin", "destination", "rate"]
MONDAY = date(2026, 1, 5)


def cells_of(data):
    return [list(cells) for _, cells in read_workbook(data)[0].rows()]


def rewritten(data, path, change):
    """The workbook with one of its parts changed, as another program might write it."""
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(saved, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == path else old.read(name))
    return saved.getvalue()


@pytest.mark.parametrize(
    ("value", "number_format", "shown"),
    [
        (1250.5, "[$€-407]\\ #,##0.00", "1250.5 €"),
        (1250.5, "#,##0.00\\ [$€-x-euro2];[Red]\\-#,##0.00\\ [$€-x-euro2]", "1250.5 €"),
        (-5, '_-* #,##0.00\\ "€"_-;\\-* #,##0.00\\ "€"_-;_-* "-"??\\ "€"_-;_-@_-', "-5 €"),
        (5, '_-* #,##0.00\\ _€_-;\\-* #,##0.00\\ _€_-;_-* "-"??\\ _€_-;_-@_-', "5"),
        (5, '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)', "5 $"),
        (5, "£#,##0", "5 £"),
        (5, "[$USD]\\ 0.00", "5 USD"),
        (5, "0.00\\ \\C\\H\\F", "5 CHF"),
        (5, "0.00\\ [$zł-415]", "5 PLN"),
        (5, "0.00\\ [$kr-41D]", "5 SEK"),
        (5, "[$-409]#,##0.00", "5"),
        (0.34, '"€"0.00"/kg"', "0.34 €/kg"),
        (1500, '#,##0.0," k€"', "1500 €"),
        (0.1625, "0.0%", "16.25%"),
        (16.25, '0.0" %"', "16.25%"),
        (12, 'General" kg"', "12 kg"),
        (25, '0" days"', "25 days"),
        (1500, '[>=1000]0.0," t";0" kg"', "1.5 t"),
        (900, '[>=1000]0.0," t";0" kg"', "900 kg"),
        (2, '"Zone "0', "2"),
        (45, '"+"0', "+45"),
        (5, "[$Rs.-4009]\\ 0", "5 Rs."),
        (950, "00\\-000", "00950"),
        (1500, "0.00E+00", "1500"),
        (0.5, "# ?/?", "0.5"),
    ],
)
def test_a_format_gives_its_currency_percentage_or_unit(value, number_format, shown):
    assert cells_of(workbook({"S": [[(value, number_format)]]})) == [[NATIVE + shown]]


def test_formats_are_found_where_cells_have_no_addresses():
    data = workbook({"S": [["a", "b"], [1, (5, "£0")]]})
    data = rewritten(data, "xl/worksheets/sheet1.xml", lambda xml: re.sub(rb' r="\w+"', b"", xml))
    assert cells_of(data)[1] == [NATIVE + "1", NATIVE + "5 £"]


@pytest.mark.parametrize("serial", [-1, -1e9, 60, 2_958_466, 1e10, 1e300])
@pytest.mark.parametrize("number_format", ["yyyy-mm-dd", "hh:mm"])
def test_an_impossible_date_spoils_no_other_cell(serial, number_format):
    assert cells_of(workbook({"S": [["before", (serial, number_format), "after"]]}))[0][::2] == ["before", "after"]


def test_an_endless_duration_is_refused_with_its_line():
    with pytest.raises(UnreadableError, match="too large for its date or time format") as refusal:
        cells_of(workbook({"S": [["hours"], [(1e10, "[h]:mm")]]}))
    assert refusal.value.line == 2


def test_signs_and_times_count_only_in_the_columns_that_have_a_use_for_them(space):
    euros = "[$€-407] 0.00"
    moment = (datetime(2026, 1, 5, 13, 30), "hh:mm")
    sheets = {
        "orders": [[*ORDER_HEADERS, "weight_kg"], [(1001, euros), moment, "p", (3, '0" pcs"'), (12, euros)]],
        "crossings": [
            ["crossing", "opens", "closes"],
            ["A", (0.25, "hh:mm"), (1, "hh:mm")],
            ["B", moment, (1, "[h]:mm")],
            ["C", (datetime(2026, 3, 5), "h:mm AM/PM"), (1.75, 20)],
        ],
    }
    space.file("book.xlsx", workbook(sheets))
    tables = space.read().tables
    assert tables["orders"].select(*ORDER_HEADERS, "weight_kg").rows() == [("1001", MONDAY, "p", 3, 12)]
    hours = [(time(6), time(0)), (time(13, 30), time(0)), (time(0), time(18))]
    assert tables["crossings"].select("opens", "closes").rows() == hours


def test_a_rate_takes_the_currency_and_basis_of_its_format(space):
    rates = [(1000, "[$€-2]\\ #,##0.00"), (2, '0.00" £/kg"'), (3, '"$"0.00'), (4, "[$kr-41D] 0")]
    space.file("tariffs.xlsx", workbook({"S": [TARIFF_HEADERS, *(["C", "A", "B", rate] for rate in rates)]}))
    assert space.clean("tariffs", "rate", "currency", "basis") == [
        (1000, "EUR", "shipment"),
        (2, "GBP", "kg"),
        (3, None, "shipment"),
        (4, "SEK", "shipment"),
    ]


def test_serials_count_from_1904_in_date_columns_alone(space):
    orders = [ORDER_HEADERS, [44624, 44624, "p", 44624], ["B", (44624, "yyyy-mm-dd"), "p", 1]]
    crossings = [["crossing", "opens", "closes"], ["A", (0.25, "hh:mm"), (1, "hh:mm")]]
    tariffs = [["Valid to", 44624], TARIFF_HEADERS, ["C", "A", "B", 1]]
    space.settings('[sources.tariffs]\nheader_row = 2\ncells = { valid_to = "B1" }')
    data = workbook({"orders": orders, "crossings": crossings, "tariffs": tariffs})
    data = rewritten(data, "xl/workbook.xml", lambda xml: xml.replace(b"<workbookPr", b'<workbookPr date1904="1"'))
    tables = space.file("book.xlsx", data).read().tables
    day = date(2026, 3, 5)
    assert tables["tariffs"]["valid_to"].to_list() == [day]
    assert tables["orders"].select("order_id", "order_date", "quantity").rows() == [
        ("44624", day, 44624),
        ("B", day, 1),
    ]
    assert tables["crossings"].select("opens", "closes").rows() == [(time(6), time(0))]


def test_only_offers_that_were_hidden_by_hand_are_left_out_and_all_hiding_is_noted(space):
    def hide(book):
        for sheet in book.worksheets():
            sheet.set_row(1, options={"hidden": True, "level": 1 if sheet.name == "tariffs grouped" else 0})
        book.get_worksheet_by_name("tariffs by hand").autofilter("A1:D3")  # A filter with no criterion hides nothing.
        filtered = book.get_worksheet_by_name("tariffs filtered")
        filtered.autofilter("A1:D3")
        filtered.filter_column("D", "x > 750")
        book.get_worksheet_by_name("orders").set_column("C:C", options={"hidden": True})

    sheets = {
        f"tariffs {name}": [TARIFF_HEADERS, [name, "A", "B", 700], [name, "A", "B", 900]]
        for name in ("by hand", "filtered", "grouped")
    }
    sheets["orders"] = [ORDER_HEADERS, ["A", MONDAY, "p", 1], ["B", MONDAY, "p", 1]]
    inputs = space.file("book.xlsx", workbook(sheets, hide)).read()
    assert inputs.tables["tariffs"].filter(rate=700)["carrier"].to_list() == ["filtered", "grouped"]
    assert inputs.tables["orders"]["order_id"].to_list() == ["A", "B"]
    notes = "\n".join(inputs.findings.notes)
    assert "[tariffs by hand]: 1 hidden row (line 2) is not read" in notes
    assert "[tariffs filtered] and 1 more: 1 hidden row (line 2) is read like the others, as a filter" in notes
    assert "[orders]: 1 hidden row (line 2) is read like the others" in notes
    assert "[orders]: hidden columns (C)" in notes
