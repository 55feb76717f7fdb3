"""Solving on a Dask cluster. Workers get a day's tables and give back its results: they need no disk and no Prefect."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ..workspace.errors import FreightplanError

_CONNECT_SECONDS, _WAIT_FOR_A_WORKER_SECONDS = 15, 120


@contextmanager
def dask_solver(address: str) -> Iterator[tuple[Callable[..., Any], int]]:
    """What calls a function on a worker, and the number of threads that the cluster has."""
    try:
        from prefect_dask.client import PrefectDaskClient
    except ImportError:
        raise FreightplanError("--dask needs freightplan's dask extra, here and on the workers. Install it.") from None
    try:
        client: Any = PrefectDaskClient(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise FreightplanError(f"No Dask scheduler answers at {address}: {error}") from None

    def wait_for_a_worker() -> None:
        try:
            client.wait_for_workers(1, timeout=_WAIT_FOR_A_WORKER_SECONDS)
        except TimeoutError:
            raise FreightplanError(f"The Dask scheduler at {address} has no workers. Start one.") from None

    def call(function: Callable[..., Any], *arguments: Any) -> Any:
        future = client.submit(function, *arguments, pure=False)
        while True:
            try:
                return future.result(timeout=10)
            except TimeoutError:
                wait_for_a_worker()

    with client:
        wait_for_a_worker()
        yield call, sum(client.nthreads().values())
