"""The package inside a Sage session."""

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.parallel.decorate import parallel
from sage_names import NAMES, S

from subdivision_solver import Solver, solve, subdivision_solver
from support import ROOT, dense, endless, run_examples, run_python


@pytest.mark.usefixtures("in_scratch_folder")
def test_the_tutorial():
    run_examples((ROOT / "docs/sage.md").read_text(encoding="utf-8"), "sage.md", NAMES, S.preparse)


def test_alarm_interrupts_and_leaves_the_solver_usable():
    system = endless()
    solver = subdivision_solver(system, [f"x{i}" for i in range(len(system))])
    try:
        with pytest.raises(AlarmInterrupt):
            alarm(1)
            solver.solve([[S.RIF(-1, 1)]] * len(system), 1e-6, 113, "silent")
    finally:
        cancel_alarm()
    assert solver.getUndetermined()
    assert solver.solve([[S.RIF(0, 1e-3)]] * len(system), 1e-6, 113, "silent") == 0
    assert S.factor(2**64 + 1)[0] == (274177, 1)


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_parallel_after_a_threaded_solve():
    solver = Solver(dense(4, 5))
    expected = {r: solver.solve((-r, r), threads=S.Integer(2)) for r in (1, 2)}
    forked = parallel(ncpus=2, timeout=120)(lambda r: solver.solve((-r, r), threads=2))
    assert {args[0]: result for (args, _), result in forked([1, 2])} == expected


def test_sages_own_big_numbers_still_work_beside_ours():
    t = S.PolynomialRing(S.ZZ, "t").gen()
    (root,) = solve(t**2 - 2, (0, 2)).refine(digits=5000).intervals()[0]
    assert S.RealField(40000)(2).sqrt() in root


def test_sage_is_found_from_the_root_of_the_repository():
    code = "print(solve('x^2 = 2').intervals()[1][0].parent())"
    assert "Real Interval Field" in run_python(code, cwd=ROOT).stdout
