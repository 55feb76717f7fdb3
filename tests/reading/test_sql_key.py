"""A mapping's `sql` joins the files that it names, keeps their lines, and reaches nothing else."""

import pickle
import socket
import subprocess
import sys
from datetime import date
from decimal import Decimal

import pyarrow as pa
import pytest
from reading.workbooks import workbook

from freightplan.sources.mapping.query.child import Request, run
from freightplan.sources.mapping.query.limits import LIMITS, QueryError, QueryLimits
from freightplan.sources.mapping.query.process import run_in_child

TABLES = {
    "head": pa.table({"VBELN": ["A", "B"]}),
    "item": pa.table({"VBELN": ["B", "A", "A"], "KWMENG": ["1", "2", "3"]}),
}
ENDLESS = "select sum(hash(range)) from range(1000000000000000)"


def refusal(sql, limits=LIMITS, runner=run):
    with pytest.raises(QueryError) as raised:
        runner(Request(sql, TABLES, limits))
    assert "\n" not in str(raised.value)
    return str(raised.value)


@pytest.mark.parametrize(
    ("sql", "origins"),
    [
        ("from head join item using (VBELN) where VBELN <> 'éé;' order by KWMENG; -- all", [[1, 2], [0, 3], [0, 4]]),
        ("with big as (from item where KWMENG > '1') from big b natural join (from head) order by 2", [[3, 0], [4, 0]]),
        ("select VBELN, sum(KWMENG::int) from item group by VBELN order by 1", [[3], [2]]),
        ("select VBELN from head union all select KWMENG from item", [[0], [1], [2], [3], [4]]),
        ("unpivot item on KWMENG", [[2], [3], [4]]),
        ("select distinct VBELN from item", None),
        ("select count(*) from item", None),
    ],
)
def test_rows_are_traced_wherever_that_leaves_the_result_as_it_is(sql, origins):
    result = run(Request(sql, TABLES, LIMITS))
    assert (result.origins and result.origins.to_pylist()) == origins


@pytest.mark.parametrize(
    ("sql", "message"),
    [
        ("select KWMNG from item", "Did you mean 'KWMENG'?"),
        ("select item.KWMNG from item", "Did you mean 'KWMENG'?"),
        ("from head join item using (VBLN)", "Did you mean 'VBELN'?"),
        ("from items", "Did you mean 'item'?"),
        ("select sum(KWMENG) from item", "All cells are text"),
        ("selec 1", "cannot be understood"),
        ("from head; from item", "must be one SELECT"),
        ("set threads = 4", "must be one SELECT"),
        ("load json", "must be one SELECT"),
        ("select current_setting('threads')", "asks for 'current_setting'"),
        ("from duckdb_secrets()", "asks for 'duckdb_secrets'"),
        ("from information_schema.tables", "asks for 'information_schema.tables'"),
        ("from pg_settings, (with pg_settings as (from head) from head)", "asks for 'pg_settings'"),
        ("select current_date", "changes from run to run"),
    ],
)
def test_a_mistake_is_refused_in_one_line(sql, message):
    assert message in refusal(sql)


def test_no_other_file_or_address_is_reached(tmp_path):
    other_file = tmp_path / "other.csv"
    other_file.write_text("a\n1\n")
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/rates.csv"
        for place in (other_file, address):
            assert "only the files under tables" in refusal(f"from '{place}'")
            assert "only the files under tables" in refusal(f"select (from read_csv('{place}')) from head")
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    assert "must be one SELECT" in refusal(f"copy head to '{other_file}'")
    assert other_file.read_text() == "a\n1\n"


def test_a_query_is_stopped_at_each_limit():
    assert "limit of 5 rows" in refusal("from head, item", QueryLimits(rows=5))
    assert "limit of 0.5 seconds" in refusal(ENDLESS, QueryLimits(seconds=0.5), run_in_child)
    long_text = "select repeat(VBELN, 2000000000) from head"
    assert "limit of 64 MB of memory" in refusal(long_text, QueryLimits(memory_megabytes=64), run_in_child)


def test_the_child_ends_when_its_parent_lets_go():
    serve = "from freightplan.sources.mapping.query.child import serve; serve()"
    request = pickle.dumps(Request(ENDLESS, TABLES, LIMITS))
    ended = subprocess.run([sys.executable, "-c", serve], input=request, capture_output=True, timeout=60)
    assert (ended.returncode, ended.stdout) == (0, b"")


