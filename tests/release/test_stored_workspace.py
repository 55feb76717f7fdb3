"""A workspace that a release stored opens whole, and plans the same."""

import csv
import io
import json
import shutil
import zipfile
from collections import Counter
from datetime import date

import duckdb
import pytest
from release import surface
from release.releases import query, run_command

from freightplan.flows.backfill import backfill
from freightplan.flows.nightly import nightly

EARLIER_DATE = date(2025, 6, 2)
"""It lies before every stored date and has no orders, so planning it leaves the marts' rows as they were."""

MAY_GAIN_ROWS = {"warnings", "input_notes"}
ABOUT_THE_LAST_RUN = {
    "rejected_rows": {"plan_date", "scenario", "run_id"},
    "data_quality": {"expectations", "expectations_failed"},
}
"""These columns name the last run, or count its checks, of which a later release may have more."""

DIFFER_BY_RUN = {
    *("run_id", "flow_run_id", "started_at", "finished_at", "seconds"),
    *("version", "input_fingerprint", "settings", "reused"),
}
REPEATABLE_ROWS = {"frontier_metrics": "method <> 'heuristic'"}
"""What the heuristic finds before the exact model takes over depends on the clock."""

CORRECTIONS = """
    -- 800 kg at 0.83 USD a pound, 18.25 MXN a dollar and a factor of 1.15 cost 30,722.959. Format 1's release rounded
    -- the rate for a kg to six places first, and so charged a cent more.
    update route_legs set freight_cost = 30722.96 where freight_cost = 30722.97;
    update route_frontier set cost = 33783.96 where cost = 33783.97;

    -- It gave these parcels no arrival, although their lane's tariff takes 24 hours from midnight in Mexico City.
    update order_plans set hours = 24, arrives_at = plan_date + interval 30 hours where order_id in ('P1', 'P2');
    update scenario_comparison set base_hours = 24, hours = 24, extra_hours = 0 where order_id = 'P1';
    update plan_changes set previous_arrival = previous_date + interval 30 hours where order_id = 'P1';
    update plan_changes set arrives_at = plan_date + interval 30 hours
        where order_id in ('P1', 'P2') and change = 'new';
"""
"""Gives the stored rows that were wrong the values that planning them again must give."""

SIGNIFICANT_DIGITS = 9
"""A double may differ beyond these when sums are taken in another order. Money is decimal, and must match exactly."""


def open_published(workspace):
    return duckdb.connect(workspace / "published/plans.duckdb", read_only=True)


def open_corrected(workspace, folder):
    """Returns a connection to a copy of the published tables, with the corrections made."""
    connection = duckdb.connect(shutil.copyfile(workspace / "published/plans.duckdb", folder / "corrected.duckdb"))
    return connection.execute(f"set TimeZone = 'UTC'; {CORRECTIONS}; reset TimeZone")


def open_parquet(workspace):
    """Returns a connection that has a view of each table's Parquet files."""
    connection = duckdb.connect()
    for folder in (workspace / "published/parquet").iterdir():
        if files := [str(file) for file in folder.glob("*.parquet")]:
            connection.read_parquet(files).create_view(folder.name)
    return connection


def read_rows(connection, table, columns, where="true"):
    selected = ", ".join(f'"{column}"' for column in columns)
    return connection.execute(f"select {selected} from {table} where {where}").fetchall()


def lasting_columns(release):
    """Returns the released columns of each table, but for those that describe the last run."""
    return {
        table: [column for column in columns if column not in ABOUT_THE_LAST_RUN.get(table, ())]
        for table, columns in release.record("published_tables").items()
    }


def rounded(rows):
    def round_double(value):
        return float(f"{value:.{SIGNIFICANT_DIGITS}g}") if isinstance(value, float) else value

    return [tuple(round_double(value) for value in row) for row in rows]


def assert_same_rows(table, stored_rows, rows):
    lost = Counter(stored_rows) - Counter(rows)
    gained = Counter(rows) - Counter(stored_rows)
    assert not lost, f"{table} lost {list(lost)[:3]}, and gained {list(gained)[:3]}"
    assert not gained or table in MAY_GAIN_ROWS, f"{table} gained {list(gained)[:3]}"


@pytest.fixture(scope="module")
def replanned(release, stored, tmp_path_factory, prefect_url):
    """The stored workspace, after today's code has planned each of its dates and scenarios again."""
    workspace = release.unpack(tmp_path_factory.mktemp("replanned"))
    for scenario, first, last in query(stored, "select scenario, min(plan_date), max(plan_date) from runs group by 1"):
        backfill(str(workspace), first, last, scenario=scenario, force=True)
    return workspace


