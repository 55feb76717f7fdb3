"""Kills, full disks and rival runs leave the old results or the new, whole, and need no clean-up."""

import resource
import subprocess
from datetime import timedelta

import duckdb
import pytest

from freightplan.warehouse.store import literal
from freightplan.workspace.lock import locked
from support.servers import running, wait_until
from support.workspaces import BIN, MONDAY, command, one_lane

DAYS, ORDERS_A_DAY = 6, 3000
LAST = MONDAY + timedelta(DAYS - 1)


def with_rate(space, rate):
    return space.tables(
        tariffs=f"""
            carrier,mode,origin,destination,rate,transit_hours
            C,truck,X,Y,{rate},10
        """
    )


@pytest.fixture
def repriced(live):
    """Published at a rate of 100, with a rate of 200 in its inputs."""
    lines = (f"O{day}-{n},{MONDAY + timedelta(day)},part,1,X,Y" for day in range(DAYS) for n in range(ORDERS_A_DAY))
    one_lane(live, "\n".join(lines)).backfill(MONDAY, LAST)
    return with_rate(live, 200)


def backfill(space):
    return ["backfill", space.root, "--from", MONDAY, "--to", LAST]


def published_rates(space):
    """The one rate in the published file, and the one in Parquet. It fails where either is mixed or lacks a row."""
    cost_columns = {"order_plans": "planned_cost", "route_frontier": "cost", "route_legs": "freight_cost"}

    def only_rate(ask, source_of):
        costs = " union all ".join(
            f"select {cost} as cost from {source_of(name)}" for name, cost in cost_columns.items()
        )
        [(count, lowest, highest)] = ask(f"select count(*), min(cost), max(cost) from ({costs})")
        assert (count, lowest) == (len(cost_columns) * DAYS * ORDERS_A_DAY, highest)
        return lowest

    def parquet_files(name):
        return literal(space.workspace.parquet / name / "*.parquet")

    return only_rate(space.query, str), only_rate(lambda query: duckdb.sql(query).fetchall(), parquet_files)


def test_after_kills_while_loading_writing_and_publishing_the_next_run_finishes_the_work(repriced):
    root = repriced.root

    def log_size():
        log = root / "warehouse.duckdb.wal"
        return log.stat().st_size if log.exists() else 0

    def is_staged(pattern):
        return any(repriced.workspace.published.glob(pattern))

    def kill_when(reached, after_line=None):
        with running(BIN / "freightplan", *backfill(repriced), stderr=subprocess.PIPE, text=True) as run:
            if after_line:
                assert any(after_line in line for line in run.stderr)
            size_before = log_size()
            wait_until(lambda: reached(size_before) or run.poll() is not None, pause=0.001)
            assert run.poll() is None, "the run ended before it could be killed"
            run.kill()

    kill_when(lambda size_before: log_size() > size_before)  # It is loading.
    assert published_rates(repriced) == (100, 100)
    kill_when(lambda size_before: log_size() > size_before, after_line="Planning")  # It is storing results.
    assert published_rates(repriced) == (100, 100)
    kill_when(lambda _: is_staged(".plans.duckdb.*"))
    assert published_rates(repriced) == (100, 100)
    kill_when(lambda _: is_staged(".parquet.*/route_legs"))
    assert published_rates(repriced) == (200, 100)

    finished = command(*backfill(repriced))
    assert (finished.returncode, "Solved nothing" in finished.stdout) == (0, True)
    assert published_rates(repriced) == (200, 200)
    assert sorted(path.name for path in repriced.workspace.published.iterdir()) == [
        "parquet",
        "plans.duckdb",
        "report.html",
    ]


def test_a_disk_that_fills_leaves_the_old_results_and_a_clear_message(repriced):
    for room in (100_000, 1_500_000):
        failed = command(
            *backfill(repriced), preexec_fn=lambda room=room: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
        )
        assert (failed.returncode, "Check the free space" in failed.stderr) == (1, True), failed.stderr
        assert published_rates(repriced) == (100, 100)
    repriced.backfill(MONDAY, LAST)
    assert published_rates(repriced) == (200, 200)


def test_a_second_run_waits_or_is_refused_and_the_quick_commands_still_answer(live):
    arguments = ["run", one_lane(live).root, "--date", MONDAY]
    with locked(live.workspace, 0):
        refused = command(*arguments, "--set", "lock_wait_seconds=0")
        assert (refused.returncode, "Another run is using" in refused.stderr) == (1, True)
        assert "100.00" in command("route", live.root, "X", "Y").stdout
        second = subprocess.Popen([BIN / "freightplan", *map(str, arguments)], stderr=subprocess.PIPE, text=True)
        assert "Waiting" in second.stderr.readline()
        assert not live.workspace.warehouse.exists()
    second.communicate(timeout=120)
    assert (second.returncode, live.query("select planned_cost from order_plans")) == (0, [(100,)])
