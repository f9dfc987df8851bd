"""Sage's and SymPy's symbolic expressions, written out for the solver's parser.

Nothing is expanded or rounded here: the parser expands exactly, applies the limits on size, and
keeps a factored form, which may enclose better.
"""

import operator
from importlib import import_module
from typing import Any

from . import _native
from ._foreign import describe, is_sympy
from ._numbers import exact

_COMPARISONS = {"==": "=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_SAGE_OPERATORS = {
    operator.eq: "==",
    operator.lt: "<",
    operator.le: "<=",
    operator.gt: ">",
    operator.ge: ">=",
    operator.pow: "^",
}
_SAGE_SUMS_AND_PRODUCTS = {"add_vararg": "+", "mul_vararg": "*"}


def _split(node: Any) -> tuple[str, Any]:
    """The node's operation and its operands."""
    if is_sympy(node):
        if node.is_symbol:
            return "symbol", ()
        if node.is_Relational:
            return node.rel_op, node.args
        if node.is_Atom:
            return "number", ()
        return "+" if node.is_Add else "*" if node.is_Mul else "^" if node.is_Pow else "", node.args
    operation = node.operator()
    if operation is None:
        return "symbol" if node.is_symbol() else "number", ()
    by_name = _SAGE_SUMS_AND_PRODUCTS.get(getattr(operation, "__name__", ""), "")
    return _SAGE_OPERATORS.get(operation, by_name), node.operands()


class Formula:
    """An expression or a relation as text, with a numbered field for each variable."""

    def __init__(self, expression: Any) -> None:
        self.symbols: dict[str, Any] = {}
        self._fields: dict[str, str] = {}
        if not is_sympy(expression):  # A callable expression would print its arguments too.
            expression = import_module("sage.symbolic.ring").SR(expression)
        operation, operands = _split(expression)
        try:
            if operation in _COMPARISONS:
                self.template = f" {_COMPARISONS[operation]} ".join(map(self._write, operands))
            else:
                self.template = self._write(expression)
        except RecursionError:
            raise ValueError("the expression is nested too deeply; expand it first") from None

    def _write(self, node: Any) -> str:
        operation, operands = _split(node)
        if operation == "symbol":
            return self._field(node)
        if operation == "number":
            text = _native.to_decimal(exact(node))
            return text if text.isdigit() else f"({text})"
        if operation in ("+", "*"):
            return f"({operation.join([self._write(operand) for operand in operands])})"
        if operation == "^" and _split(operands[1])[0] == "number":
            power = exact(operands[1])
            if power.denominator == 1 and (power >= 0 or _split(operands[0])[0] == "number"):
                base = self._write(operands[0])
                base = f"({base})" if _split(operands[0])[0] == "^" else base
                return f"{base}^({_native.to_decimal(power)})"
        raise ValueError(f"{describe(node)} is not a polynomial with rational coefficients")

    def _field(self, symbol: Any) -> str:
        name = str(symbol)
        known = self.symbols.setdefault(name, symbol)
        check_same(known, symbol)
        return self._fields.setdefault(name, f"{{{len(self._fields)}}}")


def check_same(one: Any, other: Any) -> None:
    """Refuse two SymPy symbols that share only their name."""
    if is_sympy(one) and is_sympy(other) and one != other:
        raise ValueError(f"two different symbols are both named {one}")
