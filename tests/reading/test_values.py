"""Each spelling of a value gives the right value, or a refusal. None gives a wrong one."""

from datetime import UTC, date, datetime, time
from decimal import Decimal as D

import pytest

ORDER = {"order_date": "2026-01-05", "product": "p", "quantity": "1"}
LEG = {"carrier": "C", "mode": "truck", "origin": "X", "destination": "Y", "transit_hours": "1"}
REFUSED = object()


def read_back(space, table, fixed, header, column, texts):
    """The value of each text, which stands in a file of its own so that the others prove nothing about it."""
    for number, text in enumerate(texts):
        row = {**({"order_id": number} if table == "orders" else {}), **fixed}
        row = {**{name: value for name, value in row.items() if name != column}, header: text}
        space.file(f"{table}/{number:03}.tsv", "\t".join(row) + "\n" + "\t".join(map(str, row.values())) + "\n")
    inputs = space.read()
    stopped = {error.split(",")[0] for error in inputs.findings.errors}
    rows = inputs.tables[table].select("file", "rejection", column).rows()
    return {
        text: REFUSED if why or file in stopped else value for text, (file, why, value) in zip(texts, rows, strict=True)
    }


def spellings(*groups):
    return {text: value for value, texts in groups for text in texts.split(" | ")}


def test_amounts(space):
    wanted = spellings(
        (D("1234.5"), "1234.5 | 1234,5 | 1,234.50 | 1.234,50 | 1 234,50 | 1\xa0234.5 | 1'234.50 | 1.2345E3 | +1234.5"),
        (D("1234.5"), "$1,234.50 | $ 1234.5 | 1.234,50 $ | USD 1,234.50 | 1234.50 USD | US$1234.5 | $1,234.50 USD"),
        (1234567, "1,234,567 | 1.234.567 | 12,34,567"),
        (D("0.125"), "0,125 | .125 | 0.125"),
        (D("1.25"), "1.250"),
        (D("1.000001"), "1.0000005"),
        (None, "N/A | - | NULL"),
        (
            REFUSED,
            "1,250 | $1.250 | 12,34.5 | 1 2 | 1.2.3 | abc | -5 | (5) | 1e99 | inf | #REF! | #N/A | €5 | 5 MXN | 5%",
        ),
    )
    assert read_back(space, "orders", ORDER, "actual_cost", "actual_cost", list(wanted)) == wanted


