"""No value in any format ends in a library's panic, and the CBP feed is read in its RSS form too."""

import io
import random
import re
from datetime import UTC, datetime
from decimal import Decimal
from uuid import UUID
from xml.sax.saxutils import escape

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from reading.test_workbooks_as_shown import cells_of, rewritten
from reading.workbooks import workbook

from freightplan.sources.feeds.cbp import read_cbp_xml
from freightplan.sources.formats.documents import parse_xml
from freightplan.sources.formats.limits import UnreadableError
from freightplan.sources.formats.parquet import read_parquet
from freightplan.sources.formats.sheet import BROKEN, NATIVE

MOMENT = datetime(2026, 3, 2, 3, 30, tzinfo=UTC)


def parquet(**columns):
    saved = io.BytesIO()
    pq.write_table(pa.table(columns), saved)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("value", "kind", "expected"),
    [
        (MOMENT, pa.timestamp("ns", "+05:30"), "2026-03-02T09:00:00+05:30"),
        (MOMENT, pa.timestamp("ms", "America/Mexico_City"), "2026-03-01T21:30:00-06:00"),
        (int(MOMENT.timestamp()), pa.timestamp("s", "Mars/Olympus"), "2026-03-02T03:30:00+00:00"),
        (2**62, pa.timestamp("us"), BROKEN),
        (2**62, pa.timestamp("ms", "UTC"), BROKEN),
        (2**31 - 1, pa.date32(), BROKEN),
        (-800_000, pa.date32(), BROKEN),
        (2**62, pa.duration("s"), BROKEN),
        (5400 * 10**9 + 1, pa.duration("ns"), "1:30"),
        (-1800, pa.duration("s"), "-0:30"),
        (3600 * 10**9 + 1, pa.time64("ns"), "01:00:00"),
        (Decimal(10**60), pa.decimal256(76, 0), f"{NATIVE}{10**60}"),
        (Decimal("1.250"), pa.decimal128(9, 3), f"{NATIVE}1.250"),
        (1.7, pa.float32(), f"{NATIVE}1.7"),
        (1.5, pa.float16(), f"{NATIVE}1.5"),
        (2**64 - 1, pa.uint64(), f"{NATIVE}{2**64 - 1}"),
        ("León".encode(), pa.binary(), "León"),
        (b"\xff", pa.binary(), BROKEN),
        (UUID(int=1).bytes, pa.uuid(), str(UUID(int=1))),
        ("truck", pa.dictionary(pa.int8(), pa.string()), "truck"),
        (["Mon", "Wed"], pa.list_(pa.string()), "Mon, Wed"),
        ([2**62], pa.list_(pa.timestamp("us", "+05:30")), BROKEN),
        ({"a": 1}, pa.struct([("a", pa.int8())]), BROKEN),
        ([("a", 1)], pa.map_(pa.string(), pa.int8()), BROKEN),
        (None, pa.null(), ""),
    ],
)
def test_each_parquet_type_gives_its_value_or_a_broken_cell(value, kind, expected):
    _, (_, [cell]), (_, [empty_cell]) = read_parquet(parquet(x=pa.array([value, None], kind))).rows()
    assert (BROKEN if cell.startswith(BROKEN) else cell, empty_cell) == (expected, "")


def test_a_moment_with_a_fixed_offset_is_one_instant(space):
    observed_at = pa.array([MOMENT], pa.timestamp("us", "+05:30"))
    space.file("border_waits.parquet", parquet(crossing=["X"], observed_at=observed_at, wait_minutes=[5]))
    assert space.clean("border_waits", "observed_at") == [(MOMENT,)]


def test_odd_json_values_reject_their_own_rows(space):
    odd_values = ["1e999999", "-Infinity", "9" * 5000, "[[1]]", '{"a": 1}', '"\\u0001sNaN"', '"\\u0000"', "true"]
    records = [f'{{"location": "X{number}", "cost": {value}}}' for number, value in enumerate([*odd_values, "5"])]
    inputs = space.file("transfers.jsonl", "\n".join(records)).read()
    assert inputs.rejected["line"].to_list() == list(range(1, len(odd_values) + 1))


def test_a_damaged_workbook_is_read_or_refused():
    def merge(book):
        book.get_worksheet_by_name("S").merge_range("A3:B4", "m")

    data = workbook({"S": [["a", "b"], [(5, "£0"), (46027.5, "hh:mm")]]}, merge)
    odd_texts = [b"", b"0", b"-1", b"99999999999", b"A0", b"ZZZZZZZZ1", b"B9:A1", b"NaN", b"inf", b"e", b"d", b"\xff"]
    chance = random.Random(1)

    def damage(xml):
        parts = re.split(rb'(?<==")([^"]*)(?=")|(?<=<v>)([^<]*)', xml)
        places = [place for place, part in enumerate(parts) if place % 3 and part]
        parts[chance.choice(places)] = chance.choice(odd_texts)
        return b"".join(filter(None, parts))

    outcomes = set()
    for path in ["xl/worksheets/sheet1.xml"] * 200 + ["xl/styles.xml", "xl/workbook.xml"] * 30:
        try:
            cells_of(rewritten(data, path, damage))
            outcomes.add("read")
        except UnreadableError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}


def rss(description):
    return (
        "<rss version='2.0'><channel><title>CBP Border Wait Times</title>"
        "<pubDate>Mon, 05 Jan 2026 10:05:00 EST</pubDate>"
        f"<item><title>Sampletown - North</title><description>{description}</description></item></channel></rss>"
    )


def trucks(general, fast="Lanes Closed"):
    return (
        f"Date: 1/5/2026 <br/><h4><b> Commercial Vehicles </b></h4> Maximum Lanes: 3 <br/>General Lanes: {general}<br/>"
        f"Fast Lanes: {fast}<h4><b> Passenger Vehicles </b></h4>General Lanes: At 9:00 am CST 99 min delay"
    )


@pytest.mark.parametrize("written", [str, escape])
@pytest.mark.parametrize(
    ("description", "readings"),
    [
        (trucks("At 9:00 am CST 25 min delay 2 lane(s) open"), [("2026-01-05T09:00:00-06:00", "standard", "25")]),
        (trucks("N/A", "At 11:00 pm CST, 1 hrs 10 min delay"), [("2026-01-04T23:00:00-06:00", "fast", "70")]),
        (trucks("At Midnight CST no delay 1 lane(s) open"), [("2026-01-05T00:00:00-06:00", "standard", "0")]),
        (trucks("At 9:00 am CST Update Pending"), []),
    ],
)
def test_rss_gives_the_readings_of_truck_lanes(written, description, readings):
    _, *rows = read_cbp_xml(parse_xml(rss(written(description)).encode())).rows()
    assert [cells[1:4] for _, cells in rows] == readings


def test_an_rss_title_can_be_translated_to_a_port_number(space):
    space.file("border_waits.rss", rss(trucks("At 9:00 am CST 25 min delay")))
    space.settings('[sources.border_waits.values.crossing]\n"Sampletown - North" = "070801"')
    assert space.clean("border_waits", "crossing", "wait_minutes") == [("070801", 25)]
