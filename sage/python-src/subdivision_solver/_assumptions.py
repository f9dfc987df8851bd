"""What SymPy or Sage assumes of a symbol, which the solver does not impose by itself."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from ._foreign import is_sage_expression, is_sympy
from ._symbolic import Formula

_SIGNS = {"positive": "> 0", "negative": "< 0", "nonnegative": ">= 0", "nonpositive": "<= 0"}
#: The stronger come first, as SymPy derives the weaker from them.
_KINDS = ("zero", "prime", "even", "odd", "integer", "rational", "irrational", "imaginary")
_TRUE_OF_ALL_ROOTS = ("real", "complex", "finite")


class Assumption(NamedTuple):
    statement: str
    #: The same as an inequality, with a numbered field for each of `names`, if it is one.
    template: str | None = None
    names: tuple[str, ...] = ()

    def warning(self) -> str:
        advice = "the roots that fail it are listed too"
        if self.template is not None:
            inequality = self.template.format(*self.names)
            advice = f'to impose it, pass inequalities=["{inequality}"]'
        return f"the assumption that {self.statement} is ignored; {advice}"


def assumptions(symbols: Mapping[str, Any]) -> list[Assumption]:
    of_sympy = (one for name, s in symbols.items() if is_sympy(s) for one in _of_sympy(name, s))
    return [*of_sympy, *_of_sage({name for name, s in symbols.items() if is_sage_expression(s)})]


def _of_sympy(name: str, symbol: Any) -> Iterator[Assumption]:
    def first(kinds: Any) -> list[str]:
        return [kind for kind in kinds if getattr(symbol, f"is_{kind}")][:1]

    for sign in first(_SIGNS):
        yield Assumption(f"{name} is {sign}", f"{{0}} {_SIGNS[sign]}", (name,))
    if symbol.is_zero is False and not (symbol.is_positive or symbol.is_negative):
        yield Assumption(f"{name} is not zero", "{0}^2 > 0", (name,))
    for kind in first(_KINDS):
        yield Assumption(f"{name} is {kind}")


def _of_sage(names: set[str]) -> Iterator[Assumption]:
    module = sys.modules.get("sage.symbolic.assumptions")
    for fact in module.assumptions() if module and names else ():
        if not is_sage_expression(fact):
            name, _, kind = str(fact).partition(" is ")
            if name in names and kind not in _TRUE_OF_ALL_ROOTS:
                yield Assumption(str(fact))
        elif names & (own := set(map(str, fact.variables()))):
            assumption = Assumption(str(fact))
            with suppress(ValueError, TypeError):  # It may be no polynomial inequality.
                formula = Formula(fact)
                if own <= names and "==" not in str(fact):
                    assumption = Assumption(str(fact), formula.template, tuple(formula.symbols))
            yield assumption
