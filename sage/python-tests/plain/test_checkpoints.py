"""`checkpoint=`."""

import signal
import subprocess

import pytest

from subdivision_solver import Result, Solver, solve
from support import TANGENT, assert_same_roots, dense, python_command, run_python


def test_short_runs_add_up_to_the_whole(tmp_path):
    solver, path = Solver(dense(3, 8)), tmp_path / "search.json"
    runs = [solver.solve((-1, 1), checkpoint=path, max_boxes=100)]
    while runs[-1].status and len(runs) < 500:
        assert Result.load(path) == runs[-1]
        runs.append(solver.solve((-1, 1), checkpoint=str(path), max_boxes=100))
    assert len(runs) > 2
    assert_same_roots(runs[-1], solver.solve((-1, 1)))


def test_a_foreign_or_damaged_file_is_refused_and_kept(tmp_path):
    path = tmp_path / "search.json"
    solve(TANGENT, (-2, 3), checkpoint=path)
    saved = path.read_bytes()
    with pytest.raises(ValueError, match="another system"):
        solve(["y - x", "y"], (-2, 3), checkpoint=path)
    with pytest.raises(ValueError, match="another domain"):
        solve(TANGENT, (-2, 2)).resume(checkpoint=path)
    assert path.read_bytes() == saved
    path.write_bytes(saved[:-9])
    with pytest.raises(ValueError, match="damaged"):
        solve(TANGENT, (-2, 3), checkpoint=path)
    assert path.read_bytes() == saved[:-9]
    with pytest.raises(OSError, match="cannot write"):
        solve(TANGENT, checkpoint=tmp_path / "missing" / "search.json")


@pytest.mark.parametrize(("sent", "code"), [(signal.SIGINT, -2), (signal.SIGTERM, 143)])
def test_a_signal_saves_the_search(tmp_path, sent, code):
    show = "lambda now: print(now.boxes, flush=True)"
    search = f"solve(endless(), (-1, 1), checkpoint='search.json', progress={show})"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(python_command(search), cwd=tmp_path, **pipes) as process:
        boxes = next(filter(None, map(int, process.stdout)))
        process.send_signal(sent)
        assert process.wait(60) == code
    assert Result.load(tmp_path / "search.json").stats.boxes >= boxes


def test_a_failed_save_loses_neither_the_file_nor_the_result(tmp_path):
    path = tmp_path / "search.json"
    solve(dense(3, 8), (-1, 1), checkpoint=path, max_boxes=20)
    saved = path.read_bytes()
    done = run_python(
        "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))\n"
        "print(solve(dense(3, 8), (-1, 1), checkpoint='search.json').status)",
        cwd=tmp_path,
    )
    assert done.stdout == "0\n"
    assert "RuntimeWarning: cannot write the checkpoint" in done.stderr
    assert path.read_bytes() == saved
