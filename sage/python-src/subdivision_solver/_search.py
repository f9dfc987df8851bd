"""One run of a search, here or on an executor, with its progress line and its checkpoint."""

from __future__ import annotations

import os
import signal
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING, NoReturn

from . import _native
from ._numbers import Box
from ._progress import Reporter
from ._result import Result
from ._settings import Keywords, Settings

if TYPE_CHECKING:
    from ._solver import Solver


class Search:
    def __init__(self, solver: Solver, defaults: Settings, keywords: Keywords) -> None:
        self.solver, self.settings = solver, defaults.updated(keywords)
        self.options = _native.Options(self.settings)
        self.executor = keywords.get("executor")
        self.reporter = Reporter(keywords.get("progress"))
        path = keywords.get("checkpoint")
        self.path = None if path is None else os.path.abspath(path)
        self.checkpoint = _native.Checkpoint(self.path)
        self.warned: set[str] = set()

    def run(self, domain: Box, earlier: _native.Outcome | None = None) -> Result:
        """Search from the checkpoint if it exists, else from `earlier`, else afresh."""
        start = self.checkpoint.open(self.solver._native, domain)
        if earlier is not None and not (self.path and os.path.exists(self.path)):
            start = earlier
        with _exit_on_sigterm() if self.path else nullcontext():
            try:
                outcome = self._search(start)
            # No variable may keep the exception: its traceback would then keep it alive, and
            # Sage runs a full garbage collection for each integer freed while an interrupt lives.
            except BaseException as stop:
                if isinstance(partial := vars(stop).get("partial_result"), _native.Outcome):
                    vars(stop)["partial_result"] = self._finish(partial)
                raise
            return self._finish(outcome)

    def _search(self, start: _native.Outcome) -> _native.Outcome:
        native, recipe = self.solver._native, self.solver._recipe
        try:
            if self.executor is None:
                return native.resume(start, self.options, self.checkpoint, self._report)
            from ._distributed import distribute

            ledger = _native.Ledger(native, start, self.options)
            return distribute(
                ledger, self.executor, recipe, self.settings, self.checkpoint, self._report
            )
        finally:
            self.reporter.erase()

    def _report(self, decided: float, roots: int, boxes: int, precision: int) -> None:
        self._warn(self.checkpoint.failure())
        self.reporter(decided, roots, boxes, precision)

    def _finish(self, outcome: _native.Outcome) -> Result:
        self._warn(self.checkpoint.finish(outcome))
        return Result(outcome, self.solver, self.settings)

    def _warn(self, failure: str | None) -> None:
        if failure is not None and failure not in self.warned:
            self.warned.add(failure)
            warnings.warn(failure, RuntimeWarning, stacklevel=1)


@contextmanager
def _exit_on_sigterm() -> Iterator[None]:
    """Turn SIGTERM into `SystemExit`, so that the search saves itself before the process ends."""

    def leave(number: int, _frame: object) -> NoReturn:
        raise SystemExit(128 + number)

    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGTERM, leave)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
