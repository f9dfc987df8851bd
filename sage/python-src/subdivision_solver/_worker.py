"""What runs on an executor's workers."""

import pickle
import threading
import time
from collections import OrderedDict
from typing import TypeAlias

from . import _native
from ._settings import Settings

#: How many systems a worker keeps prepared.
_KEPT = 4

_lock = threading.Lock()
_solvers: OrderedDict[str, _native.Solver] = OrderedDict()

#: The share as it was left, and the seconds that it took.
Reply: TypeAlias = tuple[str, float]


def _solver(key: str, recipe: bytes | None) -> _native.Solver | None:
    with _lock:
        if key not in _solvers:
            if recipe is None:
                return None
            _solvers[key], _ = pickle.loads(recipe).build()
            if len(_solvers) > _KEPT:
                _solvers.popitem(last=False)
        _solvers.move_to_end(key)
        return _solvers[key]


def serve(request: bytes) -> Reply | None:
    """`search_share`, with its arguments pickled."""
    return search_share(*pickle.loads(request))


def search_share(key: str, recipe: bytes | None, share: str, settings: Settings) -> Reply | None:
    """Search a share of the system named `key`. `None` asks for the task again, with the recipe."""
    solver = _solver(key, recipe)
    if solver is None:
        return None
    started = time.perf_counter()
    searched = solver.work_on(share, _native.Options(settings))
    return searched, time.perf_counter() - started
