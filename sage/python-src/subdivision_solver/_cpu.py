"""Refuses, on import, a processor that cannot run the native module."""

import ctypes
from importlib.util import find_spec


def _check() -> None:
    spec = find_spec(f"{__package__}._native")
    if spec is None or spec.origin is None:
        raise ImportError("subdivision_solver is not built: install it with `pip install .`")
    # Importing the module would already run newer instructions; this one function does not.
    supports_cpu = ctypes.CDLL(spec.origin).subdivision_solver_supports_cpu
    supports_cpu.restype = ctypes.c_bool
    if not supports_cpu():
        raise ImportError(
            "subdivision_solver needs a processor with AVX2, FMA and BMI2 (x86-64-v3, made from "
            "about 2013). In a virtual machine, pass the host's processor type to the guest."
        )


_check()