def test_dates(space):
    wanted = spellings(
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
    assert read_back(space, "orders", ORDER, "order_date", "order_date", list(wanted)) == wanted


def test_moments(space):
    space.settings('timezone = "America/Mexico_City"')
    wanted = spellings(
        (
            datetime(2026, 1, 25, 19, 30, tzinfo=UTC),
            "2026-01-25 13:30 | 25/01/2026 1:30 p. m. | 2026-01-25T19:30:00.000Z",
        ),
        (datetime(2026, 1, 25, 19, 30, tzinfo=UTC), "2026-01-25 20:30+01 | 25 ene 2026 a las 13:30 | 46047.5625"),
        (REFUSED, "2026-01-25 25:00 | 2026-01-25 13:30 CST | 9999-12-31"),
    )
    assert read_back(space, "orders", ORDER, "ready_at", "ready_at", list(wanted)) == wanted


def test_times(space):
    wanted = spellings(
        (
            time(13, 30),
            "13:30 | 13:30:00 | 1:30 PM | 1:30p.m. | 13h30 | 13.30 | 1330 | 0.5625 | 13:30 hrs | 13:29:59.999",
        ),
        (time(0), "12:00 AM | 0:00"),
        (time(12), "12 pm | noon | Mediodía"),
        (REFUSED, "24:00 | 13:60 | 13 pm | 0.25 | 13:30Z | late"),
    )
    assert read_back(space, "timetables", LEG, "departure_time", "departure_time", list(wanted)) == wanted


def test_weekdays(space):
    wanted = spellings(
        (
            "mon wed fri",
            "mon wed fri | Lun, Mié, Vie | 1,3,5 | 1.3.5.. | 135 | 1-3-5-- | Mon-Wed-Fri | M/W/F | L X V | 1010100",
        ),
        ("mon tue wed thu fri", "Mon-Fri | Monday to Friday | lunes a viernes | Lun. – Vie. | 1-5 | L-V | weekdays"),
        ("mon fri sat sun", "Fri-Mon"),
        ("tue thu", "martes y jueves | Tues & Thurs | M, J"),
        (REFUSED, "M | 0,1 | 8 | T | L M M J | 2026-05-01 | mon-funday"),
    )
    assert read_back(space, "timetables", LEG, "weekdays", "weekdays", list(wanted)) == wanted


def test_modes(space):
    wanted = spellings(
        ("ship", "ocean | Marítimo"), ("train", "RAIL"), ("truck", "camión | GROUND"), ("cable car", "Cable  Car")
    )
    assert read_back(space, "timetables", LEG, "mode", "mode", list(wanted)) == wanted


@pytest.mark.parametrize(
    ("header", "wanted"),
    [
        ("Transit Days", {"1.5": 36, "2 days": 48, "3 h": 3, "2:30": REFUSED}),
        ("tránsito (minutos)", {"90": D("1.5"), "1 hrs 30 min": D("1.5"), "5 kg": REFUSED}),
        ("Horas de tránsito", {"2:30": D("2.5"), "2,5 h": D("2.5"), "0": 0}),
    ],
)
def test_durations(space, header, wanted):
    assert read_back(space, "timetables", LEG, header, "transit_hours", list(wanted)) == wanted


def test_identifiers_stay_text(space):
    wanted = {"070801": "070801", "1447296446.7": "1447296446.7", '="007"': "007", "NA": "NA", "1.44E+09": REFUSED}
    assert read_back(space, "orders", ORDER, "order_id", "order_id", list(wanted)) == wanted


def test_a_fraction_that_became_a_date_is_explained(space):
    inputs = space.tables(carrier_judgements="left,right,value / a,b,1/4 / a,c,03-Jan").read()
    assert inputs.tables["carrier_judgements"]["value"][0] == 0.25
    assert "turned into a date" in inputs.rejected["reason"].item()


@pytest.mark.parametrize(
    ("column", "unclear", "proof", "setting", "value"),
    [
        ("due_date", "03/04/2026", "13/04/2026", 'date_order = "dmy"', date(2026, 4, 3)),
        ("due_date", "03/04/2026", "04/13/2026", 'date_order = "mdy"', date(2026, 3, 4)),
        ("actual_cost", "1,250", "7.5", 'decimal_mark = "."', 1250),
        ("actual_cost", "1,250", "7,5", 'decimal_mark = ","', D("1.25")),
        ("actual_cost", "1.250", "7,5", 'decimal_mark = ","', 1250),
    ],
)
def test_two_readings_stop_the_run_until_the_column_or_a_setting_settles_them(
    space, column, unclear, proof, setting, value
):
    text = f"order_id;order_date;product;quantity;{column}\nA;2026-01-05;p;1;{unclear}\n"
    error = space.file("orders.csv", text).errors()
    assert f"orders.csv, line 2, column {column}: '{unclear}' may be" in error
    assert setting.split()[0] in error
    assert space.file("orders.csv", f"{text}B;2026-01-05;p;1;{proof}\n").clean("orders", column)[0] == (value,)
    for settings in (setting, f"[sources.orders]\n{setting}"):
        assert space.file("orders.csv", text).settings(settings).clean("orders", column) == [(value,)]


def test_a_column_that_proves_both_date_orders_settles_nothing(space):
    space.tables(holidays="date / 13/04/2026 / 04/13/2026 / 03/04/2026")
    assert "line 4" in space.errors()
