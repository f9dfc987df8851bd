"""One run of a search, here or on an executor, with its progress line and its checkpoint."""

from __future__ import annotations

import os
import signal
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from typing import Generic, NoReturn, TypeVar

from . import _native
from ._numbers import Box
from ._prepared import Prepared
from ._progress import Reporter
from ._settings import Keywords, Settings

Result = TypeVar("Result")


class Search(Generic[Result]):
    def __init__(
        self,
        solver: Prepared,
        defaults: Settings,
        keywords: Keywords,
        make_result: Callable[[_native.Outcome, Prepared, Settings], Result],
    ) -> None:
        self.solver, self.settings = solver, defaults.updated(keywords)
        self.make_result = make_result
        self.options = _native.Options(self.settings)
        self.executor = keywords.get("executor")
        self.reporter = Reporter(keywords.get("progress"))
        path = keywords.get("checkpoint")
        self.path = None if path is None else os.path.abspath(path)
        self.checkpoint = _native.Checkpoint(self.path)
        self.warned: set[str] = set()
        self.result: Result | None = None

    def run(self, domain: Box, earlier: _native.Outcome | None = None) -> Result:
        """Search from the checkpoint if it exists, else from `earlier`, else afresh."""
        start = self.checkpoint.open(self.solver._native, domain)
        if earlier is not None and not (self.path and os.path.exists(self.path)):
            start = earlier
        with _exit_on_sigterm() if self.path else nullcontext():
            try:
                # The executor is tidied up last, when the result is safe.
                with ExitStack() as clean_up:
                    result = self._search_and_save(start, clean_up)
            # No variable may keep the exception: its traceback would then keep it alive, and
            # Sage runs a full garbage collection for each integer freed while an interrupt lives.
            except BaseException as stop:
                if self.result is not None:
                    vars(stop)["partial_result"] = self.result
                raise
        return result

    def _search_and_save(self, start: _native.Outcome, clean_up: ExitStack) -> Result:
        try:
            outcome = self._search(start, clean_up)
        except BaseException as stop:
            if isinstance(partial := vars(stop).get("partial_result"), _native.Outcome):
                self._finish(partial)
            raise
        return self._finish(outcome)

    def _search(self, start: _native.Outcome, clean_up: ExitStack) -> _native.Outcome:
        native = self.solver._native
        try:
            if self.executor is None:
                return native.resume(start, self.options, self.checkpoint, self._report)
            from ._distributed import Dispatcher

            ledger = _native.Ledger(native, start, self.options)
            dispatcher = Dispatcher(ledger, self.executor, self.solver._recipe, self.settings)
            clean_up.callback(dispatcher.cancel)
            return dispatcher.run(self.checkpoint, self._report)
        finally:
            self.reporter.erase()

    def _report(self, decided: float, roots: int, boxes: int, precision: int) -> None:
        self._warn(self.checkpoint.failure())
        self.reporter(decided, roots, boxes, precision)

    def _finish(self, outcome: _native.Outcome) -> Result:
        outcome = self.solver._with_warnings(outcome)
        self.result = self.make_result(outcome, self.solver, self.settings)
        self._warn(self.checkpoint.finish(outcome))
        return self.result

    def _warn(self, failure: str | None) -> None:
        if failure is not None and failure not in self.warned:
            self.warned.add(failure)
            warnings.warn(failure, RuntimeWarning, stacklevel=1)


def _leave(number: int, _frame: object) -> NoReturn:
    raise SystemExit(128 + number)


def _restore_sigterm() -> None:
    if signal.getsignal(signal.SIGTERM) is _leave:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


# A pool's worker would catch the `SystemExit` as its task's error, and outlive being terminated.
os.register_at_fork(after_in_child=_restore_sigterm)


@contextmanager
def _exit_on_sigterm() -> Iterator[None]:
    """Turn SIGTERM into `SystemExit`, so that the search saves itself before the process ends."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGTERM, _leave)
    try:
        yield
    finally:
        _restore_sigterm()
