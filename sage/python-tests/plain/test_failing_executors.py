"""Whatever becomes of the workers, the result and the checkpoint come back."""

import logging
import os
import signal
import subprocess
import sys
import time

import pytest
from distributed import Client, LocalCluster

from subdivision_solver import Result, solve
from support import CIRCLE_AND_LINE, endless, python_command, run_python

LOCAL = {
    "host": "127.0.0.1",
    "dashboard_address": "127.0.0.1:0",
    "silence_logs": logging.CRITICAL,
    "threads_per_worker": 1,
}


@pytest.fixture(scope="module")
def client():
    with LocalCluster(n_workers=2, **LOCAL) as cluster, Client(cluster) as client:
        yield client


def plugins(client):
    return client.run_on_scheduler(lambda dask_scheduler: sorted(dask_scheduler.worker_plugins))


def test_forked_workers_do_not_inherit_the_sigterm_handler(tmp_path):
    code = """
import multiprocessing, os, signal
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
def is_default():
    return signal.getsignal(signal.SIGTERM) == signal.SIG_DFL
def kill_one(now):
    if now.boxes and not seen:
        seen.append(pool.submit(is_default).result())
        os.kill(multiprocessing.active_children()[0].pid, signal.SIGKILL)
seen = []
with ProcessPoolExecutor(4, multiprocessing.get_context("fork")) as pool:
    try:
        solve(dense(7, 7), (-1, 1), executor=pool, checkpoint="search.json", progress=kill_one)
    except BrokenExecutor as error:
        print(seen, error.partial_result == Result.load("search.json"))
"""
    assert run_python(code, cwd=tmp_path).stdout == "[True] True\n"


@pytest.mark.parametrize("by_ctrl_c", [False, True])
def test_a_frozen_worker_holds_up_no_stop(client, tmp_path, by_ctrl_c):
    path, victim = tmp_path / "search.json", min(client.run(os.getpid).values())

    def freeze(_):
        os.kill(victim, signal.SIGSTOP)
        if by_ctrl_c:
            signal.raise_signal(signal.SIGINT)

    options = {"executor": client, "checkpoint": path, "progress": freeze}
    try:
        result = solve(endless(), (-1, 1), timeout=None if by_ctrl_c else 1, **options)
    except KeyboardInterrupt as stop:
        result = stop.partial_result
    finally:
        os.kill(victim, signal.SIGCONT)
    assert result.status == 2
    assert Result.load(path) == result


def test_workers_without_the_package_fail_the_solve_and_nothing_else(tmp_path):
    def hide():
        for name in ["subdivision_solver", *sys.modules]:
            if name.startswith("subdivision_solver"):
                sys.modules[name] = None

    with LocalCluster(n_workers=1, **LOCAL) as cluster, Client(cluster) as client:
        before, workers = plugins(client), client.run(os.getpid)
        client.run(hide)
        with pytest.raises(ImportError, match="subdivision_solver") as caught:
            solve(CIRCLE_AND_LINE, (-1, 1), executor=client, checkpoint=tmp_path / "search.json")
        assert caught.value.partial_result == Result.load(tmp_path / "search.json")
        assert (plugins(client), client.run(os.getpid)) == (before, workers)


def test_the_scheduler_does_without_the_package(client, monkeypatch):
    submit, payloads = Client.submit, []

    def spy(self, function, *arguments, **options):
        payloads.append(pytest.importorskip("cloudpickle").dumps((function, arguments)))
        return submit(self, function, *arguments, **options)

    monkeypatch.setattr(Client, "submit", spy)
    assert solve(CIRCLE_AND_LINE, (-1, 1), executor=client).status == 0
    load = (
        "import pickle, sys; sys.modules['subdivision_solver'] = 0; pickle.load(sys.stdin.buffer)"
    )
    subprocess.run([sys.executable, "-c", load], input=payloads[0], check=True)


def test_a_killed_client_leaves_nothing_on_the_scheduler(client):
    def leftovers(dask_scheduler):
        return [str(key) for key in dask_scheduler.tasks]

    before = plugins(client)
    code = (
        f"from distributed import Client; client = Client({client.scheduler.address!r})\n"
        "solve(endless(), (-1, 1), executor=client, progress=lambda _: print(flush=True))"
    )
    with subprocess.Popen(python_command(code), stdout=subprocess.PIPE) as process:
        assert process.stdout.readline()
        process.kill()
    for _ in range(600):
        if not client.run_on_scheduler(leftovers):
            break
        time.sleep(0.1)
    assert (client.run_on_scheduler(leftovers), plugins(client)) == ([], before)


def test_an_adaptive_cluster_grows():
    class Grown(Exception):
        pass

    def watch(_):
        if len(cluster.scheduler.workers) > 1:
            raise Grown

    with LocalCluster(n_workers=1, **LOCAL) as cluster, Client(cluster) as client:
        cluster.adapt(minimum=1, maximum=2)
        with pytest.raises(Grown):
            solve(endless(), (-1, 1), executor=client, progress=watch, timeout=120)
