"""Each spelling of a value gives the right value, or a refusal. None gives a wrong one."""

from datetime import UTC, date, datetime, time
from decimal import Decimal

import pytest

VALID_ROWS = {
    "orders": {"order_id": "A", "order_date": "2026-01-05", "product": "p", "quantity": "1"},
    "timetables": {"carrier": "C", "mode": "truck", "origin": "X", "destination": "Y", "transit_hours": "1"},
}
REFUSED = object()


def add_file_with_one_cell_changed(space, table, number, column, header, text):
    row = dict(VALID_ROWS[table])
    if table == "orders":
        row["order_id"] = str(number)
    row.pop(column, None)
    row[header] = text
    space.file(f"{table}/{number:03}.tsv", "\t".join(row) + "\n" + "\t".join(row.values()) + "\n")


def read_each(space, table, column, texts, header=None):
    """Returns each text's value, or REFUSED. Each has a file of its own, so that the others prove nothing about it."""
    for number, text in enumerate(texts):
        add_file_with_one_cell_changed(space, table, number, column, header or column, text)
    inputs = space.read()
    files_with_errors = {error.split(",")[0] for error in inputs.findings.errors}

    values = {}
    for text, row in zip(texts, inputs.tables[table].rows(named=True), strict=True):
        is_refused = row["rejection"] or row["file"] in files_with_errors
        values[text] = REFUSED if is_refused else row[column]
    return values


def spellings(*groups):
    """Returns the value of each text, from pairs of a value and its texts with ' | ' between them."""
    return {text: value for value, texts in groups for text in texts.split(" | ")}


def test_amounts_are_read_with_any_separators_and_currency_sign(space):
    expected = spellings(
        (
            Decimal("1234.5"),
            "1234.5 | 1234,5 | 1,234.50 | 1.234,50 | 1 234,50 | 1\xa0234.5 | 1'234.50 | 1.2345E3 | +1234.5",
        ),
        (
            Decimal("1234.5"),
            "$1,234.50 | $ 1234.5 | 1.234,50 $ | USD 1,234.50 | 1234.50 USD | US$1234.5 | $1,234.50 USD",
        ),
        (1234567, "1,234,567 | 1.234.567 | 12,34,567"),
        (Decimal("0.125"), "0,125 | .125 | 0.125"),
        (Decimal("1.25"), "1.250"),
        (Decimal("1.000001"), "1.0000005"),
        (None, "N/A | - | NULL | #N/A | abc | See invoice"),
        (
            REFUSED,
            "1,250 | $1.250 | 12,34.5 | 1 2 | 1.2.3 | -5 | (5) | 1e99 | #REF! | €5 | 5 MXN | 5%",
        ),
    )
    assert read_each(space, "orders", "actual_cost", expected) == expected


def test_dates_are_read_in_any_clear_form(space):
    expected = spellings(
        (
            date(2026, 1, 25),
            "2026-01-25 | 2026/1/25 | 20260125 | 25/01/2026 | 1/25/2026 | 25.01.2026 | 25/1/26 | 46047",
        ),
        (
            date(2026, 1, 25),
            "25-Jan-26 | 25 ene 2026 | 25-ene.-2026 | January 25th, 2026 | Sun, 25 Jan 2026 | 46047.75",
        ),
        (
            date(2026, 1, 25),
            "domingo, 25 de enero de 2026 | 2026-01-25T23:30:00-06:00 | 1/25/2026 12:00:00 AM | 25JAN2026",
        ),
        (date(2026, 3, 3), "03/03/2026 | mar 3 2026 | mar, 3 mar 2026"),
        (REFUSED, "03/04/2026 | 26-01-05 | 2026-02-30 | 13/13/2026 | 5 | Jan 2026 | tomorrow | 1899-12-30"),
    )
    assert read_each(space, "orders", "order_date", expected) == expected


def test_moments_are_local_unless_they_have_an_offset(space):
    space.settings('timezone = "America/Mexico_City"')
    expected = spellings(
        (
            datetime(2026, 1, 25, 19, 30, tzinfo=UTC),
            "2026-01-25 13:30 | 25/01/2026 1:30 p. m. | 2026-01-25T19:30:00.000Z",
        ),
        (datetime(2026, 1, 25, 19, 30, tzinfo=UTC), "2026-01-25 20:30+01 | 25 ene 2026 a las 13:30 | 46047.5625"),
        (REFUSED, "2026-01-25 25:00 | 2026-01-25 13:30 CST | 9999-12-31"),
    )
    assert read_each(space, "orders", "ready_at", expected) == expected


def test_times_of_day_are_read_to_the_minute(space):
    expected = spellings(
        (
            time(13, 30),
            "13:30 | 13:30:00 | 1:30 PM | 1:30p.m. | 13h30 | 13.30 | 1330 | 0.5625 | 13:30 hrs | 13:29:59.999",
        ),
        (time(0), "12:00 AM | 0:00"),
        (time(12), "12 pm | noon | Mediodía"),
        (REFUSED, "24:00 | 13:60 | 13 pm | 0.25 | 13:30Z | late"),
    )
    assert read_each(space, "timetables", "departure_time", expected) == expected


def test_weekdays_are_read_as_names_digits_or_ranges(space):
    expected = spellings(
        (
            "mon wed fri",
            "mon wed fri | Lun, Mié, Vie | 1,3,5 | 1.3.5.. | 135 | 1-3-5-- | Mon-Wed-Fri | M/W/F | L X V | 1010100",
        ),
        ("mon tue wed thu fri", "Mon-Fri | Monday to Friday | lunes a viernes | Lun. – Vie. | 1-5 | L-V | weekdays"),
        ("mon fri sat sun", "Fri-Mon"),
        ("tue thu", "martes y jueves | Tues & Thurs | M, J"),
        (REFUSED, "M | 0,1 | 8 | T | L M M J | 2026-05-01 | mon-funday"),
    )
    assert read_each(space, "timetables", "weekdays", expected) == expected


def test_modes_are_read_by_their_synonyms_or_kept_as_given(space):
    expected = spellings(
        ("ship", "ocean | Marítimo"), ("train", "RAIL"), ("truck", "camión | GROUND"), ("cable car", "Cable  Car")
    )
    assert read_each(space, "timetables", "mode", expected) == expected


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("Transit Days", {"1.5": 36, "2 days": 48, "3 h": 3, "2:30": REFUSED}),
        ("tránsito (minutos)", {"90": Decimal("1.5"), "1 hrs 30 min": Decimal("1.5"), "5 kg": REFUSED}),
        ("Horas de tránsito", {"2:30": Decimal("2.5"), "2,5 h": Decimal("2.5"), "0": 0}),
    ],
)
def test_durations_are_read_in_the_unit_of_their_header(space, header, expected):
    assert read_each(space, "timetables", "transit_hours", expected, header) == expected


def test_identifiers_stay_text(space):
    expected = {"070801": "070801", "1447296446.7": "1447296446.7", '="007"': "007", "NA": "NA", "1.44E+09": REFUSED}
    assert read_each(space, "orders", "order_id", expected) == expected


def test_a_fraction_is_read_as_its_value(space):
    space.tables(
        carrier_judgements="""
            left,right,value
            a,b,1/4
        """
    )
    assert space.clean("carrier_judgements", "value") == [(0.25,)]


def test_a_fraction_that_became_a_date_is_explained(space):
    space.tables(
        carrier_judgements="""
            left,right,value
            a,c,03-Jan
        """
    )
    assert "turned into a date" in space.read().rejected["reason"].item()
