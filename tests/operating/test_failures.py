"""Kills, full disks and rival runs leave the old results or the new, whole, and need no clean-up."""

import resource
from contextlib import ExitStack
from datetime import timedelta
from functools import partial

import duckdb
import pytest

from freightplan.warehouse.store import literal
from freightplan.workspace.lock import locked
from support.forking import forked
from support.holds import hold_before_making, hold_before_swapping_in
from support.servers import wait_until
from support.workspaces import MONDAY, Space, command, forked_command, one_lane

DAYS, ORDERS_A_DAY = 3, 2000
LAST = MONDAY + timedelta(DAYS - 1)


def with_rate(space, rate):
    return space.tables(
        tariffs=f"""
            carrier,mode,origin,destination,rate,transit_hours
            C,truck,X,Y,{rate},10
        """
    )


@pytest.fixture(scope="module")
def published_at_100(tmp_path_factory, prefect_url):
    lines = (f"O{day}-{n},{MONDAY + timedelta(day)},part,1,X,Y" for day in range(DAYS) for n in range(ORDERS_A_DAY))
    space = one_lane(Space(tmp_path_factory.mktemp("published")), "\n".join(lines))
    space.backfill(MONDAY, LAST)
    return space.root


@pytest.fixture
def repriced(live, published_at_100):
    """Published at a rate of 100, with a rate of 200 in its inputs."""
    return with_rate(live.copy(published_at_100), 200)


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

    def is_staging_plans(run):
        return (repriced.workspace.published / f".plans.duckdb.{run.process.pid}").exists()

    def wait_for(run, condition):
        wait_until(lambda: condition() or "Held" in run.stderr or not run.process.is_alive(), pause=0.002)
        assert run.process.is_alive(), f"the run ended before it could be killed: {run.stderr}"

    def wait_for_a_write(run):
        size_before = log_size()
        wait_for(run, lambda: log_size() > size_before)

    # Each run is killed as its block ends.
    short_of_publishing = partial(hold_before_swapping_in, "plans.duckdb")
    with forked(*backfill(repriced), prepare=short_of_publishing) as loading:
        wait_for_a_write(loading)
    assert published_rates(repriced) == (100, 100)

    with forked(*backfill(repriced), prepare=short_of_publishing) as storing:
        wait_for(storing, lambda: "Planning" in storing.stderr)
        wait_for_a_write(storing)
    assert published_rates(repriced) == (100, 100)

    with forked(*backfill(repriced), prepare=short_of_publishing) as publishing:
        wait_for(publishing, lambda: is_staging_plans(publishing))
    assert published_rates(repriced) == (100, 100)

    with forked(*backfill(repriced), prepare=partial(hold_before_making, "route_legs")) as copying:
        wait_for(copying, lambda: "Held" in copying.stderr)
    assert any(repriced.workspace.published.glob(".parquet.*"))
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
        limit_file_size = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (room, room))
        failed = forked_command(*backfill(repriced), prepare=limit_file_size)
        assert (failed.returncode, "Check the free space" in failed.stderr) == (1, True), failed.stderr
        assert published_rates(repriced) == (100, 100)
    repriced.backfill(MONDAY, LAST)
    assert published_rates(repriced) == (200, 200)


def test_a_second_run_waits_or_is_refused_and_the_quick_commands_still_answer(live):
    arguments = ["run", one_lane(live).root, "--date", MONDAY]
    with ExitStack() as first_run:
        first_run.enter_context(locked(live.workspace, 0))
        refused = command(*arguments, "--set", "lock_wait_seconds=0")
        assert (refused.returncode, "Another run is using" in refused.stderr) == (1, True)
        assert "100.00" in command("route", live.root, "X", "Y").stdout
        with forked(*arguments) as second:
            assert "Waiting" in wait_until(lambda: second.stderr)
            assert not live.workspace.warehouse.exists()
            first_run.close()
            assert second.finished().returncode == 0
    assert live.query("select planned_cost from order_plans") == [(100,)]
