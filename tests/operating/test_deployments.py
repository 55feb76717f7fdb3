"""Deployments with a worker, `serve`, and a Dask cluster, all on the loopback address."""

import os
import re
import shutil
import signal
import subprocess
from contextlib import ExitStack
from datetime import timedelta

import httpx
import pytest

from freightplan.warehouse.catalogue import result_tables
from support.prefect_servers import copy_database
from support.servers import is_listening, running, wait_until
from support.stops import cancel, many_pickups, still_alive, wait_for_solvers
from support.workspaces import BIN, MONDAY, ROOT, Space, one_lane


@pytest.mark.starts_early
def test_a_worker_completes_one_run_of_a_deployment_and_cancels_another(live, prefect_url, tmp_path):
    shutil.copy(ROOT / "prefect.yaml", tmp_path)
    options = {"cwd": tmp_path, "env": {**os.environ, "FREIGHTPLAN_WORKSPACE": str(one_lane(live).root)}}
    httpx.post(f"{prefect_url}/work_pools/", json={"name": "freightplan", "type": "process"}).raise_for_status()
    subprocess.run([BIN / "prefect", "--no-prompt", "deploy", "--all"], check=True, capture_output=True, **options)
    deployments = {found["name"]: found for found in httpx.post(f"{prefect_url}/deployments/filter").json()}
    assert set(deployments) == {"nightly", "backfill", "border-fetch"}
    assert deployments["nightly"]["schedules"][0]["schedule"]["cron"] == "0 2 * * *"

    start = f"{prefect_url}/deployments/{deployments['nightly']['id']}/create_flow_run"
    run = httpx.post(start, json={"parameters": {"plan_date": str(MONDAY)}}).json()["id"]
    slow_parameters = {"workspace": str(many_pickups(Space(tmp_path / "slow")).root), "plan_date": str(MONDAY)}
    slow_run = httpx.post(start, json={"parameters": slow_parameters}).json()["id"]
    start_worker = [BIN / "prefect", "worker", "start", "--pool", "freightplan", "--type", "process"]
    log = tmp_path / "worker.log"
    with log.open("w") as output, running(*start_worker, stdout=output, stderr=output, **options) as worker:
        wait_until(lambda: httpx.get(f"{prefect_url}/flow_runs/{run}").json()["end_time"], pause=0.5)
        solvers = wait_for_solvers(worker)
        cancel(prefect_url, slow_run)
        assert still_alive(solvers) == []
        wait_until(lambda: httpx.get(f"{prefect_url}/flow_runs/{slow_run}").json()["state_type"] == "CANCELLED")
        wait_until(lambda: "The run was stopped. Nothing was published." in log.read_text())
    assert "memory" not in log.read_text()
    assert httpx.get(f"{prefect_url}/flow_runs/{run}").json()["state_type"] == "COMPLETED"
    assert live.query("select flow_run_id, planned_cost from runs join order_plans using (run_id)") == [(run, 100)]


@pytest.mark.starts_early
def test_serve_plans_on_its_schedule_with_a_server_of_its_own_that_ends_with_it(space, server_home, tmp_path):
    one_lane(space, "A,2026-01-05,part,1,X,Y,open", ",status")
    env = {name: value for name, value in os.environ.items() if name != "PREFECT_API_URL"}
    env |= {"PREFECT_HOME": str(copy_database(server_home, tmp_path)), "PREFECT_RUNNER_POLL_FREQUENCY": "2"}
    env |= {"PREFECT_SERVER_SERVICES_SCHEDULER_RECENT_DEPLOYMENTS_LOOP_SECONDS": "2"}
    with (tmp_path / "log").open("w") as log:
        serving = [BIN / "freightplan", "serve", space.root, "--cron", "* * * * *"]
        with running(*serving, env=env, stderr=log, start_new_session=True) as server:
            wait_until(lambda: space.workspace.plans.exists() or server.poll() is not None, 240, pause=0.5)
            os.killpg(server.pid, signal.SIGKILL)
    assert space.query("select count(*), max(planned_cost) from order_plans") == [(8, 100)]
    port = int(re.search(r"interface is at http://127.0.0.1:(\d+)", (tmp_path / "log").read_text())[1])
    wait_until(lambda: not is_listening(port))


@pytest.mark.starts_early
def test_two_dask_workers_give_the_same_tables_as_one_process(live, tmp_path):
    distributed = pytest.importorskip("distributed")
    dates = (MONDAY, MONDAY + timedelta(3))
    alone = Space(tmp_path / "alone").example("metz-toluca")
    with ExitStack() as stack:
        quiet = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        scheduler = distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0")
        address = stack.enter_context(scheduler).scheduler_address
        for _ in range(2):
            stack.enter_context(running(BIN / "dask", "worker", address, "--nthreads", 1, *quiet, cwd=tmp_path))
        alone.backfill(*dates, workers=1)
        client = stack.enter_context(distributed.Client(address, set_as_default=False))
        client.wait_for_workers(2, timeout=240)

        def watch_files():
            import builtins
            import sys

            builtins.opened = []
            sys.addaudithook(lambda event, arguments: event == "open" and builtins.opened.append(str(arguments[0])))

        client.run(watch_files)
        live.example("metz-toluca").backfill(*dates, dask=address)
        live.backfill(MONDAY, MONDAY, dask=address, overrides=["route.method=milp"])
        assert live.query("select method, frontier_complete from solves where subject = 'MON'") == [("milp", True)]
        live.backfill(MONDAY, MONDAY, dask=address)
        seen = client.run(lambda: (__import__("builtins").opened, list(__import__("sys").modules)))
    for opened, modules in seen.values():
        assert "freightplan.models.routing" in modules
        assert not [path for path in opened if str(live.root) in path]
    for name, table in result_tables().items():
        columns = [
            c for c in table.columns if c not in ("run_id", "flow_run_id", "started_at", "finished_at", "seconds")
        ]
        query = f"select {', '.join(columns)} from {name} order by all"
        assert live.query(query) == alone.query(query), name
