"""The interface of the paper."""

import pickle

import pytest
from sage_names import NAMES, S

from subdivision_solver import subdivision_solver
from support import ROOT, run_examples

R = S.PolynomialRing(S.ZZ, "x, y")
x, y = R.gens()
SQUARE = [[S.RIF(-1, 1)], [S.RIF(-1, 1)]]


def circle_and_line():
    return subdivision_solver([x**2 + y**2 - 1, x - y], [x, y])


def flat(box):
    return [interval for (interval,) in box]


def test_the_usage_example_as_a_script(capsys):
    script = (ROOT / "sage/python-tests/in_sage/usage.sage").read_text()
    exec(S.preparse(script), dict(NAMES))
    assert "0.707106781186" in capsys.readouterr().out


@pytest.mark.parametrize("seed", range(8))
def test_the_usage_example_on_random_draws(seed):
    S.set_random_seed(seed)
    system = [R.random_element(100, 1000), R.random_element(100, 1000)]
    solver = subdivision_solver(system, [x, y])
    status = solver.solve(SQUARE, S.RealNumber("1e-6"), S.Integer(113), "silent")
    undetermined = [flat(box) for box in solver.getUndetermined()]
    assert status == (2 if undetermined else 0)
    for box in map(flat, solver.getSolutions(1e-10)):
        assert all(side.absolute_diameter() < 1e-10 for side in box)
        assert all(0 in p(*box) for p in system)
    jacobian = S.matrix([[p.derivative(v)(0, 0) for v in (x, y)] for p in system])
    if not any(p(0, 0) for p in system) and jacobian.det() == 0:
        assert any(0 in a and 0 in b for a, b in undetermined)


def test_the_help_text():
    run_examples(subdivision_solver.__doc__, "help", NAMES, S.preparse)


@pytest.mark.parametrize("ring", ["ZZ", "QQ", "RR", "RDF"])
def test_boxes_are_columns_of_intervals(ring):
    u, v = S.PolynomialRing(NAMES[ring], "u, v").gens()
    solver = subdivision_solver([u**2 - 2, 4 * v - u], [v, u])
    status = solver.solve([[S.RIF(0, 1)], [S.RIF(0, 2)]], 0, 53, "silent")
    assert (type(status), status, solver.getUndetermined()) == (int, 0, [])
    [[[second], [first]]] = solver.getSolutions()
    assert first.parent() is S.RIF
    assert first.lower().exact_rational() ** 2 < 2 < first.upper().exact_rational() ** 2
    assert (4 * second).overlaps(first)


@pytest.mark.filterwarnings("ignore:.*wider than the refinement")
def test_refinement_stops_at_the_maximum_precision():
    solver = circle_and_line()
    solver.solve(SQUARE, 1e-6, 113, "silent")
    assert all(s.absolute_diameter() < 1e-30 for s in flat(solver.getSolutions(1e-30)[0]))
    for width in (1e-100, 0):
        assert all(
            1e-40 < s.absolute_diameter() < 1e-32 for s in flat(solver.getSolutions(width)[0])
        )


@pytest.mark.parametrize("width", [None, 1e-30])
def test_a_box_can_come_back_as_a_domain(width):
    solver = circle_and_line()
    solver.solve(SQUARE, 1e-6, 113, "silent")
    box = solver.getSolutions(width)[1]
    ends = [tuple(end.exact_rational() for end in side.endpoints()) for side in flat(box)]
    assert solver.solve(box, 0, 300, "silent") == 0
    assert len(solver.getSolutions()) == 1
    assert [tuple(map(S.QQ, side)) for side in solver.result.domain] == ends
    solver.solve(box, 0, 53, "silent")
    assert solver.getSolutions() or solver.getUndetermined()


def test_the_box_of_an_exact_root_can_come_back_too():
    solver = subdivision_solver([x, 2 * y - 1], [x, y])
    solver.solve(SQUARE)
    solver.solve(solver.getSolutions()[0])
    assert len(solver.getSolutions() + solver.getUndetermined()) == 1


@pytest.mark.parametrize(("bits", "used"), [(20, 53), (53, 53), (200, 200)])
def test_the_first_interval_sets_the_precision(bits, used):
    solver, first = circle_and_line(), S.RealIntervalField(bits)(-1, 1)
    for domain in ([[first], [S.RIF(-1, 1)]], [first, first], S.matrix([[first], [first]])):
        assert solver.solve(domain, 1e-6, 400, "silent") == 0
        assert solver.result.stats.precision == used


def test_statuses():
    close = subdivision_solver([(3 * x - 1) * (3 * 10**30 * x - 10**30 - 1), y], [x, y])
    assert close.solve(SQUARE, 0, 53, "silent") == 1
    assert any(S.QQ(1) / 3 in box[0][0] for box in close.getUndetermined())
    assert close.solve(SQUARE, 1e-6, 512, "silent") == 2
    assert close.solve(SQUARE, 0, 512, "silent") == 0
    assert len(close.getSolutions()) == 2


def test_inequalities():
    solver = subdivision_solver([x**2 + y**2 - 1, x - y], [x, y], [-x])
    solver.solve(SQUARE)
    assert [box[0][0] < 0 for box in solver.getSolutions()] == [True]


def test_verbosity(capsys):
    printed = {}
    for mode in ("silent", "stats", "stats_color"):
        circle_and_line().solve(SQUARE, 1e-6, 113, mode)
        printed[mode] = "".join(capsys.readouterr())
    assert printed["silent"] == ""
    assert "boxes explored" in printed["stats"]
    assert "\033" not in printed["stats"]
    assert "\033[32mProved: the domain holds exactly 2 simple" in printed["stats_color"]


def test_pickling():
    solver = circle_and_line()
    solver.solve(SQUARE)
    assert pickle.loads(pickle.dumps(solver)).result.variety() == solver.result.variety()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((SQUARE[:1], 1e-6, 113), "1 interval"),
        (([[S.RIF("nan")], [S.RIF(0, 1)]], 1e-6, 113), "NaN"),
        ((SQUARE, -1, 113), "minimum width"),
        ((SQUARE, 1e-6, 10), "maximum precision"),
        ((SQUARE, 1e-6, 113, "loud"), "verbosity"),
    ],
)
def test_bad_arguments_leave_no_stale_result(arguments, message):
    solver = circle_and_line()
    solver.solve(SQUARE)
    with pytest.raises(ValueError, match=message):
        solver.solve(*arguments)
    with pytest.raises(RuntimeError, match="call solve"):
        solver.getSolutions()