def test_the_stored_workspace_has_rows_in_every_result_table(release, stored):
    with open_published(stored) as connection:
        empty = {table for table in release.record("published_tables") if not len(connection.table(table))}
    assert empty <= {"input_notes"}


def test_the_stored_workspace_fills_every_input_column_and_uses_every_listed_value(release, stored):
    """So planning it again shows that each of them is still read, and still means the same."""
    with open_published(stored) as connection:
        for table, columns in release.record("input_tables").items():
            for column, facts in columns.items():
                values = {value for (value,) in read_rows(connection, table, [column])} - {None}
                assert values, (table, column)
                assert values >= set(facts.get("choices", ())), (table, column)


@pytest.mark.parametrize("published_folder", ["kept", "deleted"])
def test_every_stored_row_outlasts_a_run_for_another_date(release, stored, workspace, prefect_url, published_folder):
    if published_folder == "deleted":  # Then the rows can only have come from the warehouse.
        shutil.rmtree(workspace / "published")

    assert nightly(str(workspace), EARLIER_DATE).planned == [EARLIER_DATE]

    for open_tables in (open_published, open_parquet):
        with open_tables(stored) as before, open_tables(workspace) as after:
            for table, columns in lasting_columns(release).items():
                stored_dates = f"plan_date <> '{EARLIER_DATE}'" if "plan_date" in columns else "true"
                stored_rows = read_rows(before, table, columns)
                rows = read_rows(after, table, columns, stored_dates)
                if "run_id" in columns:
                    assert_same_rows(table, stored_rows, rows)
                else:  # Marts and cleaned inputs are worked out again by every run.
                    assert_same_rows(table, rounded(stored_rows), rounded(rows))


def test_planning_the_stored_dates_again_gives_the_same_rows(release, stored, replanned, tmp_path):
    run_ids = "select run_id from runs"
    assert set(query(replanned, run_ids)).isdisjoint(query(stored, run_ids))

    with open_corrected(stored, tmp_path) as before, open_published(replanned) as after:
        for table, all_columns in lasting_columns(release).items():
            columns = [column for column in all_columns if column not in DIFFER_BY_RUN]
            repeatable = REPEATABLE_ROWS.get(table, "true")
            stored_rows = read_rows(before, table, columns, repeatable)
            rows = read_rows(after, table, columns, repeatable)
            assert_same_rows(table, rounded(stored_rows), rounded(rows))


def test_every_published_column_keeps_its_type(release, replanned):
    assert surface.broken_promises(release.record("published_tables"), surface.published_tables(replanned)) == []


def test_the_example_queries_for_bi_tools_give_the_same_rows(release, stored, replanned):
    files = sorted(release.folder.glob("examples/*.sql"))
    assert files
    for file in files:
        sql = file.read_text(encoding="utf-8")
        assert query(stored, sql), file.name
        assert_same_rows(file.name, rounded(query(stored, sql)), rounded(query(replanned, sql)))


def test_query_reads_the_workspace_as_stored_in_every_format(workspace):
    sql = "select order_id, status from order_plans order by all"
    expected = query(workspace, sql)

    as_csv = csv.DictReader(io.StringIO(run_command("query", workspace, sql, "--format", "csv")))
    as_json = json.loads(run_command("query", workspace, sql, "--format", "json"))
    as_table = run_command("query", workspace, sql, "--format", "table")

    assert [(row["order_id"], row["status"]) for row in as_csv] == expected
    assert [(row["order_id"], row["status"]) for row in as_json] == expected
    assert [tuple(line.split()) for line in as_table.splitlines()[-len(expected) :]] == expected


def test_report_draws_and_exports_the_workspace_as_stored(workspace, tmp_path):
    destinations = query(workspace, "select distinct destination from order_plans where scenario = 'base'")
    workbook = tmp_path / "plans.xlsx"

    run_command("report", workspace, "--scenario", "base", "--xlsx", workbook)

    page = (workspace / "published/report.html").read_text(encoding="utf-8")
    assert [place for (place,) in destinations if place not in page] == []
    with zipfile.ZipFile(workbook) as parts:
        assert 'name="order_plans"' in parts.read("xl/workbook.xml").decode()


def test_report_draws_each_stored_date_and_scenario(workspace):
    for plan_date, scenario in query(workspace, "select plan_date, scenario from runs"):
        run_command("report", workspace, "--date", plan_date, "--scenario", scenario)
        assert scenario in (workspace / "published/report.html").read_text(encoding="utf-8")
