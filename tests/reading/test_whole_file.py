"""The whole file settles what has two readings, unlikely readings get a note, and a fault names its true cause."""

from datetime import date, time
from decimal import Decimal

import pytest
from reading.cells import linked, outcomes

from freightplan.sources.values.dates import parse_date
from freightplan.sources.values.weekdays import parse_weekdays


def read_orders(space, headers, *rows, title=""):
    lines = [f"{number}|2026-01-05|p|{row}" for number, row in enumerate(rows)]
    space.file("orders.txt", "\n".join([title, f"order_id|order_date|product|{headers}", *lines]))
    return linked(space, "orders")


def read_legs(space, headers, *rows):
    lines = [f"C,rail,A,B,{row}" for row in rows]
    space.file("timetables.csv", "\n".join([f"carrier,mode,origin,destination,{headers}", *lines]))
    return linked(space, "timetables")


@pytest.mark.parametrize(
    ("other_header", "proof", "quantity"),
    [
        ("weight_kg", "2.400,000", 60),
        ("weight_kg", "12.5", 60_000),
        ("unread", "2.400,000", 60),
        ("unread", "$9.50", 60_000),
        ("unread", "13.30", None),
        ("unread", "1,3", None),
    ],
)
def test_any_column_proves_the_decimal_mark(space, other_header, proof, quantity):
    orders = read_orders(space, f"quantity|{other_header}", f"60,000|{proof}")
    if quantity:
        assert (outcomes(orders, "quantity"), orders.findings.errors) == ([(quantity,)], [])
    else:
        assert "may be 60000 or 60" in orders.findings.errors[0]


def test_a_row_that_a_query_leaves_out_proves_the_decimal_mark(space):
    space.file("items.csv", "nr;menge;gone\nA;60,000;no\nB;2.400,000;yes")
    space.settings(
        """
        [sources.orders]
        tables = { item = "items.csv" }
        sql = "select nr as order_id, menge as quantity from item where gone = 'no'"
        constants = { order_date = "2026-01-05", product = "p" }
        """
    )
    orders = linked(space, "orders")
    assert (outcomes(orders, "quantity"), orders.findings.errors) == ([(60,)], [])


def test_a_title_proves_the_date_order_unless_another_cell_contradicts_it(space):
    orders = read_orders(space, "quantity|due_date", "1|01.03.2026", title="Stand: 31.12.2025")
    assert (outcomes(orders, "due_date"), orders.findings.errors) == ([(date(2026, 3, 1),)], [])
    orders = read_orders(space, "quantity|due_date", "1|01.03.2026", title="Stand: 31.12.2025, 12/30/2025")
    assert "date_order" in orders.findings.errors[0]


def test_a_point_that_may_set_off_thousands_gets_a_note_until_it_is_settled(space):
    quantities = ("870", "1.340", "95", "2.075")
    (note,) = read_orders(space, "quantity", *quantities).findings.notes
    assert "line 3, column quantity: '1.340' is read as 1.34, like 1 more" in note
    assert 'If it means 1340, set decimal_mark = ","' in note
    assert read_orders(space, "quantity", *quantities, "0.5").findings.notes == []
    space.settings('decimal_mark = ","')
    orders = read_orders(space, "quantity", *quantities)
    assert (outcomes(orders, "quantity"), orders.findings.notes) == ([(870,), (1340,), (95,), (2075,)], [])


def test_a_symbol_before_a_comma_is_english_with_a_note(space):
    space.file("tariffs.csv", 'carrier,origin,destination,rate\nC,X,Y,"€1,250"')
    tariffs = linked(space, "tariffs")
    assert (outcomes(tariffs, "rate", "currency"), tariffs.findings.errors) == ([(1250, "EUR")], [])
    assert "decimal_mark" in tariffs.findings.notes[0]


def test_a_percentage_that_looks_like_a_fraction_gets_a_note(space):
    space.tables(surcharges="carrier,charge,basis,rate\nC,fuel,percent,0.18\nC,insurance,percent,0.3%")
    (note,) = linked(space, "tariffs").findings.notes
    assert "line 2, column rate: '0.18' is read as under one percent." in note


