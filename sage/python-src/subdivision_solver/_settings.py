"""The options of a search, as plain checked values."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from typing import Any, TypedDict

from ._numbers import exact, extended, located, nearest_float, whole
from ._progress import Progress


class Keywords(TypedDict, total=False):
    """The options that `solve` documents. Numbers may be of any real type, or text."""

    min_width: Any
    precision: Any
    max_precision: Any
    refine: Any
    digits: Any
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

    def updated(self, keywords: Mapping[str, Any]) -> "Settings":
        """These settings with the user's keywords converted and put in."""
        if not keywords:
            return self
        for name in keywords.keys() - Keywords.__annotations__.keys():
            known = ", ".join(Keywords.__annotations__)
            raise TypeError(f"unknown option {name!r}; the options are {known}")
        changes: dict[str, Any] = {}
        for field in fields(self):
            if field.name in keywords:
                value = keywords[field.name]
                with located(field.name):
                    changes[field.name] = (
                        field.default if value is None else _CONVERSIONS[field.name](value)
                    )
        return replace(self, **changes)

    def unlimited(self) -> "Settings":
        """These settings without the limits, which count for one run."""
        if self.timeout is None and self.max_boxes is None:
            return self
        return replace(self, timeout=None, max_boxes=None)


def _count(value: Any) -> int:
    return whole(value, 0, 2**32 - 1)


def _seconds(value: Any) -> float:
    seconds = nearest_float(extended(value))
    if seconds < 0:
        raise ValueError("the time must not be negative")
    return seconds


_CONVERSIONS: dict[str, Callable[[Any], object]] = {
    "min_width": exact,
    "precision": _count,
    "max_precision": _count,
    "refine": exact,
    "digits": _count,
    "strategy": str,
    "search_only": bool,
    "threads": _count,
    "timeout": _seconds,
    "max_boxes": lambda value: whole(value, 0, 2**64 - 1),
}