def test_a_join_of_a_sheet_and_a_glob_keeps_the_lines_of_its_items(space):
    heads = [["Open orders"], [], ["No", "Date", "Kg"], [1001, date(2026, 1, 5), 1.125], [1002, date(2026, 1, 6), 2]]
    space.file("orders.xlsx", workbook({"Cover": [["x"]], "Heads": heads}))
    space.file("items/1.csv", "No;Part;Qty;State\n1002;p;2,5;ok\n\n1001;p;1,5;ok\n1001;z;1;gone\n")
    space.file("items/2.csv", "part,no,qty,state\nq,1001,many,ok\n")
    space.settings("""
        [sources.orders]
        tables = { item = "items/*.csv", head = "orders.xlsx[Heads]" }
        sql = "select No as order_id, Date as order_date, Part, Qty, Kg, State from head join item using (No)"
        where = { State = "ok" }
        columns = { product = "Part", quantity = "Qty", weight_kg = "Kg" }
    """)
    inputs = space.read()
    assert inputs.tables["orders"].select("file", "line", "order_id", "quantity", "weight_kg").rows() == [
        ("items/1.csv", 2, "1002", Decimal("2.5"), 2),
        ("items/1.csv", 4, "1001", Decimal("1.5"), Decimal("1.125")),
        ("items/2.csv", 2, "1001", None, Decimal("1.125")),
    ]
    assert inputs.rejected.select("file", "line", "value").rows() == [("items/2.csv", 2, "many")]
    assert inputs.findings.errors == []
    assert not any("feeds no table" in note for note in inputs.findings.notes)


def test_an_error_cell_that_a_query_may_drop_gets_a_note(space):
    rows = [
        ["No", "Day", "Part", "Qty", "State"],
        ["A", date(2026, 1, 5), "p", 1, "ok"],
        ["B", date(2026, 1, 5), "p", 1],
    ]
    space.file(
        "export.xlsx",
        workbook({"All": rows}, lambda book: book.worksheets()[0].write_formula("E3", "=1/0", None, "#DIV/0!")),
    )
    space.settings("""
        [sources.orders]
        tables = { lines = "export.xlsx" }
        sql = "select No order_id, Day as order_date, Part product, Qty quantity from lines where State = 'ok'"
    """)
    assert any(
        "line 3 has an error or an unsaved formula under 'State'" in note for note in space.read().findings.notes
    )


def test_rows_that_share_a_line_all_pass_through_the_other_keys(space):
    space.file("lanes.csv", "origin,Ends,Light,Heavy\nA,X Y,1,2\nB,Z,3,\n")
    space.file("export.csv", "No,Parts,Remark\nA,p p q,x\nA,p,y\n")
    space.settings("""
        [sources.tariffs]
        tables = { lanes = "lanes.csv" }
        sql = "select origin, unnest(split(Ends, ' ')) as destination, Light, Heavy from lanes order by 2 desc"
        unpivot = { Light = { max_kg = 10 }, Heavy = { min_kg = 10 } }
        constants = { carrier = "C" }
        [sources.orders]
        tables = { export = "export.csv" }
        sql = "select No as order_id, unnest(split(Parts, ' ')) as product, 1 as quantity, Remark from export"
        constants = { order_date = "2026-01-05" }
        repeated = "add"
    """)
    tables = space.read().tables
    rates = [(2, "X", 1), (2, "X", 2), (2, "Y", 1), (2, "Y", 2), (3, "Z", 3)]
    assert sorted(tables["tariffs"].select("line", "destination", "rate").rows()) == rates
    assert tables["orders"]["quantity"].sum() == 4


def test_files_that_do_not_fit_a_query_are_named_and_untraced_rows_say_so(space):
    space.file("days-1.csv", "Day\n2026-01-01\n").file("days-2.csv", "Dya\n2026-01-02\n")
    space.file("sites.csv", "Site,Fee\nX,dear\nX,dear\n")
    space.settings("""
        [sources.holidays]
        tables = { days = "days-*.csv" }
        sql = "select Day as date from days"
        [sources.locations]
        tables = { sites = "site.csv" }
        sql = "select Site as location from sites"
        [sources.transfers]
        tables = { sites = "sites.csv" }
        sql = "select distinct Site as location, Fee as cost from sites"
    """)
    inputs = space.read()
    errors = "\n".join(inputs.findings.errors)
    assert "days-2.csv: the column 'Day' is missing" in errors
    assert "sites = 'site.csv' under tables, which is not in inputs. Did you mean 'sites.csv'?" in errors
    assert inputs.rejected.select("file", "line").rows() == [("the result of the sql of [sources.transfers]", 1)]
