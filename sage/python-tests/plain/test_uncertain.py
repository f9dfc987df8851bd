"""Uncertain constants, and `enclose`."""

import json
import math
import os
import pickle
import signal
import threading
from fractions import Fraction

import mpmath
import numpy
import pytest
import sympy

from subdivision_solver import Regions, Solver, SolverWarning, enclose, solve
from support import endless, holds

x, y, K = sympy.symbols("x y K")


def is_from_1_to_2(side):
    return 0.95 < side[0] <= 1 and 2 <= side[1] < 2.05


@pytest.mark.parametrize(
    "value",
    [(1, 4), [1.0, "4"], "1:4", "[1, 4]", sympy.Interval(1, 4), mpmath.iv.mpf([1, 4])],
)
@pytest.mark.parametrize("equation", ["x^2 = K", x**2 - K, sympy.Poly(x**2 - K, x, K)])
def test_every_form_of_an_interval_parameter(equation, value):
    result = solve([equation], parameters={"K": value})
    assert result.complete and len(result.roots) == 2 and is_from_1_to_2(result.roots[1].box[0])
    assert "for every value" in repr(pickle.loads(pickle.dumps(result)).resume())


def test_a_sweep_of_intervals():
    solver = Solver(["x^2 = K + c"], parameters={"K": 0, "c": 0})
    first, second = solver.solve_many(parameters={"K": [(1, 4), (-1, 1)], "c": 0})
    assert is_from_1_to_2(first.roots[1].box[0])
    assert not second.complete and "from 0 to 2" in second.notes[0]
    # Here a pair is two values, as any other list is.
    assert len(solver.solve_many(parameters={"K": (1, 4)})) == 2
    [fixed] = solver.solve_many(parameters={"K": [0], "c": "1:4"})
    assert is_from_1_to_2(fixed.roots[1].box[0])


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ((2, 1), "reversed"),
        ((1, math.inf), "finite"),
        ((1, 2, 3), "solve_many"),
        ((1, x), "constant"),
    ],
)
def test_bad_intervals(value, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        solve(["x^2 = K"], parameters={"K": value})


def test_floats_that_nearly_make_a_double_root_warn():
    with pytest.warns(SolverWarning, match="may merge"):
        solve([numpy.array([0.01, -0.2, 1.0])])


@pytest.mark.parametrize(
    ("relations", "keywords"),
    [
        ("x^2 + 4*y^2 <= 1", {}),
        (["4*y^2 + x^2 < r"], {"parameters": {"r": 1}, "variables": "x y"}),
        (["x^2 + 4*y^2 < r"], {"parameters": {"r": ("1/2", 1)}}),
        (x**2 + 4 * y**2 <= 1, {}),
        ([], {"inequalities": [sympy.Poly(1 - x**2 - 4 * y**2, x, y)]}),
        ([], {"inequalities": [numpy.array([[1, 0, -4], [0, 0, 0], [-1, 0, 0]])]}),
        ([x**2 + 4 * y**2], {"tolerance": 1}),
        ([numpy.array([[0, 0, 4], [0, 0, 0], [1, 0, 0]])], {"tolerance": "1"}),
        (["x^2 + 4*y^2 = 1/2", y < 3], {"tolerance": Fraction(1, 2), "variables": [x, y]}),
    ],
)
def test_every_form_gives_the_ellipse(relations, keywords):
    found = enclose(relations, (-2, 2), **keywords)
    [region] = found.regions
    assert found.complete and not found.stopped and not found.met_effort_limit
    assert numpy.array(region.box, dtype=float) == pytest.approx(
        numpy.array([[-1, 1], [-0.5, 0.5]]), rel=0.02
    )
    a, b = region.witness
    assert a**2 + 4 * b**2 <= 1 and any(holds(box, (a, b)) for box in region.inner + region.edge)
    assert all(max(map(abs, u)) ** 2 + 4 * max(map(abs, v)) ** 2 <= 1 for u, v in region.inner)


def test_a_domain_dict_orders_the_variables():
    for relation in ("x + 2*y < 1", x + 2 * y < 1):
        found = enclose([relation], {"y": (0, 1), "x": (0, 1)})
        assert found.variables == ("y", "x") and 0.5 <= found.regions[0].box[0][1] < 0.51


def test_no_region_is_a_proof():
    found = enclose(["x^4 + y^4 - x*y + 1 <= 0"])
    assert found.complete and found.regions == [] and found.domain == ((-math.inf, math.inf),) * 2
    assert json.loads(found.to_json())["regions"] == []


def test_the_plot_and_the_report():
    tag = sympy.Symbol("<b>")
    found = enclose([tag**2 - 1 > y**2], (-2, 2))
    assert "&lt;b&gt;" in found._repr_html_() and "<b>" not in found._repr_html_()
    ax = found.plot()
    [witnesses] = [line for line in ax.lines if line.get_label() == "witness"]
    assert witnesses.get_xydata() == pytest.approx(
        numpy.array([one.witness for one in found.regions], dtype=float)
    )
    assert found.plot(view={"y": (0, 1)}).get_ylim() == (0, 1)


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"tolerance": -1}, "tolerance"),
        ({"tolerance": math.inf}, "tolerance"),
        ({"resolution": 0}, "resolution"),
    ],
)
def test_bad_options(keywords, cause):
    with pytest.raises(ValueError, match=cause):
        enclose(["x > 0"], **keywords)


def test_ctrl_c_leaves_coarse_regions():
    threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        enclose(endless(), (-1, 1), tolerance="1e-9")
    partial = caught.value.partial_result
    assert isinstance(partial, Regions) and partial.stopped and partial.regions
