"""Sage's objects, coming in and going out."""

import math
from fractions import Fraction

import pytest
from sage_names import S

from subdivision_solver import Solver, solve, verify
from support import holds, holds_square_root, solve_finely

R = S.PolynomialRing(S.QQ, "x, y")
x, y = R.gens()
a, b = S.SR.var("a, b")
CIRCLE_AND_LINE = [x**2 + y**2 - 1, x - y]
THIRD = S.QQ(1) / 3


def generator(base):
    return S.PolynomialRing(base, "t").gen()


def over(polynomial, constant):
    return polynomial.parent().fraction_field()(polynomial, constant)


def in_ring(ring):
    u, v = ring("x"), ring("y")
    return [u**2 + v**2 - 1, u - v]


@pytest.mark.parametrize(
    "equations",
    [
        CIRCLE_AND_LINE,
        R.ideal(CIRCLE_AND_LINE),
        S.vector(CIRCLE_AND_LINE),
        in_ring(S.PolynomialRing(S.ZZ, "w, y, x", order="lex")),
        in_ring(S.PolynomialRing(S.RealField(200), "x, y", order="invlex")),
        in_ring(S.PolynomialRing(S.AA, "x, y")),
        in_ring(S.ZZ["x"]["y"]),
        [2 * S.ZZ["x"].gen() ** 2 - 1, (x**2 - y**2) / (x + y)],
        [CIRCLE_AND_LINE[0], "x = y"],
        [a**2 + b**2 == 1, (a - b) / 3],
        [(a**2 + b**2 - 1).function(a, b), a == b],
    ],
)
def test_forms_of_equations(equations):
    result = solve(equations, S.RIF(0, 1))
    assert result.status == 0
    (solution,) = result.solutions
    assert all(holds_square_root(side, Fraction(1, 2)) for side in solution.box)


