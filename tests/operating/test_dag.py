"""What Prefect's own graph shows of a night, read from a real server."""

import threading
from collections import Counter
from dataclasses import replace
from datetime import timedelta

import pytest

from freightplan.models.solving.cores import core_count
from freightplan.tasks.jobs import JOBS
from freightplan.workspace.errors import FreightplanError
from support.faults import crash
from support.task_graph import task_graph
from support.workspaces import MONDAY, command, one_lane

LAST_TASKS = ["report", "parquet"]


@pytest.fixture
def route_and_parcel(live):
    orders = """
        A,2026-01-05,part,1,X,Y
        B,2026-01-05,boxed,1,X,Y
    """
    boxes = """
        box,product,min_units,max_units,shipping_cost
        S,boxed,1,2,5
    """
    return one_lane(live, orders).tables(boxes=boxes)


def test_a_night_is_one_graph_from_the_first_read_to_the_report(route_and_parcel, prefect_url):
    route_and_parcel.nightly()
    graph = task_graph(prefect_url, route_and_parcel.workspace, LAST_TASKS)
    assert graph.failed() == []
    assert graph.upstream == {
        "find files": set(),
        "read tariffs": {"find files"},
        "read boxes": {"find files"},
        "read orders": {"find files"},
        "validate tariffs": {"find files", "read tariffs"},
        "validate boxes": {"find files", "read boxes"},
        "validate orders": {"find files", "read orders", "validate tariffs", "validate boxes"},
        "load": {"find files", "validate tariffs", "validate boxes", "validate orders"},
        "network 2026-01-05": {"load"},
        "solve route 2026-01-05": {"network 2026-01-05"},
        "solve packing 2026-01-05": {"network 2026-01-05"},
        "check route 2026-01-05": {"network 2026-01-05", "solve route 2026-01-05"},
        "check packing 2026-01-05": {"network 2026-01-05", "solve packing 2026-01-05"},
        "audit 2026-01-05": {"network 2026-01-05", "check route 2026-01-05", "check packing 2026-01-05"},
        "store 2026-01-05": {"audit 2026-01-05"},
        "marts": {"load", "store 2026-01-05"},
        "publish": {"marts"},
        "report": {"publish"},
        "parquet": {"publish"},
    }
    assert graph.ancestors("report") == set(graph.states) - set(LAST_TASKS)
    assert len(graph.longest_path_to("report")) >= 8

    route_and_parcel.nightly()
    unchanged_files = task_graph(prefect_url, route_and_parcel.workspace, LAST_TASKS)
    assert unchanged_files.longest_path_to("report")[:3] == ["find files", "load", "network 2026-01-05"]


def test_a_job_that_fails_is_one_failed_task_and_the_others_publish(route_and_parcel, prefect_url, monkeypatch):
    space = route_and_parcel
    with monkeypatch.context() as patch, pytest.raises(FreightplanError, match=r"route job failed .MemoryError"):
        crash(patch, MONDAY)
        space.nightly()
    graph = task_graph(prefect_url, space.workspace, LAST_TASKS)
    assert graph.failed() == ["solve route 2026-01-05"]
    assert graph.ancestors("report") == set(graph.states) - set(LAST_TASKS)
    assert space.query("select order_id, status from order_plans order by all") == [
        ("A", "unplanned"),
        ("B", "planned"),
    ]
    assert space.query("select subject, status from solves order by all") == [("A", "failed"), ("B", "optimal")]
    assert space.backfill(MONDAY, MONDAY).planned == [MONDAY]


def test_a_plan_that_the_checker_refuses_fails_its_check_task(route_and_parcel, prefect_url, monkeypatch):
    monkeypatch.setattr("freightplan.models.routing.check", lambda *_: {"A": "its price is wrong"})
    with pytest.raises(FreightplanError, match="failed the independent check"):
        route_and_parcel.nightly()
    assert task_graph(prefect_url, route_and_parcel.workspace, LAST_TASKS).failed() == ["check route 2026-01-05"]
    assert route_and_parcel.query("select order_id from order_plans where status = 'planned'") == [("B",)]


def test_the_tables_that_stop_a_run_are_those_whose_validation_failed(route_and_parcel, prefect_url):
    route_and_parcel.tables(
        tariffs="""
            carrier,origin,destination
            C,X,Y
        """
    )
    route_and_parcel.suite("boxes", {"type": "expect_table_row_count_to_equal", "kwargs": {"value": 2}})
    with pytest.raises(FreightplanError, match=r"(?s)'rate' is missing.*boxes fails expectations/boxes.json"):
        route_and_parcel.nightly()
    graph = task_graph(prefect_url, route_and_parcel.workspace, ["load"])
    assert graph.failed() == ["load", "validate boxes", "validate tariffs"]


def test_dates_are_solved_side_by_side(live, monkeypatch):
    route = JOBS["route"]
    both_under_way = threading.Barrier(2, timeout=120)

    def solve(job_input):
        both_under_way.wait()
        return route.solve(job_input)

    monkeypatch.setitem(JOBS, "route", replace(route, solve=solve))
    one_lane(live, "A,2026-01-05,part,1,X,Y,open", ",status")
    assert len(live.backfill(MONDAY, MONDAY + timedelta(1), workers=2).planned) == 2


def test_searches_by_the_clock_never_take_more_cores_than_there_are(live, monkeypatch):
    route = JOBS["route"]
    all_cores = threading.Lock()
    another_has_started = threading.Event()

    def solve(job_input):
        if not all_cores.acquire(blocking=False):
            another_has_started.set()
        another_has_started.wait(0.5)
        all_cores.release()
        return route.solve(job_input)

    monkeypatch.setitem(JOBS, "route", replace(route, solve=solve, cores=core_count()))
    one_lane(live, "A,2026-01-05,part,1,X,Y,open", ",status")
    assert len(live.backfill(MONDAY, MONDAY + timedelta(2), workers=3).planned) == 3
    assert not another_has_started.is_set()


def test_each_progress_line_prints_once(route_and_parcel):
    done = command("backfill", route_and_parcel.root, "--from", MONDAY, "--to", MONDAY + timedelta(1))
    assert Counter(done.stderr.splitlines()) == {
        "Reading and validating the inputs": 1,
        "Planning 2026-01-05 (scenario base)": 1,
        "Publishing (scenario base)": 1,
    }
