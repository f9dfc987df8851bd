"""One run of a search, here or on an executor, with its progress line and its checkpoint."""

import os
import signal
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import NoReturn

from . import _native
from ._numbers import Box
from ._progress import Reporter
from ._settings import Keywords, Settings
from ._system import Recipe


def search(
    solver: _native.Solver,
    recipe: Recipe,
    domain: Box,
    earlier: _native.Outcome | None,
    settings: Settings,
    keywords: Keywords,
) -> tuple[_native.Outcome, BaseException | None]:
    """The outcome, and the exception that cut the run short, if any."""
    options = _native.Options(settings)
    reporter = Reporter(keywords.get("progress"))
    given = keywords.get("checkpoint")
    path = None if given is None else os.path.abspath(given)
    checkpoint = _native.Checkpoint(path)
    start = checkpoint.open(solver, domain)
    if earlier is not None and not (path and os.path.exists(path)):
        start = earlier
    reported: set[str | None] = {None}

    def warn(failure: str | None) -> None:
        if failure not in reported:
            reported.add(failure)
            warnings.warn(str(failure), RuntimeWarning, stacklevel=1)

    def report(decided: float, roots: int, boxes: int, precision: int) -> None:
        warn(checkpoint.failure())
        reporter(decided, roots, boxes, precision)

    with _exit_on_sigterm() if path else nullcontext():
        try:
            if (executor := keywords.get("executor")) is None:
                outcome, stop = solver.resume(start, options, checkpoint, report)
            else:
                from ._distributed import distribute

                ledger = _native.Ledger(solver, start, options)
                outcome, stop = distribute(ledger, executor, recipe, settings, checkpoint, report)
            failure = checkpoint.finish(outcome)
        finally:
            reporter.erase()
    warn(failure)
    return outcome, stop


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