@pytest.mark.parametrize(
    ("equation", "root"),
    [
        (generator(S.QQ) - THIRD, Fraction(1, 3)),
        (generator(S.RR) - 0.1, Fraction(0.1)),
        (generator(S.RDF) - 0.1, Fraction(0.1)),
        (generator(S.RealField(100)) - THIRD, Fraction(2**101 // 3 + 1, 2**101)),
        ((generator(S.RR) * 3 - 1) * S.RR(2) ** -5000, Fraction(1, 3)),
        ((generator(S.RR) * 3 - 1) * S.RR(2) ** 5000, Fraction(1, 3)),
        (generator(S.ZZ) * 7**8000 + 2 * 7**8000 + 1, Fraction(-2 * 7**8000 - 1, 7**8000)),
        (over(3 * generator(S.RR) - 1, 5), Fraction(1, 3)),
        (over(3 * generator(S.RDF) - 1, -5), Fraction(1, 3)),
        (a == S.RealNumber("0.1"), Fraction(0.1)),
        (a * THIRD == 1, 3),
    ],
)
def test_coefficients_are_exact(equation, root):
    (solution,) = solve(equation, refine="1e-60").solutions
    assert holds(solution.box, [root])


def test_a_rings_order_holds_unless_another_is_given():
    assert solve_finely([y - 2, x - 1]).solutions[0].midpoint == (1, 2)
    assert solve_finely([y - 2, x - 1], {y: (0, 3), x: (0, 3)}).solutions[0].midpoint == (2, 1)
    assert solve_finely([y - 2, x - 1], variables="y x").variety() == [{x: 1, y: 2}]


@pytest.mark.parametrize(
    ("domain", "side"),
    [
        ({x: (-S.oo, THIRD)}, (-math.inf, Fraction(1, 3))),
        ({"x": (S.SR(THIRD), S.SR(S.oo))}, (Fraction(1, 3), math.inf)),
        ([S.RIF(0, S.RR("inf")), S.RIF(0, 1)], (0, math.inf)),
        (S.vector([S.RIF(0.1, 1), S.RIF(0, 1)]), (Fraction(0.1), 1)),
        (S.matrix([[0, 1], [2, 3]]), (0, 1)),
        ((S.RDF(0.5), S.Integer(2)), (0.5, 2)),
    ],
)
def test_forms_of_domains(domain, side):
    assert solve(CIRCLE_AND_LINE, domain).domain[0] == side


def test_a_ball_as_a_domain():
    ((lo, hi),) = solve([a - 1], S.RBF(1).add_error(0.5)).domain
    assert 0.49 < lo <= 0.5
    assert 1.5 <= hi < 1.51


@pytest.mark.parametrize(
    ("equations", "inequalities"),
    [
        (CIRCLE_AND_LINE, [x + y]),
        (CIRCLE_AND_LINE, x),
        (CIRCLE_AND_LINE, [over(-S.RR["x"].gen(), -5)]),
        (CIRCLE_AND_LINE, ["y > 0", S.SR(x) >= 0]),
        ([a**2 + b**2 == 1, a == b, -a < 0], None),
    ],
)
def test_forms_of_inequalities(equations, inequalities):
    result = solve(equations, inequalities=inequalities)
    assert [one.midpoint[0] > 0 for one in result.solutions] == [True]


def test_intervals_hold_the_boxes_exactly():
    result = solve(CIRCLE_AND_LINE).refine(digits=S.Integer(100))
    for solution, intervals in zip(result.solutions, result.intervals(), strict=True):
        ends = [tuple(end.exact_rational() for end in side.endpoints()) for side in intervals]
        assert ends == [tuple(map(S.QQ, side)) for side in solution.box]


def test_undetermined_intervals_are_rounded_outward():
    (pending,) = solve(CIRCLE_AND_LINE, [(THIRD, S.oo), (-THIRD, THIRD)], max_boxes=0).clusters
    first, second = pending.intervals()
    assert first.lower().exact_rational() < THIRD
    assert first.upper().is_infinity()
    assert second.upper().exact_rational() > THIRD


@pytest.mark.parametrize("ring", [S.CIF, S.CBF])
def test_complex_intervals_and_balls_enclose(ring):
    (solution,) = (result := solve([3 * a**5 - 1], (0, 1))).solutions
    (point,) = result.variety(ring)
    assert point[a].parent() is ring
    lo, hi = (end.exact_rational() for end in point[a].real().endpoints())
    assert lo <= S.QQ(solution.box[0][0]) < S.QQ(solution.box[0][1]) <= hi


def test_variety_agrees_with_sages():
    ideal = R.ideal(x**3 - 2 * x * y + 1, y**2 - x - 2)
    exact = sorted(ideal.variety(S.AA), key=lambda point: point[x])
    result = solve(ideal).refine(digits=40)
    assert len(result.solutions) == len(exact) > 1
    fine = S.RealIntervalField(400)
    for ring in (S.RIF, S.RealIntervalField(100), S.RBF):
        for ours, theirs in zip(result.variety(ring), exact, strict=True):
            assert ours["y"].parent() is ring
            assert all(fine(theirs[v]) in fine(ours[v]) for v in (x, y))
    point = result.variety(S.RealField(150))[0]
    assert all(abs(p.subs(point)) < 1e-38 for p in ideal.gens())
    assert (a - 2).subs(solve_finely(2 * a == 1).variety(S.RR)[0]) == -1.5


@pytest.mark.parametrize(
    ("equations", "variables", "error", "message"),
    [
        ([generator(S.GF(7)) - 1], None, TypeError, "Finite Field"),
        ([generator(S.Zmod(6)) - 1], None, TypeError, "modulo 6"),
        ([generator(S.CC) - 1], None, TypeError, "Complex Field"),
        ([generator(S.CIF) - 1], None, TypeError, "Complex Interval Field"),
        ([generator(S.RR) - S.RR("nan")], None, ValueError, "NaN"),
        ([generator(S.RR) - S.RR(2) ** 10**12], None, ValueError, "limit"),
        ([x == y, x], None, TypeError, "evaluated to False"),
        ([x + y], None, ValueError, "1 equation.* 2 variable"),
        ([x + y], [x], ValueError, "unknown variable y"),
        (CIRCLE_AND_LINE, [x, 2 * y], TypeError, "expected a variable"),
        ([S.erf(a)], None, ValueError, "erf.*not supported"),
        ([a != 1], None, ValueError, "not supported"),
        ([a == S.I], None, (TypeError, ValueError), "not real"),
    ],
)
def test_bad_equations(equations, variables, error, message):
    with pytest.raises(error, match=message):
        Solver(equations, variables)


def test_a_proof_is_checked_against_polynomials_or_symbolic_equations(tmp_path):
    solve(R.ideal(CIRCLE_AND_LINE)).save_proof(tmp_path / "proof")
    u, v = S.SR.var("x, y")
    for equations in (CIRCLE_AND_LINE, [u**2 + v**2 == 1, u == v]):
        assert len(verify(equations, tmp_path / "proof").roots) == 2


def test_a_batch_and_starts_take_sage_numbers():
    solver = Solver([a**2 == b], parameters={b: 1})
    for values in (S.vector(S.QQ, [4, THIRD**2]), [S.ZZ(4), THIRD**2]):
        results = solver.solve_many((0, 9), parameters={b: values})
        assert [one.roots[0].point for one in results] == [(2,), (Fraction(1, 3),)]
    assert solve(CIRCLE_AND_LINE, starts=[S.vector(S.QQ, [2 * THIRD] * 2)]).starts == [1]


def test_whole_and_broken_rationals_stay_exact():
    t = generator(S.QQ)
    for constant in (S.QQ(2**53 + 1), S.QQ(7), S.QQ(7) / 2):
        (root,) = solve([t - constant]).roots
        assert root.point == (Fraction(str(constant)),)
