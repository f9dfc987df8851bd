"""Dask clients and `concurrent.futures` executors, behind one interface.

Nothing is installed on a cluster, so no failure here can leave anything behind on it, and no call
waits for a worker.
"""

import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

from . import _worker
from ._foreign import describe, is_a

_RECOUNT_SECONDS = 2.0
#: How long a call to the scheduler may hold up the search.
_PATIENCE_SECONDS = 0.5


def briefly(call: Callable[[], object]) -> None:
    """Make a call that may fail or never return, such as to a scheduler, and wait only a moment."""

    def attempt() -> None:
        with suppress(Exception):
            call()

    thread = threading.Thread(target=attempt, daemon=True)
    thread.start()
    thread.join(_PATIENCE_SECONDS)


class Pool:
    """The user's executor, which is left running."""

    #: How much work should wait for each slot.
    backlog_seconds = 0.0

    def __init__(self, executor: Any) -> None:
        self.executor = executor

    def slots(self) -> int:
        """How many tasks can run at once."""
        # The standard executors have no public size.
        return getattr(self.executor, "_max_workers", None) or os.cpu_count() or 1

    def submit(self, request: bytes) -> "Future[_worker.Reply | None]":
        future: Future[_worker.Reply | None] = self.executor.submit(_worker.serve, request)
        return future


class _DaskPool(Pool):
    def __init__(self, client: Any, executor: Any) -> None:
        from dask import config, utils

        super().__init__(executor)
        self.client, self.threads, self.recount_due = client, 0, 0.0
        # An adaptive cluster grows while each thread has more than this duration of work.
        target = utils.parse_timedelta(config.get("distributed.adaptive.target-duration"))
        self.backlog_seconds = 2.5 * target

    def slots(self) -> int:
        if time.monotonic() >= self.recount_due:
            briefly(self._count_threads)
            self.recount_due = time.monotonic() + _RECOUNT_SECONDS
        return max(self.threads, 1)

    def _count_threads(self) -> None:
        self.threads = sum(self.client.nthreads().values())

    def submit(self, request: bytes) -> "Future[_worker.Reply | None]":
        # A local function travels by value. So the scheduler can do without this package, and a
        # worker that lacks it fails the task instead of crashing as it unpickles it.
        def subdivision_solver(request: bytes) -> Any:
            from subdivision_solver._worker import serve

            return serve(request)

        future: Future[_worker.Reply | None] = self.executor.submit(subdivision_solver, request)
        return future


def pool_for(executor: Any) -> Pool:
    if is_a(executor, "distributed", "Client"):
        return _DaskPool(executor, executor.get_executor(pure=False))
    if is_a(executor, "distributed.cfexecutor", "ClientExecutor"):
        # It keeps the user's choice of workers and resources, and has no public way to its client.
        return _DaskPool(executor._client, executor)
    if callable(getattr(executor, "submit", None)):
        return Pool(executor)
    raise TypeError(
        "executor: expected a dask.distributed.Client or a concurrent.futures.Executor, "
        f"not {describe(executor)}"
    )
