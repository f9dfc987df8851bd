"""The options of a search, as plain checked values."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypedDict

from ._foreign import describe, is_collection
from ._numbers import exact, extended, located, nearest_float, whole
from ._progress import Progress


class Keywords(TypedDict, total=False):
    """The options that `solve` documents. Numbers may be of any real type, or text."""

    min_width: Any
    precision: Any
    max_precision: Any
    refine: Any
    digits: Any
    starts: Any
    strategy: Any
    search_only: bool | None
    threads: Any
    timeout: Any
    max_boxes: Any
    checkpoint: str | os.PathLike[str] | None
    executor: Any
    progress: bool | Callable[[Progress], object] | None


@dataclass(frozen=True)
class Settings:
    """What the native search needs to know. `None` stands for its default."""

    min_width: Fraction | None = None
    precision: int | None = None
    max_precision: int | None = None
    refine: Fraction | None = None
    strategy: str = "auto"
    threads: int | None = None
    timeout: float | None = None
    max_boxes: int | None = None
    search_only: bool = False
    digits: int | None = None
    starts: tuple[tuple[Fraction, ...], ...] = ()

    def updated(self, keywords: Mapping[str, Any]) -> "Settings":
        """These settings with the user's keywords converted and put in."""
        if not keywords:
            return self
        for name in keywords.keys() - Keywords.__annotations__.keys():
            known = ", ".join(Keywords.__annotations__)
            raise TypeError(f"unknown option {name!r}; the options are {known}")
        changes: dict[str, Any] = {}
        for name, value in keywords.items():
            if name in _CONVERSIONS:
                with located(name):
                    default = getattr(Settings, name)
                    changes[name] = default if value is None else _CONVERSIONS[name](value)
        return self._with(changes)

    def _with(self, changes: Mapping[str, Any]) -> "Settings":
        """As `dataclasses.replace`, which would take a tenth of a tiny solve."""
        new = object.__new__(Settings)
        vars(new).update(vars(self), **changes)
        return new

    def unlimited(self) -> "Settings":
        """These settings without the limits and the starts, which count for one run."""
        return self._with({"timeout": None, "max_boxes": None, "starts": ()})


def _count(value: Any) -> int:
    return whole(value, 0, 2**32 - 1)


def seconds(value: Any) -> float:
    is_plain = type(value) in (int, float) and 0 <= value < 1e9
    time = float(value) if is_plain else nearest_float(extended(value))
    if time < 0:
        raise ValueError("the time must not be negative")
    return time


def _points(given: Any) -> tuple[tuple[Fraction, ...], ...]:
    """Each is a sequence of numbers, a root of an earlier result, or in one variable a number."""
    if isinstance(given, str | Mapping) or not is_collection(given):
        raise TypeError(f"expected a list of points, not {describe(given)}")
    points = []
    for number, point in enumerate(given, 1):
        with located(f"start {number}"):
            if isinstance(point, Mapping):
                raise TypeError(
                    "expected the coordinates in the order of the variables, not a dict"
                )
            if hasattr(point, "box"):
                point = [(lo + hi) / 2 for lo, hi in point.box]
            is_one = isinstance(point, str) or not is_collection(point)
            points.append((exact(point),) if is_one else tuple(map(exact, point)))
    return tuple(points)


_CONVERSIONS: dict[str, Callable[[Any], object]] = {
    "min_width": exact,
    "precision": _count,
    "max_precision": _count,
    "refine": exact,
    "digits": _count,
    "strategy": str,
    "search_only": bool,
    "threads": _count,
    "timeout": seconds,
    "starts": _points,
    "max_boxes": lambda value: whole(value, 0, 2**64 - 1),
}