def test_remarks_are_blank_for_the_cost_and_elsewhere_name_a_remedy_that_works(space):
    rows = ("1|with load 3|See invoice", "1|with load 14|tbc", "1|5|7")
    orders = read_orders(space, "quantity|weight_kg|actual_cost", *rows)
    assert 'blank = ["with load*"] under [sources.orders]' in outcomes(orders, "weight_kg")[0]
    assert "2 cells have text in place of an amount" in orders.findings.notes[0]
    space.settings('[sources.orders]\nblank = ["with load*"]')
    assert outcomes(linked(space, "orders"), "weight_kg", "actual_cost") == [(None, None), (None, None), (5, 7)]


@pytest.mark.parametrize(
    "text",
    [
        "March 1, 2026",
        "1er mars 2026",
        "dim. 1 mars 2026 à 13h30",
        "1. März 2026",
        "So, 01. Mrz 2026 um 13:30 Uhr",
        "domingo, 1º de março de 2026",
    ],
)
def test_months_are_read_in_five_languages(text):
    assert parse_date(text, None).startswith("2026-03-01")


def test_an_abbreviation_of_two_months_is_refused():
    with pytest.raises(ValueError, match="not a date"):
        parse_date("1 jui 2026", None)


@pytest.mark.parametrize(
    "text", ["du lundi au vendredi", "Mo-Fr", "montags bis freitags", "2ª a 6ª", "segunda-feira a sexta-feira"]
)
def test_weekdays_are_read_in_five_languages(text):
    assert set(parse_weekdays(text, "").values()) == {"mon tue wed thu fri"}


@pytest.mark.parametrize(
    ("days", "meaning"),
    [("Do Mo", "thu"), ("Do Lu", "sun"), ("Do L-V", "sun"), ("Di Ve", "sun"), ("Di Mi", "tue"), ("Do Sa", None)],
)
def test_the_file_gives_the_language_of_an_abbreviation(space, days, meaning):
    legs = read_legs(space, "transit_hours,weekdays", *(f"5,{day}" for day in days.split()))
    if meaning:
        assert (outcomes(legs, "weekdays")[0], legs.findings.errors) == ((meaning,), [])
    else:
        assert "'Do' may be sun or thu" in legs.findings.errors[0]


def test_a_french_rail_plan_is_read_and_a_bad_value_is_the_only_fault_of_its_row(space):
    rows = ("Lu,19:10,Me,05:20", "Di,19:10,Ma,05:20", "Ma,19:10,Xx,05:20", "Xx,19:10,Ve,05:20", "Je,late,Sa,05:20")
    legs = read_legs(space, "weekdays,departure_time,arrival_weekday,arrival_time", *rows)
    monday, sunday, *faults = outcomes(legs, "weekdays", "transit_hours")
    assert [monday, sunday] == [("mon", Decimal("34.166667")), ("sun", Decimal("34.166667"))]
    assert "[sources.timetables.values.arrival_weekday]" in faults[0]
    assert "[sources.timetables.values.weekdays]" in faults[1]
    assert not any(" & " in fault for fault in faults)


def test_a_rule_says_nothing_of_a_value_that_could_not_be_read(space):
    space.tables(tariffs="carrier,origin,destination,rate,basis,kg_per_trip\nC,X,Y,5,trip,9\nC,X,Y,5,trip,1.2.3")
    assert outcomes(linked(space, "tariffs"), "rate")[1] == "is not a number. Write it like 1234.5."


def test_a_misspelt_place_is_not_blamed_on_the_arrival_that_lacks_its_time_zone(space):
    space.tables(
        locations="location,timezone\nTokyo,Asia/Tokyo\nSeattle,America/Los_Angeles",
        timetables="""
            carrier,mode,origin,destination,departure_time,arrival_time,arrival_day_offset
            C,air,Tokio,Seattle,22:00,10:00,0
        """,
    )
    assert space.read().rejected["column_name"].to_list() == ["origin"]


def test_a_sailing_with_dates_alone_takes_its_days_whole(space):
    legs = read_legs(space, "departure_date,arrival_date", "2026-03-05,2026-03-26", "2026-03-12,2026-03-03")
    sailing, fault = outcomes(legs, "departure_time", "arrival_time", "arrival_day_offset")
    assert sailing == (time(0, 0), time(23, 59), 21)
    assert "before the departure" in fault
    assert legs.frame["fault:arrival_date"][1] == fault


def test_an_arrival_before_the_departure_on_its_weekday_gets_a_note(space):
    rows = ("Tue,08:00,Tue,18:00", "Mon,19:10,Mon,00:00")
    (note,) = read_legs(space, "weekdays,departure_time,arrival_weekday,arrival_time", *rows).findings.notes
    assert "line 3, column arrival_weekday" in note
    assert "nearly a week" in note
