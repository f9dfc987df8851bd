"""A list of proved roots, and its conversions to the numbers of other libraries."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from . import _sage
from ._boxes import Root
from ._coordinates import converter


class Roots(list[Root]):
    """The proved roots of a result, sorted."""

    def __init__(self, roots: Iterable[Root] = (), symbols: Sequence[Any] = ()) -> None:
        super().__init__(roots)
        self._symbols = symbols

    def to_numpy(self) -> Any:
        """The midpoints as a float array, with one row for each root."""
        import numpy

        midpoints = numpy.array([one.midpoint for one in self], dtype=float)
        return midpoints.reshape(-1, len(self._symbols))

    def intervals(self) -> list[list[Any]]:
        """Each root's box, exactly, as elements of a Sage `RealIntervalField`."""
        return [one.intervals() for one in self]

    def variety(self, ring: Callable[[Any], Any] = float) -> list[dict[Any, Any]]:
        """The roots as dicts keyed by variable, like Sage's `Ideal.variety()`.

        An interval or ball field (`RIF`, `RBF`) encloses each coordinate. `RR`, `Decimal`,
        `mpmath.mpf` or `Fraction` gets the exact point if it is known, and else the midpoint, so
        `refine` first for more digits. `AA` is refused unless all the roots are rational.
        """
        value = converter(ring, are_exact=all(one.point for one in self))
        return [_sage.point(self._symbols, list(map(value, one.box, one._centre))) for one in self]
