"""Which file feeds what, keys, rejections and limits."""

import io
import zipfile

import polars as pl
import pytest

from freightplan.expectations.engine import Expect, ValidationCrashError, unexpected_rows
from freightplan.sources.formats.limits import MAX_FILE_BYTES, MAX_UNZIPPED_BYTES

ORDERS = "order_id,order_date,product,quantity"


def test_a_file_or_folder_feeds_the_table_that_it_is_named_for(space):
    for number, name in enumerate(["orders.csv", "Orders-2026-01.CSV", "orders/monday.csv", "2026/orders_b.csv"]):
        space.file(name, f"{ORDERS}\n{number},2026-01-05,p,1\n")
    for name in ("stockouts.csv", "tarifs.csv", "orders/readme.pdf", ".orders.csv", "~$orders.xlsx"):
        space.file(name, "junk")
    assert sorted(space.clean("orders", "order_id")) == [("0",), ("1",), ("2",), ("3",)]
    notes = space.read().findings.notes
    assert [note.split()[0] for note in notes] == ["orders/readme.pdf", "stockouts.csv", "tarifs.csv"]
    assert "Did you mean 'tariffs'" in notes[2]


def test_mappings_rename_columns_and_values_and_set_constants(space):
    space.file("erp/jan.csv", "Ref;When;Item;Pcs;Gross;State;status\nA;05/01/2026;p;2;10;X9;junk\n")
    space.file("web.csv", f"{ORDERS}\nB,2026-01-06,p,1\n").settings("""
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
        ("A", "2026-01-05", "4.5359237000", "open", "Toluca", "2026-02-01"),
        ("B", "2026-01-06", "None", "None", "None", "None"),
    ]


def test_the_last_file_wins_and_within_one_only_conflicts_are_rejected(space):
    space.file("products-1.csv", "product,weight_kg\na,1\nb,bad\nc,3\n")
    inputs = space.file("products-2.csv", "product,weight_kg\nA,5\nb,2\nb,2.0\nc,bad\nd,1\nd,2\n").read()
    sound = inputs.tables["products"].filter(pl.col("rejection").is_null())
    assert sound.select("product", "weight_kg").rows() == [("a", 5), ("b", 2)]
    assert inputs.rejected.select("file", "line").rows() == [("products-2.csv", line) for line in (5, 6, 7)]
    assert inputs.summary.filter(table_name="products")["rows_overridden"].item() == 3


def test_every_bad_value_is_reported_at_once_with_its_place_and_a_remedy(space):
    space.tables(
        locations="location,latitude / Toluca,19 / Metz,99", tariffs="carrier,origin,destination,rte / C,Metz,Toluca,1"
    )
    space.file(
        "orders.csv",
        f'{ORDERS},Destino,note,duedate_\nA,2026-01-05,p,1,Toluca,"two\nlines"\n\n'
        "B,2026-01-05,,0,Tolucca\nC,2026-01-05,p,1,Metz\nD,2026-01-05,p,1,Toluca,a,,b\n",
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
    assert "tariffs.csv, line 1: the column 'rate' is missing. Did you mean 'rte'?" in inputs.findings.errors[0]


def test_a_misspelt_optional_column_gets_a_hint(space):
    notes = space.tables(transfers="location,handlng_hours / X,1").read().findings.notes
    assert notes == ["transfers.csv: the column 'handlng_hours' is not read. Did you mean 'handling_hours'?"]


@pytest.mark.parametrize(("good", "bad", "stops"), [(0, 5, False), (53, 6, True), (54, 6, False)])
def test_a_run_stops_above_a_tenth_of_the_rows_and_five(space, good, bad, stops):
    rows = ["date", *["2026-01-05"] * good, *["never"] * bad]
    assert ("more than 10%" in space.tables(holidays=" / ".join(rows)).errors()) == stops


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
    inputs = space.tables(timetables=f"carrier,mode,origin,destination,{columns} / C,ship,X,Y,{values}").read()
    assert reason in inputs.rejected["reason"].item()


def zip_bomb():
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("stop_times.txt", "0")
        archive.filelist[0].file_size = MAX_UNZIPPED_BYTES + 1
    return out.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("orders.csv", b"", "no header row"),
        ("orders.csv", b"\x00\x01\x02\x03" * 9, "not a text file"),
        ("orders.csv", f'{ORDERS}\nA,2026-01-05,"p,1\nB,2026-01-05,p,1\n', "line 2: a quote"),
        (
            "orders.csv",
            f'{ORDERS}\nA,2026-01-05,"p,1\nB,2026-01-05,p",1\nC,2026-01-05,p,1\n'.replace("B,", "B,,"),
            "line 2: a quote",
        ),
        ("orders.csv", f"{ORDERS},Quantity\n", "both 'quantity' and 'Quantity'"),
        ("orders.csv", f"Z,2026-01-05,p,1\n{ORDERS}\n", "above the headers"),
        ("orders.csv", f"{ORDERS}\n{'x' * 200_000}\n", "limit of 131,072 characters"),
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
        ("timetables.zip", zip_bomb(), "unzipped, it takes 1,024 MB, over the limit"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_file_that_cannot_be_read_stops_the_run_and_is_named(space, name, content, message):
    error = space.file(name, content).errors()
    assert error.startswith(name)
    assert message in error


def test_a_declared_code_page_is_followed(space):
    space.file("locations.csv", "location\nŁódź\n".encode("cp1250")).settings('encoding = "cp1250"')
    assert space.clean("locations", "location") == [("Łódź",)]


def test_a_file_past_the_size_limit_is_refused_unread(space):
    with (space.workspace.inputs / "orders.csv").open("wb") as file:
        file.truncate(MAX_FILE_BYTES * 4)
    assert "4,096 MB, over the limit of 1,024 MB" in space.errors()


def test_an_expectation_that_crashes_is_not_taken_for_bad_data():
    with pytest.raises(ValidationCrashError):
        unexpected_rows("t", pl.DataFrame({"a": ["text"]}), [Expect("a", "BeBetween", {"min_value": 0})])
