"""Other libraries' intervals and balls, as uncertain constants."""

import math
from typing import Any

from . import _native
from ._foreign import describe, is_a
from ._numbers import Bound, dyadic, extended, from_mpf


def is_enclosure(value: Any) -> bool:
    """Whether it is a real interval or ball of Sage, mpmath or python-flint."""
    return (
        is_a(value, "sage.rings.real_mpfi", "RealIntervalFieldElement")
        or is_a(value, "sage.rings.real_arb", "RealBall")
        or is_a(value, "mpmath.ctx_iv", "ivmpf")
        or is_a(value, "flint", "arb")
    )


def enclosure_text(value: Any) -> str:
    """An interval or a ball for the parser: a new uncertain constant, or a number if it is one."""
    lo, hi = enclosure_ends(value)
    if isinstance(lo, float) or isinstance(hi, float):
        raise ValueError(f"an uncertain constant needs finite bounds, unlike {describe(value)}")
    if lo == hi:
        return f"({_native.to_decimal(lo)})"
    return f"uncertain({_native.to_decimal(lo)},{_native.to_decimal(hi)})"


def enclosure_ends(value: Any) -> tuple[Bound, Bound]:
    """The exact ends of an interval or a ball."""
    if hasattr(value, "_mpi_"):
        lo, hi = map(from_mpf, value._mpi_)
        return lo, hi
    if not hasattr(value, "rad"):
        return extended(value.lower()), extended(value.upper())
    # The ends that a ball gives itself are rounded.
    middle, radius = _ball_part(value.mid()), _ball_part(value.rad())
    if isinstance(middle, float) or isinstance(radius, float):
        return -math.inf, math.inf
    return middle - radius, middle + radius


def _ball_part(number: Any) -> Bound:
    if not is_a(number, "flint", "arb"):
        return extended(number)
    return dyadic(*map(int, number.man_exp())) if number.is_finite() else math.inf
