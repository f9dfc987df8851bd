"""Checking a proof."""

import os
from dataclasses import dataclass
from typing import Any

from . import _native
from ._numbers import Box
from ._solver import Solver


@dataclass(frozen=True, repr=False)
class Statement:
    """What a proof has shown: its roots are simple, and are all the system has in its domain."""

    #: The variables' names, in the order of every box's coordinates.
    variables: tuple[str, ...]
    #: The domain, which is the proof's.
    domain: Box
    #: Disjoint boxes that each hold one root.
    roots: tuple[Box, ...]
    #: The system as the checker has it, with whole coefficients.
    system: str
    _account: str

    def __repr__(self) -> str:
        return self._account


def verify(
    equations: Any,
    path: str | os.PathLike[str],
    *,
    variables: Any = None,
    inequalities: Any = None,
    parameters: Any = None,
) -> Statement:
    """Check a proof from `Result.save_proof` or the command line, with the independent checker.

    `equations` is a `Solver`, or else it and the keywords are as in `solve`. The proof brings its
    own domain, so read that in what is returned. A proof that does not hold raises `ValueError`.
    """
    if not isinstance(equations, Solver):
        equations = Solver(equations, variables, inequalities=inequalities, parameters=parameters)
    elif not (variables is None and inequalities is None and parameters is None):
        raise TypeError("a Solver already has its variables, inequalities and parameters")
    names, domain, roots, system, account = _native.verify(equations._native, os.fspath(path))
    return Statement(tuple(names), domain, tuple(roots), system, account)
