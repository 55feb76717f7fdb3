"""The Prefect task runner on which jobs are solved and checked: threads here, or a Dask cluster."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from prefect import Task
from prefect.client.schemas.objects import State
from prefect.futures import PrefectFuture
from prefect.settings import temporary_settings
from prefect.states import Failed
from prefect.task_runners import TaskRunner, ThreadPoolTaskRunner

from ..models.solving.cores import core_count
from ..workspace.errors import FreightplanError
from .stopping import stop_was_requested

_SECONDS_TO_CONNECT = 15
_SECONDS_TO_WAIT_FOR_A_WORKER = 120
_SECONDS_BETWEEN_LOOKS_AT_THE_CLUSTER = 10


class Solvers:
    """A task runner beside the flow's own, so that long solves never hold up the tasks that feed them."""

    def __init__(self, runner: TaskRunner, workers: int) -> None:
        self._runner = runner
        self.workers = workers
        """How many jobs it can run at once."""

    def submit(self, task: Task, **parameters: Any) -> PrefectFuture:
        return self._runner.submit(task, parameters)

    def final_state(self, future: PrefectFuture) -> State:
        """Waits until a task has ended, and returns how."""
        future.wait()
        return future.state


class DaskSolvers(Solvers):
    """Workers are sent a date's tables and return its results, so they need no shared disk."""

    def __init__(self, runner: Any, workers: int | None) -> None:
        self._client = runner.client
        self._address = runner.address
        self._require_a_worker()
        super().__init__(runner, workers or sum(self._client.nthreads().values()))

    def submit(self, task: Task, **parameters: Any) -> PrefectFuture:
        """A worker would refuse the task if it could not ask Prefect's server for its version, so it does not ask."""
        with temporary_settings({"client.server_version_check_enabled": False}):  # type: ignore[dict-item]
            return super().submit(task, **parameters)

    def final_state(self, future: PrefectFuture) -> State:
        """Waits for as long as the cluster has a worker. A task that dies with its workers counts as failed."""
        dask_future = future.wrapped_future  # type: ignore[attr-defined]
        while True:
            try:
                return dask_future.result(timeout=_SECONDS_BETWEEN_LOOKS_AT_THE_CLUSTER)
            except Exception as error:
                is_still_running = isinstance(error, TimeoutError) and dask_future.status != "error"
                if not is_still_running:
                    return Failed(data=error, message=str(error))
            self._require_a_worker()

    def _require_a_worker(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=_SECONDS_TO_WAIT_FOR_A_WORKER)
        except TimeoutError:
            raise FreightplanError(f"The Dask scheduler at {self._address} has no workers. Start one.") from None
        except OSError as error:
            raise FreightplanError(f"The Dask scheduler at {self._address} does not answer: {error}") from None


@contextmanager
def started_solvers(workers: int | None = None, dask_address: str | None = None) -> Iterator[Solvers]:
    """Solvers on the Dask cluster at an address, or else on threads here, by default one for each core."""
    if dask_address:
        with _dask_runner(dask_address) as runner:
            yield _connected(runner, workers)
    else:
        threads = workers or core_count()
        with ExitStack() as on_exit:
            runner = on_exit.enter_context(ThreadPoolTaskRunner(max_workers=threads))
            try:
                yield Solvers(runner, threads)
            finally:
                if stop_was_requested():
                    on_exit.pop_all()  # The runner would wait for its searches, and Prefect has the stop to record.


def _dask_runner(address: str) -> TaskRunner:
    try:
        from prefect_dask.task_runners import DaskTaskRunner
    except ImportError:
        raise FreightplanError("--dask needs freightplan's dask extra, here and on the workers. Install it.") from None
    return DaskTaskRunner(address=address, client_kwargs={"timeout": _SECONDS_TO_CONNECT})


def _connected(dask_runner: Any, workers: int | None) -> DaskSolvers:
    """Connects the runner, which Prefect would do only at the first task, so that a wrong address fails at once."""
    try:
        return DaskSolvers(dask_runner, workers)
    except (OSError, ValueError) as error:
        raise FreightplanError(f"No Dask scheduler answers at {dask_runner.address}: {error}") from None
