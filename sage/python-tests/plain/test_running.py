"""Signals, threads, forks and the progress line."""

import gc
import multiprocessing
import os
import platform
import pty
import signal
import subprocess
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
from jupyter_client.manager import run_kernel

from subdivision_solver import Solver, solve
from support import CIRCLE_AND_LINE, dense, endless, python_command, run_python

LONG_SOLVE = "solve(endless(), (-1, 1), timeout=1.6, threads=1)"


@pytest.mark.skipif(
    (platform.machine(), platform.libc_ver()[0]) != ("x86_64", "glibc"),
    reason="knows where glibc keeps MXCSR",
)
def test_another_librarys_floating_point_mode_changes_nothing():
    code = """
import ctypes
from subdivision_solver._native import to_decimal
tiny, systems = 5e-324, [dense(3, 6), ["1e320*x^2 = 1e-320"]]
def answers():
    return to_decimal(tiny), [solve(system, (-1, 1)).solutions for system in systems]
before, libm, environment = answers(), ctypes.CDLL("libm.so.6"), (ctypes.c_uint32 * 8)()
libm.fegetenv(environment)
environment[7] |= 0xA040  # Downward rounding, flush-to-zero and denormals-are-zero.
libm.fesetenv(environment)
print(tiny == 0, answers() == before, tiny == 0)
"""
    assert run_python(code).stdout.split() == ["True"] * 3


def test_ctrl_c_leaves_a_partial_result_and_a_usable_solver():
    solver = Solver(endless())
    with pytest.raises(KeyboardInterrupt) as caught:
        solver.solve(
            (-1, 1),
            progress=lambda _: threading.Timer(0.01, os.kill, (os.getpid(), signal.SIGINT)).start(),
        )
    partial = caught.value.partial_result
    assert "pending" in {one.reason for one in partial.undetermined}
    assert partial.resume(max_boxes=100).stats.boxes > partial.stats.boxes
    assert solver.solve((0, 1e-3)).status == 0


@pytest.mark.parametrize("executor", [None, ThreadPoolExecutor(1)])
def test_an_interrupt_is_not_kept_alive(executor):
    """Sage's integers are extremely slow for as long as one lives."""
    alive = weakref.WeakSet()

    class Stop(KeyboardInterrupt):
        def __init__(self):
            alive.add(self)

    def progress(_):
        raise Stop

    gc.disable()
    try:
        with suppress(Stop):
            solve(endless(), (-1, 1), progress=progress, executor=executor)
        assert not alive
    finally:
        gc.enable()


def test_other_threads_run_during_a_solve():
    started, answered = threading.Event(), threading.Event()

    def progress(_):
        started.set()
        if answered.is_set():
            raise InterruptedError

    with ThreadPoolExecutor() as pool:
        long = pool.submit(solve, endless(), (-1, 1), progress=progress, threads=1)
        started.wait()
        assert solve(CIRCLE_AND_LINE).status == 0
        assert long.running()
        answered.set()
        assert isinstance(long.exception(), InterruptedError)


def test_threads_share_a_solver():
    solver = Solver(dense(3, 6))
    with ThreadPoolExecutor(4) as pool:
        first, *others = pool.map(solver.solve, [(-1, 1)] * 8)
    assert first.solutions
    assert others == [first] * 7


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_child_can_use_threads():
    solver = Solver(dense(4, 5))
    before = solver.solve((-1, 1), threads=2)
    child = multiprocessing.get_context("fork").Process(
        target=lambda: os._exit(solver.solve((-1, 1), threads=2) != before), daemon=True
    )
    child.start()
    child.join(120)
    assert child.exitcode == 0


def test_a_progress_function_sees_the_search_advance():
    seen = []

    def progress(now):
        seen.append(now)
        if now.boxes > seen[0].boxes and now.decided > 0:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        solve(endless(), (-1, 1), progress=progress, timeout=60)
    assert seen[-1].decided < 1
    assert seen[-1].precision >= 53


def shown_in_a_terminal(code):
    reader, terminal = pty.openpty()
    subprocess.run(python_command(code), stderr=terminal, check=True)
    os.write(terminal, b"END")
    shown = b""
    while not shown.endswith(b"END"):
        shown += os.read(reader, 4096)
    os.close(reader)
    os.close(terminal)
    return shown.decode().removesuffix("END")


def test_progress_shows_only_for_long_runs_in_a_terminal():
    shown = shown_in_a_terminal(LONG_SOLVE)
    assert "% decided" in shown
    assert shown.endswith("  \r")
    assert shown_in_a_terminal("solve(CIRCLE_AND_LINE)") == ""
    piped = run_python(LONG_SOLVE)
    assert piped.stdout == piped.stderr == ""


def test_a_notebook_shows_progress_and_html(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    messages = []
    with run_kernel(kernel_name="python3") as kernel:
        cell = python_command(LONG_SOLVE)[-1]
        kernel.execute_interactive(cell, output_hook=messages.append, timeout=120)
    contents = [message["content"] for message in messages]
    assert any("% decided" in content.get("text", "") for content in contents)
    assert any("<br>Domain" in content.get("data", {}).get("text/html", "") for content in contents)
