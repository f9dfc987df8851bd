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
from ._executors import briefly, pool_for
from ._settings import Settings
from ._system import Recipe

#: The least budget of boxes for a task. It grows until a task takes `_TASK_SECONDS`.
_LEAST_BUDGET = 20_000
_TASK_SECONDS = 1.0
#: A large pool gets longer tasks, so that about this many at most come back each second.
_REPLIES_PER_SECOND = 50
#: The fewest tasks in flight for each slot, so that no worker waits for its next one.
_TASKS_PER_SLOT = 2
_ATTEMPTS = 4
#: A system up to this size goes with every task. A larger one goes to a worker that asks for it.
_SMALL_RECIPE_BYTES = 1 << 14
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


class Dispatcher:
    """Keeps a pool busy with a ledger's shares, within the limits of one run."""

    def __init__(
        self, ledger: _native.Ledger, executor: object, recipe: Recipe, settings: Settings
    ) -> None:
        self.ledger, self.pool = ledger, pool_for(executor)
        self.key, self.recipe = uuid.uuid4().hex, pickle.dumps(recipe)
        self.settings = replace(settings, refine=None, starts=(), threads=settings.threads or 1)
        timeout, max_boxes = settings.timeout, settings.max_boxes
        self.deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        #: The boxes that may still be promised to tasks.
        self.allowance = math.inf if max_boxes is None else max_boxes
        self.budget = _LEAST_BUDGET
        self.running: dict[Future[_worker.Reply | None], _Task] = {}

    def run(
        self, checkpoint: _native.Checkpoint, report: Callable[[float, int, int, int], None]
    ) -> _native.Outcome:
        """The outcome. An exception, from Ctrl-C or a broken pool, has it as `partial_result`."""
        try:
            while self._step() and not self.ledger.is_done():
                report(*self.ledger.progress())
                self.ledger.save_if_due(checkpoint)
        except BaseException as stop:
            vars(stop)["partial_result"] = self.ledger.snapshot()
            raise
        return self.ledger.snapshot()

    def _step(self) -> bool:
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
        backlog = self.pool.backlog_seconds / max(_task_seconds(slots), _TASK_SECONDS)
        room = max(_TASKS_PER_SLOT, int(backlog)) * slots - len(self.running)
        if self.allowance < room * self.budget:
            room = math.ceil(self.allowance / self.budget)
        seconds = max(self.deadline - time.monotonic(), 0.0)
        before = self.ledger.progress()[2]
        shares = self.ledger.lend(room, seconds) if room > 0 else []
        # The ledger searches by itself what is too little to send.
        self.allowance -= self.ledger.progress()[2] - before
        # While workers are idle, short tasks bring back boxes to share out sooner.
        budget = self.budget if len(self.running) + len(shares) >= slots else _LEAST_BUDGET
        for share in shares:
            task = _Task(share, int(max(min(budget, self.allowance), 1)))
            self.allowance -= task.budget
            self._submit(task)

    def _submit(self, task: _Task) -> None:
        seconds = max(self.deadline - time.monotonic(), 0.0)
        settings = replace(self.settings, max_boxes=task.budget, timeout=seconds)
        recipe = (
            self.recipe if task.with_recipe or len(self.recipe) <= _SMALL_RECIPE_BYTES else None
        )
        request = pickle.dumps((self.key, recipe, task.share, settings))
        self.running[self.pool.submit(request)] = task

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
        share, seconds = reply
        before = self.ledger.progress()[2]
        self.ledger.settle(share)
        boxes = self.ledger.progress()[2] - before
        self.allowance += task.budget - max(boxes, 1)
        _log.debug("a task took %d boxes, %.3f s and %d bytes", boxes, seconds, len(share))
        if 2 * boxes >= task.budget:
            fitting = boxes * _task_seconds(self.pool.slots()) / max(seconds, 1e-3)
            self.budget = max(_LEAST_BUDGET, min(2 * self.budget, int(fitting)))

    def cancel(self) -> None:
        """Withdraw the tasks that have not started."""
        if self.running:
            briefly(lambda: [future.cancel() for future in self.running])
