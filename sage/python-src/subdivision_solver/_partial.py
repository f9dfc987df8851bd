"""What an interrupted call had found."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def wrapping_partial_result(native: type, wrap: Callable[[Any], object]) -> Iterator[None]:
    """Replace a `native` object in an exception's `partial_result` by the one that users get."""
    try:
        yield
    except BaseException as stop:
        if isinstance(vars(stop).get("partial_result"), native):
            vars(stop)["partial_result"] = wrap(vars(stop)["partial_result"])
        raise
