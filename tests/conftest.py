import gc
import os
import subprocess
import sys

import pytest

from support.expectation_cache import run_suite_once
from support.servers import free_port, wait_for_port
from support.workspaces import Space

gc.set_threshold(200_000)  # As the command does, since the libraries make a million lasting objects.


@pytest.fixture(scope="session", autouse=True)
def own_prefect_home(tmp_path_factory):
    """Keeps the tests away from the developer's own Prefect profile and database."""
    for name in [name for name in os.environ if name.startswith(("PREFECT_", "FREIGHTPLAN_"))]:
        del os.environ[name]
    os.environ.update(
        PREFECT_HOME=str(tmp_path_factory.mktemp("prefect")), DO_NOT_TRACK="1", PREFECT_SERVER_ANALYTICS_ENABLED="false"
    )


@pytest.fixture(scope="session", autouse=True)
def cached_built_in_expectations():
    """Users' own suites, and the commands that run in a process of their own, do not go through this cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("freightplan.expectations.engine.run_suite", run_suite_once)
        yield


@pytest.fixture(scope="session")
def prefect_url(own_prefect_home):
    """A full Prefect server, which flows in this process and in the commands that it starts report to."""
    port = free_port()
    command = [sys.executable, "-m", "freightplan.flows.server.process", str(port), "full"]
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet) as server:
        wait_for_port(port, server)
        os.environ["PREFECT_API_URL"] = url = f"http://127.0.0.1:{port}/api"
        from prefect.settings import PREFECT_API_URL, PREFECT_HOME, temporary_settings

        with temporary_settings({PREFECT_API_URL: url, PREFECT_HOME: os.environ["PREFECT_HOME"]}):
            yield url
        from prefect.events.worker import EventsWorker
        from prefect.logging.handlers import APILogWorker

        EventsWorker.drain_all()
        APILogWorker.drain_all()


@pytest.fixture
def space(tmp_path):
    """An empty workspace, in a folder whose name needs quoting."""
    return Space(tmp_path / "it's a workspace")


@pytest.fixture
def live(space, prefect_url):
    """A workspace whose flows can be run."""
    return space
