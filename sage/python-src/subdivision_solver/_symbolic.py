"""Sage's and SymPy's symbolic expressions, written out for the solver's parser.

Nothing is expanded or rounded here: the parser expands exactly, applies the limits on size, and
keeps a factored form, which may enclose better.
"""

import operator
import re
from importlib import import_module
from typing import Any

from . import _native, _sage, _sympy
from ._foreign import describe, is_a, is_sage, is_sage_expression, is_sympy, unsupported
from ._numbers import exact
from ._uncertain import enclosure_text, is_enclosure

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
_RATIOS = ("sin", "cos", "tan", "cot", "sec", "csc")
_CIRCULAR = [f"{a}{name}{h}" for a in ("", "a") for name in _RATIOS for h in ("", "h")]
_OF_SEVERAL = ("atan2", "min", "max")
FUNCTIONS = frozenset([*_CIRCULAR, *_OF_SEVERAL, "exp", "log", "abs"])
#: A variable may be named `pi`.
_CONSTANTS = {"pi": "(4*atan(1))", "E": "exp(1)", "GoldenRatio": "((1+5^(1/2))/2)"}
_CONSTANTS["golden_ratio"] = _CONSTANTS["GoldenRatio"]


def constant_text(value: Any) -> str:
    """A real constant of any library, for the parser."""
    if isinstance(value, str):
        return value
    if not (is_sympy(value) or is_sage_expression(value)):
        return _atom(value)
    formula = Formula(value)
    if formula.symbols:
        raise ValueError(f"expected a constant, not {describe(value)}")
    return formula.template


def _atom(value: Any) -> str:
    if is_enclosure(value):
        return enclosure_text(value)
    try:
        text = _native.to_decimal(exact(value))
    except (TypeError, ValueError):
        if (is_sympy(value) or is_sage_expression(value)) and str(value) in _CONSTANTS:
            return _CONSTANTS[str(value)]
        if is_a(value, "sympy", "CRootOf"):
            return _sympy.root_text(value)
        number = value.pyobject() if is_sage_expression(value) else value
        if is_enclosure(number):
            return enclosure_text(number)
        if not is_sage(number) or (algebraic := _sage.algebraic_text(number)) is None:
            raise
        return algebraic
    return text if text.isdigit() else f"({text})"


def _means_the_same(power: str) -> bool:
    """Whether the parser's `^` is the principal power for this exponent: a whole number, or a
    fraction with an even denominator."""
    return bool(re.fullmatch(r"\(?-?\d+(/\d*[02468])?\)?", power))


def _split(node: Any) -> tuple[str, Any]:
    """The node's operation and its operands."""
    if is_sympy(node):
        if node.is_symbol:
            return "symbol", ()
        if node.is_Relational:
            return node.rel_op, node.args
        if node.is_Atom or is_a(node, "sympy", "CRootOf"):
            return "number", ()
        is_known = not is_a(node, "sympy.core.function", "AppliedUndef")
        name = type(node).__name__.lower() if is_known else ""
        return (
            "+" if node.is_Add else "*" if node.is_Mul else "^" if node.is_Pow else name,
            node.args,
        )
    operation = node.operator()
    if operation is None:
        return "symbol" if node.is_symbol() else "number", ()
    by_name = _SAGE_SUMS_AND_PRODUCTS.get(getattr(operation, "__name__", ""), "")
    if is_a(operation, "sage.symbolic.function", "BuiltinFunction"):
        by_name = operation.name().replace("arc", "a")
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
        if is_sympy(node):
            node = _sympy.with_real_roots(node)
        operation, operands = _split(node)
        if operation == "symbol":
            return self._field(node)
        if operation == "number":
            return _atom(node)
        if operation in ("+", "*"):
            return f"({operation.join([self._write(operand) for operand in operands])})"
        if operation == "^":
            base, power = (self._write(operand) for operand in operands)
            # Both libraries mean the principal power, which is not real for a negative base.
            return (
                f"({base}^{power})" if _means_the_same(power) else f"principal_pow({base},{power})"
            )
        if operation == "real_nth_root":
            radicand, degree = (self._write(operand) for operand in operands)
            return f"({radicand}^(1/{degree}))"
        if operation == "log" and len(operands) == 2:
            return "(log({})/log({}))".format(*map(self._write, operands))
        if operation in FUNCTIONS and (len(operands) == 1 or operation in _OF_SEVERAL):
            return f"{operation}({','.join(map(self._write, operands))})"
        raise unsupported(node)

    def _field(self, symbol: Any) -> str:
        name = str(symbol)
        known = self.symbols.setdefault(name, symbol)
        check_same(known, symbol)
        return self._fields.setdefault(name, f"{{{len(self._fields)}}}")


def check_same(one: Any, other: Any) -> None:
    """Refuse two SymPy symbols that share only their name."""
    if is_sympy(one) and is_sympy(other) and one != other:
        raise ValueError(f"two different symbols are both named {one}")
