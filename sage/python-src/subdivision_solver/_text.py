"""Exact numbers of any size as short decimal text."""

import math
from fractions import Fraction

from . import _native
from ._numbers import Bound, Box

DIGITS = 15
MOST_DIGITS = 60


def number_text(number: Bound, digits: int, direction: int = 0) -> str:
    """The number to so many significant digits, rounded by the sign of `direction`."""
    if isinstance(number, float) or number == 0:
        return str(number)
    mantissa, _, exponent = _native.to_decimal(number, digits, direction).partition("e")
    sign, (before, _, after) = "-" * (number < 0), mantissa.lstrip("-").partition(".")
    figures, power = (before + after).rstrip("0"), int(exponent or 0) + len(before) - 1
    if not -5 <= power < DIGITS:
        return f"{sign}{figures[0]}.{figures[1:]}".rstrip(".") + f"e{power}"
    figures = "0" * -power + figures.ljust(power + 1, "0")
    point = max(power, 0) + 1
    return f"{sign}{figures[:point]}.{figures[point:]}".rstrip(".")


def shared_digits(lo: Bound, hi: Bound) -> int:
    """About how many leading digits the bounds have in common."""
    if isinstance(lo, float) or isinstance(hi, float):
        return 0
    if lo == hi:
        return MOST_DIGITS
    ratio = max(abs(lo), abs(hi)) / (hi - lo)
    return math.floor(math.log10(ratio.numerator) - math.log10(ratio.denominator))


def value_text(lo: Fraction, hi: Fraction, digits: int = _native.MAX_NUMBER_BITS) -> str:
    """The centre of an interval, to no more digits than its width supports."""
    if lo <= 0 <= hi:
        return "0"
    return number_text((lo + hi) / 2, max(1, min(digits, shared_digits(lo, hi))))


def interval_text(lo: Bound, hi: Bound) -> str:
    """The interval rounded outward, with enough digits to show its width."""
    digits = min(max(shared_digits(lo, hi), 0) + 3, DIGITS + 3)
    return f"[{number_text(lo, digits, -1)}, {number_text(hi, digits, 1)}]"


def sides_text(box: Box, reason: str) -> list[str]:
    """An undetermined box. Rounded outward, one that has exactly one root could take in another."""
    if reason == "boundary":
        return [f"near {value_text(Fraction(lo), Fraction(hi), DIGITS)}" for lo, hi in box]
    return [interval_text(lo, hi) for lo, hi in box]
