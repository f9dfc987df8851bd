"""`executor=`, on the standard pools and on a real Dask cluster on loopback."""

import logging
import multiprocessing
import os
import signal
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster

from subdivision_solver import (
    Result,
    Solver,
    _distributed,
    _executors,
    _native,
    _system,
    _worker,
    solve,
)
from support import TANGENT, assert_covers, assert_same_roots, dense, endless, holds

SOLVER = Solver(dense(4, 7, seed=5))
SPAWN = multiprocessing.get_context("spawn")


@pytest.fixture(autouse=True)
def small_tasks(monkeypatch):
    """Makes a small search cross many seams."""
    monkeypatch.setattr(_distributed, "_LEAST_BUDGET", 100)
    monkeypatch.setattr(_distributed, "_task_seconds", lambda _: 0)


@pytest.fixture(scope="module")
def plain():
    return SOLVER.solve((-1, 1))


@pytest.fixture(scope="module")
def client():
    local = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": logging.CRITICAL}
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster, Client(cluster) as c:
        yield c


@pytest.fixture
def threads():
    with ThreadPoolExecutor(2) as pool:
        yield pool


def after_task(number, action, monkeypatch):
    """Calls `action` once so many tasks have come back."""
    collect, collected = _distributed.Dispatcher._collect, []

    def spy(self, future, task):
        collect(self, future, task)
        collected.append(task)
        if len(collected) == number:
            action()

    monkeypatch.setattr(_distributed.Dispatcher, "_collect", spy)
    return collected


def test_dask_finds_the_same_roots_and_seldom_ships_the_system(client, plain, monkeypatch):
    tasks = after_task(0, None, monkeypatch)
    monkeypatch.setattr(_distributed, "_SMALL_RECIPE_BYTES", 0)
    assert_same_roots(SOLVER.solve((-1, 1), executor=client), plain)
    assert 0 < 2 * sum(task.with_recipe for task in tasks) < len(tasks)


def test_dask_survives_a_killed_worker(client, plain, monkeypatch):
    victim = min(client.run(os.getpid).values())
    tasks = after_task(5, lambda: os.kill(victim, signal.SIGKILL), monkeypatch)
    assert_same_roots(SOLVER.solve((-1, 1), executor=client), plain)
    assert len(tasks) > 10
    client.wait_for_workers(2, timeout=120)
    assert victim not in client.run(os.getpid).values()


def test_tasks_run_and_merged_twice_change_nothing(client, plain, monkeypatch):
    submit, copies = _distributed.Dispatcher._submit, []

    def twice(self, task):
        submit(self, task)
        submit(self, task)
        copies.append(task)

    monkeypatch.setattr(_distributed.Dispatcher, "_submit", twice)
    assert_same_roots(SOLVER.solve((-1, 1), executor=client), plain)
    assert len(copies) > 10


def test_roots_on_the_seams_appear_once(client, monkeypatch):
    monkeypatch.setattr(_distributed, "_LEAST_BUDGET", 5)
    grid = [f"{v}*({v}^2 - 1/4)*({v}^2 - 1/16)" for v in "xy"]
    result = solve(grid, (-1, 1), executor=client, refine="1e-40", inequalities="x + y < 0.9")
    assert (result.status, len(result.solutions)) == (0, 24)
    assert all(one.width < 1e-40 for one in result.solutions)


def test_limits_progress_and_checkpoints_on_dask(client, plain, tmp_path):
    path, seen = tmp_path / "search.json", []
    options = {"executor": client, "checkpoint": path, "progress": seen.append}
    partial = SOLVER.solve((-1, 1), max_boxes=750, **options)
    assert 375 < partial.stats.boxes < 1500
    assert Result.load(path) == partial
    assert_covers(partial, plain)
    assert_same_roots(SOLVER.solve((-1, 1), **options), plain)
    assert any(0 < now.decided < 1 for now in seen)
    assert solve(endless(), (-1, 1), executor=client, timeout=0.5).status == 2


def test_a_multiple_root_ends(threads):
    result = solve(TANGENT, (-2, 3), executor=threads)
    (cluster,) = result.clusters
    assert len(result.solutions) == 2
    assert holds(cluster.box, (0, 0))


def test_a_pool_prepares_the_system_once(threads, plain, monkeypatch):
    build, built = _system.Recipe.build, []
    monkeypatch.setattr(_system.Recipe, "build", lambda self: built.append(self) or build(self))
    assert_same_roots(SOLVER.solve((-1, 1), executor=threads), plain)
    assert len(built) == 1


def test_failed_tasks_are_sent_again_but_not_for_ever(threads, plain, monkeypatch):
    search, failed = _worker.search_share, set()

    def fails_once(key, recipe, share, settings):
        if share not in failed:
            failed.add(share)
            raise ConnectionError
        return search(key, recipe, share, settings)

    monkeypatch.setattr(_worker, "search_share", fails_once)
    assert_same_roots(SOLVER.solve((-1, 1), executor=threads), plain)
    monkeypatch.setattr(_worker, "search_share", lambda *_: _native.parse_bound("?"))
    with pytest.raises(ValueError) as caught:
        SOLVER.solve((-1, 1), executor=threads)
    assert_covers(caught.value.partial_result, plain)


def test_a_broken_process_pool_keeps_the_work_done(plain, monkeypatch):
    with ProcessPoolExecutor(2, SPAWN) as pool:
        assert_same_roots(SOLVER.solve((-1, 1), executor=pool), plain)
        victim = pool.submit(os.getpid).result()
        after_task(8, lambda: os.kill(victim, signal.SIGKILL), monkeypatch)
        with pytest.raises(BrokenExecutor) as caught:
            solve(endless(), (-1, 1), executor=pool)
    assert caught.value.partial_result.stats.boxes > 0


def test_ctrl_c_keeps_the_work_done(threads, plain, monkeypatch):
    after_task(8, lambda: signal.raise_signal(signal.SIGINT), monkeypatch)
    with pytest.raises(KeyboardInterrupt) as caught:
        SOLVER.solve((-1, 1), executor=threads)
    partial = caught.value.partial_result
    assert 0 < partial.stats.boxes < plain.stats.boxes
    assert_same_roots(partial.resume(), plain)


def test_a_clients_executor_has_the_clusters_size(client, plain, monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 99)
    assert _executors.pool_for(client.get_executor()).slots() == 2
    assert_same_roots(SOLVER.solve((-1, 1), executor=client.get_executor()), plain)
