"""A search spread over an executor: lend out pending boxes, and merge what comes back."""

import logging
import math
import pickle
import time
import uuid
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, replace

from . import _native, _worker
from ._executors import Pool, pool_for
from ._settings import Settings
from ._system import Recipe

#: The least budget of boxes for a task. It grows until a task takes `_TASK_SECONDS`.
_LEAST_BUDGET = 20_000
_TASK_SECONDS = 1.0
#: A large pool gets longer tasks, so that about this many at most come back each second.
_REPLIES_PER_SECOND = 50
#: Tasks in flight for each slot, so that no worker waits for its next one.
_TASKS_PER_SLOT = 2
_ATTEMPTS = 4
_POLL_SECONDS = 0.05
#: How long after the time limit the tasks' partial results are still awaited.
_GRACE_SECONDS = 0.25

_log = logging.getLogger("subdivision_solver")


def _task_seconds(slots: int) -> float:
    return max(_TASK_SECONDS, slots / _REPLIES_PER_SECOND)


@dataclass(frozen=True)
class _Task:
    share: str
    budget: int
    with_recipe: bool = False
    failures: int = 0


class _Dispatcher:
    """Keeps a pool busy with a ledger's shares, within the limits of one run."""

    def __init__(
        self, ledger: _native.Ledger, pool: Pool, key: str, recipe: bytes, settings: Settings
    ) -> None:
        self.ledger, self.pool, self.key, self.recipe = ledger, pool, key, recipe
        self.settings = replace(settings, refine=None, threads=settings.threads or 1)
        timeout, max_boxes = settings.timeout, settings.max_boxes
        self.deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        #: The boxes that may still be promised to tasks.
        self.allowance = math.inf if max_boxes is None else max_boxes
        self.budget = _LEAST_BUDGET
        self.running: dict[Future[_worker.Reply | None], _Task] = {}

    def step(self) -> bool:
        """Hand out work and wait a moment for some to come back. False once there is no more."""
        if time.monotonic() < self.deadline:
            self._hand_out()
        if not self.running or time.monotonic() > self.deadline + _GRACE_SECONDS:
            return False
        for future in wait(self.running, _POLL_SECONDS, FIRST_COMPLETED).done:
            self._collect(future, self.running.pop(future))
        return True

    def _hand_out(self) -> None:
        slots = self.pool.slots()
        room = _TASKS_PER_SLOT * slots - len(self.running)
        if self.allowance < room * self.budget:
            room = math.ceil(self.allowance / self.budget)
        shares = self.ledger.lend(room) if room > 0 else []
        # While workers are idle, short tasks bring back boxes to share out sooner.
        budget = self.budget if len(self.running) + len(shares) >= slots else _LEAST_BUDGET
        for share in shares:
            task = _Task(share, int(min(budget, self.allowance)))
            self.allowance -= task.budget
            self._submit(task)

    def _submit(self, task: _Task) -> None:
        seconds = max(self.deadline - time.monotonic(), 0.0)
        settings = replace(self.settings, max_boxes=task.budget, timeout=seconds)
        recipe = self.recipe if task.with_recipe else None
        submit = self.pool.executor.submit
        self.running[submit(_worker.search_share, self.key, recipe, task.share, settings)] = task

    def _collect(self, future: "Future[_worker.Reply | None]", task: _Task) -> None:
        try:
            reply = future.result()
        except Exception as error:
            if task.failures + 1 == _ATTEMPTS:
                raise
            _log.info("a task failed, and is sent again: %r", error)
            self._submit(replace(task, failures=task.failures + 1))
            return
        if reply is None:
            self._submit(replace(task, with_recipe=True))
            return
        before = self.ledger.progress()[2]
        self.ledger.settle(reply.share)
        boxes = self.ledger.progress()[2] - before
        self.allowance += task.budget - max(boxes, 1)
        _log.debug(
            "a task took %d boxes, %.3f s and %d bytes", boxes, reply.seconds, len(reply.share)
        )
        if 2 * boxes >= task.budget:
            fitting = boxes * _task_seconds(self.pool.slots()) / max(reply.seconds, 1e-3)
            self.budget = max(_LEAST_BUDGET, min(2 * self.budget, int(fitting)))

    def cancel(self) -> None:
        for future in self.running:
            future.cancel()


def distribute(
    ledger: _native.Ledger,
    executor: object,
    recipe: Recipe,
    settings: Settings,
    checkpoint: _native.Checkpoint,
    report: Callable[[float, int, int, int], None],
) -> _native.Outcome:
    """The outcome. An exception, from Ctrl-C or a broken pool, carries it as `partial_result`."""
    key, pickled = f"subdivision-solver-{uuid.uuid4().hex}", pickle.dumps(recipe)
    with pool_for(executor, key, pickled) as pool:
        dispatcher = _Dispatcher(ledger, pool, key, pickled, settings)
        try:
            while dispatcher.step() and not ledger.is_done():
                report(*ledger.progress())
                ledger.save_if_due(checkpoint)
        except BaseException as stop:
            vars(stop)["partial_result"] = ledger.snapshot()
            raise
        finally:
            dispatcher.cancel()
    return ledger.snapshot()
