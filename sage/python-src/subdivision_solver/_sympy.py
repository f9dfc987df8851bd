"""SymPy's `Poly` and matrices, without the rounding of SymPy's own conversions."""

from fractions import Fraction
from typing import Any

from ._foreign import describe, is_a
from ._numbers import exact


def flattened(poly: Any) -> Any:
    """The `Poly` with the variables of its coefficients, as in `QQ[y]`, made its own."""
    ground = poly.domain
    while ground.is_Composite:
        ground = ground.domain
    if ground.is_FiniteField:
        raise TypeError(f"the coefficients must be real, not in {poly.domain}")
    while poly.domain.is_PolynomialRing:
        poly = poly.inject()
    if poly.domain.is_Composite and not ground.is_Exact:
        raise TypeError(f"coefficients in {poly.domain} would be rounded; use a polynomial ring")
    return poly


def terms(poly: Any) -> tuple[list[tuple[int, ...]], list[Fraction]]:
    """The exponents and the exact coefficients, over a domain of numbers."""

    def value(element: Any) -> Fraction:
        if hasattr(element, "_mpc_") and not element.imag:
            element = element.real
        return exact(element if hasattr(element, "_mpf_") else poly.domain.to_sympy(element))

    by_exponents = poly.as_dict(native=True)
    return list(by_exponents), [value(element) for element in by_exponents.values()]


def expression(poly: Any) -> Any:
    import sympy

    if poly.domain.is_Numerical and not poly.domain.is_Exact:
        exponents, values = terms(poly)
        fractions = (sympy.Rational(*value.as_integer_ratio()) for value in values)
        poly = sympy.Poly.from_dict(dict(zip(exponents, fractions, strict=True)), *poly.gens)
    return poly.as_expr()


def entries(given: Any) -> list[Any] | None:
    """The entries of a matrix, or the equations in an `Eq` of matrices; else `None`."""
    if is_a(given, "sympy", "MatrixBase"):
        return list(given)
    if is_a(given, "sympy", "MatrixExpr"):
        return list(given.as_explicit())
    if not is_a(given, "sympy", "Equality"):
        return None
    left, right = entries(given.lhs), entries(given.rhs)
    if left is None and right is None:
        return None
    if left is None or right is None or given.lhs.shape != given.rhs.shape:
        raise ValueError(f"the sides of {describe(given)} differ in shape")
    return [type(given)(a, b, evaluate=False) for a, b in zip(left, right, strict=True)]
