"""A list of proved roots, and its conversions to the numbers of other libraries."""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from . import _sage
from ._boxes import Root
from ._coordinates import converter, shown_bits
from ._warnings import warn

_DOUBLE_BITS = 53


class Roots(list[Root]):
    """The proved roots of a result, sorted."""

    #: Gives all the result's roots to so many digits, if it has its equations.
    _refined: Callable[[int], Sequence[Root]] | None = None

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
        `mpmath.mpf` or `Fraction` gets the exact point if it is known, and else the midpoint. For a
        field of Sage or mpmath with more than 53 bits, the roots are refined to that precision; for
        the others, `refine` first. `AA` is refused unless all the roots are rational.
        """
        value = converter(ring, are_exact=all(one.point for one in self))
        roots = self._with_bits(shown_bits(ring))
        return [_sage.point(self._symbols, list(map(value, one.box, one._centre))) for one in roots]

    def _with_bits(self, bits: int) -> list[Root]:
        """The same roots, known to so many bits if they can be."""

        def is_known(one: Root) -> bool:
            return all(
                (hi - lo) * 2**bits <= (min(abs(lo), abs(hi)) if lo * hi > 0 else 1)
                for lo, hi in one.box
            )

        if bits <= _DOUBLE_BITS or all(map(is_known, self)):
            return self
        if self._refined is None:
            if not all(one.point or is_known(one) for one in self):
                warn([f"the roots are not known to {bits} bits; load the result with its solver"])
            return self
        finer = self._refined(math.ceil(bits * math.log10(2)) + 1)

        def same(place: int, one: Root) -> Root:
            # A box only shrinks, and mostly keeps its place in the list.
            candidates = itertools.chain(finer[place : place + 1], finer)
            return next((other for other in candidates if _is_within(other, one)), one)

        return [same(place, one) for place, one in enumerate(self)]


def _is_within(inner: Root, outer: Root) -> bool:
    return all(a <= c and d <= b for (a, b), (c, d) in zip(outer.box, inner.box, strict=True))
