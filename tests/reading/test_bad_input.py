"""Rows that are rejected, and files that stop the run."""

import io
import zipfile

import polars as pl
import pytest

from freightplan.expectations.engine import ValidationCrashError, run_suite
from freightplan.expectations.validations import Expectation
from freightplan.sources.formats.limits import MAX_FILE_BYTES, MAX_UNZIPPED_BYTES

ORDER_HEADERS = "order_id,order_date,product,quantity"
UNCLOSED_QUOTE = """
    order_id,order_date,product,quantity
    A,2026-01-05,"p,1
    B,2026-01-05,p,1
"""
QUOTE_CLOSED_IN_THE_NEXT_ROW = """
    order_id,order_date,product,quantity
    A,2026-01-05,"p,1
    B,,2026-01-05,p",1
    C,2026-01-05,p,1
"""
DATA_ABOVE_THE_HEADERS = """
    Z,2026-01-05,p,1
    order_id,order_date,product,quantity
"""


def test_every_bad_value_is_reported_at_once_with_its_place_and_a_remedy(space):
    space.tables(
        locations="""
            location,latitude
            Toluca,19
            Metz,99
        """
    )
    # The note of two lines and the blank line both count towards the line numbers.
    space.file(
        "orders.csv",
        """
            order_id,order_date,product,quantity,Destino,note,duedate_
            A,2026-01-05,p,1,Toluca,"two
            lines"

            B,2026-01-05,,0,Tolucca
            C,2026-01-05,p,1,Metz
            D,2026-01-05,p,1,Toluca,a,,b
        """,
    )
    inputs = space.read()
    assert inputs.rejected.select("file", "line", "column_name", "value", "reason").rows() == [
        ("locations.csv", 3, "latitude", "99", "'99' is out of range. It must be at least -90 and at most 90."),
        ("orders.csv", 5, "product", None, "product is blank. Fill it in."),
        ("orders.csv", 5, "quantity", "0", "'0' is out of range. It must be above 0."),
        ("orders.csv", 5, "Destino", "Tolucca", "'Tolucca' is not in locations. Did you mean 'Toluca'?"),
        ("orders.csv", 6, "Destino", "Metz", "'Metz' has its own row in locations rejected. Mend that row."),
        (
            "orders.csv",
            7,
            None,
            None,
            "the row has more cells than the 7 headers. Put quotes around values that hold ','.",
        ),
    ]


def test_a_missing_column_stops_the_run_with_a_hint(space):
    space.tables(
        tariffs="""
            carrier,origin,destination,rte
            C,Metz,Toluca,1
        """
    )
    assert "tariffs.csv, line 1: the column 'rate' is missing. Did you mean 'rte'?" in space.errors()


@pytest.mark.parametrize(("good_rows", "bad_rows", "stops"), [(0, 5, False), (53, 6, True), (54, 6, False)])
def test_a_run_stops_if_over_a_tenth_of_the_rows_and_over_five_are_rejected(space, good_rows, bad_rows, stops):
    space.tables(holidays="date\n" + "2026-01-05\n" * good_rows + "never\n" * bad_rows)
    assert ("more than 10%" in space.errors()) == stops


@pytest.mark.parametrize(
    ("columns", "values", "reason"),
    [
        ("departure_time,arrival_time", "20:00,06:00", "one of arrival_weekday"),
        ("weekdays,departure_time,arrival_time,arrival_weekday", "mon tue,20:00,06:00,thu", "several days"),
        ("departure_time,arrival_time,arrival_day_offset", "20:00,06:00,0", "before the departure"),
        ("departure_time,arrival_time,arrival_day_offset,transit_hours", "20:00,06:00,1,34", "10 hours, not 34"),
        ("transit_hours,valid_from,valid_to", "1,2026-02-01,2026-01-01", "before or below valid_from"),
    ],
)
def test_a_timetable_row_that_is_unclear_is_rejected(space, columns, values, reason):
    space.tables(
        timetables=f"""
            carrier,mode,origin,destination,{columns}
            C,ship,X,Y,{values}
        """
    )
    assert reason in space.read().rejected["reason"].item()


def zip_that_declares_too_many_bytes():
    zipped = io.BytesIO()
    with zipfile.ZipFile(zipped, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("stop_times.txt", "0")
        archive.filelist[0].file_size = MAX_UNZIPPED_BYTES + 1
    return zipped.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("orders.csv", b"", "no header row"),
        ("orders.csv", b"\x00\x01\x02\x03" * 9, "not a text file"),
        ("orders.csv", UNCLOSED_QUOTE, "line 2: a quote"),
        ("orders.csv", QUOTE_CLOSED_IN_THE_NEXT_ROW, "line 2: a quote"),
        ("orders.csv", f"{ORDER_HEADERS},Quantity\n", "both 'quantity' and 'Quantity'"),
        ("orders.csv", DATA_ABOVE_THE_HEADERS, "above the headers"),
        ("orders.csv", f"{ORDER_HEADERS}\n{'x' * 200_000}\n", "limit of 131,072 characters"),
        ("locations.csv", "location\nŁódź\nWrocław\n".encode("cp1250"), "set encoding"),
        ("locations.csv", "location\nMéxico\n".encode() + "León\n".encode("cp1252"), "line 3: it mixes UTF-8"),
        ("orders.xlsx", b"PK not really", "not an xlsx workbook"),
        ("orders.xls", b"old", "Save it as xlsx or CSV"),
        ("orders.parquet", b"PAR1", "not a sound Parquet"),
        ("orders.json", '[{"order_id": 1,]', "line 1: it is not valid JSON"),
        ("orders.jsonl", '{"a": 1}\n[1]', "line 2: each record must be an object"),
        ("orders.json", "[" * 100_000, "limit of 64 levels"),
        ("border_waits.xml", "<a>" * 100 + "</a>" * 100, "limit of 64 levels"),
        (
            "border_waits.xml",
            '<!DOCTYPE a [<!ENTITY b "c">]><border_wait_time>&b;</border_wait_time>',
            "never expanded",
        ),
        ("timetables.zip", zip_that_declares_too_many_bytes(), "unzipped, it takes 1,024 MB, over the limit"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_file_that_cannot_be_read_stops_the_run_and_is_named(space, name, content, message):
    error = space.file(name, content).errors()
    assert error.startswith(name)
    assert message in error


def test_a_file_past_the_size_limit_is_refused_unread(space):
    with (space.workspace.inputs / "orders.csv").open("wb") as file:
        file.truncate(MAX_FILE_BYTES * 4)
    assert "4,096 MB, over the limit of 1,024 MB" in space.errors()


def test_an_expectation_that_crashes_is_not_taken_for_bad_data():
    not_negative = Expectation(
        type="expect_column_values_to_be_between", kwargs={"column": "a", "min_value": 0}, description="a is 0 or more"
    )
    with pytest.raises(ValidationCrashError):
        run_suite("t", pl.DataFrame({"a": ["text"]}), [not_negative])
