"""Kills, full disks and rival runs leave the old results or the new, whole, and need no clean-up."""

import resource
import subprocess
from datetime import timedelta

import duckdb
import pytest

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
    query = "select count(*), min(cost), max(cost) from ({})"
    tables = {"order_plans": "planned_cost", "route_frontier": "cost", "route_legs": "freight_cost"}
    parquet = str(space.workspace.parquet).replace("'", "''")
    in_file = space.query(query.format(" union all ".join(f"select {c} as cost from {t}" for t, c in tables.items())))[
        0
    ]
    files = " union all ".join(f"select {c} as cost from '{parquet}/{t}/*.parquet'" for t, c in tables.items())
    rates = set()
    for count, low, high in (in_file, duckdb.sql(query.format(files)).fetchall()[0]):
        assert (count, low) == (len(tables) * DAYS * ORDERS_A_DAY, high)
        rates.add(low)
    return rates


def test_after_kills_while_loading_writing_and_publishing_the_next_run_finishes_the_work(repriced):
    root = repriced.root

    def log_size():
        log = root / "warehouse.duckdb.wal"
        return log.stat().st_size if log.exists() else 0

    moments = {
        "loading": lambda: log_size() > 0,
        "planning": lambda: any((root / ".scratch").glob("*/runs")),
        "writing": lambda: len(list((root / ".scratch").glob("*/runs"))) == DAYS and log_size() > size_before,
        "publishing the file": lambda: (root / "published/.staging/next").exists(),
        "publishing Parquet": lambda: (root / "published/.staging/parquet/route_legs").exists(),
    }
    for name, reached in moments.items():
        size_before, stale = log_size(), name == "writing"
        with running(BIN / "freightplan", *backfill(repriced), stderr=subprocess.PIPE, text=True) as run:
            if stale:  # The last kill left its scratch files.
                assert "Planning" in run.stderr.readline()
            wait_until(lambda reached=reached, run=run: reached() or run.poll() is not None, pause=0.001)
            assert run.poll() is None, f"the run ended before {name}"
            run.kill()
        assert published_rates(repriced) == {100}, name
    finished = command(*backfill(repriced))
    assert (finished.returncode, "Solved nothing" in finished.stdout) == (0, True)
    assert published_rates(repriced) == {200}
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
        assert published_rates(repriced) == {100}
    repriced.backfill(MONDAY, LAST)
    assert published_rates(repriced) == {200}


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
