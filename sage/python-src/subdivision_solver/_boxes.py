"""The parts of a result."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import _native, _sage
from ._numbers import Box, nearest_float


@dataclass(frozen=True, repr=False)
class Solution:
    """A box proved to hold exactly one root, which is simple and strictly inside the domain."""

    #: One exact `(lo, hi)` pair for each variable.
    box: tuple[tuple[Fraction, Fraction], ...]
    #: The bits of precision that produced the box.
    precision: int

    @property
    def midpoint(self) -> tuple[float, ...]:
        """The centre of the box, as the nearest floats."""
        return tuple(nearest_float((lo + hi) / 2) for lo, hi in self.box)

    @property
    def width(self) -> Fraction:
        """The length of the box's longest side."""
        return max(hi - lo for lo, hi in self.box)

    def intervals(self) -> list[Any]:
        """The box, exactly, as elements of a Sage `RealIntervalField`."""
        return _sage.intervals(self.box, self.precision)

    def __repr__(self) -> str:
        balls = _native.sides_text(self.box, _native.MAX_NUMBER_BITS)
        return f"<Solution near ({', '.join(balls)})>"


@dataclass(frozen=True, repr=False)
class _Region:
    #: One exact `(lo, hi)` pair for each variable. An infinite bound is a float.
    box: Box
    #: `"boundary"`, `"precision"`, `"width"` or `"pending"`.
    reason: str

    def intervals(self) -> list[Any]:
        """Elements of a Sage `RealIntervalField` that hold the box."""
        return _sage.intervals(self.box)

    def __repr__(self) -> str:
        # Rounded outward, a box that has exactly one root could take in another.
        near = self.reason == "boundary"
        texts = _native.sides_text(self.box, 16 if near else None)
        sides = f"near ({', '.join(texts)})" if near else " x ".join(texts)
        return f"<{type(self).__name__} {sides}: {self.reason}>"


@dataclass(frozen=True, repr=False)
class Undetermined(_Region):
    """A `box` that may hold roots, and the `reason` why it was not decided."""


@dataclass(frozen=True, repr=False)
class Cluster(_Region):
    """Undetermined boxes that touch and have the same `reason`. `box` holds them all."""

    members: tuple[Undetermined, ...]
    #: What it probably is, such as `"multiple-root"`. Only `"edge-root"` is proved.
    guess: str
    #: The guess in words.
    description: str
    #: What to try next.
    advice: str


@dataclass(frozen=True)
class Stats:
    """What a search cost. Resumed runs add up."""

    #: How many boxes were examined.
    boxes: int
    #: Wall-clock time, all set-up included.
    seconds: float
    #: The highest precision used, in bits.
    precision: int
