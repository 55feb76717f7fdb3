"""What BI tools see, and what a warehouse survives."""

import os
import re
import subprocess
import sys
from datetime import timedelta
from pathlib import Path

import duckdb
import polars as pl
import pytest

from freightplan import sql
from freightplan.warehouse.catalogue import published_tables
from freightplan.warehouse.store import open_warehouse
from freightplan.workspace.errors import FreightplanError
from support.publishing import plan_and_publish
from support.workspaces import MONDAY, ROOT, Space, command, one_lane


@pytest.fixture(scope="module")
def planned(tmp_path_factory, prefect_url):
    """Routes, parcels, an unplanned order, a rejected row, two nights and a scenario."""
    space = (
        Space(tmp_path_factory.mktemp("planned"))
        .example("metz-toluca")
        .settings("[scenarios.no-air]\nclose.modes = 'air'")
    )
    space.file("products-2.csv", "product,weight_kg\nsample,1\n").tables(
        boxes="""
            box,product,min_units,max_units,shipping_cost
            S,sample,1,2,5
        """
    )
    space.file(
        "orders-2.csv",
        "order_id,order_date,product,quantity,actual_cost\nP,2026-01-06,sample,3,12\nQ,2026-01-06,sample,x,\n",
    )
    space.nightly(MONDAY)
    space.nightly(MONDAY + timedelta(1))
    space.nightly(MONDAY, scenario="no-air")
    return space


def test_every_table_is_real_and_it_and_its_columns_have_comments(planned):
    tables = dict(planned.query("select table_name, comment from duckdb_tables()"))
    assert set(tables) == set(published_tables())
    assert all(comment.startswith("One row is") for comment in tables.values())
    assert (
        planned.query("select table_name, column_name from duckdb_columns() where not internal and comment is null")
        == []
    )
    money = "select distinct data_type[:7] from duckdb_columns() where column_name similar to '.*(cost|saving)'"
    assert planned.query(f"{money} and not internal") == [("DECIMAL",)]


def test_parquet_holds_the_same_rows_by_plan_date(planned):
    for name in published_tables():
        files = str(planned.workspace.parquet / name / "*.parquet")
        from_files = duckdb.execute("from read_parquet(?) order by all", [files]).fetchall()
        assert from_files == planned.query(f"from {name} order by all"), name
    monday = pl.read_parquet(planned.workspace.parquet / "order_plans" / "2026-01-05.parquet")
    assert sorted(monday.select("scenario", "order_id").rows()) == [("base", "MON"), ("no-air", "MON")]


def test_the_published_file_opens_in_duckdb_1_1(planned):
    old = Path(sys.prefix) / "duckdb-1.1"
    if not old.exists():
        pytest.skip("DuckDB 1.1 is not installed: .ci/run does that")
    script = """
import duckdb, sys
plans = duckdb.connect(sys.argv[1], read_only=True)
rows = [plans.sql(f"select t::varchar from {name} as t").fetchall() for (name,) in plans.sql("show tables").fetchall()]
print(duckdb.__version__[:3], sum(map(len, rows)))
"""
    command = [sys.executable, "-c", script, planned.workspace.plans]
    answer = subprocess.run(
        command, env={**os.environ, "PYTHONPATH": str(old)}, capture_output=True, text=True, check=True
    )
    assert answer.stdout.split() == [
        "1.1",
        str(sum(planned.query(f"select count(*) from {name}")[0][0] for name in published_tables())),
    ]


def test_the_example_queries_of_the_docs_give_rows(planned):
    queries = re.findall(r"```sql\n(.*?)```", (ROOT / "docs/bi.md").read_text(), re.DOTALL)
    assert len(queries) >= 5
    for query in queries:
        assert planned.query(query), query


def test_query_gives_each_format_and_only_reads(planned):
    sql = "select order_id, planned_cost, '=1+1' as text, null as nothing from order_plans where order_id = 'P'"
    assert (
        command("query", planned.root, sql, "--format", "csv").stdout
        == "order_id,planned_cost,text,nothing\nP,10.00,'=1+1,\n"
    )
    as_json = '[\n{"order_id": "P", "planned_cost": 10.00, "text": "=1+1", "nothing": null}\n]\n'
    assert command("query", planned.root, sql, "--format", "json").stdout == as_json
    assert "[red]\\x1b" in command("query", planned.root, "select '[red]' || chr(27)").stdout
    for forbidden in ("delete from orders", f"copy orders to '{planned.root}/out.csv'", "selec"):
        assert command("query", planned.root, forbidden).returncode == 1


def test_the_file_is_replaced_while_a_dashboard_holds_it_open(live):
    plan_and_publish(one_lane(live), MONDAY)
    script = """
import duckdb, sys
plans = duckdb.connect(sys.argv[1])
plans.execute("update order_plans set planned_cost = 1")
for _ in sys.stdin:
    print(plans.sql("select order_id from order_plans").fetchall()[0][0], flush=True)
"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    with subprocess.Popen([sys.executable, "-c", script, live.workspace.plans], **pipes) as dashboard:

        def shown():
            dashboard.stdin.write("\n")
            return dashboard.stdout.readline().strip()

        assert shown() == "A"
        one_lane(live, "B,2026-01-06,part,1,X,Y").nightly(MONDAY + timedelta(1))
        assert shown() == "A"
        assert live.query("select order_id, planned_cost from order_plans order by all") == [("A", 100), ("B", 100)]


def test_a_warehouse_from_a_newer_release_is_refused_untouched(space):
    with open_warehouse(one_lane(space).workspace) as connection:
        connection.execute("update format set version = version + 1")
    before = space.workspace.warehouse.read_bytes()
    for arguments in (["run", space.root], ["route", space.root, "X", "Y"]):
        refused = command(*arguments)
        assert (refused.returncode, "newer release" in refused.stderr) == (1, True)
    assert space.workspace.warehouse.read_bytes() == before


def test_a_migration_keeps_the_rows_and_one_that_fails_changes_nothing(space, monkeypatch):
    plan_and_publish(one_lane(space), MONDAY)
    released, step = sql.migrations(), {"runs": "alter table results.runs add column note varchar"}
    monkeypatch.setattr(sql, "migrations", lambda: [*released, {**step, "bad": "select error('stop')"}])
    with pytest.raises(duckdb.Error):
        open_warehouse(space.workspace)
    monkeypatch.setattr(sql, "migrations", lambda: [*released, step])
    with open_warehouse(space.workspace) as connection:
        assert connection.execute("select version from format").fetchall() == [(len(released) + 1,)]
        assert connection.execute("select plan_date, note from results.runs").fetchall() == [(MONDAY, None)]


def test_a_damaged_warehouse_is_explained_and_left_alone(space):
    one_lane(space).workspace.warehouse.write_text("not a database" * 1000)
    with pytest.raises(FreightplanError, match="move it away and backfill"):
        space.plan()
