"""NumPy's polynomial classes, as exact coefficients of powers."""

from collections.abc import Callable
from fractions import Fraction
from itertools import zip_longest
from typing import Any

from ._foreign import describe, is_a
from ._numbers import exact

Recurrence = Callable[[int], tuple[Fraction | int, Fraction | int, Fraction | int]]

#: For each basis, the a, b and c of P(k + 1) = (a t + b) P(k) - c P(k - 1).
_RECURRENCES: dict[str, Recurrence] = {
    "Polynomial": lambda k: (1, 0, 0),
    "Chebyshev": lambda k: (2 if k else 1, 0, 1),
    "Legendre": lambda k: (Fraction(2 * k + 1, k + 1), 0, Fraction(k, k + 1)),
    "Laguerre": lambda k: (Fraction(-1, k + 1), Fraction(2 * k + 1, k + 1), Fraction(k, k + 1)),
    "Hermite": lambda k: (2, 0, 2 * k),
    "HermiteE": lambda k: (1, 0, k),
}
#: The work grows with the cube of the degree.
_MOST_TERMS = 3001


def powers(series: Any) -> tuple[str, list[Fraction]] | None:
    """The variable and the coefficients, the constant first; `None` for any other object."""
    if is_a(series, "numpy", "poly1d"):
        return series.variable, [exact(c) for c in reversed(series.coeffs)]
    basis = next((name for name in _RECURRENCES if is_a(series, "numpy.polynomial", name)), None)
    if basis is None:
        return None
    name, coefficients = getattr(series, "symbol", "x"), [exact(c) for c in series.coef]
    (lo, hi), (start, end) = map(exact, series.domain), map(exact, series.window)
    if lo == hi:
        raise ValueError(f"the domain of {describe(series)} has no width")
    scale = (end - start) / (hi - lo)
    offset = start - lo * scale
    if basis == "Polynomial" and scale == 1 and offset == 0:
        return name, coefficients
    if len(coefficients) > _MOST_TERMS:
        raise ValueError(f"a series is converted only up to degree {_MOST_TERMS - 1}")
    return name, _clenshaw(coefficients, _RECURRENCES[basis], scale, offset)


def _clenshaw(
    coefficients: list[Fraction], recurrence: Recurrence, scale: Fraction, offset: Fraction
) -> list[Fraction]:
    """The sum, with t = scale x + offset."""
    zero = Fraction(0)
    last: list[Fraction] = []
    before: list[Fraction] = []
    for k in reversed(range(len(coefficients))):
        (a, b, _), (_, _, c) = recurrence(k), recurrence(k + 1)
        slope, constant = a * scale, a * offset + b
        rows = zip_longest([zero, *last], last, before, fillvalue=zero)
        last, before = [slope * u + constant * v - c * w for u, v, w in rows], last
        last[0] += coefficients[k]
    return last
