"""A run ends promptly, and what it prints and its exit status say whether the tables changed."""

import os
import signal
import sqlite3
import subprocess
import threading
from contextlib import closing, contextmanager
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from freightplan.flows.summary import PartialRunError
from freightplan.models.solving import process
from support.prefect_servers import copy_database, server_url, starting_server
from support.servers import refusing_port, running
from support.stops import PATIENCE_SECONDS, cancel, many_pickups, still_alive, wait_for_solvers
from support.task_graph import latest_flow_run
from support.workspaces import BIN, MONDAY, command, one_lane

PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}


@pytest.fixture(scope="module")
def quiet_url(server_home, tmp_path_factory):
    """A server that no other test keeps busy, because a stopped run gives it only seconds to record the stop."""
    home = copy_database(server_home, tmp_path_factory.mktemp("quiet"))
    with starting_server(home, "temporary"):
        yield server_url(home)


@pytest.mark.parametrize(("stop", "state"), [("SIGTERM", "CRASHED"), ("cancel", "CANCELLED")])
def test_a_stop_ends_a_run_and_its_solvers_and_says_that_nothing_was_published(space, quiet_url, stop, state):
    env = os.environ | {"PREFECT_API_URL": quiet_url}
    with running(BIN / "freightplan", "run", many_pickups(space).root, "--date", MONDAY, env=env, **PIPES) as run:
        solvers = wait_for_solvers(run)
        if stop == "cancel":
            cancel(quiet_url, latest_flow_run(quiet_url, space.workspace)["id"])
        else:
            run.terminate()
        _, progress = run.communicate(timeout=PATIENCE_SECONDS)
    assert run.returncode == 1
    assert progress.splitlines()[2:] == ["The run was stopped. Nothing was published."]
    assert still_alive(solvers) == []
    assert not space.workspace.plans.exists()
    assert latest_flow_run(quiet_url, space.workspace)["state_type"] == state


@pytest.mark.parametrize(
    ("number", "message"),
    [(signal.SIGKILL, "by SIGKILL, perhaps for lack of memory$"), (signal.SIGTERM, "by SIGTERM$")],
)
def test_a_solver_s_death_names_its_signal_and_blames_memory_only_for_a_kill(number, message):
    with pytest.raises(process.SolverError, match=message):
        list(process.stream("builtins:map", (signal.raise_signal, [number]), 60))


def test_an_error_after_publishing_is_a_partial_failure(live, monkeypatch):
    def fill_the_disk(*_):
        raise OSError("No space left on device")

    monkeypatch.setattr("freightplan.warehouse.summaries.totals", fill_the_disk)
    with pytest.raises(PartialRunError, match=r"after it had published \(OSError: No space left"):
        one_lane(live).nightly()
    assert live.query("select planned_cost from order_plans") == [(100,)]


@pytest.mark.starts_early
def test_a_run_whose_server_dies_says_that_it_published_and_exits_with_0(space, server_home, tmp_path):
    with starting_server(copy_database(server_home, tmp_path), "temporary") as server:
        url = server_url(tmp_path)
        env = os.environ | {"PREFECT_API_URL": url}
        with running(BIN / "freightplan", "run", one_lane(space).root, "--date", MONDAY, env=env, **PIPES) as run:
            assert any("Planning" in line for line in run.stderr)
            server.kill()
            summary, progress = run.communicate(timeout=2 * PATIENCE_SECONDS)
    assert run.returncode == 0
    assert "Published" in summary
    assert f"The Prefect server at {url} stopped answering. The tables are published" in progress
    assert space.query("select planned_cost from order_plans") == [(100,)]


class RefusingProxy(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        self.send_error(HTTPStatus.FORBIDDEN)

    do_POST = do_CONNECT = do_GET

    def log_message(self, *_):
        pass


@contextmanager
def behind_a_proxy():
    """Gives an environment with no Prefect server whose proxy refuses everything, and the list of its requests."""
    with ThreadingHTTPServer(("127.0.0.1", 0), RefusingProxy) as proxy:
        proxy.requests = []
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        env = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
        env.pop("PREFECT_API_URL", None)
        address = f"http://127.0.0.1:{proxy.server_port}"
        yield env | {"http_proxy": address, "https_proxy": address}, proxy.requests
        proxy.shutdown()


@pytest.fixture
def closed_port():
    with refusing_port() as port:
        yield port


@pytest.mark.starts_early
def test_neither_a_proxy_nor_a_locked_prefect_database_stops_a_run(space, tmp_path, closed_port):
    feed_url = f"http://127.0.0.1:{closed_port}/waits.xml"
    one_lane(space).settings(f'border = {{ feed_url = "{feed_url}", feed_retries = 0 }}')
    database = tmp_path / "prefect.db"
    with behind_a_proxy() as (env, requests), closing(sqlite3.connect(database)) as other_program:
        other_program.execute("begin immediate")
        done = command("run", space.root, "--date", MONDAY, env=env | {"PREFECT_HOME": str(tmp_path)})
    assert done.returncode == 0, done.stderr
    assert f"Prefect's database, {database}, is locked by another program" in done.stderr
    assert requests == [feed_url]
    assert space.query("select planned_cost from order_plans") == [(100,)]


def test_a_proxy_that_cannot_reach_the_user_s_server_is_named(space, closed_port):
    with behind_a_proxy() as (env, _):
        url = f"http://127.0.0.1:{closed_port}/api"
        done = command("run", one_lane(space).root, env=env | {"PREFECT_API_URL": url})
    assert done.returncode == 1
    assert "go through the proxy in http_proxy. If that cannot reach it, add 127.0.0.1 to no_proxy" in done.stderr
