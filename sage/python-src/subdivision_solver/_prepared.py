"""A system in the native solver, with the user's symbols and assumptions."""

from collections.abc import Mapping
from typing import Any

from . import _native
from ._assumptions import Assumption, assumptions
from ._numbers import Box
from ._settings import Settings
from ._system import Recipe


class Prepared:
    """All of a `Solver` that a search and a result need."""

    def _prepare(
        self, recipe: Recipe, symbols: Mapping[str, Any], timeout: float | None = None
    ) -> None:
        self._recipe = recipe
        self._native, self._default_domain = recipe.build(timeout)
        self._symbols = [symbols.get(name, name) for name in self.variables]
        self._assumptions = assumptions({n: s for n, s in symbols.items() if n in self.variables})

    def _ignored(self, domain: Box) -> list[str]:
        """A warning for each assumption that neither the domain nor an inequality imposes."""

        def is_imposed(one: Assumption) -> bool:
            if one.template is None:
                return False
            stand_ins = {name: f"x{axis}" for axis, name in enumerate(self.variables)}
            text = one.template.format(*(stand_ins[name] for name in one.names))
            return self._native.imposes(text, list(stand_ins.values()), domain)

        return [one.warning() for one in self._assumptions if not is_imposed(one)]

    def _warnings(self, domain: Box) -> list[str]:
        return [*self._native.warnings(), *self._ignored(domain)]

    def _with_warnings(self, outcome: _native.Outcome) -> _native.Outcome:
        if not self._assumptions:
            return outcome
        return outcome.with_warnings(self._ignored(outcome.domain()))

    @property
    def variables(self) -> tuple[str, ...]:
        """The variables' names, in the order of every box's coordinates."""
        return tuple(self._native.variables())

    def _check_owns(self, outcome: _native.Outcome) -> None:
        """Refuse a result of another system."""
        self._native.refine(outcome, _native.Options(Settings()))

    def __getstate__(self) -> dict[str, Any]:
        symbols = dict(zip(self.variables, self._symbols, strict=True))
        return {"recipe": vars(self._recipe), "symbols": symbols}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._prepare(Recipe(**state["recipe"]), state["symbols"])
