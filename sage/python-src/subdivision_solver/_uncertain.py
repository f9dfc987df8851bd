"""Other libraries' intervals and balls, as uncertain constants."""

from fractions import Fraction
from typing import Any

from . import _native
from ._foreign import describe, is_a
from ._numbers import Bound, dyadic, from_mpf, from_mpfr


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
    lo, hi = _ends(value)
    if isinstance(lo, float) or isinstance(hi, float):
        raise ValueError(f"an uncertain constant needs finite bounds, unlike {describe(value)}")
    if lo == hi:
        return f"({_native.to_decimal(lo)})"
    return f"uncertain({_native.to_decimal(lo)},{_native.to_decimal(hi)})"


def _ends(value: Any) -> tuple[Bound, Bound]:
    if hasattr(value, "_mpi_"):
        lo, hi = map(from_mpf, value._mpi_)
        return lo, hi
    if not hasattr(value, "rad"):
        return from_mpfr(value.lower()), from_mpfr(value.upper())
    # A ball's own end points are rounded.
    middle, radius = _ball_part(value.mid()), _ball_part(value.rad())
    return middle - radius, middle + radius


def _ball_part(number: Any) -> Bound:
    if not is_a(number, "flint", "arb"):
        return from_mpfr(number)
    finite: Fraction | None = dyadic(*map(int, number.man_exp())) if number.is_finite() else None
    return float("inf") if finite is None else finite
