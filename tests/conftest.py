import gc
import os
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest

from support.expectation_cache import run_suite_once
from support.prefect_servers import server_url, starting_server
from support.warehouse_cache import create_warehouse_once
from support.workspaces import Space

gc.set_threshold(200_000)  # As the command does, since the libraries make a million lasting objects.

SERVER_HOME = pytest.StashKey[Path]()


def pytest_configure(config):
    """Keeps the tests away from the developer's own Prefect profile and database, before Prefect is imported."""
    for name in [name for name in os.environ if name.startswith(("PREFECT_", "FREIGHTPLAN_"))]:
        del os.environ[name]
    os.environ.update(
        PREFECT_HOME=str(temporary_folder(config)),
        DO_NOT_TRACK="1",
        GX_ANALYTICS_ENABLED="false",
        PREFECT_SERVER_ANALYTICS_ENABLED="false",
        OPENBLAS_NUM_THREADS="1",  # Its idle threads spin, on cores that other tests need.
    )


def temporary_folder(config):
    folder = tempfile.TemporaryDirectory(prefix="freightplan-tests-", ignore_cleanup_errors=True)
    config.add_cleanup(folder.cleanup)
    return Path(folder.name)


def home_of_started_server(config):
    """Starts the run's one full Prefect server, unless it has been started, and returns its folder."""
    if hasattr(config, "workerinput"):
        return Path(config.workerinput["server_home"])
    if SERVER_HOME not in config.stash:
        config.stash[SERVER_HOME] = temporary_folder(config)
        until_the_end = ExitStack()
        config.add_cleanup(until_the_end.close)
        until_the_end.enter_context(starting_server(config.stash[SERVER_HOME], "full"))
    return config.stash[SERVER_HOME]


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node):
    """All of xdist's workers share one server."""
    node.workerinput["server_home"] = str(home_of_started_server(node.config))


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    """xdist gives each worker an equal stretch of the list. The long tests are dealt out to the start of each."""
    if not hasattr(config, "workerinput"):
        return
    long_tests = [item for item in items if item.get_closest_marker("starts_early")]
    ordered = [item for item in items if item not in long_tests]
    workers = config.workerinput["workercount"]
    start = 0
    for worker in range(workers):
        ordered[start:start] = long_tests[worker::workers]
        start += (len(items) - start) // (workers - worker)
    items[:] = ordered


def pytest_collection_finish():
    gc.freeze()  # A backfill collects garbage between its batches, and need not search the libraries each time.


@pytest.fixture(scope="session", autouse=True)
def work_shared_among_tests():
    """Users' own suites, and the commands that run in a process of their own, do not go through these caches."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("freightplan.expectations.engine.run_suite", run_suite_once)
        patch.setattr("freightplan.warehouse.store._create_warehouse", create_warehouse_once)
        yield


@pytest.fixture(scope="session")
def server_home(pytestconfig):
    return home_of_started_server(pytestconfig)


@pytest.fixture(scope="session")
def prefect_url(server_home):
    """A full Prefect server, which flows in this process and in the commands that it starts report to."""
    os.environ["PREFECT_API_URL"] = url = server_url(server_home)
    from prefect.settings import PREFECT_API_URL, temporary_settings

    with temporary_settings({PREFECT_API_URL: url}):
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
