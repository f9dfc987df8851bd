"""Sage's intervals and balls as uncertain constants, and `enclose` on Sage's objects."""

import random
from fractions import Fraction

import pytest
from sage_names import S

from subdivision_solver import enclose, solve
from support import holds

FROM_1_TO_4 = [S.RIF(1, 4), S.RealIntervalField(200)(1, 4), S.RBF(2.5).add_error(1.5)]


@pytest.mark.parametrize("value", FROM_1_TO_4)
def test_as_a_coefficient_and_as_a_parameter(value):
    t, u = S.PolynomialRing(value.parent(), "t").gen(), S.SR.var("u")
    for result in (
        solve(t**2 - value),
        solve(u**2 - value),
        solve(["x^2 = K"], parameters={"K": value}),
    ):
        ((lo, hi),) = result.roots[1].box
        assert result.complete and 0.95 < lo <= 1 and 2 <= hi < 2.05


def test_a_ball_keeps_all_its_bits():
    t = S.PolynomialRing(S.RealBallField(300), "t").gen()
    ((lo, hi),) = solve(t - t.base_ring()(2).sqrt(), digits=80).roots[0].box
    assert lo**2 < 2 < hi**2 and hi - lo < Fraction(1, 10**80)


@pytest.mark.parametrize("field", [S.RIF, S.RBF])
def test_thousands_of_coefficients(field):
    draw, degree = random.Random(1), 50
    exponents = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
    tables = [{e: S.QQ(draw.randint(-999, 999)) / 7 for e in exponents} for _ in range(2)]
    noise = field(S.RIF(-1e-9, 1e-9))
    ring = S.PolynomialRing(field, "x, y")
    result = solve(
        [ring({e: field(c) + noise for e, c in table.items()}) for table in tables], (-1, 1)
    )
    assert result.complete and result.roots and all(root.width < 1e-7 for root in result.roots)
    exact_ring = S.PolynomialRing(S.QQ, "x, y")
    moved = [
        {e: c + S.QQ(draw.choice([-1, 1])) / 10**9 for e, c in table.items()} for table in tables
    ]
    exact = solve(list(map(exact_ring, moved)), (-1, 1), digits=30)
    for root, one in zip(result.roots, exact.roots, strict=True):
        assert holds(root.box, [lo for lo, _ in one.box])


@pytest.mark.parametrize("value", [S.RIF(0, S.RR("inf")), S.RIF("nan"), S.RBF("nan")])
def test_an_interval_must_be_finite(value):
    with pytest.raises(ValueError, match=r"finite|NaN"):
        solve(["x = K"], parameters={"K": value})


def test_an_interval_as_a_bound_is_taken_outward():
    assert solve(["x = 1"], {"x": (S.RIF(-2, -1), S.RIF(2, 3))}).domain == ((-2, 3),)


def test_the_tolerance_is_for_a_fraction_and_not_its_numerator():
    t = S.PolynomialRing(S.ZZ, "t").fraction_field().gen()
    [region] = enclose((t - 1) / 1000, tolerance=1).regions
    assert holds(region.box, [-999]) and holds(region.box, [1001])


def test_enclose_takes_polynomials_and_symbolic_relations():
    x, y = S.PolynomialRing(S.QQ, "x, y").gens()
    u, v = S.SR.var("x"), S.SR.var("y")
    for found in (
        enclose([], S.RIF(-2, 2), inequalities=[1 - x**2 - y**2]),
        enclose(x**2 + y**2, tolerance=1),
        enclose(u**2 + v**2 <= 1, {u: (-2, 2), v: (-2, 2)}),
    ):
        [region] = found.regions
        assert all(
            S.RIF(-1, 1) in side and side in S.RIF(-1.01, 1.01) for side in region.intervals()
        )
