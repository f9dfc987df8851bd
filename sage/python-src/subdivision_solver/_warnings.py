"""Warnings that point at the user's own line."""

import sys
import warnings
from collections.abc import Iterable
from types import FrameType

from . import _native


class SolverWarning(UserWarning):
    """The input may have been meant as another system, or the result is less than was asked."""


def warn(messages: Iterable[str]) -> None:
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(_native.printable(message), SolverWarning, stacklevel=level)
