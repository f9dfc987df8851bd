"""How far a search has come, and the line that shows it."""

import math
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TextIO

from ._foreign import describe

_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.2


@dataclass(frozen=True)
class Progress:
    """How far a search has come. A `progress=` function receives one several times a second."""

    #: The share of the domain that is no longer pending, from 0 to 1.
    decided: float
    #: About how many roots are certified.
    roots: int
    #: How many boxes were examined.
    boxes: int
    #: The highest precision used, in bits.
    precision: int

    def __str__(self) -> str:
        percent = math.floor(1000 * self.decided) / 10
        return (
            f"{percent:5.1f}% decided, {self.roots} root(s), {self.boxes:,} boxes, "
            f"{self.precision} bits"
        )


def _watched_stream() -> TextIO | None:
    """Where a person is looking, if anywhere."""
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        return sys.stdout  # A notebook paints standard error red.
    return sys.stderr if sys.stderr is not None and sys.stderr.isatty() else None


class Reporter:
    """Passes progress to the user's function, or draws it on one line that is erased at the end."""

    def __init__(self, choice: bool | Callable[[Progress], object] | None) -> None:
        if not (choice is None or isinstance(choice, bool) or callable(choice)):
            raise TypeError(f"progress: expected True, False or a function, not {describe(choice)}")
        self._choice = choice
        self._started = time.monotonic()
        self._due = self._started + (_QUIET_SECONDS if choice is None else 0)
        self._stream: TextIO | None = None
        self._drawn = 0

    def __call__(self, decided: float, roots: int, boxes: int, precision: int) -> None:
        now = time.monotonic()
        if self._choice is False or now < self._due:
            return
        self._due = now + _REDRAW_SECONDS
        progress = Progress(decided, roots, boxes, precision)
        if callable(self._choice):
            self._choice(progress)
            return
        self._stream = _watched_stream() or (sys.stderr if self._choice else None)
        if self._stream is not None:
            line = f"{progress}, {now - self._started:.0f} s".ljust(self._drawn)
            print(f"\r{line}", end="", file=self._stream, flush=True)
            self._drawn = len(line)

    def erase(self) -> None:
        if self._stream is not None:
            print(f"\r{' ' * self._drawn}\r", end="", file=self._stream, flush=True)
