"""Dask clients and `concurrent.futures` executors, behind one interface."""

import os
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from . import _worker
from ._foreign import describe, is_a

_RECOUNT_SECONDS = 2.0


class Pool(NamedTuple):
    executor: Executor
    #: How many tasks can run at once. A cluster may grow and shrink.
    slots: Callable[[], int]


@contextmanager
def pool_for(executor: Any, key: str, recipe: bytes) -> Iterator[Pool]:
    """The user's executor, for the length of one search. It is left running."""
    if is_a(executor, "distributed", "Client"):
        with _dask_pool(executor, key, recipe) as pool:
            yield pool
    elif callable(getattr(executor, "submit", None)):
        # The standard executors have no public size.
        size = getattr(executor, "_max_workers", None) or os.cpu_count() or 1
        yield Pool(executor, lambda: size)
    else:
        raise TypeError(
            "executor: expected a dask.distributed.Client or a concurrent.futures.Executor, "
            f"not {describe(executor)}"
        )


@contextmanager
def _dask_pool(client: Any, key: str, recipe: bytes) -> Iterator[Pool]:
    from distributed import WorkerPlugin

    class Delivery(WorkerPlugin):  # type: ignore[misc]
        """Dask's scheduler hands this to each worker once, also to those that join later."""

        def setup(self, worker: object) -> None:
            _worker.delivered[key] = recipe

        def teardown(self, worker: object) -> None:
            _worker.forget(key)

    threads, due = 0, 0.0

    def slots() -> int:
        nonlocal threads, due
        if time.monotonic() >= due:
            threads, due = sum(client.nthreads().values()), time.monotonic() + _RECOUNT_SECONDS
        return max(threads, 1)

    client.register_plugin(Delivery(), name=key)
    try:
        yield Pool(client.get_executor(pure=False), slots)
    finally:
        with suppress(Exception):  # A cluster that is gone must not cost the result.
            client.unregister_worker_plugin(key)
