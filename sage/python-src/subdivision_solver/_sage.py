"""Sage's polynomials coming in, and its intervals going out."""

import operator
import sys
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache
from importlib import import_module
from typing import Any

from . import _native
from ._foreign import is_a, is_sage_polynomial, no_garbage_collection
from ._numbers import ISOLATING_BITS, Bound, Box, exact


@cache
def _load(module: str, name: str) -> Any:
    # Sage's modules import each other in circles, so an entry point must come first.
    for entry in ("sage.all", "passagemath_flint"):
        if module not in sys.modules:
            with suppress(ImportError):
                import_module(entry)
    try:
        return getattr(import_module(module), name)
    except ImportError as error:
        raise ImportError("this needs SageMath, or `pip install passagemath-flint`") from error


def flattened(polynomial: Any) -> Any:
    """The polynomial with the variables of its coefficients, as in `QQ[x][y]`, made its own."""
    ring = polynomial.parent()
    if is_sage_polynomial(ring.base_ring().one()):
        return ring.flattening_morphism()(polynomial)
    return polynomial


@no_garbage_collection()
def terms(polynomial: Any) -> tuple[list[tuple[int, ...]], list[Any]]:
    """The exponents in the ring's variables, and the exact coefficients as plain Python."""
    exponents: list[tuple[int, ...]]
    if is_a(polynomial, "sage.rings.polynomial.polynomial_element", "Polynomial"):
        exponents = [(int(power),) for power in polynomial.exponents()]
    else:
        exponents = list(polynomial.exponents(as_ETuples=False))
    one, coefficients = polynomial.base_ring().one(), polynomial.coefficients()
    exact(one)  # Refuses a ring that is not real, even for the zero polynomial.
    if is_a(one, "sage.rings.integer", "Integer"):
        return exponents, list(map(int, coefficients))
    if is_a(one, "sage.rings.rational", "Rational"):
        with suppress(TypeError):
            return exponents, list(map(operator.index, coefficients))
        return exponents, [(int(c.numerator()), int(c.denominator())) for c in coefficients]
    if hasattr(one, "sign_mantissa_exponent") and one.parent().precision() <= 53:
        # Within the range of doubles, `float` is exact and much quicker.
        doubles = zip(map(float, coefficients), coefficients, strict=True)
        return exponents, [d if 1e-300 < abs(d) < 1e300 else exact(c) for d, c in doubles]
    return exponents, [exact(c) for c in coefficients]


def is_algebraic(number: Any) -> bool:
    """Whether it belongs to `AA`, `QQbar` or a number field."""
    kinds = ("AlgebraicField_common", "NumberField_quadratic", "NumberField_cyclotomic")
    return is_a(
        number, "sage.rings.number_field.number_field_element", "NumberFieldElement"
    ) or any(is_a(number.parent(), "sage.rings.abc", kind) for kind in kinds)


def algebraic_text(number: Any) -> str | None:
    """An algebraic number as the parser reads it; `None` for any other kind of number."""
    if not hasattr(number, "parent") or not is_algebraic(number):
        return None
    if not is_a(number.parent(), "sage.rings.abc", "AlgebraicField_common"):
        # In terms of the field's generator, all coefficients need only one constant.
        field = number.parent()
        if (
            number not in rational(Fraction(0)).parent()
            and field.is_absolute()
            and _is_real(field.gen())
        ):
            root = _root_text(field.gen())
            parts = (f"{_text(c)}*{root}^{k}" for k, c in enumerate(number.list()) if c)
            return f"({'+'.join(parts)})"
    if not _is_real(number):
        raise TypeError(f"{number} is not real, or its field has no real embedding")
    return _root_text(number)


def _is_real(number: Any) -> bool:
    try:
        _load("sage.rings.qqbar", "AA")(number)
    except (TypeError, ValueError):
        return False
    return True


def _text(number: Any) -> str:
    return f"({_native.to_decimal(exact(number))})"


def _root_text(number: Any) -> str:
    real = _load("sage.rings.qqbar", "AA")(number)
    coefficients = real.minpoly().list()
    if len(coefficients) == 2:
        return _text(-coefficients[0] / coefficients[1])
    lo, hi = map(exact, real.interval(_interval_field(ISOLATING_BITS)).endpoints())
    ends = (2 * lo - hi, 2 * hi - lo)
    return f"rootof({','.join(map(_text, [*ends, *coefficients]))})"


def rational(number: Fraction) -> Any:
    integer = _load("sage.rings.integer", "Integer")
    return integer(number.numerator) / integer(number.denominator)


def _mantissa_bits(bound: Bound) -> int:
    """The precision that holds a bound exactly; 0 if none does, or any."""
    if isinstance(bound, float) or bound.denominator.bit_count() != 1 or bound == 0:
        return 0
    size = abs(bound.numerator)
    return (size // (size & -size)).bit_length()


def _is_double(bound: Bound) -> bool:
    if isinstance(bound, float):
        return True
    numerator, denominator = bound.as_integer_ratio()
    small = numerator.bit_length() <= 53 and denominator.bit_length() <= 1000
    return small and denominator.bit_count() == 1


@cache
def _interval_field(bits: int) -> Any:
    return _load("sage.rings.real_mpfi", "RealIntervalField")(bits)


def intervals(box: Box, precision: int = 53) -> list[Any]:
    """The box in a `RealIntervalField` precise enough to hold its binary bounds exactly."""
    if all(_is_double(lo) and _is_double(hi) for lo, hi in box):  # Usual, and much quicker.
        field = _interval_field(precision)
        return [field(float(lo), float(hi)) for lo, hi in box]
    bits = max(precision, *(_mantissa_bits(bound) for pair in box for bound in pair))
    return [enclose(_interval_field(bits), lo, hi) for lo, hi in box]


def can_enclose(ring: Any) -> bool:
    """Whether a parent is an interval or ball field, real or complex."""
    zero = ring(0)
    return hasattr(zero, "endpoints") or hasattr(zero, "add_error")


def enclose(field: Any, lo: Bound, hi: Bound) -> Any:
    """The element of an interval or ball field that holds `[lo, hi]`."""
    real_field = _load("sage.rings.real_mpfr", "RealField")
    ends = [
        real_field(field.precision(), rnd=mode)(end if isinstance(end, float) else rational(end))
        for end, mode in ((lo, "RNDD"), (hi, "RNDU"))
    ]
    return field(_interval_field(field.precision())(*ends))


def point(symbols: Sequence[Any], values: Sequence[Any]) -> dict[Any, Any]:
    """A dict keyed by variable. With a ring's generators, their names are keys too."""
    pairs = dict(zip(symbols, values, strict=True))
    if all(map(is_sage_polynomial, symbols)) and len({s.parent() for s in symbols}) == 1:
        converting = _load("sage.misc.converting_dict", "KeyConvertingDict")
        pairs = converting(symbols[0].parent(), pairs)
    return pairs
